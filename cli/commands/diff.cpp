#include "verdict/diff/diff.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/command.hpp"
#include "files/file_io.hpp"
#include "files/text.hpp"
#include "golden/report/junit.hpp"
#include "inspect/diff/diff_page.hpp"
#include "inspect/diff/diff_text.hpp"
#include "rasterizer/names.hpp"
#include "rasterizer/validate.hpp"
#include "scenes/preview/shader_paths.hpp"
#include "verdict/diff/show/scene_files.hpp"

namespace plumbline::detail {
namespace {

std::pair<std::string, std::string> split_option(std::string_view option, const std::string& text,
                                                 char separator) {
  const std::size_t at = text.find(separator);
  if (at == 0 || at == std::string::npos || at + 1 == text.size())
    throw Error(fmt::format("{} needs two names with '{}' between them, not '{}'", option,
                            separator, printable(text)));
  return {text.substr(0, at), text.substr(at + 1)};
}

/// One file, or "A.vert+A.frag".
std::vector<std::filesystem::path> files_of_argument(const std::string& text) {
  std::error_code ignored;
  const std::size_t plus = text.rfind('+');
  if (plus == std::string::npos || std::filesystem::exists(text, ignored)) return {text};
  return {text.substr(0, plus), text.substr(plus + 1)};
}

/// A name in the catalog wins over a path. A technique, a pass or a binding goes to whichever side
/// has it.
std::vector<diff::Side> load_diff_side(const Invocation& call, std::string_view argument) {
  const std::string text = call.text(argument);
  const auto is_it = [&](const Shader& shader) {
    return equal_ignoring_case(shader.info().name, text);
  };
  std::error_code ignored;
  if (std::ranges::any_of(call.catalog().shaders(), is_it) ||
      (text.find_first_of("./") == std::string::npos && !std::filesystem::exists(text, ignored)))
    return {diff::Side(call.catalog().at(text))};

  language::ShaderRequest request = request_for_files(files_of_argument(text));
  request.keywords = call.texts("--keyword");
  for (const std::string& folder : call.texts("--include"))
    request.include_folders.emplace_back(folder);
  for (const std::string& binding : call.texts("--bind"))
    request.uniforms.bindings.insert(split_option("--bind", binding, '='));
  std::vector<diff::Side> sides = diff::load_sides(request);
  if (!sides[0].techniques.empty()) request.technique = call.text("--technique");
  if (sides[0].language == "shaderlab" || sides[0].language == "effect")
    request.pass = call.text("--pass");
  if (!request.technique.empty() && sides[0].techniques.size() == 1) request.technique.clear();
  return request.technique.empty() && request.pass.empty() ? sides : diff::load_sides(request);
}

Convention convention_named(const std::string& word) {
  if (equal_ignoring_case(word, "three.js")) return Convention::OpenGl;
  for (const Convention convention : {Convention::Unity, Convention::Xna, Convention::OpenGl}) {
    if (equal_ignoring_case(word, name_of(convention))) return convention;
  }
  throw Error("--conventions: " + unknown_name("convention", printable(word),
                                               word_list("unity", "xna", "opengl", "three.js")));
}

Scene scene_to_stay_near(const Invocation& call, const diff::Side& original) {
  Scene scene = call.load_scene(call.text("--scene"));
  const auto uses_it = [&](const Draw& draw) {
    return draw.shader.info().name == original.shader.info().name;
  };
  auto draw = std::ranges::find_if(scene.draws, uses_it);
  if (call.has("--draw"))
    draw = scene.draws.begin() + static_cast<std::ptrdiff_t>(find_draw(scene, call.text("--draw")));
  if (draw == scene.draws.end())
    throw Error(fmt::format("{}: no draw uses {}; name one with --draw", call.text("--scene"),
                            original.name));
  scene.draws = {*draw};
  return scene;
}

diff::DiffOptions diff_options(const Invocation& call,
                               const std::array<std::vector<diff::Side>, 2>& sides) {
  diff::DiffOptions options{
      .seed = static_cast<std::uint64_t>(call.integer("--seed", 0).value_or(1)),
      .effort = static_cast<double>(call.integer("--effort", 1, 1000).value_or(1))};
  for (const std::string& pair : call.texts("--pair"))
    options.pairs.push_back(split_option("--pair", pair, '='));
  if (call.has("--conventions")) {
    const auto [original, port] = split_option("--conventions", call.text("--conventions"), ':');
    options.conventions = {convention_named(original), convention_named(port)};
  }
  if (call.has("--scene")) options.near = scene_to_stay_near(call, sides[0][0]);
  if (call.has("--draw") && !call.has("--scene")) throw Error("--draw needs --scene");
  for (const std::string& binding : call.texts("--bind")) {
    const std::string name = split_option("--bind", binding, '=').first;
    if (sides[0][0].uniform(name) == nullptr && sides[1][0].uniform(name) == nullptr)
      throw Error(fmt::format("--bind: neither shader has a uniform '{}'", printable(name)));
  }
  return options;
}

void write_diff_junit(const Invocation& call, Outcome outcome) {
  outcome.name = call.text("PORT");
  if (call.has("--junit"))
    write_file(call.text("--junit"),
               junit_xml({.title = "plumbline diff", .scenes = {std::move(outcome)}}));
}

/// Returns the path of the scene, if there is one.
Json write_diff_scene(const Invocation& call, const diff::Findings& findings,
                      const std::optional<diff::Showing>& showing) {
  if (!call.has("--output") || findings.equal()) return {};
  if (!showing) {
    call.warn(
        "no scene is written: that needs an original with both stages, and a port that can be "
        "drawn with it");
    return {};
  }
  const std::filesystem::path path = call.text("--output");
  const auto files = diff::scene_files(findings, *showing, path);
  for (const auto& [file, bytes] : files) write_file(file, bytes);
  if (showing->differing_pixels == 0) call.warn("no picture was found that shows the difference");
  call.print(fmt::format("\nwrote {}{}: {} pixels differ\n", path.string(),
                         files.contains(diff::port_scene_path(path))
                             ? " and " + diff::port_scene_path(path).string()
                             : "",
                         showing->differing_pixels));
  return path;
}

Exit compare_ports(const Invocation& call) {
  const std::array sides{load_diff_side(call, "ORIGINAL"), load_diff_side(call, "PORT")};
  const diff::Findings findings =
      diff::compare_shaders(sides[0], sides[1], diff_options(call, sides));
  call.warn(findings.pair.port.code().warnings);
  const std::string text = diff::findings_text(findings);
  call.print(text);

  const bool needs_pictures = call.has("--report") || (call.has("--output") && !findings.equal());
  const std::optional<diff::Showing> showing =
      needs_pictures ? diff::stage_difference(findings) : std::nullopt;
  const Json scene = write_diff_scene(call, findings, showing);
  if (call.has("--report")) write_file(call.text("--report"), diff::diff_page(findings, showing));
  Outcome outcome{.status = findings.equal() ? Outcome::Status::Passed : Outcome::Status::Failed,
                  .summary = diff::summary_of(findings)};
  for (const std::string_view line : diff::lines_of(text)) outcome.details.emplace_back(line);
  write_diff_junit(call, outcome);
  call.print_json(diff::findings_json(findings).set("scene", scene));
  return findings.equal() ? Exit::Success : Exit::Mismatch;
}

Exit run_diff(const Invocation& call) {
  for (const char* output : {"--output", "--report", "--junit"})
    call.protect_inputs(output, {"ORIGINAL", "PORT", "--scene"});
  try {
    return compare_ports(call);
  } catch (const WriteError&) {
    throw;
  } catch (const Error& problem) {
    // So that CI shows why there is no verdict, and not an earlier run's.
    const Outcome outcome{
        .name = call.text("PORT"), .status = Outcome::Status::Error, .summary = problem.what()};
    call.write_reports({.title = "plumbline diff", .scenes = {outcome}});
    throw;
  }
}

}  // namespace

Command diff_command() {
  return {
      .name = "diff",
      .summary = "Say whether a port is the same shader, and if not, which line is wrong",
      .details =
          "Each side is a catalog name, a shader file, or A.vert+A.frag. A lone A.vert finds the "
          "A.frag\n"
          "beside it; a port with one stage is compared on that stage. It needs no scene and no "
          "GPU.",
      .options = {argument("ORIGINAL", "the shader as it should be"),
                  argument("PORT", "the shader to test"),
                  option("-o,--output", "SCENE", "write a scene that shows the difference"),
                  option("--pair", "ORIGINAL=PORT", "two names that stand for one input or varying")
                      .repeated(),
                  option("--bind", "NAME=BUILTIN", "feed a uniform from a built-in, such as eye")
                      .repeated(),
                  option("--conventions", "A:B",
                         "of the two sides: unity, xna or opengl; by default alike"),
                  option("--scene", "FILE", "try only inputs near those of this scene"),
                  option("--draw", "NAME", "its draw; by default the first that uses the original"),
                  option("--technique", "NAME", "of an effect"),
                  option("--pass", "NAME", "one pass, by name or index"),
                  option("--keyword", "NAME", "a macro to define on both sides").repeated(),
                  option("--include", "DIR", "where else to seek #include files").repeated(),
                  option("--seed", "N", "of the search; by default 1"),
                  option("--effort", "N", "try N times as many inputs and edits"), junit_option(),
                  report_option()},
      .examples = {"diff rune-billboard rune.vert",
                   "diff Halo.shader halo.vert -o found.toml --report diff.html",
                   "diff Halo.shader halo.vert --conventions unity:three.js --pair _Tint=uColor"},
      .run = run_diff};
}

}  // namespace plumbline::detail
