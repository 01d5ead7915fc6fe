// What a shader's two functors take and return. docs/custom-shaders.md is the guide.
//
//   vertex:    template <class T> VertexOutput<T, V> operator()(const Vertex<T>&, const
//   Uniforms<T>&) const fragment:  template <class T> Vec4<T> operator()(const V<T>&, const
//   Fragment<T>&) const
#pragma once

#include <array>
#include <plumbline/detail/host.hpp>
#include <plumbline/math.hpp>
#include <plumbline/resources.hpp>
#include <string_view>
#include <tuple>

namespace plumbline {

/// One to four numbers that a draw may set. A shader accepts those that its functors read.
template <int N>
struct Parameter {
  static_assert(N >= 1 && N <= 4, "a parameter has one to four numbers");

  std::string_view name;
  std::array<float, N> default_value;
  std::string_view meaning{};
};

template <class T>
struct Vertex {
  Vec3<T> position;
  Vec3<T> normal;
  Vec4<T> color;
  Vec2<T> uv;
  Vec2<T> uv1;
};

/// What is the same for the whole draw, and the way to all else that the draw supplies.
template <class T>
class Uniforms {
 public:
  explicit Uniforms(detail::Host<T>& host) : host_(&host) {}

  Mat4<T> object_to_world;  ///< M
  Mat4<T> world_to_object;  ///< the inverse of M
  Mat4<T> view;             ///< V
  Mat4<T> projection;       ///< P
  Mat4<T> object_to_view;   ///< V M
  Mat4<T> world_to_clip;    ///< P V
  Mat4<T> object_to_clip;   ///< P V M
  Vec3<T> eye;              ///< the camera's position in the world
  Vec3<T> camera_up;        ///< of unit length, and at right angles to `camera_forward`
  Vec3<T> camera_forward;   ///< of unit length
  T time;                   ///< seconds

  /// The draw's value of a parameter: a `T`, or a vector of them.
  template <int N>
  detail::NumberOrVec<N, T> operator[](const Parameter<N>& parameter) const {
    return detail::first_of<N>(
        host_->parameter({parameter.name, parameter.default_value, parameter.meaning}));
  }

  /// The elements: `[index]` and `size()`.
  template <int N, int kCount>
  detail::ElementReader<N, T> operator[](const ArrayParameter<N, kCount>& array) const {
    return {*host_, host_->first_slot({array.name, array.default_value, array.meaning}), kCount};
  }
  template <int N>
  detail::ElementReader<N, T> operator[](const BufferParameter<N>& buffer) const {
    const Int<T> slot = host_->first_slot({buffer.name, {}, buffer.meaning, N});
    return {*host_, Int<T>(host_->uniform_at(slot.bits, 1)),
            Int<T>(host_->uniform_at((slot + 1).bits, 1))};
  }

  /// The texture: `sample(uv)` and the other lookups, and `size()`.
  template <TextureShape kShape>
  detail::TextureReader<kShape, T> operator[](const TextureParameter<kShape>& texture) const {
    return {*host_, texture};
  }

  /// In a vertex functor: this vertex's or this instance's value.
  template <int N>
  detail::NumberOrVec<N, T> operator[](const VertexAttribute<N>& attribute) const {
    return detail::first_of<N>(host_->attribute(attribute.name, N));
  }

  Mat4<T> view_to_world() const { return extra_matrix(detail::ExtraUniform::ViewToWorld); }
  Mat4<T> clip_to_view() const { return extra_matrix(detail::ExtraUniform::ClipToView); }
  /// In pixels.
  Vec2<T> picture_size() const { return extra_pair(detail::ExtraUniform::PictureSize); }
  Vec2<T> near_and_far() const { return extra_pair(detail::ExtraUniform::NearAndFar); }

  /// In a vertex functor: the side of this point's sprite, in pixels.
  void write_point_size(T size) const { host_->write_point_size(size); }

  /// `do { } while`: calls `body`, and again while the condition that it returns holds.
  /// `variables` is a `std::tie` of everything outside the body that the body changes.
  template <class... Variables, class Body>
  void repeat(const std::tuple<Variables&...>& variables, const Body& body,
              detail::SourcePlace place = detail::SourcePlace::here()) const {
    std::array<T*, (detail::kWidest<Variables> + ... + 0)> numbers{};
    T** next = numbers.data();
    std::apply([&](auto&... each) { (detail::list_numbers<T>(each, next), ...); }, variables);
    host_->begin_loop(numbers, place);
    while (host_->end_round(numbers, Condition<T>(body()).truth)) {
    }
  }

