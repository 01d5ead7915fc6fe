// What a draw's vertex stage outputs, for ports to be held against.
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

/// Vertex after vertex of each instance.
struct ExpectedOutputs {
  std::vector<float> numbers;  ///< of those fields
  std::vector<float> point_sizes;

  void add(const ClipVertex& vertex, const Shader& shader) {
    numbers.insert(numbers.end(), vertex.clip.begin(), vertex.clip.end());
    numbers.insert(numbers.end(), vertex.varyings.begin(),
                   vertex.varyings.begin() + ShaderCode::of(shader).varying_count);
    point_sizes.push_back(vertex.point_size);
  }
};

/// `textures` are from `FrameInputs::textures_of`.
inline ExpectedOutputs expected_outputs(const Scene& scene, const Draw& draw,
                                        const std::vector<BoundTexture>& textures) {
  const StandardFloats standard_floats;
  PlainShading shading(scene, draw, textures, Evaluated::Live);
  ExpectedOutputs outputs;
  for (int instance = 0; instance < draw.instances; ++instance) {
    for (std::size_t i = 0; i < draw.mesh->positions.size(); ++i) {
      outputs.add(shading.shade_vertex(i, instance), draw.shader);
    }
  }
  return outputs;
}

}  // namespace plumbline::detail::ports
