#pragma once

#include <plumbline/verify.hpp>

#include "rasterizer/names.hpp"

namespace plumbline::detail {

inline constexpr auto kProfileNames = word_list("portable", "d3d11", "mobile");

inline std::string_view profile_name(Profile profile) {
  return kProfileNames[static_cast<std::size_t>(profile)];
}

}  // namespace plumbline::detail
