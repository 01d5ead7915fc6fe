// What a functor may declare besides a `Parameter`, and what `uniforms[declaration]` gives for
// each.
#pragma once

#include <array>
#include <plumbline/detail/host.hpp>
#include <plumbline/whole.hpp>
#include <string_view>

namespace plumbline {

/// One to four numbers of the mesh or of the instances, for a vertex functor.
template <int N>
struct VertexAttribute {
  static_assert(N >= 1 && N <= 4, "an attribute has one to four numbers");

  std::string_view name;
};

inline constexpr VertexAttribute<4> kVertexTangent{"tangent"};
inline constexpr VertexAttribute<1> kVertexIndex{"vertex_index"};
inline constexpr VertexAttribute<1> kInstanceIndex{"instance_index"};

/// `kCount` elements of `N` numbers each.
template <int N, int kCount>
struct ArrayParameter {
  std::string_view name;
  std::array<float, std::size_t{N} * kCount> default_value;
  std::string_view meaning{};
};

/// As many elements of `N` numbers as the draw gives; by default none.
template <int N>
struct BufferParameter {
  std::string_view name;
  std::string_view meaning{};
};

/// What the draw's `textures` say wins over `sampler` and `source`.
template <TextureShape kShape>
struct TextureParameter {
  std::string_view name;
  SamplerState sampler{};
  TextureSource source = TextureSource::Image;  ///< or `Depth` or `Color`
};

using Texture2D = TextureParameter<TextureShape::Flat>;
using TextureCube = TextureParameter<TextureShape::Cube>;
using Texture3D = TextureParameter<TextureShape::Volume>;

/// The draw's `texture`.
inline constexpr Texture2D kMainTexture{"texture"};

namespace detail {

template <int N, class T>
NumberOrVec<N, T> first_of(const Vec4<T>& all) {
  if constexpr (N == 1) {
    return all.x;
  } else {
    Vec<N, T> result;
    for (int i = 0; i < N; ++i) result[i] = all[i];
    return result;
  }
}

template <int N, class T>
class ElementReader {
 public:
  ElementReader(Host<T>& host, Int<T> first, Int<T> size)
      : host_(&host), first_(first), size_(size) {}

  Int<T> size() const { return size_; }

  /// A number, a vector, or past four numbers a `std::array`. Zero if there is no such element.
  auto operator[](Int<T> index) const {
    const Condition<T> exists = Uint<T>(index) < Uint<T>(size_);
    const Int<T> start = first_ + Int<T>::chosen(exists, index, 0) * N;
    std::conditional_t<(N > 4), std::array<T, N>, Vec4<T>> numbers;
    for (int i = 0; i < N; ++i) {
      numbers[i] = T::apply(Op::Select, exists.truth, host_->uniform_at((start + i).bits, N), 0);
    }
    if constexpr (N > 4) {
      return numbers;
    } else {
      return first_of<N>(numbers);
    }
  }

 private:
  Host<T>* host_;
  Int<T> first_;
  Int<T> size_;
};

template <TextureShape kShape, class T>
class TextureReader {
  static constexpr int kAxes = kShape == TextureShape::Flat ? 2 : 3;
  using Coordinates = Vec<kAxes, T>;

 public:
  TextureReader(Host<T>& host, const TextureParameter<kShape>& texture)
      : host_(&host), texture_{texture.name, kShape, texture.sampler, texture.source} {}

  /// In a vertex functor, this reads level 0.
  Vec4<T> sample(const Coordinates& at, SourcePlace place = SourcePlace::here()) const {
    return look_up(LookupKind::Implicit, at, {}, place);
  }
  Vec4<T> sample_bias(const Coordinates& at, T bias,
                      SourcePlace place = SourcePlace::here()) const {
    return look_up(LookupKind::Bias, at, {&bias, 1}, place);
  }
  Vec4<T> sample_level(const Coordinates& at, T level,
                       SourcePlace place = SourcePlace::here()) const {
    return look_up(LookupKind::Level, at, {&level, 1}, place);
  }
  Vec4<T> sample_grad(const Coordinates& at, const Coordinates& along_x, const Coordinates& along_y,
                      SourcePlace place = SourcePlace::here()) const {
    std::array<T, std::size_t{2} * kAxes> steps;
    for (int i = 0; i < kAxes; ++i) {
      steps[i] = along_x[i];
      steps[kAxes + i] = along_y[i];
    }
    return look_up(LookupKind::Gradients, at, steps, place);
  }

  /// One texel, with rows counted from v = 0. Zero outside the texture.
  Vec4<T> fetch(const std::array<Int<T>, kAxes>& texel, Int<T> level = 0,
                SourcePlace place = SourcePlace::here()) const {
    static_assert(kShape != TextureShape::Cube, "a cube has no texel coordinates");
    Coordinates at;
    for (int i = 0; i < kAxes; ++i) at[i] = texel[i].bits;
    return look_up(LookupKind::Fetch, at, {&level.bits, 1}, place);
  }

  /// The same texture, read so many texels further on.
  TextureReader offset(int u, int v, int w = 0) const {
    static_assert(kShape != TextureShape::Cube, "a cube has no texel coordinates");
    TextureReader moved = *this;
    moved.offset_ = {offset_[0] + u, offset_[1] + v, offset_[2] + w};
    return moved;
  }

  /// Of level 0, in texels.
  auto size() const {
    return first_of < kShape == TextureShape::Volume ? 3 : 2 > (host_->texture_size(texture_));
  }
  T levels() const { return host_->texture_size(texture_).w; }

 private:
  Vec4<T> look_up(LookupKind kind, const Coordinates& at, std::span<const T> arguments,
                  SourcePlace place) const {
    std::array<T, kAxes> coordinates;
    for (int i = 0; i < kAxes; ++i) coordinates[i] = at[i];
    return host_->look_up(texture_, {kind, coordinates, arguments, offset_, place});
  }

  Host<T>* host_;
  TextureDeclaration texture_;
  std::array<int, 3> offset_{};
};

/// Adds the addresses of a loop variable's numbers at `next`.
template <class T, class Variable>
void list_numbers(Variable& variable, T**& next) {
  if constexpr (std::same_as<Variable, T>) {
    *next++ = &variable;
  } else if constexpr (std::same_as<Variable, Condition<T>>) {
    *next++ = &variable.truth;
  } else if constexpr (Shape<Variable>::kWidth > 1) {
    for (int i = 0; i < Shape<Variable>::kWidth; ++i) *next++ = &variable[i];
  } else {
    static_assert(std::same_as<Variable, Int<T>> || std::same_as<Variable, Uint<T>>,
                  "a loop's variable is a T, a vector, an Int, a Uint or a Condition");
    *next++ = &variable.bits;
  }
}

}  // namespace detail
}  // namespace plumbline
