// Calls a shader's own functors on plain floats, which is what a debugger steps through.
#pragma once

#include <span>
#include <vector>

#include "rasterizer/plain/shading.hpp"

namespace plumbline::detail {

/// What one pixel got from a run of its whole quad, since a functor sees only the one.
struct QuadAnswers {
  std::span<const Lookup> lookups;
  std::span<const float> derivatives;
};

class FunctorRunner final : Host<Real> {
 public:
  /// Both must outlive it.
  FunctorRunner(const ShaderCode& code, std::span<const float> uniforms);
  FunctorRunner(const FunctorRunner&) = delete;
  FunctorRunner& operator=(const FunctorRunner&) = delete;

  ClipVertex shade_vertex(std::span<const float> inputs, std::span<const Sampler> samplers);
  /// Reads the fragment's varyings and builtins, and sets the rest. `quad` may be null.
  void shade_fragment(ShadedFragment& fragment, std::span<const Sampler> samplers,
                      const QuadAnswers* quad);

 private:
  void start(const Program& program, std::span<const Sampler> samplers);
  [[noreturn]] void throw_impure() const;
  std::size_t texture_index(std::string_view name) const;
  Vec4<Real> slots_from(int first) const;

  Vec4<Real> parameter(const ParameterDeclaration& declaration) override;
  void step(std::string_view /*name*/, std::span<const Real> /*value*/,
            SourcePlace /*place*/) override {}
  Vec4<Real> sample(const Vec2<Real>& uv, SourcePlace place) override;
  void discard_if(Real condition, SourcePlace place) override;
  int first_slot(const ParameterDeclaration& declaration) override;
  Real uniform_at(Real slot, int stride) override;
  Real extra_uniform(ExtraUniform which, int component) override;
  Vec4<Real> attribute(std::string_view name, int size) override;
  Vec4<Real> look_up(const TextureDeclaration& texture, const LookupCall<Real>& call) override;
  Vec4<Real> texture_size(const TextureDeclaration& texture) override;
  Real builtin(FragmentValue which) override;
  Real derivative(Op op, Real value) override;
  void write_depth(Real depth) override { fragment_->depth = depth.value; }
  void write_point_size(Real size) override { point_size_ = size.value; }
  void begin_loop(std::span<Real* const> variables, SourcePlace place) override;
  bool end_round(std::span<Real* const> variables, Real goes_on) override;

  const ShaderCode& code_;
  std::span<const float> uniforms_;
  Fragment<Real> context_;
  std::vector<Real> numbers_;

  // Of the current call.
  const Program* program_ = nullptr;
  std::span<const Sampler> samplers_;
  std::span<const float> inputs_;
  ShadedFragment* fragment_ = nullptr;
  const QuadAnswers* quad_ = nullptr;
  float point_size_ = 1;
  std::size_t derivatives_taken_ = 0;
  std::uint32_t next_site_ = 0;
  int rounds_ = 0;
  std::vector<OpenLoop> open_loops_;
  std::vector<std::uint32_t> first_sites_;  ///< of the open loops
};

}  // namespace plumbline::detail
