#include "cli/port_suspects.hpp"

#include <fmt/core.h>

#include <plumbline/error.hpp>

#include "inspect/diff/diff_text.hpp"

namespace plumbline::detail {

Json name_suspects(const Scene& scene, const ports::PortChoice& choice,
                   std::vector<std::string>& findings) {
  constexpr std::size_t kNamedSuspects = 3;
  const std::vector<std::size_t> draws = ports::replaced_draws(scene, choice);
  if (draws.empty()) return Json::array();
  const Draw& draw = scene.draws[draws[0]];
  const ShaderOrigin& origin = ShaderCode::of(draw.shader).origin;
  language::ShaderRequest request{
      .technique = choice.technique, .pass = choice.pass, .keywords = origin.keywords};
  request.keywords.insert(request.keywords.end(), choice.keywords.begin(), choice.keywords.end());
  request.include_folders.assign(origin.include_folders.begin(), origin.include_folders.end());
  request.uniforms.bindings = origin.bindings;
  request.is_linear = scene.image.color_space == ColorSpace::Linear;
  for (const bool is_vertex : {true, false}) {
    const std::optional<ports::PortSource>& source = is_vertex ? choice.vertex : choice.fragment;
    if (!source) continue;
    if (source->language == ports::Language::Spirv) return Json::array();
    (is_vertex ? request.vertex : request.fragment) = source->name;
    (is_vertex ? request.vertex_entry : request.fragment_entry) = source->entry;
  }
  try {
    diff::Side original(draw.shader);
    original.language = "scene";  // the runner sets all state, so none is compared
    const diff::Findings found =
        diff::compare_shaders({original}, diff::load_sides(request),
                              {.conventions = std::array{scene.convention, scene.convention}});
    if (found.equal())
      findings.push_back(fmt::format("the port's maths equals that of {} on {} inputs",
                                     original.name, found.tried));
    for (std::size_t i = 0; i < std::min(kNamedSuspects, found.suspects.size()); ++i) {
      const diff::Suspect& suspect = found.suspects[i];
      findings.push_back(
          fmt::format("suspect: {}:{}: {}", suspect.file, suspect.line, suspect.reason));
      if (i == 0 && found.edit)
        findings.push_back("  it should read: " + diff::trimmed(found.edit->after));
    }
    return diff::suspects_json(found);
  } catch (const Error& problem) {
    const std::string_view cause = problem.what();
    findings.push_back(fmt::format("no line can be named: {}", cause.substr(0, cause.find('\n'))));
    return Json::array();
  }
}

}  // namespace plumbline::detail
