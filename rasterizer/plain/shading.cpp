#include "rasterizer/plain/shading.hpp"

#include <algorithm>
#include <bit>
#include <plumbline/error.hpp>

#include "rasterizer/frame_inputs.hpp"
#include "rasterizer/plain/functor_runner.hpp"
#include "rasterizer/shader/uniforms.hpp"

namespace plumbline::detail {
namespace {

std::vector<BoundTexture> bound_textures(const Draw& draw) {
  std::vector<BoundTexture> textures(ShaderCode::of(draw.shader).textures.size());
  for (std::size_t i = 0; i < textures.size(); ++i) textures[i] = bind_texture(draw, i);
  return textures;
}

bool have_same_bits(std::span<const float> a, std::span<const float> b) {
  constexpr auto kBits = [](float x) { return std::bit_cast<std::uint32_t>(x); };
  return std::ranges::equal(a, b, {}, kBits, kBits);
}

}  // namespace

PlainShading::PlainShading(const Scene& scene, const Draw& draw)
    : PlainShading(scene, draw, bound_textures(draw)) {
  lacks_drawn_textures_ = true;
}

PlainShading::PlainShading(const Scene& scene, const Draw& draw, std::vector<BoundTexture> textures,
                           Evaluated which)
    : scene_(scene),
      draw_(draw),
      code_(ShaderCode::of(draw.shader)),
      uniforms_(uniform_values(scene, draw)),
      sources_(bind_inputs(draw)),
      textures_(std::move(textures)),
      which_(code_.plain ? Evaluated::All : which),
      vertex_inputs_(sources_.size()) {
  if (code_.plain) functors_ = std::make_unique<FunctorRunner>(code_, uniforms_);
}

PlainShading::~PlainShading() = default;

std::vector<Sampler> PlainShading::samplers_for(const Program& program) {
  std::vector<Sampler> samplers(textures_.size());
  for (const LookupSite& site : program.lookups) {
    if (lacks_drawn_textures_ && textures_[site.texture].source != TextureSource::Image) {
      const auto is_ours = [&](const Draw& each) { return &each == &draw_; };
      const auto own = std::ranges::find_if(scene_.draws, is_ours);
      if (own == scene_.draws.end())
        throw Error("a draw that reads the frame must be in its scene");
      const std::vector<BoundTexture> all =
          gather_frame_inputs(scene_).textures_of(own - scene_.draws.begin());
      for (std::size_t i = 0; i < all.size(); ++i) {
        if (all[i].source != TextureSource::Image) textures_[i] = all[i];
      }
      lacks_drawn_textures_ = false;
    }
    samplers[site.texture] = Sampler(scene_, textures_[site.texture]);
  }
  return samplers;
}

Evaluator& PlainShading::evaluator_of(const Program& program) {
  std::optional<Evaluator>& evaluator =
      &program == &code_.vertex ? vertex_program_ : fragment_program_;
  if (!evaluator) {
    evaluator.emplace(program, uniforms_, samplers_for(program), scene_.convention, which_);
  }
  return *evaluator;
}

void PlainShading::load_vertex(std::size_t index, std::size_t instance) {
  for (std::size_t i = 0; i < sources_.size(); ++i) {
    vertex_inputs_[i] = sources_[i].at(index, instance);
  }
}

void PlainShading::trace_vertex(std::size_t index, std::size_t instance,
                                const NodeObserver& observer) {
  load_vertex(index, instance);
  evaluator_of(code_.vertex).run(std::array{StageInputs{vertex_inputs_.data()}}, observer);
}

// Never inlined, so that a debugger can stop here for one `index`.
[[gnu::noinline]] ClipVertex PlainShading::shade_vertex(std::size_t index, std::size_t instance) {
  const Program& program = code_.vertex;
  const Evaluator& evaluator = evaluator_of(program);
  if (functors_) {
    load_vertex(index, instance);
    return functors_->shade_vertex(vertex_inputs_, evaluator.samplers());
  }
  trace_vertex(index, instance, {});
  ClipVertex vertex{};
  for (std::size_t i = 0; i < program.outputs.size(); ++i) {
    (i < 4 ? vertex.clip[i] : vertex.varyings[i - 4]) = evaluator.value(program.outputs[i]);
  }
  if (program.point_size) vertex.point_size = evaluator.value(*program.point_size);
  return vertex;
}

void PlainShading::load_pixel(const Triangle& triangle, int x, int y, Varyings& varyings,
                              FragmentValues& builtins) const {
  triangle.interpolate(x, y, varyings);
  const ScreenPoint centre{x * kSubpixels + kHalfPixel, y * kSubpixels + kHalfPixel};
  const int row = v_runs_up(scene_.convention) ? scene_.image.height - 1 - y : y;
  const bool is_sprite = draw_.mesh->points;
  builtins = {static_cast<float>(x) + 0.5F,
              static_cast<float>(row) + 0.5F,
              triangle.depth_at(centre),
              triangle.inverse_w_at(centre),
              triangle.front ? 1.0F : 0.0F,
              is_sprite ? varyings[code_.varying_count] : 0,
              is_sprite ? varyings[code_.varying_count + 1] : 0};
}

/// Returns which of the evaluator's pixels this one is.
int PlainShading::run_fragment_program(const Triangle& triangle, int x, int y,
                                       const NodeObserver& observer) {
  Evaluator& evaluator = evaluator_of(code_.fragment);
  const int count = evaluator.needs_quad() ? 4 : 1;
  const int own = count == 4 ? (x & 1) + 2 * (y & 1) : 0;
  // The pixels of a quad are shaded one after another, and share one run.
  bool is_repeat = has_run_ && !observer;
  std::array<StageInputs, 4> invocations{};
  for (int i = 0; i < count; ++i) {
    PixelInputs inputs;
    load_pixel(triangle, x - own % 2 + i % 2, y - own / 2 + i / 2, inputs.varyings,
               inputs.builtins);
    is_repeat = is_repeat && have_same_bits(inputs.builtins, last_run_[i].builtins) &&
                have_same_bits(std::span(inputs.varyings).first(code_.varying_count),
                               std::span(last_run_[i].varyings).first(code_.varying_count));
    if (!is_repeat) {
      std::copy_n(inputs.varyings.begin(), code_.varying_count, last_run_[i].varyings.begin());
      last_run_[i].builtins = inputs.builtins;
    }
    invocations[i] = {last_run_[i].varyings.data(), &last_run_[i].builtins};
  }
  has_run_ = false;
  if (!is_repeat) evaluator.run(std::span(invocations).first(count), observer, own);
  has_run_ = true;
  return own;
}

void PlainShading::trace_fragment(const Triangle& triangle, int x, int y,
                                  const NodeObserver& observer) {
  run_fragment_program(triangle, x, y, observer);
}

const ShadedFragment& PlainShading::shade_fragment(const Triangle& triangle, int x, int y) {
  const Program& program = code_.fragment;
  const Evaluator& evaluator = evaluator_of(program);
  load_pixel(triangle, x, y, fragment_.varyings, fragment_.builtins);
  if (functors_ && !evaluator.needs_quad()) {
    functors_->shade_fragment(fragment_, evaluator.samplers(), nullptr);
    return fragment_;
  }
  const int own = run_fragment_program(triangle, x, y, {});
  if (functors_) {
    const QuadAnswers answers{evaluator.lookups(own), evaluator.derivatives(own)};
    functors_->shade_fragment(fragment_, evaluator.samplers(), &answers);
    return fragment_;
  }
  fragment_.lookups = evaluator.lookups(own);
  for (int i = 0; i < 4; ++i) fragment_.color[i] = evaluator.value(program.outputs[i], own);
  fragment_.discarded = program.discard && evaluator.value(*program.discard, own) != 0;
  if (program.depth) fragment_.depth = evaluator.value(*program.depth, own);
  return fragment_;
}

}  // namespace plumbline::detail
