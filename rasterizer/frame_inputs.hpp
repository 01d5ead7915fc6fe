// The textures that are themselves drawn: other scenes' pictures, and the frame before a draw.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <plumbline/scene.hpp>
#include <string>
#include <utility>
#include <vector>

#include "rasterizer/shader/bindings.hpp"

namespace plumbline::detail {

/// How long a chain of scenes may be, of which each reads the next.
inline constexpr std::size_t kMaxSceneNesting = 32;

/// Every scene that this one reads, directly or not, each after those that it reads itself. Throws
/// `Error` for a cycle.
std::vector<const Scene*> scenes_read_by(const Scene& scene);

/// Whether a lookup of the draw reads the frame or another scene.
bool reads_drawn_textures(const Draw& draw);

struct DrawnScene {
  Texture picture;
  std::vector<std::string> warnings;
};
using DrawnScenes = std::map<const Scene*, DrawnScene>;

/// A "moment" is a number of draws: the frame as it stood when so many were done. With four
/// samples, its colour is the resolved one and its depth that of sample 0.
class FrameInputs {
 public:
  /// The scene must be valid, and outlive this. `others` has the scenes that it reads.
  FrameInputs(const Scene& scene, DrawnScenes others);

  /// The moment that a draw's `Depth` or `Color` texture shows. For depth, it is the earliest since
  /// which no draw has written any.
  std::size_t moment_of(std::size_t draw, const BoundTexture& bound) const;

  /// One for each of the shader's textures, with `texture` set whatever the source, if a lookup
  /// reads it. The moments that it reads must have been kept.
  std::vector<BoundTexture> textures_of(std::size_t draw) const;
  BoundTexture texture_of(std::size_t draw, std::size_t index) const;

  const DrawnScenes& others() const { return others_; }

  bool reads_frame() const { return !snapshots_.empty(); }

  // For a pipeline, before each draw.
  bool lacks(TextureSource source, std::size_t moment) const;
  void keep_color(std::size_t moment, Image picture);
  /// `depths` has the top row first.
  void keep_depth(std::size_t moment, std::vector<float> depths);
  /// Frees what neither this draw nor a later one reads, unless `keeps_all` is set.
  void release_before(std::size_t draw);

  bool keeps_all = false;

 private:
  struct Snapshot {
    std::size_t last_reader = 0;
    std::optional<Texture> texture;
  };

  const Scene* scene_;
  DrawnScenes others_;
  std::vector<std::size_t> depth_moments_;
  std::map<std::pair<TextureSource, std::size_t>, Snapshot> snapshots_;
};

/// Draws, on the fastest path, all that the scene's draws read, and keeps it. Draws nothing if they
/// read only images. The scene must be valid.
FrameInputs gather_frame_inputs(const Scene& scene);

}  // namespace plumbline::detail
