// Where a picture leaves its ranges, and what is drawn there.
#pragma once

#include <plumbline/verify.hpp>
#include <vector>

#include "verdict/range/frame_range.hpp"

namespace plumbline::detail::oracle {

/// A picture, and how many of its channels count.
struct Capture {
  const Image& image;
  int channels;

  int excess_at(const RangeImages& range, int x, int y) const {
    return excess(image.at(x, y), range.low.at(x, y), range.high.at(x, y), channels);
  }
};

/// In reading order.
std::vector<glm::ivec2> failing_pixels(const Capture& capture, const RangeImages& range);

/// Sets the verdict's worst pixel and its regions. Its ranges must be set.
void find_regions(const Plan& plan, const Capture& capture, std::span<const glm::ivec2> failing,
                  Verdict& verdict);

}  // namespace plumbline::detail::oracle
