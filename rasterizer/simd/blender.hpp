// Blends a batch of shaded blocks into a tile, in order. `blend_over` is the definition.
#pragma once

#include "rasterizer/simd/blocks.hpp"
#include "rasterizer/simd/interpreter.hpp"
#include "rasterizer/simd/pixels.hpp"

namespace plumbline::detail::PLUMBLINE_ISA {

/// A batch's fragment colours, which the program may have left as pairs of factors.
template <bool kFactors>
class Colors {
 public:
  Colors(const Batch& batch, const LaneProgram& program) {
    for (std::size_t i = 0; i < registers_.size(); ++i) registers_[i] = batch[program.outputs[i]];
  }

  /// Without the vectors before `first`.
  Colors from(std::size_t first) const {
    Colors rest = *this;
    for (const F32*& vectors : rest.registers_) vectors += first;
    return rest;
  }

  PLUMBLINE_INLINE F32 channel(int vector, int c) const {
    if constexpr (kFactors) return registers_[2 * c][vector] * registers_[2 * c + 1][vector];
    return registers_[c][vector];
  }

 private:
  std::array<const F32*, kFactors ? 8 : 4> registers_;
};

// Each equation gives the new pixels from a fragment's colour and the old ones.
template <ColorSpace kSpace>
struct Equations {
  using Target = Pixels<kSpace>;
  static constexpr auto kFull = static_cast<float>(full_code(kSpace));

  PLUMBLINE_INLINE static Four<I32> to_codes(const Four<F32>& color) {
    Four<I32> codes;
    for (int c = 0; c < 4; ++c) {
      // Packing to bytes will turn what is negative, or was NaN, into 0.
      codes[c] = round_to_int(kSpace == ColorSpace::Gamma ? least(splat(kFull), color[c] * kFull)
                                                          : clamp01(color[c]) * kFull);
    }
    return codes;
  }

  /// One Zero
  struct Replace {
    const SrgbTables* tables = tables_for<kSpace>();

    PLUMBLINE_INLINE Target operator()(const Four<F32>& color, Target /*old*/) const {
      return Target::nearest_to(to_codes(color), tables);
    }
  };

  /// One One
  struct Add {
    const SrgbTables* tables = tables_for<kSpace>();

    PLUMBLINE_INLINE Target operator()(const Four<F32>& color, Target old) const {
      return old.plus(to_codes(color), tables);
    }
  };

  /// SrcAlpha OneMinusSrcAlpha
  struct Over {
    const SrgbTables* tables = tables_for<kSpace>();

    PLUMBLINE_INLINE Target operator()(const Four<F32>& color, Target old) const {
      const F32 alpha = clamp01(color[kAlpha]);
      Four<I32> codes = old.codes();
      for (int c = 0; c < 4; ++c) {
        codes[c] =
            round_to_int(clamp01(color[c]) * kFull * alpha + to_float(codes[c]) * (1 - alpha));
      }
      return Target::nearest_to(codes, tables);
    }
  };

  struct General {
    Blend blend;
    Color constant;  ///< clamped
    const SrgbTables* tables = tables_for<kSpace>();

    PLUMBLINE_INLINE Target operator()(const Four<F32>& color, Target old) const {
      Four<I32> codes = old.codes();
      Four<F32> source;
      Four<F32> target;
      for (int c = 0; c < 4; ++c) {
        source[c] = clamp01(color[c]);
        target[c] = to_float(codes[c]) * code_unit(kSpace);
      }
      Four<F32> from = factors(blend.color.source, source, target);
      Four<F32> to = factors(blend.color.destination, source, target);
      if (blend.alpha != blend.color) {
        from[kAlpha] = factors(blend.alpha.source, source, target)[kAlpha];
        to[kAlpha] = factors(blend.alpha.destination, source, target)[kAlpha];
      }
      if (blend.color_op != BlendOp::Add || blend.alpha_op != BlendOp::Add) {
        for (int c = 0; c < 4; ++c) codes[c] = combine(c, source[c], from[c], codes[c], to[c]);
        return Target::nearest_to(codes, tables);
      }
      for (int c = 0; c < 4; ++c) {
        const F32 added = source[c] * kFull * from[c];
        codes[c] = (c == kAlpha ? blend.alpha : blend.color).destination == BlendFactor::One
                       ? round_to_int(added) + codes[c]
                       : round_to_int(added + to_float(codes[c]) * to[c]);
      }
      return Target::nearest_to(codes, tables);
    }

    /// One channel, by any operation.
    [[gnu::noinline]] I32 combine(int c, F32 source, F32 from, I32 old, F32 to) const {
      const BlendOp op = c == kAlpha ? blend.alpha_op : blend.color_op;
      if (op == BlendOp::Min) return least(round_to_int(source * kFull), old);
      if (op == BlendOp::Max) return greatest(round_to_int(source * kFull), old);
      if (op == BlendOp::Subtract) old = -old;
      const F32 added = source * (op == BlendOp::ReverseSubtract ? -kFull : kFull) * from;
      return greatest((c == kAlpha ? blend.alpha : blend.color).destination == BlendFactor::One
                          ? round_to_int(added) + old
                          : round_to_int(added + to_float(old) * to),
                      I32{});
    }

