// Runs a `LaneProgram` on a batch. `Evaluator` is the definition.
#pragma once

#include "rasterizer/simd/lookup.hpp"
#include "rasterizer/simd/whole_numbers.hpp"
#include "rasterizer/simd/wide_sampler.hpp"

namespace plumbline::detail::PLUMBLINE_ISA {

/// Each lane gets the bits of all four of its quad.
PLUMBLINE_INLINE I32 any_in_quad(I32 mask) {
  const F32 lanes = as<F32>(mask);
  return as<I32>(from_quad_lane<0>(lanes)) | as<I32>(from_quad_lane<1>(lanes)) |
         as<I32>(from_quad_lane<2>(lanes)) | as<I32>(from_quad_lane<3>(lanes));
}

/// The operations that need the draw, or a lane's neighbours.
[[gnu::noinline]] inline void execute_in_draw(const DrawSetup& draw, const Batch& batch,
                                              const Instruction& in) {
  const I32 is_right = (per_lane<lane_index>() & 1) != 0;
  const I32 is_lower = (per_lane<lane_index>() & 2) != 0;
  if (in.op == Op::DerivativeX) {
    return map<1>(batch, in, [=](F32 a) {
      return is_lower ? from_quad_lane<3>(a) - from_quad_lane<2>(a)
                      : from_quad_lane<1>(a) - from_quad_lane<0>(a);
    });
  }
  if (in.op == Op::DerivativeY) {
    return map<1>(batch, in, [=, runs_up = draw.y_runs_up](F32 a) {
      const F32 upper = is_right ? from_quad_lane<1>(a) : from_quad_lane<0>(a);
      const F32 lower = is_right ? from_quad_lane<3>(a) : from_quad_lane<2>(a);
      return runs_up ? upper - lower : lower - upper;
    });
  }
  map<1>(batch, in, [slots = std::span(draw.slots)](F32 a) {
    const I32 exists = as<U32>(a) < static_cast<std::uint32_t>(slots.size());
    return as<F32>(as<I32>(gather(slots.data(), as<I32>(a) & exists)) & exists);
  });
}

/// Keeps the masks of a batch's loops. While a loop runs, the batch shrinks to the vectors from the
/// first to the last that has a lane in it.
class LoopRunner {
 public:
  LoopRunner(const LaneProgram& program, const Batch& batch, const LaneMask* covered, bool in_quads)
      : rounds_(program.rounds), in_quads_(in_quads) {
    for (int i = 0; i < batch.count; ++i) {
      batch[program.wanted_mask][i] = as<F32>(choose(covered[i], splat(-1), I32{}));
      batch[rounds_][i] = F32{};
    }
  }

  [[gnu::noinline]] void begin(const LaneLoop& loop, Batch& batch) {
    open_.push_back({loop.place});
    outer_batches_.push_back(batch);
    for (int i = 0; i < batch.count; ++i) {
      const I32 outer = as<I32>(batch[loop.outer_mask][i]);
      batch[loop.mask][i] = as<F32>(in_quads_ ? any_in_quad(outer) : outer);
    }
    count_round(loop, batch);
  }

  /// Returns whether to run another round.
  [[gnu::noinline]] bool end_round(const LaneLoop& loop, Batch& batch) {
    F32* const mask = batch[loop.mask];
    move(loop.results, mask, batch);
    const F32* const condition = batch[loop.condition];
    int first = batch.count;
    int last = -1;
    for (int i = 0; i < batch.count; ++i) {
      mask[i] = as<F32>(as<I32>(mask[i]) & (condition[i] != 0));
      if (negative_lanes(as<I32>(mask[i])) == 0) continue;
      first = std::min(first, i);
      last = i;
    }
    if (last < 0) {
      batch = outer_batches_.back();
      outer_batches_.pop_back();
      open_.pop_back();
      return false;
    }
    batch = {batch.registers + first, batch.uniforms, last - first + 1};
    move(loop.carries, batch[loop.mask], batch);
    count_round(loop, batch);
    return true;
  }

