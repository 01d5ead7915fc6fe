#include "rasterizer/plain/functor_runner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <plumbline/error.hpp>

#include "rasterizer/shader/uniforms.hpp"
#include "rasterizer/shader/vertex_inputs.hpp"

namespace plumbline::detail {

FunctorRunner::FunctorRunner(const ShaderCode& code, std::span<const float> uniforms)
    : code_(code), uniforms_(uniforms), context_(*this), numbers_(4 + code.varying_count) {
  fill_uniforms(context_, [&](int slot) { return uniforms[slot]; });
}

void FunctorRunner::start(const Program& program, std::span<const Sampler> samplers) {
  program_ = &program;
  samplers_ = samplers;
  fragment_ = nullptr;
  quad_ = nullptr;
  point_size_ = 1;
  derivatives_taken_ = next_site_ = 0;
  rounds_ = 0;
  open_loops_.clear();
  first_sites_.clear();
}

ClipVertex FunctorRunner::shade_vertex(std::span<const float> inputs,
                                       std::span<const Sampler> samplers) {
  start(code_.vertex, samplers);
  inputs_ = inputs;
  std::array<float, kVertexInputs> standard{};
  std::copy_n(inputs.begin(), kVertexInputs, standard.begin());
  code_.plain->vertex(make_vertex<Real>(standard), context_, numbers_.data());
  ClipVertex vertex{.point_size = point_size_};
  for (int i = 0; i < 4; ++i) vertex.clip[i] = numbers_[i].value;
  for (int i = 0; i < code_.varying_count; ++i) vertex.varyings[i] = numbers_[4 + i].value;
  return vertex;
}

void FunctorRunner::shade_fragment(ShadedFragment& fragment, std::span<const Sampler> samplers,
                                   const QuadAnswers* quad) {
  start(code_.fragment, samplers);
  fragment_ = &fragment;
  quad_ = quad;
  for (int i = 0; i < code_.varying_count; ++i) numbers_[i] = fragment.varyings[i];
  fragment.lookups.clear();
  fragment.discarded = false;
  fragment.depth.reset();
  const Vec4<Real> color = code_.plain->fragment(numbers_.data(), context_);
  if (next_site_ != code_.fragment.lookups.size()) throw_impure();
  fragment.color = {color.r.value, color.g.value, color.b.value, color.a.value};
}

void FunctorRunner::throw_impure() const {
  throw Error(
      fmt::format("shader '{}' does not do the same on every call: a functor may depend "
                  "only on its arguments and its constant members",
                  code_.info.name));
}

std::size_t FunctorRunner::texture_index(std::string_view name) const {
  const auto found = std::ranges::find(code_.textures, name, &TextureInfo::name);
  if (found == code_.textures.end()) throw_impure();
  return found - code_.textures.begin();
}

Vec4<Real> FunctorRunner::slots_from(int first) const {
  return {uniforms_[first], uniforms_[first + 1], uniforms_[first + 2], uniforms_[first + 3]};
}

int FunctorRunner::first_slot(const ParameterDeclaration& declaration) {
  const auto found = std::ranges::find(code_.parameters, declaration.name, &ParameterInfo::name);
  if (found == code_.parameters.end()) throw_impure();
  return code_.parameter_slots[found - code_.parameters.begin()];
}

Vec4<Real> FunctorRunner::parameter(const ParameterDeclaration& declaration) {
  return slots_from(first_slot(declaration));
}

Real FunctorRunner::uniform_at(Real slot, int /*stride*/) {
  return detail::uniform_at(uniforms_, slot.value);
}

Real FunctorRunner::extra_uniform(ExtraUniform which, int component) {
  return uniforms_[slot_of(which) + component];
}

Vec4<Real> FunctorRunner::texture_size(const TextureDeclaration& texture) {
  return slots_from(slot::kTextureSizes + 4 * static_cast<int>(texture_index(texture.name)));
}

Vec4<Real> FunctorRunner::attribute(std::string_view name, int size) {
  int first = 0;
  for (const AttributeInfo& each : code_.attributes) {
    if (each.name == name && each.size == size && fragment_ == nullptr) {
      Vec4<Real> value;
      for (int i = 0; i < size; ++i) value[i] = inputs_[first + i];
      return value;
    }
    first += each.size;
  }
  throw_impure();
}

Vec4<Real> FunctorRunner::sample(const Vec2<Real>& uv, SourcePlace place) {
  return look_up({kMainTexture.name},
                 {LookupKind::Implicit, std::array{uv.x, uv.y}, {}, {}, place});
}

Vec4<Real> FunctorRunner::look_up(const TextureDeclaration& texture, const LookupCall<Real>& call) {
  if (next_site_ == program_->lookups.size()) throw_impure();
  const LookupSite& site = program_->lookups[next_site_];
  if (code_.textures[site.texture].name != texture.name || site.kind != call.kind) throw_impure();
  LookupRequest request{.kind = takes_level_from_quad(site) ? LookupKind::Level : call.kind,
                        .offset = call.offset};
  const std::size_t count = call.coordinates.size();
  for (std::size_t i = 0; i < count; ++i) request.coordinates[i] = call.coordinates[i].value;
  for (std::size_t i = 0; i < call.arguments.size(); ++i) {
    (call.kind == LookupKind::Gradients ? request.steps[i / count][i % count] : request.level) =
        call.arguments[i].value;
  }
  const Sampler& sampler = samplers_[site.texture];
  if (quad_ != nullptr && fragment_->lookups.size() == quad_->lookups.size()) throw_impure();
  const int detail = quad_ != nullptr ? quad_->lookups[fragment_->lookups.size()].detail
                                      : sampler.level_of_detail(request);
  Lookup passing;
  Lookup& lookup = fragment_ != nullptr ? fragment_->lookups.emplace_back() : passing;
  sampler.look_up(request, detail, lookup);
  lookup.site = next_site_++;
  return {lookup.color[0], lookup.color[1], lookup.color[2], lookup.color[3]};
}

void FunctorRunner::discard_if(Real condition, SourcePlace /*place*/) {
  fragment_->discarded |= condition.value != 0;
}

Real FunctorRunner::builtin(FragmentValue which) {
  return fragment_->builtins[static_cast<std::size_t>(which)];
}

Real FunctorRunner::derivative(Op /*op*/, Real /*value*/) {
  if (quad_ == nullptr || derivatives_taken_ == quad_->derivatives.size()) throw_impure();
  return quad_->derivatives[derivatives_taken_++];
}

void FunctorRunner::begin_loop(std::span<Real* const> /*variables*/, SourcePlace place) {
  open_loops_.push_back({place, 1});
  first_sites_.push_back(next_site_);
  if (++rounds_ > kMaxLoopRounds) throw_endless(open_loops_);
}

bool FunctorRunner::end_round(std::span<Real* const> /*variables*/, Real goes_on) {
  if (goes_on.value == 0) {
    open_loops_.pop_back();
    first_sites_.pop_back();
    return false;
  }
  next_site_ = first_sites_.back();
  ++open_loops_.back().rounds;
  if (++rounds_ > kMaxLoopRounds) throw_endless(open_loops_);
  return true;
}

}  // namespace plumbline::detail