    PLUMBLINE_INLINE Four<F32> factors(BlendFactor factor, const Four<F32>& s,
                                       const Four<F32>& t) const {
      const Color& k = constant;
      const auto all = [](F32 x) { return Four<F32>{x, x, x, x}; };
      switch (factor) {
        case BlendFactor::Zero: return all(F32{});
        case BlendFactor::One: return all(splat(1.0F));
        case BlendFactor::SrcColor: return s;
        case BlendFactor::OneMinusSrcColor: return {1 - s[0], 1 - s[1], 1 - s[2], 1 - s[3]};
        case BlendFactor::SrcAlpha: return all(s[kAlpha]);
        case BlendFactor::OneMinusSrcAlpha: return all(1 - s[kAlpha]);
        case BlendFactor::DstColor: return t;
        case BlendFactor::OneMinusDstColor: return {1 - t[0], 1 - t[1], 1 - t[2], 1 - t[3]};
        case BlendFactor::DstAlpha: return all(t[kAlpha]);
        case BlendFactor::OneMinusDstAlpha: return all(1 - t[kAlpha]);
        case BlendFactor::SrcAlphaSaturate: break;
        case BlendFactor::ConstantColor:
          return {splat(k[0]), splat(k[1]), splat(k[2]), splat(k[3])};
        case BlendFactor::OneMinusConstantColor:
          return {splat(1 - k[0]), splat(1 - k[1]), splat(1 - k[2]), splat(1 - k[3])};
        case BlendFactor::ConstantAlpha: return all(splat(k[kAlpha]));
        case BlendFactor::OneMinusConstantAlpha: return all(splat(1 - k[kAlpha]));
      }
      const F32 room = least(s[kAlpha], 1 - t[kAlpha]);
      return {room, room, room, splat(1.0F)};
    }
  };
};

template <int kSamples, class Target, class Source, class Equation>
[[gnu::noinline]] void blend_with(std::span<const Block<kSamples>> blocks, const Source colors,
                                  Target* tile, const Equation equation) {
  for (int i = 0; i < static_cast<int>(blocks.size()); ++i) {
    const Block<kSamples> block = blocks[i];
    Four<F32> color;
    for (int c = 0; c < 4; ++c) color[c] = colors.channel(i, c);
#pragma GCC unroll 1
    for (int sample = 0; sample < kSamples; ++sample) {
      Target& target = tile[block.index * kSamples + sample];
      target.assign(block.covered[sample], equation(color, target));
    }
  }
}

template <int kSamples, ColorSpace kSpace, class Source>
void blend_all_channels(std::span<const Block<kSamples>> blocks, const Source& colors,
                        Pixels<kSpace>* tile, const DrawSetup& draw) {
  using With = Equations<kSpace>;
  switch (draw.blend_kernel) {
    case BlendKernel::Replace: return blend_with(blocks, colors, tile, typename With::Replace{});
    case BlendKernel::Add: return blend_with(blocks, colors, tile, typename With::Add{});
    case BlendKernel::Over: return blend_with(blocks, colors, tile, typename With::Over{});
    case BlendKernel::General: break;
  }
  Color constant = draw.state.blend_color;
  for (float& channel : constant) channel = detail::clamp01(channel);
  blend_with(blocks, colors, tile, typename With::General{draw.state.blend, constant});
}

/// Blends every channel, and puts back those that are masked.
template <int kSamples, ColorSpace kSpace, class Source>
[[gnu::noinline]] void blend_masked(std::span<const Block<kSamples>> blocks, const Source& colors,
                                    Pixels<kSpace>* tile, const DrawSetup& draw) {
  std::array<Pixels<kSpace>, std::size_t{kBatch} * kSamples> before;
  for (std::size_t i = 0; i < blocks.size() * kSamples; ++i) {
    before[i] = tile[blocks[i / kSamples].index * kSamples + i % kSamples];
  }
  blend_all_channels(blocks, colors, tile, draw);
  const auto& writes = draw.state.color_mask;
  const auto masked = Pixels<kSpace>::bits_of({!writes[0], !writes[1], !writes[2], !writes[3]});
  for (std::size_t i = 0; i < blocks.size() * kSamples; ++i) {
    tile[blocks[i / kSamples].index * kSamples + i % kSamples].take_bits(masked, before[i]);
  }
}

template <int kSamples, ColorSpace kSpace, class Source>
[[gnu::noinline]] void blend_some_channels(std::span<const Block<kSamples>> blocks,
                                           const Source& colors, Pixels<kSpace>* tile,
                                           const DrawSetup& draw) {
  const auto& writes = draw.state.color_mask;
  const auto reads_alpha = [](BlendFactor factor) {
    return factor >= BlendFactor::DstAlpha && factor <= BlendFactor::SrcAlphaSaturate;
  };
  const BlendFactors factors = draw.state.blend.color;
  if (writes[kAlpha] || !(reads_alpha(factors.source) || reads_alpha(factors.destination))) {
    return blend_masked(blocks, colors, tile, draw);
  }
  // The masked alpha must be back before another triangle's factors read it.
  for (std::size_t first = 0, end = 0; first < blocks.size(); first = end) {
    while (end < blocks.size() && blocks[end].triangle == blocks[first].triangle) ++end;
    blend_masked(blocks.subspan(first, end - first), colors.from(first), tile, draw);
  }
}

}  // namespace plumbline::detail::PLUMBLINE_ISA
