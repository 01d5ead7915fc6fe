#include "rasterizer/plain/shading.hpp"

#include <fmt/core.h>

#include <plumbline/error.hpp>

#include "rasterizer/shader/uniforms.hpp"
#include "rasterizer/shader/vertex_inputs.hpp"

namespace plumbline::detail {
namespace {

[[noreturn]] void throw_impure(const ShaderCode& code) {
  throw Error(
      fmt::format("shader '{}' does not do the same on every call: a functor may depend "
                  "only on its arguments and its constant members",
                  code.info.name));
}

}  // namespace

PlainShading::PlainShading(const Scene& scene, const Draw& draw)
    : mesh_(*draw.mesh),
      code_(ShaderCode::of(draw.shader)),
      uniform_values_(uniform_values(scene, draw)),
      context_(*this),
      sampler_{mip_chain(scene, draw), draw.state.filter, draw.state.wrap, scene.image.color_space},
      details_(code_.fragment.lookups.size()),
      numbers_(4 + code_.varying_count) {
  fill_uniforms(context_, [&](int slot) { return uniform_values_[slot]; });
}

// Never inlined, so that a debugger can stop here for one `index`.
[[gnu::noinline]] ClipVertex PlainShading::shade_vertex(std::size_t index) {
  code_.plain->vertex(make_vertex<Real>(vertex_inputs(mesh_, index)), context_, numbers_.data());
  ClipVertex vertex{};
  for (int i = 0; i < 4; ++i) vertex.clip[i] = numbers_[i].value;
  for (int i = 0; i < code_.varying_count; ++i) vertex.varyings[i] = numbers_[4 + i].value;
  return vertex;
}

const ShadedFragment& PlainShading::shade_fragment(const Triangle& triangle, int x, int y) {
  // A lookup's level needs its coordinates at the quad's other pixels, which may in turn depend on
  // earlier lookups. So the levels are settled one at a time, by running the functor there.
  for (std::size_t i = 0; sampler_.levels.size() > 1 && i < details_.size(); ++i) {
    const auto uv_at = [&](int right, int down) {
      run_fragment_functor(triangle, (x & ~1) + right, (y & ~1) + down);
      return fragment_.lookups[i].uv;
    };
    details_[i] = sampler_.level_of_detail(uv_at(0, 0), uv_at(1, 0), uv_at(0, 1));
  }
  run_fragment_functor(triangle, x, y);
  return fragment_;
}

void PlainShading::run_fragment_functor(const Triangle& triangle, int x, int y) {
  triangle.interpolate(x, y, fragment_.varyings);
  for (int i = 0; i < code_.varying_count; ++i) numbers_[i] = fragment_.varyings[i];
  fragment_.lookups.clear();
  fragment_.discarded = false;
  const Vec4<Real> color = code_.plain->fragment(numbers_.data(), context_);
  if (fragment_.lookups.size() != details_.size()) throw_impure(code_);
  fragment_.color = {color.r.value, color.g.value, color.b.value, color.a.value};
}

Vec4<Real> PlainShading::parameter(const ParameterDeclaration& declaration) {
  for (std::size_t i = 0; i < code_.parameters.size(); ++i) {
    if (code_.parameters[i].name != declaration.name) continue;
    const float* value = &uniform_values_[slot::kParameters + 4 * i];
    return {value[0], value[1], value[2], value[3]};
  }
  throw_impure(code_);
}

Vec4<Real> PlainShading::sample(const Vec2<Real>& uv, SourcePlace /*place*/) {
  const std::size_t index = fragment_.lookups.size();
  if (index == details_.size()) throw_impure(code_);
  fragment_.lookups.push_back(sampler_.look_up({uv.x.value, uv.y.value}, details_[index]));
  const Color& color = fragment_.lookups.back().color;
  return {color[0], color[1], color[2], color[3]};
}

void PlainShading::discard_if(Real condition, SourcePlace /*place*/) {
  fragment_.discarded |= condition.value != 0;
}

}  // namespace plumbline::detail
