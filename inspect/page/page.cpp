#include "inspect/page/page.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "files/embedded.hpp"
#include "files/json.hpp"
#include "files/markup.hpp"
#include "inspect/sources.hpp"
#include "inspect/trace/fields.hpp"
#include "inspect/trace/text/state_text.hpp"
#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/names.hpp"
#include "rasterizer/pixels/color.hpp"
#include "rasterizer/shader/shader_code.hpp"
#include "rasterizer/validate.hpp"
#include "scenes/state_json.hpp"

namespace plumbline::detail {

std::span<const EmbeddedFile> page_assets();

namespace {

std::string assets_ending_in(std::string_view extension) {
  std::string joined;
  for (const EmbeddedFile& file : page_assets()) {
    if (file.name.ends_with(extension)) joined += file.content;
  }
  return joined;
}

Json sources_json(const Scene& scene) {
  std::set<std::string> files;
  std::map<std::string, const ShaderSource*> held;
  for (const Draw& draw : scene.draws) {
    const ShaderCode& code = ShaderCode::of(draw.shader);
    for (const auto& source : code.sources) held.emplace(source->name, source.get());
    for (const Program* program : {&code.vertex, &code.fragment}) {
      for (const Mark& mark : program->marks) files.insert(source_line(mark.place).file);
    }
  }
  Json sources = Json::object();
  for (const std::string& file : files) {
    sources.set(file, held.contains(file) ? held[file]->text : source_text(file));
  }
  return sources;
}

Json draw_json(const PageData& data, std::size_t index) {
  const Scene& scene = data.scene();
  const Draw& draw = scene.draws[index];
  const Stencil& stencil = draw.state.stencil;
  Json json = Json::object({{"name", draw_name(scene, index)},
                            {"argument", shell_quote(draw_name(scene, index))},
                            {"shader", draw.shader.info().name},
                            {"from_file", is_from_file(draw.shader)},
                            {"vertices", data.vertex_count(index)},
                            {"mesh_vertices", draw.mesh->positions.size()},
                            {"is_points", draw.mesh->points},
                            {"words", Json::object({{"blend", blend_text(draw.state)},
                                                    {"front_stencil", stencil_text(stencil, true)},
                                                    {"back_stencil", stencil_text(stencil, false)},
                                                    {"depth", depth_text(draw)}})}});
  for (const auto& [key, value] : state_members(draw.state)) json.set(key, value);
  return json;
}

/// All that the page knows before it opens a chunk.
Json index_json(const PageData& data, bool live) {
  const StandardFloats standard_floats;
  const PageRequest& request = data.request();
  const Scene& scene = data.scene();
  Json draws = Json::array();
  Json oddities = Json::object();
  std::set<std::string_view> shaders;
  for (std::size_t i = 0; i < scene.draws.size(); ++i) {
    draws.push(draw_json(data, i));
    const ShaderInfo& shader = scene.draws[i].shader.info();
    if (shaders.insert(shader.name).second) oddities.set(shader.name, shader.oddities);
  }
  return Json::object({{"title", request.title},
                       {"live", live},
                       {"command", request.trace_command},
                       {"size", std::array{scene.image.width, scene.image.height}},
                       {"samples", scene.image.samples},
                       {"convention", name_of(scene.convention)},
                       {"color_space", name_of(scene.image.color_space)},
                       {"clear", clear_color(scene.image)},
                       {"time_steps", data.time_steps()},
                       {"orbit_steps", request.steps},
                       {"has_loops", data.has_loops()},
                       {"tile_side", kPageTileSide},
                       {"block_vertices", kBlockVertices},
                       {"start", Json::object({{"draw", request.draw},
                                               {"vertex", request.vertex},
                                               {"pixel", request.pixel}})},
                       {"draws", draws},
                       {"oddities", oddities},
                       {"sources", sources_json(scene)}});
}

std::string chunk_element(std::string_view name, std::string_view base64_text) {
  return fmt::format("<script type=\"text/plain\" id=\"{}\">{}</script>\n", name, base64_text);
}

std::string fill_page(const PageData& data, bool live, std::string_view chunks) {
  return fill_template(assets_ending_in(".html"),
                       {{"title", escape_markup(data.request().title)},
                        {"style", assets_ending_in(".css")},
                        {"index", json_for_script(index_json(data, live).text())},
                        {"chunks", chunks},
                        {"script", assets_ending_in(".js")}});
}

}  // namespace

std::size_t size_in_page(const Chunk& chunk) {
  return chunk_element(chunk.name, "").size() + (chunk.bytes.size() + 2) / 3 * 4;
}

std::string page_html(const PageData& data, const PageContent& content) {
  std::string chunks;
  for (const Chunk& chunk : content.chunks)
    chunks += chunk_element(chunk.name, base64(chunk.bytes));
  return fill_page(data, false, chunks);
}

std::string live_page_html(const PageData& data) { return fill_page(data, true, ""); }

}  // namespace plumbline::detail
