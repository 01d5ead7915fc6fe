#include "gpu/export/export.hpp"

#include <fmt/format.h>

#include <bit>
#include <limits>
#include <map>

#include "files/image/image_file.hpp"
#include "files/json.hpp"
#include "gpu/export/export_folder.hpp"
#include "gpu/export/values.hpp"
#include "gpu/export/version.hpp"
#include "gpu/glsl/generate.hpp"
#include "gpu/inputs.hpp"
#include "gpu/outputs.hpp"
#include "gpu/port.hpp"
#include "rasterizer/frame_inputs.hpp"
#include "rasterizer/pixels/texture.hpp"
#include "rasterizer/shader/shader_code.hpp"
#include "rasterizer/shader/vertex_inputs.hpp"
#include "rasterizer/validate.hpp"
#include "verdict/profile_names.hpp"
#include "verdict/range/geometry/vertex_ranges.hpp"

namespace plumbline::detail::ports {
namespace {

static_assert(std::endian::native == std::endian::little, "the binary files are little-endian");

template <class Items>
std::string_view bytes_of(const Items& items) {
  const auto bytes = std::as_bytes(std::span(items));
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

/// One of the manifest's lists of what draws may share.
class SharedList {
 public:
  /// The item's index. If it is new, `describe(index)` writes its files and gives its entry.
  std::size_t index_of(const void* item, auto&& describe) {
    const auto [place, is_new] = indices_.try_emplace(item, indices_.size());
    if (is_new) entries.push(describe(place->second));
    return place->second;
  }

  Json entries = Json::array();

 private:
  std::map<const void*, std::size_t> indices_;
};

/// Writes the files. Their names hold indices and never a user's words, so any draw name is safe.
class Exporter {
 public:
  Exporter(const Scene& scene, Profile profile, ExportFolder& folder)
      : version(export_version(scene)),
        scene_(scene),
        profile_(profile),
        folder_(folder),
        others_(scenes_read_by(scene)) {}

  Json manifest(const Image& reference, const RangeImages& range) {
    const Json draws = draws_entry(scene_);
    Json scenes = Json::array();
    for (const Scene* other : others_) {
      scenes.push(Json::object({{"convention", name_of(other->convention)},
                                {"rules", rules_json(*other)},
                                {"time", other->time},
                                {"image", target_json(other->image)},
                                {"camera", camera_json(other->camera)},
                                {"draws", draws_entry(*other)}}));
    }
    Json all =
        Json::object({{"format", kExportFormat},
                      {"version", version},
                      {"arithmetic_version", kArithmeticVersion},
                      {"profile", profile_name(profile_)},
                      {"convention", name_of(scene_.convention)},
                      {"time", scene_.time},
                      {"image", target_json(scene_.image)},
                      {"camera", camera_json(scene_.camera)},
                      {"reference", folder_.add("reference.png", encode_png(reference))},
                      {"range", Json::object({{"low", add_png("range-low.png", range.low)},
                                              {"high", add_png("range-high.png", range.high)}})},
                      {"vertex_layout", vertex_layout()},
                      {"shaders", shaders_.entries},
                      {"meshes", meshes_.entries},
                      {"textures", textures_.entries},
                      {"draws", draws}});
    if (version > 1) all.set("rules", rules_json(scene_)).set("scenes", scenes);
    return all;
  }

  const int version;

 private:
  std::string add_binary(std::string_view stem, std::size_t index, std::string_view part,
                         const auto& items) {
    return folder_.add(fmt::format("{}-{}.{}.bin", stem, index, part), bytes_of(items));
  }

  std::string add_png(std::string name, const Image& image) {
    return folder_.add(std::move(name), encode_png(image, Stamp::None));
  }

  Json shader_entry(std::size_t index, const Shader& shader) {
    const std::string& name = shader.info().name;
    const auto add_port = [&](std::string_view extension, const std::string& shipped) {
      return folder_.add(fmt::format("shader-{}.{}", index, extension), standalone_port(shipped));
    };
    Json ports;
    if (has_shipped_port(shader)) {
      ports = Json::object({{"glsl_vertex", add_port("vert", name + ".vert")},
                            {"glsl_fragment", add_port("frag", name + ".frag")},
                            {"hlsl", add_port("hlsl", name + ".hlsl")}});
    }
    Json entry = Json::object({{"name", name},
                               {"output_layout", record_layout(output_fields(shader))},
                               {"ports", ports}});
    if (version == 1) return entry;
    const auto add_generated = [&](std::string_view extension, Stage stage) {
      return folder_.add(fmt::format("shader-{}.generated.{}", index, extension),
                         generate_glsl(shader, stage));
    };
    Json bindings = Json::object();
    for (const auto& [uniform, builtin] : ShaderCode::of(shader).origin.bindings)
      bindings.set(uniform, builtin);
    return entry.set("varyings", varyings_json(shader))
        .set("bindings", bindings)
        .set("keywords", ShaderCode::of(shader).origin.keywords)
        .set("generated", Json::object({{"vertex", add_generated("vert", Stage::Vertex)},
                                        {"fragment", add_generated("frag", Stage::Fragment)}}));
  }

  Json mesh_entry(std::size_t index, const Mesh& mesh) {
    std::vector<std::array<float, kVertexInputs>> vertices(mesh.positions.size());
    for (std::size_t i = 0; i < vertices.size(); ++i) vertices[i] = vertex_inputs(mesh, i);
    return Json::object({{"vertex_count", vertices.size()},
                         {"index_count", 3 * mesh.triangles.size()},
                         {"vertices", add_binary("mesh", index, "vertices", vertices)},
                         {"indices", add_binary("mesh", index, "indices", mesh.triangles)}});
  }

  Json level_entry(const std::string& stem, const TextureLevels& texture, int level) {
    Json entry =
        Json::object({{"size", std::array{texture.width_at(level), texture.height_at(level)}}});
    if (!texture.depths.empty()) {
      return entry.set("depth", folder_.add(stem + ".depth", bytes_of(texture.depths)));
    }
    std::string texels;
    for (int layer = 0; layer < texture.layers_at(level); ++layer) {
      texels += bytes_of(texture.layers[layer][level].pixels());
    }
    entry.set("rgba", folder_.add(stem + ".rgba", texels));
    return texture.shape == TextureShape::Flat
               ? entry.set("png", add_png(stem + ".png", texture.layers[0][level]))
               : entry.set("layers", texture.layers_at(level));
  }

  std::size_t texture_index(const Scene& scene, const BoundTexture& bound) {
    const TextureLevels& texture = texture_levels(scene, bound);
    return textures_.index_of(&texture, [&](std::size_t index) {
      kept_.push_back(bound.texture);
      Json levels = Json::array();
      for (int i = 0; i < texture.level_count; ++i) {
        levels.push(level_entry(fmt::format("texture-{}.level-{}", index, i), texture, i));
      }
      const bool is_srgb = scene.image.color_space == ColorSpace::Linear && texture.depths.empty();
      Json entry = Json::object({{"srgb", is_srgb}, {"levels", levels}});
      if (version > 1) entry.set("shape", name_of(texture.shape));
      return entry;
    });
  }

  Json textures_entry(const Scene& scene, std::size_t index, const FrameInputs& inputs) {
    const ShaderCode& code = ShaderCode::of(scene.draws[index].shader);
    const std::vector<BoundTexture> textures = inputs.textures_of(index);
    Json list = Json::array();
    for (std::size_t i = 0; i < textures.size(); ++i) {
      if (!code.looks_up(i)) continue;
      const BoundTexture& bound = textures[i];
      Json entry = Json::object({{"name", code.textures[i].name},
                                 {"binding", kFirstTextureBinding + i},
                                 {"source", name_of(bound.source)},
                                 {"texture", texture_index(scene, bound)},
                                 {"sampler", sampler_json(bound.sampler)}});
      if (bound.source == TextureSource::Scene) {
        entry.set("scene", std::ranges::find(others_, bound.scene) - others_.begin());
      } else if (bound.source != TextureSource::Image) {
        entry.set("after_draws", inputs.moment_of(index, bound));
      }
      list.push(entry);
    }
    return list;
  }

  Json attributes_entry(const Draw& draw) {
    using Kind = InputSource::Kind;
    constexpr auto kRates =
        word_list("constant", "vertex", "instance", "vertex_index", "instance_index");
    Json list = Json::array();
    for (const std::size_t i : read_attributes(draw.shader)) {
      const AttributeInfo& attribute = ShaderCode::of(draw.shader).attributes[i];
      const std::vector<InputSource> sources = bind_attribute(draw, attribute);
      const Kind kind = sources[0].kind;
      const std::size_t count = kind == Kind::OfVertex     ? draw.mesh->positions.size()
                                : kind == Kind::OfInstance ? draw.instances
                                                           : 1;
      std::vector<float> numbers;
      for (std::size_t k = 0; k < count; ++k) {
        for (const InputSource& source : sources) numbers.push_back(source.at(k, k));
      }
      const std::string part = fmt::format("attribute-{}", i);
      list.push(
          Json::object({{"name", attribute.name},
                        {"semantic", attribute.semantic},
                        {"location", i},
                        {"floats", attribute.size},
                        {"rate", kRates[static_cast<std::size_t>(kind)]},
                        {"data", kind > Kind::OfInstance
                                     ? Json()
                                     : Json(add_binary("draw", draw_count_, part, numbers))}}));
    }
    return list;
  }

  Json buffers_entry(const Draw& draw) {
    const std::vector<ParameterInfo>& parameters = draw.shader.parameters();
    Json list = Json::array();
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      const ParameterInfo& parameter = parameters[i];
      if (parameter.element_size == 0) continue;
      const std::vector<float>& numbers = parameter_value(draw, i);
      list.push(Json::object(
          {{"name", parameter.name},
           {"floats", parameter.element_size},
           {"count", numbers.size() / parameter.element_size},
           {"data", add_binary("draw", draw_count_, fmt::format("buffer-{}", i), numbers)}}));
    }
    return list;
  }

  Json ranges_entry(const std::string& prefix, const std::vector<float>& expected,
                    const std::vector<OutputRange>& ranges) {
    constexpr float kInfinity = std::numeric_limits<float>::infinity();
    std::vector<float> low;
    std::vector<float> high;
    for (const OutputRange& range : ranges) {
      low.push_back(range.any ? -kInfinity : range.low);
      high.push_back(range.any ? kInfinity : range.high);
    }
    return Json::object(
        {{"expected", add_binary("draw", draw_count_, prefix + "expected", expected)},
         {"low", add_binary("draw", draw_count_, prefix + "low", low)},
         {"high", add_binary("draw", draw_count_, prefix + "high", high)}});
  }

  Json draw_entry(const Scene& scene, std::size_t index, const FrameInputs& inputs) {
    const Draw& draw = scene.draws[index];
    const ShaderCode& code = ShaderCode::of(draw.shader);
    const std::size_t shader =
        shaders_.index_of(&code, [&](std::size_t i) { return shader_entry(i, draw.shader); });
    const std::size_t mesh =
        meshes_.index_of(draw.mesh.get(), [&](std::size_t i) { return mesh_entry(i, *draw.mesh); });
    const std::vector<BoundTexture> textures = inputs.textures_of(index);
    std::optional<std::size_t> texture;
    if (!code.fragment.lookups.empty()) {
      texture = texture_index(scene, textures[code.fragment.lookups[0].texture]);
    }
    const ExpectedOutputs expected = expected_outputs(scene, draw, textures);
    const VertexRanges permitted = permitted_vertices(scene, index, profile_);
    Json entry = Json::object({{"name", draw_name(scene, index)},
                               {"shader", shader},
                               {"mesh", mesh},
                               {"texture", texture},
                               {"position", draw.position},
                               {"rotation", draw.rotation},
                               {"scale", draw.scale},
                               {"state", state_json(scene, draw, version)},
                               {"uniforms", uniforms_json(scene, draw)},
                               {"params", params_json(draw)},
                               {"outputs", ranges_entry("", expected.numbers, permitted.outputs)}});
    if (version == 1) return entry;
    return entry.set("instances", draw.instances)
        .set("point_sizes", draw.mesh->points
                                ? ranges_entry("size-", expected.point_sizes, permitted.point_sizes)
                                : Json())
        .set("attributes", attributes_entry(draw))
        .set("textures", textures_entry(scene, index, inputs))
        .set("buffers", buffers_entry(draw))
        .set("slots", add_binary("draw", draw_count_, "slots", uniform_values(scene, draw)));
  }

  Json draws_entry(const Scene& scene) {
    const FrameInputs inputs = gather_frame_inputs(scene);
    Json draws = Json::array();
    for (std::size_t i = 0; i < scene.draws.size(); ++i, ++draw_count_) {
      draws.push(draw_entry(scene, i, inputs));
    }
    return draws;
  }

  const Scene& scene_;
  Profile profile_;
  ExportFolder& folder_;
  std::vector<const Scene*> others_;
  std::size_t draw_count_ = 0;  ///< so far, of all the scenes
  std::vector<Texture> kept_;   ///< so that no other levels take the address of theirs
  SharedList shaders_;
  SharedList meshes_;
  SharedList textures_;
};

}  // namespace

ExportSummary export_scene(const Scene& scene, const std::filesystem::path& folder,
                           const ExportOptions& options) {
  validate_for_gpu(scene);
  ExportFolder files(folder);
  Frame frame = render(scene, options.render);
  const RangeImages range =
      permitted_range(scene, {.profile = options.profile, .threads = options.render.threads});
  Exporter exporter(scene, options.profile, files);
  files.commit(exporter.manifest(frame.image, range).indented());
  return {files.file_count(), std::move(frame.warnings), exporter.version};
}

}  // namespace plumbline::detail::ports
