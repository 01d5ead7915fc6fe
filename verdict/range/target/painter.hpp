// Follows the range of each sample through the fragments that may reach it.
#pragma once

#include <span>
#include <vector>

#include "verdict/range/fragment_range.hpp"
#include "verdict/range/geometry/geometry.hpp"
#include "verdict/range/target/stencil_range.hpp"

namespace plumbline::detail::oracle {

/// Holds a row of pixels, which the caller numbers as it likes. One thread uses it at a time.
///
/// A sample near an edge is followed twice, once for each side on which a GPU may find it. So of
/// two triangles that share the edge exactly one covers it, and there is no seam of doubt. It keeps
/// one such edge: a second merges the first's two outcomes.
class Painter {
 public:
  Painter(const Plan& plan, std::size_t pixel_count);

  /// Call it after painting a batch's triangles.
  void end_batch() {
    pass_ = nullptr;
    shader_.rest();
  }

  /// `pixel` is the caller's number for the pixel at (x, y).
  void paint(const TriangleRange& triangle, int x, int y, std::size_t pixel, PassDoubts& doubts);

  /// Whole levels.
  ColorRange range(std::size_t pixel) const;
  /// As a texture may hold it: that of any sample, or a mix.
  Interval depth(std::size_t pixel) const;
  bool is_drawn(std::size_t pixel) const { return states_[pixel] != PixelState::Clear; }

 private:
  static constexpr std::int32_t kNoFork = -1;

  enum class PixelState : std::uint8_t { Clear, Drawn, BoundByCoverage };

  struct Sample {
    ColorRange color;
    float nearest = 1;
    float farthest = 1;
    std::uint32_t surface = 0;  ///< `TriangleRange::surface`, if one surely wrote the depth
    std::int32_t fork = kNoFork;
    DepthOffset offset{};  ///< with which it did
    StencilSet stencil{};

    inline void include_depth(float from, float to, std::uint32_t of_surface,
                              const DepthOffset& by);
    void include(const Sample& other);
  };

  /// The sample as it is on the true side of an edge; `samples_` has the false side.
  struct Fork {
    Sample other;
    std::uint64_t edge;
  };

  /// How a triangle meets one sample.
  struct Hit {
    Certainty covers = Certainty::No;  ///< given that the sample is on its side of `edge`
    const EdgeRange* edge = nullptr;
    float nearest = 0;
    float farthest = 0;
    std::uint32_t surface = 0;
  };

  inline Hit find_hit(const TriangleRange& triangle, double x, double y,
                      const Sample& sample) const;
  inline Certainty depth_test(const Hit& hit, const Sample& sample) const;
  [[gnu::noinline]] void fork_at(const EdgeRange& edge, Sample& sample);
  inline void merge(const Hit& hit, const FragmentRange& fragment, Sample& sample,
                    PassDoubts& doubts) const;
  ColorRange both_sides(const Sample& sample) const;
  [[gnu::noinline]] void use(const BoundPass& pass);

  [[gnu::noinline]] void paint_generally(const TriangleRange& triangle, int x, int y,
                                         std::size_t pixel, PassDoubts& doubts);
  void settle_depth(const TriangleRange& triangle, Hit& hit) const;
  void merge_with_stencil(const TriangleRange& triangle, const Hit& hit, FragmentRange fragment,
                          Sample& sample, PassDoubts& doubts) const;
  void bound_by_coverage(std::size_t pixel, const std::array<ColorRange, 4>& without,
                         const std::array<ColorRange, 4>& with);

  const Target& target_;
  std::size_t samples_per_pixel_;
  std::array<glm::dvec2, 4> positions_{};  ///< of the samples, within a pixel
  double border_;  ///< samples this near the top or the left may fall outside the viewport
  bool is_depth_per_sample_;
  bool mirrors_depth_samples_;
  BlendRange store_;
  std::vector<Sample> samples_;
  std::vector<Fork> forks_;
  std::vector<PixelState> states_;
  std::vector<ColorRange> coverage_bounds_;  ///< each holds until its pixel is drawn on again
  const BoundPass* pass_ = nullptr;
  DepthOffset offset_{};  ///< the pass's
  bool is_plain_ = true;  ///< it does not need `paint_generally`
  FragmentShader shader_;
};

}  // namespace plumbline::detail::oracle
