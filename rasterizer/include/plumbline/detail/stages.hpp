// Hides a pair of functors' types behind flat lists of numbers.
#pragma once

#include <functional>
#include <plumbline/functor.hpp>
#include <span>
#include <string_view>
#include <type_traits>

namespace plumbline::detail {

/// The most numbers that a shader's varyings may hold.
inline constexpr int kMaxVaryings = 60;

template <class T>
struct Stages {
  /// Writes the four numbers of the clip position, then the varyings'.
  std::function<void(const Vertex<T>&, const Uniforms<T>&, T* outputs)> vertex;
  std::function<Vec4<T>(const T* varyings, const Fragment<T>&)> fragment;
};

template <class Functor, class T>
using OutputOf = std::invoke_result_t<const Functor&, const Vertex<T>&, const Uniforms<T>&>;
template <class Functor, class T>
using VaryingsOf = decltype(OutputOf<Functor, T>::varyings);

template <class Functor, class T>
concept ShadesVertices = std::same_as<decltype(OutputOf<Functor, T>::clip), Vec4<T>> &&
    std::is_class_v<VaryingsOf<Functor, T>>;

template <class Functor, class Varyings, class T>
concept ShadesFragments = std::same_as < std::invoke_result_t < const Functor&,
        const Varyings&, const Fragment<T>
& >, Vec4 < T >> ;

struct IgnoreField {
  void operator()(std::string_view /*name*/, auto& /*member*/, auto... /*how*/) const {}
};

template <class Varyings>
concept NamesItsFields = requires(Varyings varyings, IgnoreField field) {
  varyings.fields(field);
};

template <class T, class Varyings>
void for_each_number(Varyings& varyings, auto&& visit) {
  varyings.fields([&]<class Member>(std::string_view /*name*/, Member& member, auto... /*how*/) {
    static_assert(std::same_as<ElementOf<Member>, T>, "a varying is a T, Vec2, Vec3 or Vec4<T>");
    if constexpr (Number<Member>) {
      visit(member);
    } else {
      for (int i = 0; i < Shape<Member>::kWidth; ++i) visit(member[i]);
    }
  });
}

template <class T, class VertexFunctor, class FragmentFunctor>
Stages<T> make_stages(const VertexFunctor& vertex, const FragmentFunctor& fragment) {
  return {[vertex](const Vertex<T>& input, const Uniforms<T>& uniforms, T* outputs) {
            auto output = vertex(input, uniforms);
            for (int i = 0; i < 4; ++i) *outputs++ = output.clip[i];
            for_each_number<T>(output.varyings, [&](const T& number) { *outputs++ = number; });
          },
          [fragment](const T* numbers, const Fragment<T>& context) {
            VaryingsOf<VertexFunctor, T> varyings{};
            for_each_number<T>(varyings, [&](T& number) { number = *numbers++; });
            return fragment(varyings, context);
          }};
}

}  // namespace plumbline::detail
