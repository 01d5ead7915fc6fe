#include <plumbline/detail/operation.hpp>

#include "rasterizer/shader/elementary.hpp"

namespace plumbline::detail {

float exact_sin(float x) { return static_cast<float>(elementary::sin(x)); }
float exact_cos(float x) { return static_cast<float>(elementary::cos(x)); }
float exact_exp2(float x) { return static_cast<float>(elementary::exp2(x)); }
float exact_log2(float x) { return static_cast<float>(elementary::log2(x)); }
float exact_atan2(float y, float x) { return static_cast<float>(elementary::atan2(y, x)); }

}  // namespace plumbline::detail