 private:
  static void move(std::span<const LaneLoop::Move> moves, const F32* mask, const Batch batch) {
    for (const LaneLoop::Move each : moves) {
      F32* const to = batch[each.to];
      const F32* const from = batch[each.from];
      for (int i = 0; i < batch.count; ++i) to[i] = as<I32>(mask[i]) < 0 ? from[i] : to[i];
    }
  }

  void count_round(const LaneLoop& loop, const Batch batch) {
    ++open_.back().rounds;
    F32* const rounds = batch[rounds_];
    const F32* const mask = batch[loop.mask];
    I32 most{};
    for (int i = 0; i < batch.count; ++i) {
      rounds[i] = as<F32>(as<I32>(rounds[i]) - as<I32>(mask[i]));
      most = greatest(most, as<I32>(rounds[i]));
    }
    if (negative_lanes(kMaxLoopRounds - most) != 0) throw_endless(open_);
  }

  Register rounds_;
  bool in_quads_;
  std::vector<OpenLoop> open_;
  std::vector<Batch> outer_batches_;
};

/// Whether the kernels of sampler.hpp can make this lookup.
inline bool is_usual(const LaneLookup& lookup, const LaneTexture& texture) {
  return texture.is_usual && (lookup.offset[0] | lookup.offset[1]) == 0 &&
         (texture.packed->level_count == 1 ? lookup.kind != LookupKind::Fetch
                                           : lookup.kind == LookupKind::Implicit);
}

/// `covered` is null, or has a mask for each vector of the lanes whose results are read.
inline void execute_lookup(const DrawSetup& draw, const Batch& batch, const LaneLookup& lookup,
                           const LaneMask* covered) {
  const LaneTexture& texture = draw.textures[lookup.texture];
  if (!is_usual(lookup, texture))
    return WideSampler(texture, lookup, draw.color_space).sample(batch);
  if (draw.color_space == ColorSpace::Gamma) {
    return sample_usual<ColorSpace::Gamma>(texture, batch, lookup, covered);
  }
  sample_usual<ColorSpace::Linear>(texture, batch, lookup, covered);
}

/// Any instruction but the ends of a loop.
PLUMBLINE_INLINE void execute_any(const DrawSetup& draw, const LaneProgram& program,
                                  const Batch& batch, const Instruction& in,
                                  const LaneMask* covered) {
  if (in.op == Op::Lookup) return execute_lookup(draw, batch, program.lookups[in.result], covered);
  if (in.op <= Op::Select) return execute(batch, in);
  in.op <= Op::IntEqual ? execute_whole(batch, in) : execute_in_draw(draw, batch, in);
}

[[gnu::noinline]] inline void run_with_loops(const DrawSetup& draw, const LaneProgram& program,
                                             Batch batch, const LaneMask* covered, bool in_quads) {
  LoopRunner loops(program, batch, covered, in_quads);
  const std::span<const Instruction> instructions = program.instructions;
  for (std::size_t at = 0; at < instructions.size(); ++at) {
    const Instruction& in = instructions[at];
    if (in.op == Op::LoopBegin) {
      loops.begin(program.loops[in.result], batch);
    } else if (in.op == Op::LoopEnd) {
      if (loops.end_round(program.loops[in.result], batch)) at = program.loops[in.result].begin;
    } else {
      execute_any(draw, program, batch, in, nullptr);
    }
  }
}

/// `covered` has a mask for each vector, of the lanes whose outputs are read. `in_quads` says that
/// those depend on the other lanes of their quads. Without that or a loop, the masks are not read.
PLUMBLINE_INLINE void run_program(const DrawSetup& draw, const LaneProgram& program,
                                  const Batch& batch, const LaneMask* covered, bool in_quads) {
  if (!program.loops.empty()) return run_with_loops(draw, program, batch, covered, in_quads);
  // A derivative or a later lookup's level may depend on a result in a lane that is not covered.
  if (!in_quads || program.takes_derivatives || program.lookups.size() > 1) covered = nullptr;
  for (const Instruction& in : program.instructions) execute_any(draw, program, batch, in, covered);
}

}  // namespace plumbline::detail::PLUMBLINE_ISA