  /// Names a number or a vector for traces, plots and views, and returns it.
  template <class Value>
  auto step(std::string_view name, const Value& value,
            detail::SourcePlace place = detail::SourcePlace::here()) const {
    constexpr int kWidth = detail::Shape<Value>::kWidth;
    static_assert(kWidth > 0, "a step is a number or a vector");
    std::array<T, kWidth> components;
    for (int i = 0; i < kWidth; ++i) components[i] = detail::component<T>(value, i);
    host_->step(name, components, place);
    return detail::NumberOrVec<kWidth, T>(value);
  }

 protected:
  detail::Host<T>* host_;

 private:
  Mat4<T> extra_matrix(detail::ExtraUniform which) const {
    Mat4<T> matrix;
    for (int i = 0; i < 16; ++i) matrix[i / 4][i % 4] = host_->extra_uniform(which, i);
    return matrix;
  }
  Vec2<T> extra_pair(detail::ExtraUniform which) const {
    return {host_->extra_uniform(which, 0), host_->extra_uniform(which, 1)};
  }
};

/// The uniforms, and what only a fragment functor may do.
template <class T>
class Fragment : public Uniforms<T> {
 public:
  using Uniforms<T>::Uniforms;

  /// Reads the draw's texture with the draw's filter and wrap mode: HLSL's `tex2D`.
  Vec4<T> sample(const Vec2<T>& uv, detail::SourcePlace place = detail::SourcePlace::here()) const {
    return this->host_->sample(uv, place);
  }

  /// Where the condition holds, the fragment writes neither colour nor depth.
  void discard_if(Condition<T> condition,
                  detail::SourcePlace place = detail::SourcePlace::here()) const {
    this->host_->discard_if(condition.truth, place);
  }

  /// Replaces the triangle's depth, for the test and for the buffer.
  void write_depth(T depth) const { this->host_->write_depth(depth); }

  /// x and y, with centres at halves and y running as v does; then the depth, and 1 / w.
  Vec4<T> pixel() const {
    return {builtin(Value::PixelX), builtin(Value::PixelY), builtin(Value::Depth),
            builtin(Value::InverseW)};
  }
  Condition<T> front_facing() const { return {builtin(Value::FrontFacing)}; }
  /// From (0, 0) at a point sprite's top left to (1, 1).
  Vec2<T> point_coord() const { return {builtin(Value::PointU), builtin(Value::PointV)}; }

  /// The change of a number or a vector from one pixel to the next, within the 2 x 2 quad.
  auto ddx(const auto& value) const { return derivative(detail::Op::DerivativeX, value); }
  auto ddy(const auto& value) const { return derivative(detail::Op::DerivativeY, value); }
  auto fwidth(const auto& value) const {
    const auto across = abs(ddx(value));
    return across + abs(ddy(value));
  }

 private:
  using Value = detail::FragmentValue;

  T builtin(Value which) const { return this->host_->builtin(which); }

  template <class Operand>
  auto derivative(detail::Op op, const Operand& operand) const {
    Vec4<T> all;
    for (int i = 0; i < detail::Shape<Operand>::kWidth; ++i) {
      all[i] = this->host_->derivative(op, detail::component<T>(operand, i));
    }
    return detail::first_of<detail::Shape<Operand>::kWidth>(all);
  }
};

/// The catalog's varyings, and the pattern for your own: `fields` names every member.
template <class T>
struct UvColor {
  Vec2<T> uv;
  Vec4<T> color;

  void fields(auto&& field) {
    field("uv", uv);
    field("color", color);
  }
};

template <class T, template <class> class Varyings = UvColor>
struct VertexOutput {
  Vec4<T> clip;
  Varyings<T> varyings;
};

/// The catalog's usual fragment functor.
struct TextureTimesColor {
  template <class T>
  Vec4<T> operator()(const UvColor<T>& in, const Fragment<T>& f) const {
    return f.step("texel", f.sample(in.uv)) * in.color;
  }
};

}  // namespace plumbline
