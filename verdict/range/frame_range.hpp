// The ranges of a whole picture, or of a few of its pixels.
#pragma once

#include <plumbline/verify.hpp>
#include <span>
#include <vector>

#include "verdict/range/geometry/geometry.hpp"

namespace plumbline::detail::oracle {

struct FrameRange {
  RangeImages images;
  std::vector<std::uint8_t> is_drawn;   ///< for each pixel, whether any fragment may reach it
  std::vector<PassDoubts> doubts;       ///< for each pass
  DrawnTextures drawn{};                ///< for `Plan::drawn`
  std::vector<std::string> warnings{};  ///< about the scenes that it reads
};

/// Works out the textures that are drawn, but for other scenes that the plan already has.
FrameRange frame_range(const Plan& plan);

struct PixelRange {
  Rgba8 low;
  Rgba8 high;
};

/// The same as `frame_range` has at those pixels.
std::vector<PixelRange> pixel_ranges(const Plan& plan, std::span<const glm::ivec2> pixels);

/// By how many levels the worst of the first `channels` channels lies outside its range.
inline int excess(const Rgba8& actual, const Rgba8& low, const Rgba8& high, int channels) {
  int worst = 0;
  for (int i = 0; i < channels; ++i) {
    worst = std::max({worst, low[i] - actual[i], actual[i] - high[i]});
  }
  return worst;
}

inline Region whole_picture(const Target& target) { return {0, 0, target.width, target.height}; }

inline bool holds(const Region& region, const glm::ivec2& pixel) {
  return pixel.x >= region.left && pixel.x < region.right && pixel.y >= region.top &&
         pixel.y < region.bottom;
}

}  // namespace plumbline::detail::oracle
