// Runs a draw's own functors on plain floats, one vertex or fragment at a time.
#pragma once

#include <plumbline/scene.hpp>
#include <vector>

#include "rasterizer/geometry/triangle.hpp"
#include "rasterizer/plain/sampler.hpp"
#include "rasterizer/shader/shader_code.hpp"

namespace plumbline::detail {

struct ShadedFragment {
  Varyings varyings;
  std::vector<Lookup> lookups;  ///< in the order in which the functor made them
  Color color;                  ///< as the functor returned it
  bool discarded;               ///< by the functor
};

/// Holds no `StandardFloats` of its own. The scene must be valid, and outlive it.
class PlainShading final : Host<Real> {
 public:
  PlainShading(const Scene& scene, const Draw& draw);
  PlainShading(const PlainShading&) = delete;
  PlainShading& operator=(const PlainShading&) = delete;

  ClipVertex shade_vertex(std::size_t index);
  /// The result lasts until the next call.
  const ShadedFragment& shade_fragment(const Triangle& triangle, int x, int y);

 private:
  void run_fragment_functor(const Triangle& triangle, int x, int y);

  Vec4<Real> parameter(const ParameterDeclaration& declaration) override;
  void step(std::string_view /*name*/, std::span<const Real> /*value*/,
            SourcePlace /*place*/) override {}
  Vec4<Real> sample(const Vec2<Real>& uv, SourcePlace place) override;
  void discard_if(Real condition, SourcePlace place) override;

  const Mesh& mesh_;
  const ShaderCode& code_;
  std::vector<float> uniform_values_;
  Fragment<Real> context_;
  Sampler sampler_;
  std::vector<int> details_;  ///< each lookup's level of detail in the current quad
  std::vector<Real> numbers_;
  ShadedFragment fragment_{};
};

}  // namespace plumbline::detail
