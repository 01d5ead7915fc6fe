// Runs the fragment stage on the ranges of a pixel's inputs.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "verdict/range/doubts.hpp"
#include "verdict/range/neighbourhood.hpp"

namespace plumbline::detail::oracle {

enum class Certainty { No, Maybe, Yes };

struct FragmentRange {
  ColorRange color;    ///< clamped
  Certainty survives;  ///< `discard_if` and the alpha cutoff
};

/// Holds the working values of one thread.
class FragmentShader {
 public:
  /// Call it whenever the pass changes, and when a new batch begins.
  void use(const BoundPass& pass, const Target& target);
  /// Frees the larger of them.
  void rest() { neighbourhood_.reset(); }

  [[gnu::noinline]] void shade(const TriangleRange& triangle, int x, int y, PassDoubts& doubts);
  const FragmentRange& result() const { return result_; }
  /// As the shader wrote it, if it does.
  const Interval& depth() const { return outputs_[kDepth]; }

 private:
  class Host;

  static constexpr std::size_t kDiscard = 4;
  static constexpr std::size_t kDepth = 5;

  inline void run(const IntervalStep& step, Interval* registers);
  [[gnu::noinline]] void consult_quad();
  void deviate(std::span<Interval, 4> color) const;
  [[gnu::noinline]] void finish_outputs();
  [[gnu::noinline]] void count_lost(LostRanges& fragments);

  const BoundPass* pass_ = nullptr;
  Interpolator interpolator_;
  const TriangleRange* triangle_ = nullptr;  ///< and the pixel that is being shaded
  int x_ = 0;
  int y_ = 0;
  FragmentRange result_{};
  bool needs_only_slopes_ = true;  ///< of varyings, for plain lookups at them
  bool has_consulted_quad_ = false;
  bool is_plain_ = true;  ///< nothing but a clamp lies between the shader's colour and the blend
  std::array<Interval, 6> outputs_;
  std::vector<Interval> registers_;
  QuadValues from_quad_;
  std::unique_ptr<Neighbourhood> neighbourhood_;
};

}  // namespace plumbline::detail::oracle
