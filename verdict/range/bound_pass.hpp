// A pass with its programs, texture and blend made ready. Threads share one.
#pragma once

#include <bitset>
#include <span>
#include <vector>

#include "rasterizer/shader/shader_code.hpp"
#include "rasterizer/shader/vertex_inputs.hpp"
#include "verdict/interval/interval_program.hpp"
#include "verdict/range/blend_range.hpp"
#include "verdict/range/plan.hpp"
#include "verdict/range/texture_range.hpp"

namespace plumbline::detail::oracle {

/// Mixes `value` into a 64-bit hash, with the finaliser of Steele, Lea and Flood's SplitMix64.
inline std::uint64_t hash_in(std::uint64_t hash, std::uint64_t value) {
  std::uint64_t x = hash + value + 0x9E37'79B9'7F4A'7C15;
  x = (x ^ x >> 30) * 0xBF58'476D'1CE4'E5B9;
  x = (x ^ x >> 27) * 0x94D0'49BB'1331'11EB;
  return x ^ x >> 31;
}

class BoundPass {
 public:
  BoundPass(const Plan& plan, const Pass& of_pass);

  /// Writes the clip position, then the varyings' numbers. `registers` starts as a copy of
  /// `vertex.registers()`. Returns a key that is equal for two vertices, in any passes, only if
  /// every GPU gives them the same position.
  std::uint64_t shade_vertex(std::size_t index, std::span<Interval> registers,
                             std::span<Interval> outputs, RunDoubts& doubts) const;

  /// One of the varyings' numbers, as the fragment stage may hold it.
  Interval as_varying(int index, const Interval& value) const;
  /// A texel's or the fragment colour's channel, as the fragment stage may hold it.
  Interval as_lowp(const Interval& value) const;

  const Pass& pass;
  const Draw& draw;
  const ShaderCode& code;
  const Precision& precision;
  const std::vector<Interval> uniforms;
  const IntervalProgram vertex;
  const IntervalProgram fragment;
  const TextureRange texture;
  const BlendRange blend;

 private:
  void find_what_positions_read();

  std::bitset<kMaxVaryings> is_color_;
  std::bitset<kVertexInputs> moves_position_;
  std::uint64_t position_key_ = 0;
};

}  // namespace plumbline::detail::oracle
