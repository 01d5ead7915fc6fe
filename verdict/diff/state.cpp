#include "verdict/diff/state.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "files/text.hpp"
#include "rasterizer/names.hpp"
#include "scenes/state_json.hpp"

namespace plumbline::detail::diff {
namespace {

/// Each key, and what the words that set it contain, in ShaderLab and in effects.
constexpr std::array<std::array<std::string_view, 2>, 15> kStateWords{
    {{"blend", "blend"},
     {"blend_op", "blendop"},
     {"blend_color", "blendfactor"},
     {"cull", "cull"},
     {"front_face", "frontcounter cull"},
     {"ztest", "ztest zfunc zenable depthfunc depthenable"},
     {"zwrite", "zwrite depthwrite zenable"},
     {"alpha_cutoff", "alphatest alpharef"},
     {"color_mask", "colormask colorwrite writemask"},
     {"depth_offset", "offset depthbias"},
     {"stencil", "stencil ref comp"},
     {"alpha_to_coverage", "alphato"},
     {"filter", "filter"},
     {"wrap", "address"},
     {"", "pass subshader"}}};

std::string without_quotes(std::string text) {
  std::erase(text, '"');
  return text;
}

std::map<std::string_view, std::string> state_values(DrawState state) {
  state.mirror_flips_faces = false;  // the engine's habit, and no word of the shader's
  std::map<std::string_view, std::string> values;
  for (const auto& [key, value] : state_members(state)) {
    if (key != "filter" && key != "wrap") values[key] = without_quotes(value.text());
  }
  return values;
}

void compare_samplers(const TextureInfo& original, const TextureInfo& port,
                      std::vector<StateDifference>& found) {
  const auto compare = [&](const char* key, const auto& theirs, const auto& ours) {
    if (!theirs || !ours || *theirs == *ours) return false;
    found.push_back({fmt::format("{}.{}", original.name, key), std::string(name_of(*theirs)),
                     std::string(name_of(*ours))});
    return true;
  };
  compare("filter", original.sampler.filter, port.sampler.filter);
  for (int axis = 0; axis < (original.shape == TextureShape::Volume ? 3 : 2); ++axis) {
    if (compare("wrap", original.sampler.wrap[axis], port.sampler.wrap[axis])) break;
  }
}

void add_lines_with(const Side& port, std::string_view key, const std::string& reason,
                    std::vector<Suspect>& found) {
  const auto* entry = std::ranges::find(kStateWords, key, [](const auto& each) { return each[0]; });
  for (const auto& source : port.code().sources) {
    const std::string text =
        is_own_file(source->name) && entry != kStateWords.end() ? lower_case(source->text) : "";
    const std::vector<std::string_view> lines = lines_of(text);
    bool is_code = false;
    for (std::size_t i = 0; i < lines.size(); ++i) {
      const std::string_view line = lines[i].substr(0, lines[i].find("//"));
      const auto has = [&](std::string_view word) {
        return line.find(word) != std::string_view::npos;
      };
      if (has("endcg") || has("endhlsl")) is_code = false;
      // A property's label and a shader's name are in quotes.
      const bool is_label = has("(\"") || has("shader \"");
      if (!is_code && (!is_label || has("subshader")) &&
          std::ranges::any_of(split_words((*entry)[1]), has))
        add_suspect(found, {source->name, static_cast<int>(i) + 1, reason});
      if (std::ranges::any_of(word_list("cgprogram", "cginclude", "hlslprogram", "hlslinclude"),
                              has))
        is_code = true;
    }
  }
}

}  // namespace

bool tells_state(const Side& side, const Side& other) {
  if (side.language != "effect") return side.language == "functor" || side.language == "shaderlab";
  return other.language == "effect" || state_values(side.shader.info().state) != state_values({});
}

std::vector<StateDifference> state_differences(const Pair& pair, const Links& links) {
  std::vector<StateDifference> found;
  if (tells_state(pair.original, pair.port) && tells_state(pair.port, pair.original)) {
    auto theirs = state_values(pair.original.shader.info().state);
    auto ours = state_values(pair.port.shader.info().state);
    for (const auto& [key, words] : kStateWords) {
      if (theirs[key] == ours[key]) continue;
      const auto or_default = [](const std::string& value) {
        return value.empty() ? "the default" : value;
      };
      found.push_back({std::string(key), or_default(theirs[key]), or_default(ours[key])});
    }
  }
  for (const TextureInfo& port : pair.port.code().textures) {
    const Link* link = link_of_port(links, PortKind::Texture, port.name);
    if (link == nullptr) continue;
    const std::vector<TextureInfo>& originals = pair.original.code().textures;
    // A texture that is read through two samplers has no one state.
    if (std::ranges::count(originals, link->original, &TextureInfo::name) == 1)
      compare_samplers(*std::ranges::find(originals, link->original, &TextureInfo::name), port,
                       found);
  }
  return found;
}

std::vector<Suspect> state_suspects(const Side& port, const StateDifference& difference) {
  const std::string reason = fmt::format("{} should be {}", difference.key, difference.original);
  std::vector<Suspect> found;
  add_lines_with(port, std::string_view(difference.key).substr(difference.key.rfind('.') + 1),
                 reason, found);
  // Of several, those that hold a word which the original's value lacks come first.
  std::stable_partition(found.begin(), found.end(), [&](const Suspect& suspect) {
    const auto& sources = port.code().sources;
    const auto source =
        std::ranges::find(sources, suspect.file, [](const auto& each) { return each->name; });
    const std::string line = lower_case(std::string(lines_of((*source)->text)[suspect.line - 1]));
    const std::string wrong = lower_case(difference.port);
    const std::string right = lower_case(difference.original);
    return std::ranges::any_of(split_words(wrong), [&](std::string_view word) {
      return std::ranges::count(split_words(right), word) == 0 &&
             line.find(word) != std::string::npos;
    });
  });
  if (!found.empty()) return found;
  for (const std::string_view key : word_list("blend", "zwrite", "cull", ""))
    add_lines_with(port, key, reason + ", and no line says so", found);
  return found;
}

}  // namespace plumbline::detail::diff
