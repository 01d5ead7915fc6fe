#include "language/shaderlab/keywords.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "language/source/token_reader.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail::language::shaderlab {
namespace {

/// The keywords of a #pragma that is one of Unity's shortcuts, so far as they can be turned on.
std::vector<std::string> shortcut_keywords(std::string_view pragma) {
  if (pragma == "multi_compile_particles") return {"", "SOFTPARTICLES_ON"};
  if (pragma == "multi_compile_instancing") return {"", "INSTANCING_ON"};
  if (pragma == "multi_compile_fog") return {"", "FOG_LINEAR", "FOG_EXP", "FOG_EXP2"};
  return {};
}

/// Without _local, and the name of a stage.
std::string_view pragma_stem(std::string_view pragma) {
  for (const std::string_view suffix : word_list("_vertex", "_fragment", "_hull", "_domain",
                                                 "_geometry", "_raytracing", "_local")) {
    if (pragma.ends_with(suffix)) pragma.remove_suffix(suffix.size());
  }
  return pragma;
}

class VariantChooser {
 public:
  VariantChooser(const FileRequest& request, std::span<const KeywordSwitch> switches,
                 Material& material)
      : request_(request), switches_(switches), material_(material) {}

  void read(const Excerpt& code) {
    for (const DirectiveLine& line : directive_lines(request_.sources, code)) {
      if (line.words.size() < 2) continue;
      if (line.words[0].text == "pragma") {
        read_pragma(line.words[1], std::span(line.words).subspan(2));
      } else if (line.words[0].text == "include_with_pragmas" &&
                 line.words[1].kind == Token::Kind::String) {
        read_included(line.words[1]);
      }
    }
  }

  Variant variant;

 private:
  void read_included(const Token& path) {
    constexpr std::size_t kMostFiles = 64;
    const Inclusion* file = request_.sources.open_include(unquoted(path), path.location);
    if (included_.size() < kMostFiles && included_.insert(file->source.get()).second) read({file});
  }

  void read_pragma(const Token& pragma, std::span<const Token> words) {
    const std::string_view stem = pragma_stem(pragma.text);
    if (stem == "multi_compile" || stem == "shader_feature" || stem == "dynamic_branch") {
      std::vector<std::string> set;
      for (const Token& word : words) {
        const bool is_none = word.text.find_first_not_of('_') == std::string_view::npos;
        if (word.kind == Token::Kind::Name) set.emplace_back(is_none ? "" : word.text);
      }
      if (set.size() == 1 && stem != "multi_compile") set.insert(set.begin(), "");
      if (!set.empty()) choose_from(set, stem == "multi_compile", pragma.location);
    } else if (const auto set = shortcut_keywords(pragma.text); !set.empty()) {
      choose_from(set, true, pragma.location);
    } else if (pragma.text == "target" && !words.empty() && words[0].kind == Token::Kind::Number) {
      variant.definitions.push_back(
          fmt::format("SHADER_TARGET={}", std::round(10 * number_token_value(words[0]))));
    } else if (pragma.text == "instancing_options") {
      for (std::size_t i = 0; i + 2 < words.size(); ++i) {
        if (words[i].text != "procedural" || words[i + 2].kind != Token::Kind::Name) continue;
        variant.definitions.push_back(
            fmt::format("UNITY_INSTANCING_PROCEDURAL_FUNC={}", words[i + 2].text));
        choose_from({"", "PROCEDURAL_INSTANCING_ON"}, true, pragma.location);
      }
    }
  }

  /// The keyword of `set` that a property turns on, with that property.
  std::pair<std::string, const KeywordSwitch*> switched_on_in(const std::vector<std::string>& set) {
    const auto is_in_set = [&](const std::string& keyword) {
      return !keyword.empty() && std::ranges::count(set, keyword) > 0;
    };
    for (const KeywordSwitch& each : switches_) {
      request_.sources.count_tokens(each.keywords.size() * set.size() / 8, each.location);
      if (std::ranges::none_of(each.keywords, is_in_set)) continue;
      const float value = material_.number(each.property, each.location);
      const float index = each.is_toggle && value != 0 ? 1 : value;
      if (!(index >= 0 && index < static_cast<float>(each.keywords.size()))) continue;
      const std::string& keyword = each.keywords[static_cast<std::size_t>(index)];
      if (is_in_set(keyword)) return {keyword, &each};
    }
    return {};
  }

  void choose_from(const std::vector<std::string>& set, bool is_multi_compile, const Location& at) {
    constexpr std::size_t kMostSets = 512;
    if (std::ranges::count(variant.sets, set) > 0) return;
    if (variant.sets.size() == kMostSets) {
      fail(at, fmt::format("more than {} sets of keywords, which is the limit", kMostSets));
    }
    variant.sets.push_back(set);
    std::vector<std::string> named;
    for (const std::string& keyword : request_.shader.keywords) {
      if (std::ranges::count(set, keyword.substr(0, keyword.find('='))) > 0)
        named.push_back(keyword);
    }
    if (named.size() > 1 && named[0] != named[1]) {
      request_.sources.warn(at, fmt::format("{} and {} are both defined, but Unity compiles only "
                                            "one keyword of a set",
                                            named[0], named[1]));
    }
    if (!named.empty()) return;
    const auto [keyword, property] = switched_on_in(set);
    if (property != nullptr && is_multi_compile && keyword != set[0]) {
      request_.sources.warn(at, fmt::format("Unity's inspector would turn on {0} for the value of "
                                            "'{1}'; here it is on only with keywords = [\"{0}\"]",
                                            keyword, property->property));
    }
    const std::string& chosen = property != nullptr && !is_multi_compile ? keyword : set[0];
    if (!chosen.empty()) variant.definitions.push_back(chosen);
  }

  const FileRequest& request_;
  std::span<const KeywordSwitch> switches_;
  Material& material_;
  std::set<const ShaderSource*> included_;
};

}  // namespace

Variant choose_variant(const FileRequest& request, std::span<const Excerpt> code,
                       std::span<const KeywordSwitch> switches, Material& material) {
  VariantChooser chooser(request, switches, material);
  for (const Excerpt& excerpt : code) chooser.read(excerpt);
  return std::move(chooser.variant);
}

void zero_unset_keywords(const Variant& variant, std::vector<Token>& tokens) {
  std::set<std::string_view> keywords;
  for (const std::vector<std::string>& set : variant.sets) keywords.insert(set.begin(), set.end());
  // A name that follows a type is the code's own, though a keyword has it too.
  for (std::size_t i = 0; i < tokens.size() && !keywords.empty(); ++i) {
    if (i > 0 && tokens[i - 1].kind == Token::Kind::Name && tokens[i - 1].text != "return") {
      keywords.erase(tokens[i].text);
    }
    if (tokens[i].kind != Token::Kind::Name || !keywords.contains(tokens[i].text)) continue;
    tokens[i].kind = Token::Kind::Number;
    tokens[i].text = "0";
  }
}

}  // namespace plumbline::detail::language::shaderlab
