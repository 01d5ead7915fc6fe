// What a lookup may return, when its position and its level of detail are ranges.
#pragma once

#include "verdict/range/plan.hpp"
#include "verdict/range/target/srgb_range.hpp"
#include "verdict/range/texture/texel_filter.hpp"

namespace plumbline::detail::oracle {

/// A flat texture reads the first two.
using Coordinates = std::array<Interval, 3>;

/// How much a lookup's coordinates change from one pixel to the next: across, then down.
using CoordinateSteps = std::array<Coordinates, 2>;

struct TexelRequest {
  const Interval& u;
  const Interval& v;
  const Interval& w;
  const std::array<int, 3>& offset;

  Coordinates at() const { return {u, v, w}; }
};

/// One of a pass's textures, with its sampler.
class TextureRange {
 public:
  TextureRange(const Plan& plan, const Pass& pass, std::size_t index);

  bool has_levels() const { return last_level_ > 0; }
  bool is_image() const { return bound_.source == TextureSource::Image; }
  bool is_cube() const { return shape_ == TextureShape::Cube; }

  glm::dvec2 size() const { return {low_->width, low_->height}; }  ///< of an image

  /// Not yet clamped to the levels that there are. Only a cube needs `at`.
  Interval level_of_detail(const Coordinates& at, const CoordinateSteps& steps) const;

  // These write four channels.
  [[gnu::noinline]] void look_up(const TexelRequest& request, const Interval& level,
                                 Interval* result) const;
  void fetch(const TexelRequest& request, const Interval& level, Interval* result) const;

 private:
  template <bool kIsRaw>
  struct ImagePlane;
  struct AnyPlane;

  /// A cube's face, and where on it: the two coordinates from -1 to 1, and the distance.
  struct FacePlace {
    int face;
    Coordinates at;
  };
  /// The faces that a direction may meet.
  struct Faces {
    explicit Faces(const Coordinates& direction);

    std::array<FacePlace, 6> places;
    std::size_t count = 0;
  };

  Interval level_of_steps(const CoordinateSteps& steps) const;
  Interval cube_level_of_detail(const Coordinates& at, const CoordinateSteps& steps) const;
  Channels decoded(Rgba8 stored) const;
  template <bool kIsPlain = false>
  TexelSpan span_of(const Interval& coordinate, int offset, int side, Wrap wrap) const;
  Filtered filter_image(const Image& image, const TexelRequest& request) const;
  Filtered filter_level(int level, const TexelRequest& request) const;
  [[gnu::noinline]] Filtered filter_any_level(int level, const TexelRequest& request) const;
  Filtered filter_layer(int level, int layer, const TexelSpan& across, const TexelSpan& down,
                        bool is_nearest) const;
  Filtered filter_volume(int level, const TexelSpan& across, const TexelSpan& down,
                         const TexelSpan& deep, bool is_nearest) const;
  bool may_offset_twice(const TexelRequest& request) const;
  [[gnu::noinline]] Filtered filter_offset_twice(int before, int level,
                                                 const TexelRequest& request) const;
  [[gnu::noinline]] Filtered filter_levels(const TexelRequest& request,
                                           const Interval& level) const;
  [[gnu::noinline]] void look_up_generally(const TexelRequest& request, const Interval& level,
                                           Interval* result) const;
  void write_colors(const Filtered& filtered, float stages, float planes, Interval* result) const;
  void write_depth(const Filtered& filtered, Interval* result) const;

  BoundTexture bound_;
  std::shared_ptr<const DrawnTexture> drawn_;
  const TextureLevels* low_ = nullptr;  ///< null if it is drawn, and not known
  const TextureLevels* high_ = nullptr;
  TextureShape shape_ = TextureShape::Flat;
  int last_level_ = 0;
  bool is_nearest_;
  bool is_plain_ = false;              ///< a flat image with no border
  const Image* only_level_ = nullptr;  ///< if it is plain, and has one
  ColorRange border_{};
  const SrgbCurve* curve_;  ///< null in gamma colour
  const Precision& precision_;
  bool premultiplies_ = false;
};

}  // namespace plumbline::detail::oracle
