#pragma once

#include <memory>
#include <plumbline/detail/stages.hpp>
#include <plumbline/functor.hpp>
#include <plumbline/state.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace plumbline {

namespace detail {
struct ShaderCode;
}

/// What a shader's author says of it.
struct ShaderInfo {
  std::string name;
  std::string summary{};
  DrawState state{};  ///< the defaults of its draws
  std::vector<std::string> oddities{};
};

/// Arrays, structs and the rows of a matrix lie one after another in a parameter's numbers.
struct ParameterInfo {
  std::string name;
  std::vector<float> default_value;
  std::string meaning;
  /// For a buffer, which has any number of elements: the numbers in each. Else 0.
  int element_size = 0;
};

struct VaryingInfo {
  std::string name;
  int size;  ///< 1 to 4 numbers
  Interpolation interpolation = Interpolation::Smooth;
  bool centroid = false;
};

/// A vertex functor and a fragment functor, ready to draw with. Copies are cheap.
class Shader {
 public:
  /// Runs each functor once, to record it. The functors must be pure: their results may depend on
  /// their arguments and their own constant members only.
  template <class VertexFunctor, class FragmentFunctor = TextureTimesColor>
  Shader(const ShaderInfo& info, const VertexFunctor& vertex,
         const FragmentFunctor& fragment = {}) {
    using detail::Real;
    using detail::Symbol;
    // Each check guards the next, so that one mistake gives one message.
    if constexpr (!detail::ShadesVertices<VertexFunctor, Symbol>) {
      static_assert(sizeof(VertexFunctor) == 0,
                    "a vertex functor needs: template <class T> VertexOutput<T, Varyings> "
                    "operator()(const Vertex<T>&, const Uniforms<T>&) const");
    } else if constexpr (!detail::NamesItsFields<detail::VaryingsOf<VertexFunctor, Symbol>>) {
      static_assert(sizeof(VertexFunctor) == 0,
                    "varyings need: void fields(auto&& field) { field(\"uv\", uv); ... }");
    } else if constexpr (!detail::ShadesFragments<
                             FragmentFunctor, detail::VaryingsOf<VertexFunctor, Symbol>, Symbol>) {
      static_assert(sizeof(VertexFunctor) == 0,
                    "a fragment functor needs: template <class T> Vec4<T> operator()(const "
                    "Varyings<T>&, const Fragment<T>&) const, with the vertex functor's Varyings");
    } else {
      using V = detail::VaryingsOf<VertexFunctor, Symbol>;
      std::vector<VaryingInfo> varyings;
      V{}.fields([&]<class Member>(std::string_view name, Member& /*member*/,
                                   Interpolation interpolation = Interpolation::Smooth,
                                   bool centroid = false) {
        varyings.push_back(
            {std::string(name), detail::Shape<Member>::kWidth, interpolation, centroid});
      });
      record(info, std::move(varyings), sizeof(V) / sizeof(Symbol),
             detail::make_stages<Real>(vertex, fragment),
             detail::make_stages<Symbol>(vertex, fragment));
    }
  }

  const ShaderInfo& info() const;
  /// In the order in which the functors first read them.
  const std::vector<ParameterInfo>& parameters() const;
  const std::vector<VaryingInfo>& varyings() const;

 private:
  friend struct detail::ShaderCode;

  explicit Shader(std::shared_ptr<const detail::ShaderCode> code) : code_(std::move(code)) {}

  void record(const ShaderInfo& info, std::vector<VaryingInfo> varyings,
              std::size_t numbers_in_struct, detail::Stages<detail::Real> plain,
              const detail::Stages<detail::Symbol>& symbolic);

  std::shared_ptr<const detail::ShaderCode> code_;
};

/// The shaders that scene files may name.
class Catalog {
 public:
  /// Throws `Error` if the name is taken.
  void add(Shader shader);
  /// Ignores letter case. Throws `Error`, with the nearest name, if there is no such shader.
  const Shader& at(std::string_view name) const;
  const std::vector<Shader>& shaders() const { return shaders_; }

 private:
  std::vector<Shader> shaders_;
};

}  // namespace plumbline
