// A pass with its programs, textures and blend made ready. Threads share one.
#pragma once

#include <bitset>
#include <span>
#include <vector>

#include "rasterizer/geometry/assembly.hpp"
#include "rasterizer/shader/shader_code.hpp"
#include "verdict/interval/interval_program.hpp"
#include "verdict/range/plan.hpp"
#include "verdict/range/target/blend_range.hpp"
#include "verdict/range/texture/texture_range.hpp"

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
  BoundPass(const BoundPass&) = delete;
  BoundPass& operator=(const BoundPass&) = delete;

  /// Writes the clip position, the varyings' numbers, and for points the size. `registers` starts
  /// as a copy of `vertex.registers()`. Returns a key that is equal for two vertices, in any
  /// passes, only if every GPU gives them the same position.
  std::uint64_t shade_vertex(std::size_t index, std::size_t instance, std::span<Interval> registers,
                             std::span<Interval> outputs, RunDoubts& doubts) const;
  /// Where the vertex that was last shaded in `registers` lost its range, if it did.
  NodeId vertex_culprit(std::span<Interval> registers) const;

  /// The level that a lookup's own arguments give, or add to that from the quad.
  Interval level_from_arguments(const BoundSite& site, const Interval* registers) const;
  /// Writes four channels.
  void look_up(const BoundSite& site, const Interval* registers, const Interval& level,
               Interval* result) const;

  /// One of the varyings' numbers, as the fragment stage may hold it.
  Interval as_varying(int index, const Interval& value) const;
  /// A texel's or the fragment colour's channel, as the fragment stage may hold it.
  Interval as_lowp(const Interval& value) const {
    return lowers_fragments ? held_as_lowp(value, precision) : value;
  }

  const Pass& pass;
  const Draw& draw;
  const ShaderCode& code;
  const Precision& precision;
  const Assembly assembly;
  const bool v_runs_up;
  /// The profile's lower precision holds for the whole fragment stage, whose source names none.
  const bool lowers_fragments;
  const UniformRanges uniforms;
  const std::vector<TextureRange> textures;
  const IntervalProgram vertex;
  const IntervalProgram fragment;
  const BlendRange blend;

 private:
  StageBinding binding_for(bool is_fragment) const;
  void find_what_positions_read();
  [[gnu::noinline]] void look_up_mistakenly(const BoundSite& site, const TexelRequest& request,
                                            const Interval& level, Interval* result) const;

  std::vector<InputSource> sources_;
  bool has_lookup_mistake_;
  std::bitset<kMaxVaryings> is_color_;
  std::vector<std::uint32_t> position_inputs_;
  std::uint64_t position_key_ = 0;
};

inline Coordinates coordinates_of(const BoundSite& site, const Interval* registers) {
  return {registers[site.coordinates[0]], registers[site.coordinates[1]],
          registers[site.coordinates[2]]};
}

inline void BoundPass::look_up(const BoundSite& site, const Interval* registers,
                               const Interval& level, Interval* result) const {
  const TexelRequest request = {registers[site.coordinates[0]], registers[site.coordinates[1]],
                                registers[site.coordinates[2]], site.site->offset};
  if (site.site->kind == LookupSite::Kind::Fetch) {
    textures[site.site->texture].fetch(request, level, result);
  } else if (has_lookup_mistake_) {
    look_up_mistakenly(site, request, level, result);
  } else {
    textures[site.site->texture].look_up(request, level, result);
  }
}

}  // namespace plumbline::detail::oracle
