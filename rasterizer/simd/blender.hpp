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
      for (int c = 0; c < 4; ++c) {
        const F32 added = source[c] * kFull * from[c];
        codes[c] = (c == kAlpha ? blend.alpha : blend.color).destination == BlendFactor::One
                       ? round_to_int(added) + codes[c]
                       : round_to_int(added + to_float(codes[c]) * to[c]);
      }
      return Target::nearest_to(codes, tables);
    }

    PLUMBLINE_INLINE static Four<F32> factors(BlendFactor factor, const Four<F32>& s,
                                              const Four<F32>& t) {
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
        default: break;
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
void blend_blocks(std::span<const Block<kSamples>> blocks, const Source& colors,
                  Pixels<kSpace>* tile, const Blend& blend) {
  using With = Equations<kSpace>;
  if (blend == Blend{}) return blend_with(blocks, colors, tile, typename With::Replace{});
  if (blend == Blend{{BlendFactor::One, BlendFactor::One}}) {
    return blend_with(blocks, colors, tile, typename With::Add{});
  }
  if (blend == Blend{{BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha}}) {
    return blend_with(blocks, colors, tile, typename With::Over{});
  }
  blend_with(blocks, colors, tile, typename With::General{blend});
}

}  // namespace plumbline::detail::PLUMBLINE_ISA
