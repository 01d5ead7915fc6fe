// What a draw's vertex functor outputs, for ports to be held against.
#pragma once

#include <plumbline/scene.hpp>
#include <vector>

#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/plain/shading.hpp"

namespace plumbline::detail::ports {

/// The clip position, then the varyings.
inline std::vector<VaryingInfo> output_fields(const Shader& shader) {
  std::vector<VaryingInfo> fields = shader.varyings();
  fields.insert(fields.begin(), {"clip", 4});
  return fields;
}

/// The numbers of those fields, for `count` vertices from `first`.
inline std::vector<float> expected_outputs(const Scene& scene, const Draw& draw, std::size_t first,
                                           std::size_t count) {
  const StandardFloats standard_floats;
  PlainShading shading(scene, draw);
  const int varyings = ShaderCode::of(draw.shader).varying_count;
  std::vector<float> numbers;
  for (std::size_t i = first; i < first + count; ++i) {
    const ClipVertex vertex = shading.shade_vertex(i);
    numbers.insert(numbers.end(), vertex.clip.begin(), vertex.clip.end());
    numbers.insert(numbers.end(), vertex.varyings.begin(), vertex.varyings.begin() + varyings);
  }
  return numbers;
}

}  // namespace plumbline::detail::ports
