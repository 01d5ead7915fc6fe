#include "gpu/export/export.hpp"

#include <fmt/format.h>

#include <bit>
#include <limits>
#include <map>

#include "files/image/image_file.hpp"
#include "files/json.hpp"
#include "gpu/export/export_folder.hpp"
#include "gpu/inputs.hpp"
#include "gpu/outputs.hpp"
#include "gpu/port.hpp"
#include "rasterizer/pixels/texture.hpp"
#include "rasterizer/shader/shader_code.hpp"
#include "rasterizer/shader/vertex_inputs.hpp"
#include "rasterizer/validate.hpp"
#include "scenes/state_json.hpp"
#include "verdict/profile_names.hpp"
#include "verdict/range/vertex_ranges.hpp"

namespace plumbline::detail::ports {
namespace {

static_assert(std::endian::native == std::endian::little, "the binary files are little-endian");

template <class Items>
std::string_view bytes_of(const Items& items) {
  const auto bytes = std::as_bytes(std::span(items));
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

/// Floats one after another, as in a vertex: each field's name, length and offset in bytes.
Json record_layout(const std::vector<VaryingInfo>& fields) {
  Json list = Json::array();
  std::size_t offset = 0;
  for (const VaryingInfo& field : fields) {
    list.push(Json::object({{"name", field.name}, {"floats", field.size}, {"offset", offset}}));
    offset += field.size * sizeof(float);
  }
  return Json::object({{"stride", offset}, {"fields", list}});
}

Json vertex_layout() {
  std::vector<VaryingInfo> fields;
  fields.reserve(kAttributes.size());
  for (const NamedAttribute& each : kAttributes) {
    fields.push_back({std::string(each.name), each.floats});
  }
  return record_layout(fields);
}

/// A number, a list of them, or a matrix as a list of rows.
Json uniform_json(std::span<const float> numbers) {
  if (numbers.size() == 1) return numbers[0];
  if (numbers.size() <= 4) return numbers;
  Json rows = Json::array();
  for (std::size_t i = 0; i < numbers.size(); i += 4) rows.push(numbers.subspan(i, 4));
  return rows;
}

Json uniforms_json(std::span<const NamedUniform> uniforms, std::span<const float> values) {
  Json result = Json::object();
  for (const NamedUniform& uniform : uniforms) {
    result.set(uniform.name, uniform_json(values.subspan(uniform.slot, uniform.floats)));
  }
  return result;
}

Json factors_json(BlendFactors factors) {
  return Json::object(
      {{"source", name_of(factors.source)}, {"destination", name_of(factors.destination)}});
}

/// An engine sets each factor by itself, so the blend comes in parts.
Json state_json(const DrawState& state) {
  const Json blend = Json::object({{"enabled", state.blend != Blend{}},
                                   {"color", factors_json(state.blend.color)},
                                   {"alpha", factors_json(state.blend.alpha)}});
  Json json = Json::object();
  for (const auto& [key, value] : state_members(state))
    json.set(key, key == "blend" ? blend : value);
  return json;
}

Json target_json(const Target& target) {
  return Json::object({{"size", std::array{target.width, target.height}},
                       {"clear", target.clear},
                       {"color_space", name_of(target.color_space)},
                       {"samples", target.samples},
                       {"pixel_center", name_of(target.pixel_center)}});
}

Json camera_json(const Camera& camera) {
  return Json::object({{"position", camera.position},
                       {"target", camera.target},
                       {"up", camera.up},
                       {"fov", camera.ortho_height ? Json() : Json(camera.fov)},
                       {"ortho_height", camera.ortho_height},
                       {"near", camera.near},
                       {"far", camera.far}});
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
      : scene_(scene), profile_(profile), folder_(folder) {}

  Json manifest(const Image& reference, const RangeImages& range) {
    Json draws = Json::array();
    for (std::size_t i = 0; i < scene_.draws.size(); ++i) draws.push(draw_entry(i));
    return Json::object({{"format", kExportFormat},
                         {"version", kExportVersion},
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
  }

 private:
  std::string add_png(std::string name, const Image& image) {
    return folder_.add(std::move(name), encode_png(image, Stamp::None));
  }

  Json shader_entry(std::size_t index, const Shader& shader) {
    const std::string& name = shader.info().name;
    const auto add_port = [&](std::string_view extension, const std::string& shipped) {
      return folder_.add(fmt::format("shader-{}.{}", index, extension), standalone_port(shipped));
    };
    Json ports;
    if (shipped_file(name + ".vert")) {
      ports = Json::object({{"glsl_vertex", add_port("vert", name + ".vert")},
                            {"glsl_fragment", add_port("frag", name + ".frag")},
                            {"hlsl", add_port("hlsl", name + ".hlsl")}});
    }
    return Json::object({{"name", name},
                         {"output_layout", record_layout(output_fields(shader))},
                         {"ports", ports}});
  }

  Json mesh_entry(std::size_t index, const Mesh& mesh) {
    std::vector<std::array<float, kVertexInputs>> vertices(mesh.positions.size());
    for (std::size_t i = 0; i < vertices.size(); ++i) vertices[i] = vertex_inputs(mesh, i);
    const auto add = [&](std::string_view part, std::string_view bytes) {
      return folder_.add(fmt::format("mesh-{}.{}.bin", index, part), bytes);
    };
    return Json::object({{"vertex_count", vertices.size()},
                         {"index_count", 3 * mesh.triangles.size()},
                         {"vertices", add("vertices", bytes_of(vertices))},
                         {"indices", add("indices", bytes_of(mesh.triangles))}});
  }

  Json texture_entry(std::size_t index, const MipChain& chain) {
    Json levels = Json::array();
    for (std::size_t i = 0; i < chain.size(); ++i) {
      const Image& level = chain[i];
      const std::string stem = fmt::format("texture-{}.level-{}", index, i);
      levels.push(Json::object({{"size", std::array{level.width(), level.height()}},
                                {"rgba", folder_.add(stem + ".rgba", bytes_of(level.pixels()))},
                                {"png", add_png(stem + ".png", level)}}));
    }
    return Json::object(
        {{"srgb", scene_.image.color_space == ColorSpace::Linear}, {"levels", levels}});
  }

  Json outputs_entry(std::size_t index) {
    constexpr float kInfinity = std::numeric_limits<float>::infinity();
    const Draw& draw = scene_.draws[index];
    const auto expected = expected_outputs(scene_, draw, 0, draw.mesh->positions.size());
    std::vector<float> low;
    std::vector<float> high;
    for (const OutputRange& range : permitted_vertices(scene_, index, profile_).outputs) {
      low.push_back(range.any ? -kInfinity : range.low);
      high.push_back(range.any ? kInfinity : range.high);
    }
    const auto add = [&](std::string_view part, std::string_view bytes) {
      return folder_.add(fmt::format("draw-{}.{}.bin", index, part), bytes);
    };
    return Json::object({{"expected", add("expected", bytes_of(expected))},
                         {"low", add("low", bytes_of(low))},
                         {"high", add("high", bytes_of(high))}});
  }

  Json draw_entry(std::size_t index) {
    const Draw& draw = scene_.draws[index];
    const ShaderCode& code = ShaderCode::of(draw.shader);
    const std::size_t shader =
        shaders_.index_of(&code, [&](std::size_t i) { return shader_entry(i, draw.shader); });
    const std::size_t mesh =
        meshes_.index_of(draw.mesh.get(), [&](std::size_t i) { return mesh_entry(i, *draw.mesh); });
    std::optional<std::size_t> texture;
    if (!code.fragment.lookups.empty()) {
      const MipChain& chain = mip_chain(scene_, draw);
      texture = textures_.index_of(&chain, [&](std::size_t i) { return texture_entry(i, chain); });
    }
    const std::vector<float> values = uniform_values(scene_, draw);
    return Json::object({{"name", draw_name(scene_, index)},
                         {"shader", shader},
                         {"mesh", mesh},
                         {"texture", texture},
                         {"position", draw.position},
                         {"rotation", draw.rotation},
                         {"scale", draw.scale},
                         {"state", state_json(draw.state)},
                         {"uniforms", uniforms_json(kSceneUniforms, values)},
                         {"params", uniforms_json(parameter_uniforms(draw.shader), values)},
                         {"outputs", outputs_entry(index)}});
  }

  const Scene& scene_;
  Profile profile_;
  ExportFolder& folder_;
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
  files.commit(Exporter(scene, options.profile, files).manifest(frame.image, range).indented());
  return {files.file_count(), std::move(frame.warnings)};
}

}  // namespace plumbline::detail::ports
