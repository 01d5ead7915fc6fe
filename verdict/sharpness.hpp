// How much a verdict is worth: a picture passes easily where the ranges are wide.
#pragma once

#include <plumbline/verify.hpp>
#include <string>
#include <vector>

#include "verdict/range/frame_range.hpp"

namespace plumbline::detail::oracle {

/// Of the widest colour channel.
inline int range_width(const Rgba8& low, const Rgba8& high) {
  return std::max({high[0] - low[0], high[1] - low[1], high[2] - low[2]});
}

Verdict::Sharpness measure_sharpness(const FrameRange& frame);

/// Those of `doubt_warnings` that are about one draw.
std::vector<std::string> draw_warnings(const Plan& plan, const FrameRange& frame);

std::vector<std::string> doubt_warnings(const Plan& plan, const FrameRange& frame,
                                        const Verdict::Sharpness& sharpness);

}  // namespace plumbline::detail::oracle
