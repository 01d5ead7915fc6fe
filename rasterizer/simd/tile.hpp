// Draws one tile: gathers the blocks that its triangles cover, and takes them through the fragment
// stages a batch at a time. A batch may span many triangles, but only one draw.
#pragma once

#include "rasterizer/simd/blender.hpp"
#include "rasterizer/simd/coverage.hpp"
#include "rasterizer/simd/fragments.hpp"
#include "rasterizer/simd/program.hpp"
#include "rasterizer/simd/sample_tests.hpp"

namespace plumbline::detail::PLUMBLINE_ISA {

template <int kSamples, ColorSpace kSpace>
class TilePainter {
 public:
  TilePainter(const FrameSetup& frame, const TileTask& task, Scratch& scratch)
      : centres_(task.column * kTileSide, task.row * kTileSide),
        frame_(frame),
        memory_(task.memory),
        scratch_(scratch),
        left_(task.column * kTileSide),
        top_(task.row * kTileSide),
        resumed_(memory_.has_colors) {
    for (const GeometryJob& job : task.jobs) collect(job, job.bins[task.row], task.column);
    rasterize();
    draw_blocks({pending_.data(), pending_end_});
    if (task.outputs.colors != nullptr) resolve(*task.outputs.colors);
    if (task.outputs.depths != nullptr) copy_depths(task.outputs.depths);
  }

 private:
  using Target = Pixels<kSpace>;
  using Blocks = std::span<Block<kSamples>>;
  static constexpr int kVectors = kTileBlocks * kSamples;
  static constexpr int kCollected = 64;  // triangles: enough that prefetching gets ahead
  static constexpr int kFlushAt = 4 * kBatch;

  void collect(const GeometryJob& job, std::span<const BinEntry> bin, int column) {
    for (std::size_t i = 0; i < bin.size(); i += kLanes) {
      const auto entries = load_unaligned<I32>(&bin[i]);
      const I32 misses = (column - (entries & 0xFF)) | ((entries >> 8 & 0xFF) - column);
      for (LaneMask hits = negative_lanes(~misses); hits != 0; hits &= hits - 1) {
        const TriangleRecord* record = &job.record(bin[i + __builtin_ctz(hits)].record);
        __builtin_prefetch(record);
        __builtin_prefetch(record->varyings() + 1);
        collected_[collected_count_++] = record;
      }
      if (collected_count_ >= kCollected) rasterize();
    }
  }

  [[gnu::noinline]] void rasterize() {
    const int count = std::exchange(collected_count_, 0);
    if (count == 0) return;
    std::fill_n(&collected_[count], kLanes, collected_[count - 1]);
    Block<kSamples>* end = pending_end_;
    for (int first = 0; first < count; first += kLanes) {
      const TileCoverage<kSamples> coverage(&collected_[first], left_, top_, frame_.viewport);
      const int lanes = std::min(kLanes, count - first);
#pragma GCC unroll 1
      for (int lane = 0; lane < lanes; ++lane) {
        const TriangleRecord* triangle = collected_[first + lane];
        if (triangle->draw != draw_index_ || end >= &pending_[kFlushAt]) {
          draw_blocks({pending_.data(), end});
          end = pending_.data();
          draw_index_ = triangle->draw;
        }
        end = coverage.find_blocks(lane, triangle, end);
      }
    }
    pending_end_ = end;
  }

  [[gnu::noinline]] void draw_blocks(Blocks blocks) {
    if (blocks.empty()) return;
    if (!memory_.has_colors) clear_colors();
    for (std::size_t i = 0; resumed_ && i < blocks.size(); ++i) {
      __builtin_prefetch(memory_.colors.data<Target>() + blocks[i].index * kSamples);
    }

    const DrawSetup& draw = frame_.draws[draw_index_];
    if (!draw.tests_last && apply_tests(blocks, draw, nullptr)) blocks = without_empty(blocks);
    while (!blocks.empty()) {
      const Blocks some = blocks.first(std::min<std::size_t>(kBatch, blocks.size()));
      blocks = blocks.subspan(some.size());
      const Batch batch = shade(some, draw);
      if (draw.shader->fragment.outputs.size() == 8) {
        merge<true>(some, draw, batch);
      } else {
        merge<false>(some, draw, batch);
      }
    }
  }

