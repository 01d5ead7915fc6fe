// Shaders made of any mix of the pipeline's features, for seeded scenes.
#pragma once

#include <bitset>
#include <plumbline/shader.hpp>

namespace plumbline::test {

enum class WideFeature {
  // Of the vertex stage.
  InstanceAttribute,  ///< "shift"
  Buffer,             ///< "Sparks", by the instance's index
  NamedAttribute,     ///< "size", and the tangent
  VertexIndex,
  VertexLookup,  ///< "Second"
  VertexDepthLookup,
  VertexLoop,
  PointSize,
  // Of the fragment stage.
  SecondTexture,
  Bias,
  Level,
  Gradients,
  Fetch,
  Offset,
  Cube,    ///< "Sky"
  Volume,  ///< "Fog"
  FrameDepth,
  FrameColor,
  OtherScene,  ///< "Mask"
  Derivatives,
  PixelPosition,
  Interpolations,
  PointCoord,
  WholeNumbers,
  Array,  ///< "Palette"
  Loop,
  NestedLoops,
  UniformChoice,  ///< "Mode"
  WrittenDepth,
  Discard,
  Count,
};

struct WideFeatures {
  std::bitset<static_cast<std::size_t>(WideFeature::Count)> bits;

  bool has(WideFeature feature) const { return bits[static_cast<std::size_t>(feature)]; }
  void add(WideFeature feature) { bits.set(static_cast<std::size_t>(feature)); }
};

/// Its colour is the mean of a term for each feature, so a mistake in any one shows.
Shader wide_shader(const WideFeatures& features);

}  // namespace plumbline::test
