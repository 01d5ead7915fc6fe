#include "rasterizer/frame_inputs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <plumbline/error.hpp>

#include "rasterizer/pixels/texture.hpp"
#include "rasterizer/validate.hpp"

namespace plumbline::detail {
namespace {

/// `path` holds the scenes through which `scene` was reached.
void add_scenes_read(const Scene& scene, std::vector<const Scene*>& path,
                     std::vector<const Scene*>& found) {
  path.push_back(&scene);
  for (std::size_t i = 0; i < scene.draws.size(); ++i) {
    for (const auto& [name, binding] : scene.draws[i].textures) {
      const Scene* other = binding.source == TextureSource::Scene ? binding.scene.get() : nullptr;
      if (other == nullptr || std::ranges::count(found, other) > 0) continue;
      if (std::ranges::count(path, other) > 0) {
        throw Error(fmt::format(
            "draw '{}': texture '{}' closes a cycle of scenes that read each other's pictures",
            draw_name(scene, i), name));
      }
      if (path.size() == kMaxSceneNesting) {
        throw Error(fmt::format("draw '{}': texture '{}': scenes read scenes more than {} deep",
                                draw_name(scene, i), name, kMaxSceneNesting));
      }
      add_scenes_read(*other, path, found);
      found.push_back(other);
    }
  }
  path.pop_back();
}

bool is_of_frame(const BoundTexture& bound) {
  return bound.source == TextureSource::Depth || bound.source == TextureSource::Color;
}

}  // namespace

std::vector<const Scene*> scenes_read_by(const Scene& scene) {
  std::vector<const Scene*> path;
  std::vector<const Scene*> found;
  add_scenes_read(scene, path, found);
  return found;
}

bool reads_drawn_textures(const Draw& draw) {
  const ShaderCode& code = ShaderCode::of(draw.shader);
  for (std::size_t i = 0; i < code.textures.size(); ++i) {
    if (code.looks_up(i) && texture_source(draw, i) != TextureSource::Image) return true;
  }
  return false;
}

FrameInputs::FrameInputs(const Scene& scene, DrawnScenes others)
    : scene_(&scene), others_(std::move(others)), depth_moments_(scene.draws.size() + 1) {
  for (std::size_t i = 0; i < scene.draws.size(); ++i) {
    const Draw& draw = scene.draws[i];
    depth_moments_[i + 1] = draw.state.zwrite ? i + 1 : depth_moments_[i];
    if (!reads_drawn_textures(draw)) continue;
    const ShaderCode& code = ShaderCode::of(draw.shader);
    for (std::size_t texture = 0; texture < code.textures.size(); ++texture) {
      const BoundTexture bound = bind_texture(draw, texture);
      if (!code.looks_up(texture) || !is_of_frame(bound)) continue;
      snapshots_[{bound.source, moment_of(i, bound)}].last_reader = i;
    }
  }
}

std::size_t FrameInputs::moment_of(std::size_t draw, const BoundTexture& bound) const {
  const std::size_t moment = draw - std::min<std::size_t>(draw, bound.draws_earlier);
  return bound.source == TextureSource::Depth ? depth_moments_[moment] : moment;
}

BoundTexture FrameInputs::texture_of(std::size_t draw, std::size_t index) const {
  BoundTexture bound = bind_texture(scene_->draws[draw], index);
  if (!ShaderCode::of(scene_->draws[draw].shader).looks_up(index)) return bound;
  if (bound.source == TextureSource::Scene) bound.texture = others_.at(bound.scene).picture;
  if (is_of_frame(bound)) {
    bound.texture = snapshots_.at({bound.source, moment_of(draw, bound)}).texture.value();
  }
  return bound;
}

std::vector<BoundTexture> FrameInputs::textures_of(std::size_t draw) const {
  std::vector<BoundTexture> textures(ShaderCode::of(scene_->draws[draw].shader).textures.size());
  for (std::size_t i = 0; i < textures.size(); ++i) textures[i] = texture_of(draw, i);
  return textures;
}

bool FrameInputs::lacks(TextureSource source, std::size_t moment) const {
  const auto found = snapshots_.find({source, moment});
  return found != snapshots_.end() && !found->second.texture;
}

void FrameInputs::keep_color(std::size_t moment, Image picture) {
  snapshots_.at({TextureSource::Color, moment}).texture = Texture(std::move(picture));
}

void FrameInputs::keep_depth(std::size_t moment, std::vector<float> depths) {
  snapshots_.at({TextureSource::Depth, moment}).texture =
      PreparedTextures::of_depths(scene_->image.width, std::move(depths));
}

void FrameInputs::release_before(std::size_t draw) {
  if (keeps_all) return;
  std::erase_if(snapshots_, [&](const auto& entry) { return entry.second.last_reader < draw; });
}

}  // namespace plumbline::detail