  Batch shade(Blocks blocks, const DrawSetup& draw) {
    const LaneProgram& program = draw.shader->fragment;
    const Batch batch{scratch_.registers.reserve<F32>(program.register_count * Batch::kPitch),
                      draw.fragment_uniforms.data(), static_cast<int>(blocks.size())};
    const auto varyings = static_cast<int>(program.inputs.size());
    if (blocks.front().triangle == blocks.back().triangle) {
      interpolate<true, kSamples>(blocks, centres_, batch.registers, varyings);
    } else {
      interpolate<false, kSamples>(blocks, centres_, batch.registers, varyings);
    }
    const VaryingModes& modes = draw.assembly.modes;
    if ((modes.no_perspective | modes.centroid) != 0) {
      interpolate_unusual<kSamples>(blocks, centres_, batch, modes, frame_.viewport);
    }
    for (const LaneBuiltin& builtin : program.builtins) {
      load_builtin<kSamples>(blocks, centres_, builtin.value, batch[builtin.target], draw,
                             frame_.scene.image.height);
    }
    std::array<LaneMask, kBatch> covered;
    if (draw.needs_quads || !program.loops.empty()) {
      for (int i = 0; i < batch.count; ++i) covered[i] = blocks[i].any_covered();
    }
    run_program(draw, program, batch, covered.data(), draw.needs_quads);
    return batch;
  }

  template <bool kFactors>
  void merge(Blocks blocks, const DrawSetup& draw, const Batch& batch) {
    const LaneProgram& program = draw.shader->fragment;
    const Colors<kFactors> colors(batch, program);
    if (draw.discards) {
      discard(blocks, program.discard ? batch[*program.discard] : nullptr, colors,
              draw.state.alpha_cutoff);
      if (draw.assembly.alpha_to_coverage) cover_by_alpha(blocks, colors);
    }
    if (draw.tests_last) apply_tests(blocks, draw, program.depth ? batch[*program.depth] : nullptr);
    Target* const tile = memory_.colors.data<Target>();
    draw.masks_color ? blend_some_channels<kSamples>(blocks, colors, tile, draw)
                     : blend_all_channels<kSamples>(blocks, colors, tile, draw);
  }

  /// Returns false if it could tell that every sample passes, and had nothing to write.
  bool apply_tests(Blocks blocks, const DrawSetup& draw, const F32* written_depths) {
    const DrawState& state = draw.state;
    const bool passes = state.ztest == DepthTest::Always ||
                        (state.ztest == DepthTest::LEqual && !memory_.has_depths);
    if (passes && !state.zwrite && !draw.uses_stencil) return false;
    F32* const depths = memory_.depths.reserve<F32>(kVectors);
    for (int i = 0; !memory_.has_depths && i < kVectors; ++i) depths[i] = splat(1.0F);
    memory_.has_depths = true;
    if (!draw.uses_stencil && written_depths == nullptr) {
      test_depth(blocks, centres_, depths, state, frame_.viewport);
      return true;
    }
    I32* const stencils = draw.uses_stencil ? memory_.stencils.reserve<I32>(kVectors) : nullptr;
    if (draw.uses_stencil && !std::exchange(memory_.has_stencils, true)) {
      for (int i = 0; i < kVectors; ++i) stencils[i] = I32{};
    }
    test_depth_and_stencil(blocks, centres_, depths, stencils, written_depths, draw,
                           frame_.viewport);
    return true;
  }

  void clear_colors() {
    const Codes codes = decode(frame_.clear, kSpace);
    const Target clear = Target::nearest_to(
        {splat(codes[0]), splat(codes[1]), splat(codes[2]), splat(codes[3])}, tables_for<kSpace>());
    Target* const colors = memory_.colors.reserve<Target>(kVectors);
    for (int i = 0; i < kVectors; ++i) colors[i] = clear;
    memory_.has_colors = true;
  }

