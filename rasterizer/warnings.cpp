#include "rasterizer/warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "rasterizer/geometry/assembly.hpp"
#include "rasterizer/names.hpp"
#include "rasterizer/pixels/texture.hpp"
#include "rasterizer/shader/shader_code.hpp"
#include "rasterizer/validate.hpp"

namespace plumbline::detail {
namespace {

bool reads_only_single_texels(const Draw& draw) {
  for (std::size_t i = 0; i < ShaderCode::of(draw.shader).textures.size(); ++i) {
    const BoundTexture bound = bind_texture(draw, i);
    if (bound.source != TextureSource::Image || bound.texture.image().pixels().size() > 1) {
      return false;
    }
  }
  return true;
}

class WarningList {
 public:
  WarningList(const Scene& scene, const DrawnScenes& others) : scene_(scene), others_(others) {}

  void add_draw(std::size_t index, const TriangleCounts& counts) {
    index_ = index;
    const Draw& draw = scene_.draws[index];
    const ShaderCode& code = ShaderCode::of(draw.shader);
    for (const std::string& text : draw.warnings) warn_once(text);
    for (const std::string& text : code.warnings) warn_once(text);
    for (const std::string& name : code.unset) check_unset(draw, name);
    if (primitive_count(*draw.mesh) > 0 && !repeats_attributes(draw)) check_attributes(draw);
    for (const auto& [name, binding] : draw.textures) {
      const auto other = others_.find(binding.scene.get());
      if (other == others_.end()) continue;
      for (const std::string& text : other->second.warnings) {
        warn_once(fmt::format("in the scene of texture '{}': {}", name, text));
      }
    }
    check_counts(draw, counts);
  }

  std::vector<std::string> finish() {
    if (total_ > kMostWarnings) {
      warnings_.push_back(fmt::format("and {} more warnings", total_ - kMostWarnings));
    }
    return std::move(warnings_);
  }

 private:
  static constexpr std::size_t kMostWarnings = 50;

  void warn(const std::string& text) {
    if (++total_ > kMostWarnings) return;
    warnings_.push_back(fmt::format("draw '{}': {}", draw_name(scene_, index_), text));
  }

  /// For what the passes of one file, or the draws of one mesh, would each repeat.
  void warn_once(const std::string& text) {
    if (said_.insert(text).second) warn(text);
  }

  void check_unset(const Draw& draw, const std::string& name) {
    if (name.ends_with(kRemainderSuffix) || draw.params.contains(name)) return;
    const ShaderCode& code = ShaderCode::of(draw.shader);
    const auto texture = std::ranges::find_if(code.textures, [&](const TextureInfo& info) {
      return info.name == name || info.sampler_name == name;
    });
    if (texture == code.textures.end()) {
      return warn_once(
          fmt::format("shader '{0}' reads {1}, which has no value, so it is zero; set "
                      "params.{1}",
                      code.info.name, name));
    }
    if (is_texture_given(draw, texture - code.textures.begin())) return;
    warn_once(fmt::format(
        "shader '{0}' reads the texture {1}, which is not given, so it is ({2}); set textures.{1}",
        code.info.name, name, fmt::join(texture->fallback, ", ")));
  }

  /// Whether the draw before has the same attributes and shader, and lacked none of them.
  bool repeats_attributes(const Draw& draw) const {
    return complete_ != nullptr && complete_->mesh == draw.mesh &&
           complete_->instance_attributes == draw.instance_attributes &&
           &ShaderCode::of(complete_->shader) == &ShaderCode::of(draw.shader);
  }

  void check_attributes(const Draw& draw) {
    const ShaderCode& code = ShaderCode::of(draw.shader);
    complete_ = &draw;
    for (std::size_t i = 0; i < code.attributes.size(); ++i) {
      const AttributeInfo& attribute = code.attributes[i];
      const bool is_card_size = code.reads_uv1 && attribute.standard == StandardAttribute::Uv1;
      const AttributeUse use = is_card_size ? AttributeUse::Directly : code.attribute_uses[i];
      if (use == AttributeUse::None || attribute.standard == StandardAttribute::Color ||
          has_attribute(draw, attribute)) {
        continue;
      }
      complete_ = nullptr;
      if (is_card_size) {
        warn(fmt::format(
            "shader '{}' reads uv1, where cards and billboards keep their width and height, but "
            "the mesh has no uv1, so it is zero; add it, or use a 'cards' or 'billboards' mesh",
            code.info.name));
      } else if (use == AttributeUse::Directly || !reads_only_single_texels(draw)) {
        const bool is_named_twice = !code.plain && !attribute.semantic.empty();
        warn_once(fmt::format(
            "shader '{}' reads the attribute {}{}, which the mesh of draw '{}' lacks, so it is {}",
            code.info.name, attribute.name, is_named_twice ? " (" + attribute.semantic + ")" : "",
            draw_name(scene_, index_), attribute.size == 4 ? "(0, 0, 0, 1)" : "zero"));
      }
    }
  }

  void check_counts(const Draw& draw, const TriangleCounts& counts) {
    const bool points = draw.mesh->points;
    if (counts.not_finite > 0) {
      warn(fmt::format(
          "{} of {} {} dropped, because the vertex shader gave a NaN or infinite position, "
          "first for vertex {}; trace that vertex to see which step made it",
          points ? (counts.not_finite + 1) / 2 : counts.not_finite,
          primitive_count(*draw.mesh) * draw.instances, points ? "points" : "triangles",
          counts.first_bad_vertex));
    }
    if (counts.culled > 0 && counts.kept == 0) {
      const bool clockwise =
          (draw.state.cull == Cull::Front) == Assembly(scene_, draw).front_is_clockwise;
      warn(fmt::format(
          "wholly culled: every triangle in view shows its {} (it runs {} in the picture), and "
          "cull is \"{}\"; set cull = \"off\" to see them",
          name_of(draw.state.cull), clockwise ? "clockwise" : "anticlockwise",
          name_of(draw.state.cull)));
    }
  }

  const Scene& scene_;
  const DrawnScenes& others_;
  std::size_t index_ = 0;
  const Draw* complete_ = nullptr;
  std::size_t total_ = 0;
  std::set<std::string> said_;
  std::vector<std::string> warnings_;
};

}  // namespace

void TriangleCounts::append(const TriangleCounts& later) {
  if (not_finite == 0) first_bad_vertex = later.first_bad_vertex;
  not_finite += later.not_finite;
  culled += later.culled;
  kept += later.kept;
}

std::vector<std::string> frame_warnings(const Scene& scene, std::span<const TriangleCounts> counts,
                                        const DrawnScenes& others) {
  WarningList list(scene, others);
  for (std::size_t i = 0; i < scene.draws.size(); ++i) list.add_draw(i, counts[i]);
  return list.finish();
}

}  // namespace plumbline::detail
