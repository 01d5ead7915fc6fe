// What the kernels need of a draw, worked out once a frame.
#pragma once

#include <vector>

#include "rasterizer/frame_inputs.hpp"
#include "rasterizer/geometry/assembly.hpp"
#include "rasterizer/tuned/lane_shader.hpp"
#include "rasterizer/tuned/packed_texture.hpp"

namespace plumbline::detail {

struct LaneTexture {
  const PackedTexture* packed = nullptr;  ///< null if no lookup reads it
  std::array<Wrap, 3> wrap{};
  bool reads_one_texel = false;
  bool blends_levels = false;
  /// A flat image with one wrap mode and no border, that has one level or is trilinear: the kind
  /// that has kernels of its own.
  bool is_usual = false;
};

/// The equations that have kernels of their own, and the rest.
enum class BlendKernel { Replace, Add, Over, General };

struct DrawSetup {
  DrawState state;
  Assembly assembly;  ///< its modes are the lane shader's
  const LaneShader* shader = nullptr;
  std::vector<LaneTexture> textures;
  std::vector<float> vertex_uniforms;
  std::vector<float> fragment_uniforms;
  std::vector<float> slots;  ///< only if a program indexes them
  ColorSpace color_space = ColorSpace::Gamma;
  BlendKernel blend_kernel = BlendKernel::General;
  bool masks_color = false;
  bool y_runs_up = false;
  bool needs_quads = false;  ///< a fragment's result depends on its neighbours'
  bool discards = false;     ///< by the shader, the cutoff, or alpha to coverage
  bool uses_stencil = false;
  /// Else depth and stencil are tested before shading, which is then spared for what fails.
  bool tests_last = false;
};

/// Sets up `draws[i]` for each i from `first` up to `end`, reusing their memory. They read the
/// textures that are returned, which must be kept until they are drawn.
std::vector<Texture> set_up_draws(const Scene& scene, const FrameInputs& inputs, std::size_t first,
                                  std::size_t end, std::span<DrawSetup> draws);

}  // namespace plumbline::detail
