#include <fmt/format.h>

#include "cli/command.hpp"
#include "cli/help.hpp"
#include "cli/shader_manual.hpp"
#include "files/file_io.hpp"
#include "rasterizer/names.hpp"
#include "scenes/preview/preview.hpp"
#include "scenes/preview/shader_paths.hpp"

namespace plumbline::detail {
namespace {

bool names_a_file(const Invocation& call) {
  const std::string name = call.text("NAME");
  if (call.has("FRAGMENT")) return true;
  for (const Shader& shader : call.catalog().shaders()) {
    if (equal_ignoring_case(shader.info().name, name)) return false;
  }
  std::error_code ignored;
  return name.find_first_of("./") != std::string::npos ||
         std::filesystem::is_regular_file(name, ignored);
}

language::ShaderRequest requested_shader(const Invocation& call) {
  std::vector<std::filesystem::path> files{call.text("NAME")};
  if (call.has("FRAGMENT")) files.emplace_back(call.text("FRAGMENT"));
  language::ShaderRequest request = request_for_files(files);
  request.technique = call.text("--technique");
  request.pass = call.text("--pass");
  request.keywords = call.texts("--keyword");
  request.vertex_entry = call.text("--vertex-entry");
  request.fragment_entry = call.text("--fragment-entry");
  for (const std::string& folder : call.texts("--include")) {
    request.include_folders.emplace_back(folder);
  }
  return request;
}

void save_preview_scene(const Invocation& call, const language::ShaderRequest& request,
                        ShaderCache& shaders) {
  const std::filesystem::path path = call.text("--scene");
  if (std::error_code ignored; std::filesystem::exists(path, ignored)) {
    throw Error(path.string() + ": already exists, so nothing was written");
  }
  const Preview preview = choose_preview(request, call.catalog(), shaders);
  if (!preview.shows_shader) call.warn("no scene that was tried shows the shader");
  write_file(path, scene_text(preview.plan, path.parent_path()));
}

void describe_shader_file(const Invocation& call) {
  const language::ShaderRequest request = requested_shader(call);
  ShaderCache shaders;
  const std::shared_ptr<const language::LoadedShader> shader = shaders.load(request);
  call.warn(shader_file_warnings(request, *shader));
  if (call.has("--scene")) save_preview_scene(call, request, shaders);
  call.print(call.has("--scene") ? fmt::format("wrote {}\n", call.text("--scene"))
                                 : shader_file_manual(request, *shader));
  call.print_json(shader_file_json(request, *shader));
}

Exit run_shaders(const Invocation& call) {
  if (names_a_file(call)) {
    describe_shader_file(call);
    return Exit::Success;
  }
  for (const char* option : {"--technique", "--pass", "--keyword", "--vertex-entry",
                             "--fragment-entry", "--include", "--scene"}) {
    if (call.has(option)) throw Error(fmt::format("{} needs a shader file", option));
  }
  if (call.has("NAME")) {
    const Shader& shader = call.catalog().at(call.text("NAME"));
    call.print(shader_manual(shader));
    call.print_json(shader_json(shader));
    return Exit::Success;
  }
  TextRows rows;
  Json all = Json::array();
  for (const Shader& shader : call.catalog().shaders()) {
    rows.emplace_back(shader.info().name, shader.info().summary);
    all.push(shader_json(shader));
  }
  call.print(fmt::format("{}\n'{}' gives one's parameters, state, steps and oddities.\n",
                         two_columns(rows), call.replay({"shaders", "NAME"})));
  call.print_json(all);
  return Exit::Success;
}

}  // namespace

Command shaders_command() {
  return {
      .name = "shaders",
      .summary = "List the shaders, or describe one of them or a shader file",
      .details = "The other stage of a GLSL file is sought beside it, unless both are named.",
      .options = {argument("NAME", "a shader of the catalog, or a shader file").required(false),
                  argument("FRAGMENT", "the file of its other stage").required(false),
                  option("--technique", "NAME", "of an effect (default: the first)"),
                  option("--pass", "NAME", "a pass's name or index (default: each that draws)"),
                  option("--keyword", "NAME", "a keyword to define").repeated(),
                  option("--vertex-entry", "NAME", "the HLSL function of the vertex stage"),
                  option("--fragment-entry", "NAME", "that of the fragment stage"),
                  option("--include", "DIR", "a folder in which to seek includes").repeated(),
                  option("--scene", "OUT.toml", "write a new scene file that shows the shader")},
      .examples = {"shaders", "shaders godrays-billboard", "shaders Halo.shader",
                   "shaders sparks.vert glow.frag --scene sparks.toml"},
      .run = run_shaders};
}

}  // namespace plumbline::detail
