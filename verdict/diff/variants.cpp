#include "verdict/diff/variants.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <plumbline/error.hpp>

namespace plumbline::detail::diff {
namespace {

constexpr std::size_t kMostKeywordVariants = 8;

/// All passes again, with a change to the request.
std::vector<Side> reloaded(const std::vector<Side>& passes, const auto& change) {
  if (!passes[0].request) return passes;
  language::ShaderRequest request = *passes[0].request;
  if (passes.size() > 1) request.pass.clear();
  change(request);
  return load_sides(request);
}

/// Those that it could be asked for, if it was asked for none.
std::vector<std::string> open_techniques(const Side& side) {
  return side.request && side.request->technique.empty() && side.techniques.size() > 1
             ? side.techniques
             : std::vector<std::string>{};
}

bool tests_keyword(const Side& side, const std::string& keyword) {
  for (const auto& source : side.code().sources) {
    for (const std::string_view line :
         lines_of(is_own_file(source->name) ? source->text : std::string_view())) {
      if (line.find('#') != std::string_view::npos && line.find("if") != std::string_view::npos &&
          line.find(keyword) != std::string_view::npos)
        return true;
    }
  }
  return false;
}

void add_candidates(const std::vector<Side>& original, const std::vector<Side>& port,
                    const std::string& name, Variant& variant) {
  for (std::size_t a = 0; a < original.size(); ++a) {
    for (std::size_t b = 0; b < port.size(); ++b) {
      const bool has_passes = original.size() + port.size() > 2;
      variant.candidates.push_back(
          {original[a], port[b],
           has_passes ? fmt::format("{}{}pass {}", name, name.empty() ? "" : ", ", std::max(a, b))
                      : name});
    }
  }
}

void add_passes(const std::vector<Side>& original, const std::vector<Side>& port,
                const std::string& name, Variants& variants) {
  if (original.size() == port.size()) {
    for (std::size_t i = 0; i < port.size(); ++i) {
      const std::string pass =
          port.size() > 1 ? fmt::format("{}{}pass {}", name, name.empty() ? "" : ", ", i) : name;
      variants.all.push_back({{{original[i], port[i], pass}}});
    }
    return;
  }
  add_candidates(original, port, name, variants.all.emplace_back());
  const auto may_have_passes = [](const Side& side) {
    return side.language == "shaderlab" || side.language == "effect";
  };
  variants.has_other_pass_count |= may_have_passes(original[0]) && may_have_passes(port[0]);
  variants.notes.push_back(fmt::format(
      "the original has {} passes and the port {}: only the two that are most alike are compared",
      original.size(), port.size()));
}

void add_techniques(const std::vector<Side>& original, const std::vector<Side>& port,
                    Variants& variants) {
  const std::vector<std::string> theirs = open_techniques(original[0]);
  const std::vector<std::string> ours = open_techniques(port[0]);
  const auto with_technique = [](const std::vector<Side>& passes, const std::string& name) {
    return reloaded(passes, [&](language::ShaderRequest& request) { request.technique = name; });
  };
  if (theirs.empty() && ours.empty()) return add_passes(original, port, "", variants);
  if (!theirs.empty() && !ours.empty()) {
    for (std::size_t i = 0; i < ours.size(); ++i) {
      const bool has_namesake = std::ranges::count(theirs, ours[i]) > 0;
      if (has_namesake || i < theirs.size())
        add_passes(with_technique(original, has_namesake ? ours[i] : theirs[i]),
                   with_technique(port, ours[i]), "technique " + ours[i], variants);
    }
    return;
  }
  Variant& variant = variants.all.emplace_back();
  for (const std::string& name : theirs.empty() ? ours : theirs) {
    try {
      add_candidates(theirs.empty() ? original : with_technique(original, name),
                     theirs.empty() ? with_technique(port, name) : port, "technique " + name,
                     variant);
    } catch (const Error&) {
      variants.notes.push_back(
          fmt::format("the technique {} cannot be run, and is not compared", name));
    }
  }
}

}  // namespace

Variants variants_of(const std::vector<Side>& original, const std::vector<Side>& port) {
  Variants variants;
  add_techniques(original, port, variants);
  if (original[0].request && !original[0].request->keywords.empty()) return variants;
  std::vector<std::string> skipped;
  std::size_t count = 0;
  for (const std::string& keyword : original[0].keywords) {
    if (!tests_keyword(original[0], keyword)) continue;
    if (!tests_keyword(port[0], keyword) || ++count > kMostKeywordVariants) {
      skipped.push_back(keyword);
      continue;
    }
    const auto define = [&](language::ShaderRequest& request) {
      request.keywords.push_back(keyword);
    };
    add_passes(reloaded(original, define), reloaded(port, define), "keyword " + keyword, variants);
  }
  if (!skipped.empty())
    variants.notes.push_back(
        fmt::format("these keywords of the original were not tried: {}", fmt::join(skipped, ", ")));
  return variants;
}

}  // namespace plumbline::detail::diff
