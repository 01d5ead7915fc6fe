// Makes any lookup, a vector at a time, deciding as it goes. plain/sampler.cpp is the definition.
#pragma once

#include "rasterizer/simd/sampler.hpp"

namespace plumbline::detail::PLUMBLINE_ISA {

using Three = std::array<F32, 3>;

/// The face that each lane's direction meets. `cube_face` and `on_cube_face` are the definition.
class CubeFaces {
 public:
  PLUMBLINE_INLINE explicit CubeFaces(const Three& direction) {
    const F32 x = magnitude(direction[0]);
    const F32 y = magnitude(direction[1]);
    const F32 z = magnitude(direction[2]);
    is_z_ = (z >= x) & (z >= y);
    is_y_ = ~is_z_ & (y >= x);
    is_negative_ = major(direction) < 0;
  }

  PLUMBLINE_INLINE I32 faces() const { return (is_z_ & 4) | (is_y_ & 2) | (is_negative_ & 1); }

  PLUMBLINE_INLINE Three on_face(const Three& v) const {
    return {is_z_   ? turned(v[0])
            : is_y_ ? v[0]
                    : turned(-v[2]),
            is_y_ ? turned(v[2]) : -v[1], turned(major(v))};
  }

 private:
  PLUMBLINE_INLINE F32 major(const Three& v) const { return is_z_ ? v[2] : is_y_ ? v[1] : v[0]; }
  PLUMBLINE_INLINE F32 turned(F32 x) const { return is_negative_ ? -x : x; }

  I32 is_z_;
  I32 is_y_;
  I32 is_negative_;
};

class WideSampler {
 public:
  WideSampler(const LaneTexture& texture, const LaneLookup& lookup, ColorSpace space)
      : texture_(texture), packed_(*texture.packed), lookup_(lookup), space_(space) {}

  [[gnu::noinline]] void sample(const Batch& batch) const {
    const float unit = packed_.holds_depth ? 1 : filtered_unit(space_);
    for (int i = 0; i < batch.count; ++i) {
      Three at;
      for (int axis = 0; axis < 3; ++axis) at[axis] = batch[lookup_.coordinates[axis]][i];
      const Four<F32> sums = lookup_.kind == LookupKind::Fetch
                                 ? fetch(at, as<I32>(batch[lookup_.arguments[0]][i]))
                                 : filter_levels(at, detail_of(at, batch, i));
      for (int c = 0; c < 4; ++c) batch[lookup_.results[c]][i] = sums[c] * unit;
    }
  }

 private:
  PLUMBLINE_INLINE static F32 between(F32 a, F32 b, I32 position) {
    return a + (b - a) * (to_float(position & (kFractions - 1)) * (1.0F / kFractions));
  }

  PLUMBLINE_INLINE static Four<F32> between(Four<F32> a, const Four<F32>& b, I32 position) {
    for (int c = 0; c < 4; ++c) a[c] = between(a[c], b[c], position);
    return a;
  }

  PLUMBLINE_INLINE I32 slices_at(I32 level) const {
    return greatest(packed_.layers >> level, splat(1));
  }

  PLUMBLINE_INLINE F32 squared_length(const Three& at, Three step) const {
    if (packed_.shape == TextureShape::Cube) {
      const CubeFaces faces(at);
      const Three there = faces.on_face(at);
      const Three by = faces.on_face(step);
      for (int i = 0; i < 2; ++i) step[i] = (by[i] - there[i] / there[2] * by[2]) / there[2] * 0.5F;
    }
    const F32 du = step[0] * static_cast<float>(packed_.width);
    const F32 dv = step[1] * static_cast<float>(packed_.height);
    if (packed_.shape != TextureShape::Volume) return du * du + dv * dv;
    const F32 dw = step[2] * static_cast<float>(packed_.layers);
    return du * du + dv * dv + dw * dw;
  }

  PLUMBLINE_INLINE I32 detail_of(const Three& at, const Batch& batch, int vector) const {
    if (packed_.level_count == 1) return I32{};
    const std::vector<Register>& arguments = lookup_.arguments;
    I32 detail{};
    if (arguments.size() == 1) {
      const F32 level = greatest(batch[arguments[0]][vector], splat(-kLargestBias));
      detail = round_to_int(least(level, splat(kLargestBias)) * float{kFractions});
    }
    if (lookup_.kind != LookupKind::Level) {
      const std::size_t count = arguments.size() / 2;
      F32 footprint = splat(kLeastFootprint);
      for (std::size_t way = 0; way < 2; ++way) {
        Three step{};
        for (std::size_t i = 0; i < count; ++i) step[i] = batch[arguments[way * count + i]][vector];
        for (int i = 0; lookup_.kind != LookupKind::Gradients && i < 3; ++i) {
          step[i] = (way == 0 ? from_quad_lane<1>(at[i]) : from_quad_lane<2>(at[i])) -
                    from_quad_lane<0>(at[i]);
        }
        footprint = greatest(squared_length(at, step), footprint);
      }
      detail += detail_of_footprint(footprint);
    }
    detail = least(greatest(detail, I32{}), splat((packed_.level_count - 1) * kFractions));
    return texture_.blends_levels ? detail : (detail + (kFractions / 2 - 1)) & -kFractions;
  }