  PLUMBLINE_INLINE static I32 resolve_block(const Target* samples, const SrgbTables* tables) {
    if constexpr (kSamples == 1) return samples->stored_bytes(tables);
    Four<I32> sums{};
    for (int sample = 0; sample < kSamples; ++sample) {
      const Four<I32> codes = samples[sample].codes();
      for (int c = 0; c < 4; ++c) sums[c] += codes[c];
    }
    for (I32& sum : sums) sum = (sum + 2) >> 2;
    return Target::nearest_to(sums, tables).stored_bytes(tables);
  }

  [[gnu::noinline]] void resolve(Image& image) const {
    const int width = std::min(kTileSide, image.width() - left_);
    const int height = std::min(kTileSide, image.height() - top_);
    const SrgbTables* const tables = tables_for<kSpace>();
    std::array<std::array<Rgba8, kTileSide>, kBlockHeight> strip;
    for (auto& row : strip) row.fill(frame_.clear);
    const Target* samples = memory_.colors.data<Target>();
    for (int y = 0; y < height; y += kBlockHeight) {
      for (int x = 0; memory_.has_colors && x < kTileSide; x += kBlockWidth, samples += kSamples) {
        const I32 bytes = resolve_block(samples, tables);
        for (int lane = 0; lane < kLanes; lane += 2) {
          std::memcpy(&strip[lane_y(lane)][x + lane_x(lane)],
                      reinterpret_cast<const Rgba8*>(&bytes) + lane, 2 * sizeof(Rgba8));
        }
      }
      for (int row = 0; row < std::min(kBlockHeight, height - y); ++row) {
        std::copy_n(strip[row].begin(), width, &image.at(left_, top_ + y + row));
      }
    }
  }

  [[gnu::noinline]] void copy_depths(float* picture) const {
    const Region& pixels = frame_.viewport.pixels;
    const F32* const depths = memory_.depths.data<F32>();
    for (int y = 0; y < std::min(kTileSide, pixels.bottom - top_); ++y) {
      float* const row = picture + static_cast<std::size_t>(top_ + y) * pixels.right + left_;
      for (int x = 0; x < std::min(kTileSide, pixels.right - left_); ++x) {
        const int block = y / kBlockHeight * kBlocksAcross + x / kBlockWidth;
        const int lane = lane_at(x % kBlockWidth, y % kBlockHeight);
        row[x] = memory_.has_depths ? depths[block * kSamples][lane] : 1;
      }
    }
  }

  PixelCentres centres_;
  const FrameSetup& frame_;
  TileMemory& memory_;
  Scratch& scratch_;
  int left_;
  int top_;
  bool resumed_;  ///< from an earlier wave, so that its samples are no longer in the cache
  std::array<const TriangleRecord*, kCollected + 2 * kLanes> collected_;
  int collected_count_ = 0;
  std::uint32_t draw_index_ = 0;  ///< of the pending blocks
  std::array<Block<kSamples>, kFlushAt + kTileBlocks> pending_;
  Block<kSamples>* pending_end_ = pending_.data();
};

template <int kSamples>
void draw_tile_with(const FrameSetup& frame, const TileTask& task, Scratch& scratch) {
  if (frame.scene.image.color_space == ColorSpace::Linear) {
    const TilePainter<kSamples, ColorSpace::Linear> painted(frame, task, scratch);
  } else {
    const TilePainter<kSamples, ColorSpace::Gamma> painted(frame, task, scratch);
  }
}

inline void draw_tile(const FrameSetup& frame, const TileTask& task, Scratch& scratch) {
  frame.scene.image.samples == 4 ? draw_tile_with<4>(frame, task, scratch)
                                 : draw_tile_with<1>(frame, task, scratch);
}

}  // namespace plumbline::detail::PLUMBLINE_ISA
