#include "language/reading.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "files/text.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail::language {

HlslCode preprocess_hlsl(const FileRequest& request, std::string_view implicit_include,
                         std::vector<Excerpt> excerpts, std::vector<std::string> definitions) {
  if (const Inclusion* implicit = request.sources.open_library(implicit_include)) {
    excerpts.insert(excerpts.begin(), Excerpt{implicit});
  }
  const std::vector<std::string>& keywords = request.shader.keywords;
  definitions.insert(definitions.end(), keywords.begin(), keywords.end());
  if (!request.shader.is_linear) definitions.emplace_back("UNITY_COLORSPACE_GAMMA");

  definitions.emplace_back(request.wants_vertex ? "SHADER_STAGE_VERTEX" : "SHADER_STAGE_FRAGMENT");
  const auto first =
      std::make_shared<Preprocessed>(preprocess(request.sources, excerpts, definitions));
  if (!first->tests_stage || !request.wants_vertex || !request.wants_fragment)
    return {first, first};
  definitions.back() = "SHADER_STAGE_FRAGMENT";
  return {first,
          std::make_shared<Preprocessed>(preprocess(request.sources, excerpts, definitions))};
}

StageSource hlsl_stage(const std::shared_ptr<Preprocessed>& code, const std::string& chosen,
                       std::string_view pragma, std::vector<std::string> usual,
                       const Location& otherwise_at) {
  StageSource stage{.tokens = {code, &code->tokens},
                    .entries = chosen.empty() ? std::move(usual) : std::vector{chosen},
                    .named_at = otherwise_at};
  for (const std::vector<Token>& words : code->pragmas) {
    if (!chosen.empty() || words[0].text != pragma) continue;
    if (words.size() < 2 || words[1].kind != Token::Kind::Name) {
      fail(words[0].location, fmt::format("#pragma {} needs the name of a function", pragma));
    }
    stage.entries = {std::string(words[1].text)};
    stage.named_at = words[1].location;
  }
  return stage;
}

void refuse_stage(std::string_view stage, const Location& at) {
  if (stage == "surface") {
    fail(at,
         "surface shaders are not supported: Unity generates their passes and lighting. Write the "
         "effect with #pragma vertex and #pragma fragment");
  }
  const std::string name = lower_case(std::string(stage));
  if (name.find("geometry") != std::string::npos) {
    fail(at,
         "geometry shaders are not supported. Put the corners into the mesh, or use instances, and "
         "move them in the vertex shader");
  }
  if (name.find("hull") != std::string::npos || name.find("domain") != std::string::npos ||
      name.find("tess") != std::string::npos) {
    fail(
        at,
        "tessellation (hull and domain shaders) is not supported. Subdivide the mesh, and move its "
        "vertices in the vertex shader");
  }
  fail(at,
       fmt::format("{} shaders are not supported: Plumbline runs vertex and fragment shaders",
                   name == "kernel" || name.find("comp") != std::string::npos ? "compute"
                                                                              : printable(name)));
}

void refuse_other_stages(const Preprocessed& code) {
  constexpr auto kStages =
      word_list("surface", "geometry", "hull", "domain", "kernel", "raytracing");
  for (const std::vector<Token>& words : code.pragmas) {
    if (std::ranges::count(kStages, words[0].text) > 0) refuse_stage(words[0]);
  }
}

std::optional<std::size_t> chosen_pass(const FileRequest& request,
                                       const std::vector<std::string>& names) {
  const std::string& wanted = request.shader.pass;
  if (wanted.empty()) return std::nullopt;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (equal_ignoring_case(names[i], wanted)) return i;
  }
  const std::optional<std::size_t> index = parse_index(wanted);
  if (index && *index < names.size()) return index;
  const std::vector<std::string_view> valid(names.begin(), names.end());
  fail(request.whole_file(), unknown_name("pass", printable(wanted), valid));
}

}  // namespace plumbline::detail::language