  PLUMBLINE_INLINE I32 position(F32 coordinate, int axis, I32 size) const {
    const int offset = lookup_.offset[axis];
    if (offset != 0) coordinate += static_cast<float>(offset) / to_float(size);
    switch (texture_.wrap[axis]) {
      case Wrap::Repeat: return position_in<Wrap::Repeat>(coordinate, size);
      case Wrap::Clamp: return position_in<Wrap::Clamp>(coordinate, size);
      case Wrap::Mirror: return position_in<Wrap::Mirror>(coordinate, size);
      case Wrap::Border: break;
    }
    const I32 unbounded =
        texel_position<Wrap::Clamp>(least(greatest(coordinate, splat(-1.0F)), splat(2.0F)), size);
    return least(greatest(unbounded, splat(-kFractions / 2)),
                 (size << kFractionBits) + kFractions / 2);
  }

  template <Wrap kWrap>
  PLUMBLINE_INLINE static I32 position_in(F32 coordinate, I32 size) {
    return texel_position<kWrap>(within_period<kWrap>(coordinate), size);
  }

  /// From the centre of texel -1.
  PLUMBLINE_INLINE I32 past_border(I32 position) const {
    return texture_.reads_one_texel ? (position & -kFractions) + kFractions
                                    : position + kFractions / 2;
  }

  /// `s` and `t` are from the centre of texel -1.
  PLUMBLINE_INLINE Four<F32> filter_layer(const LevelLanes& level, I32 layer, I32 s, I32 t) const {
    const I32 pitch = level.width + 2;
    const I32 row = layer * (level.height + 2) + (t >> kFractionBits);
    const I32 entry = level.first_entry + row * pitch + (s >> kFractionBits);
    const std::uint32_t* const words = packed_.words.data();
    if (packed_.holds_depth) {
      F32 depth = gather(words, entry);
      if (!texture_.reads_one_texel) {
        depth =
            between(between(depth, gather(words, entry + 1), s),
                    between(gather(words, entry + pitch), gather(words, entry + pitch + 1), s), t);
      }
      return {depth, F32{}, F32{}, splat(1.0F)};
    }
    const Footprint footprint = weigh(entry, s, t);
    return space_ == ColorSpace::Gamma ? filter<ColorSpace::Gamma>(words, footprint)
                                       : filter<ColorSpace::Linear>(words, footprint);
  }

  /// `index` is from -1 to one past `slices`. The border is the layer after the last.
  PLUMBLINE_INLINE I32 wrap_slice(I32 index, I32 slices) const {
    if (texture_.wrap[2] == Wrap::Border) return index < 0 ? slices : least(index, slices);
    if (texture_.wrap[2] != Wrap::Repeat) return least(greatest(index, I32{}), slices - 1);
    return index < 0 ? slices - 1 : index == slices ? I32{} : index;
  }

  [[gnu::noinline]] Four<F32> filter_level(const Three& at, I32 index) const {
    const LevelLanes level = level_lanes(packed_, index);
    std::array<I32, 2> place;
    std::array<I32, 2> layers{};
    I32 through{};
    if (packed_.shape == TextureShape::Cube) {
      const CubeFaces faces(at);
      const Three there = faces.on_face(at);
      const I32 last = (level.width << kFractionBits) - (texture_.reads_one_texel ? 1 : 0);
      for (int i = 0; i < 2; ++i) {
        place[i] =
            least(position_in<Wrap::Clamp>(there[i] / there[2] * 0.5F + 0.5F, level.width), last);
      }
      layers[0] = faces.faces();
    } else {
      place = {position(at[0], 0, level.width), position(at[1], 1, level.height)};
    }
    if (packed_.shape == TextureShape::Volume) {
      const I32 slices = slices_at(index);
      through = past_border(position(at[2], 2, slices));
      for (int i = 0; i < 2; ++i)
        layers[i] = wrap_slice((through >> kFractionBits) + (i - 1), slices);
    }
    const I32 s = past_border(place[0]);
    const I32 t = past_border(place[1]);
    const Four<F32> first = filter_layer(level, layers[0], s, t);
    if (packed_.shape != TextureShape::Volume || texture_.reads_one_texel) return first;
    return between(first, filter_layer(level, layers[1], s, t), through);
  }

  PLUMBLINE_INLINE Four<F32> filter_levels(const Three& at, I32 detail) const {
    const Four<F32> fine = filter_level(at, detail >> kFractionBits);
    if (negative_lanes(-(detail & (kFractions - 1))) == 0) return fine;
    return between(fine, filter_level(at, (detail + (kFractions - 1)) >> kFractionBits), detail);
  }

  [[gnu::noinline]] Four<F32> fetch(const Three& at, I32 index) const {
    I32 inside = as<U32>(index) < static_cast<std::uint32_t>(packed_.level_count);
    index &= inside;
    const LevelLanes level = level_lanes(packed_, index);
    const std::array<I32, 3> sizes{level.width, level.height, slices_at(index)};
    std::array<I32, 3> texel{};
    for (int i = 0; i < (packed_.shape == TextureShape::Flat ? 2 : 3); ++i) {
      const U32 moved = as<U32>(at[i]) + static_cast<std::uint32_t>(lookup_.offset[i]);
      inside &= moved < as<U32>(sizes[i]);
      texel[i] = as<I32>(moved) & inside;
    }
    Four<F32> sums = filter_layer(level, texel[2], (texel[0] + 1) << kFractionBits,
                                  (texel[1] + 1) << kFractionBits);
    for (F32& sum : sums) sum = as<F32>(as<I32>(sum) & inside);
    return sums;
  }

  const LaneTexture& texture_;
  const PackedTexture& packed_;
  const LaneLookup& lookup_;
  ColorSpace space_;
};

}  // namespace plumbline::detail::PLUMBLINE_ISA
