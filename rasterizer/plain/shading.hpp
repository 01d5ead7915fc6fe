// Runs a draw's shader on plain floats, one vertex or fragment at a time.
#pragma once

#include <memory>
#include <optional>
#include <plumbline/scene.hpp>
#include <vector>

#include "rasterizer/geometry/triangle.hpp"
#include "rasterizer/shader/evaluator.hpp"
#include "rasterizer/shader/shader_code.hpp"

namespace plumbline::detail {

class FunctorRunner;

struct ShadedFragment {
  Varyings varyings;
  std::vector<Lookup> lookups;  ///< in the order in which the shader made them
  Color color;                  ///< as the shader returned it
  bool discarded;               ///< by the shader
  std::optional<float> depth;   ///< as the shader wrote it
  FragmentValues builtins;
};

/// Holds no `StandardFloats` of its own. The scene must be valid, and outlive it.
class PlainShading final {
 public:
  /// If a stage that is run reads the frame or another scene, those are drawn first; `draw` must
  /// then be one of the scene's own.
  PlainShading(const Scene& scene, const Draw& draw);
  /// `textures` are from `FrameInputs::textures_of`.
  PlainShading(const Scene& scene, const Draw& draw, std::vector<BoundTexture> textures,
               Evaluated which = Evaluated::All);
  PlainShading(const PlainShading&) = delete;
  PlainShading& operator=(const PlainShading&) = delete;
  ~PlainShading();

  /// The position is in the convention's own clip space: see `remap_depth`.
  ClipVertex shade_vertex(std::size_t index, std::size_t instance = 0);
  /// The result lasts until the next call.
  const ShadedFragment& shade_fragment(const Triangle& triangle, int x, int y);

  // These run the stage's `Program`, also a functor's, and show every node to the observer.
  void trace_vertex(std::size_t index, std::size_t instance, const NodeObserver& observer);
  void trace_fragment(const Triangle& triangle, int x, int y, const NodeObserver& observer);

  /// By slot.
  const std::vector<float>& uniforms() const { return uniforms_; }

 private:
  struct PixelInputs {
    Varyings varyings;
    FragmentValues builtins;
  };

  std::vector<Sampler> samplers_for(const Program& program);
  Evaluator& evaluator_of(const Program& program);
  void load_vertex(std::size_t index, std::size_t instance);
  void load_pixel(const Triangle& triangle, int x, int y, Varyings& varyings,
                  FragmentValues& builtins) const;
  int run_fragment_program(const Triangle& triangle, int x, int y, const NodeObserver& observer);

  const Scene& scene_;
  const Draw& draw_;
  const ShaderCode& code_;
  std::vector<float> uniforms_;
  std::vector<InputSource> sources_;
  std::vector<BoundTexture> textures_;
  bool lacks_drawn_textures_ = false;
  Evaluated which_;
  std::optional<Evaluator> vertex_program_;
  std::optional<Evaluator> fragment_program_;
  std::unique_ptr<FunctorRunner> functors_;  ///< if the shader has any
  std::vector<float> vertex_inputs_;
  std::array<PixelInputs, 4> last_run_{};  ///< of the fragment program
  bool has_run_ = false;
  ShadedFragment fragment_{};
};

}  // namespace plumbline::detail
