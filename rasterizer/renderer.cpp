#include <fmt/format.h>
#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <plumbline/error.hpp>
#include <plumbline/render.hpp>

#include "rasterizer/names.hpp"
#include "rasterizer/plain/pipeline.hpp"
#include "rasterizer/plain/survey.hpp"
#include "rasterizer/simd/dispatch.hpp"
#include "rasterizer/tuned/scheduler.hpp"
#include "rasterizer/validate.hpp"

namespace plumbline {
namespace {

constexpr int kMostThreads = 1024;

Simd choose_level(std::optional<Simd> wanted) {
  const std::vector<Simd> levels = simd_levels();
  if (!wanted) return levels.back();
  if (std::find(levels.begin(), levels.end(), *wanted) != levels.end()) return *wanted;
  std::vector<std::string_view> names(levels.size());
  std::transform(levels.begin(), levels.end(), names.begin(), detail::name_of<Simd>);
  throw Error(fmt::format("this CPU cannot run the SIMD level '{}' (it can run: {})",
                          detail::name_of(*wanted), fmt::join(names, ", ")));
}

/// Takes the plain path if `tuned` is empty.
void draw_scene(const Scene& scene, std::optional<detail::Scheduler>& tuned,
                detail::FrameInputs& inputs, Frame& frame) {
  if (tuned) return tuned->render(scene, inputs, frame);
  frame = detail::render_plain(scene, inputs, detail::Viewport(scene).pixels);
}

detail::DrawnScenes draw_scenes_read(const Scene& scene, std::optional<detail::Scheduler>& tuned) {
  detail::DrawnScenes drawn;
  for (const Scene* other : detail::scenes_read_by(scene)) {
    detail::FrameInputs inputs(*other, drawn);
    Frame frame;
    draw_scene(*other, tuned, inputs, frame);
    drawn[other] = {Texture(std::move(frame.image)), std::move(frame.warnings)};
  }
  return drawn;
}

}  // namespace

detail::FrameInputs detail::gather_frame_inputs(const Scene& scene) {
  if (std::ranges::none_of(scene.draws, reads_drawn_textures)) return {scene, {}};
  std::optional<Scheduler> tuned;
  if (const Simd level = simd_levels().back(); level != Simd::Scalar) {
    tuned.emplace(kernels_for(level));
  }
  return tbb::this_task_arena::isolate([&] {
    FrameInputs inputs(scene, draw_scenes_read(scene, tuned));
    inputs.keeps_all = true;
    Frame frame;
    if (inputs.reads_frame()) draw_scene(scene, tuned, inputs, frame);
    return inputs;
  });
}

struct Renderer::Implementation {
  Simd simd = Simd::Scalar;
  int threads = 1;
  std::optional<detail::Scheduler> tuned;
  std::optional<tbb::global_control> more_threads_than_cores;
  std::optional<tbb::task_arena> arena;  ///< without one, frames share the caller's threads
};

Renderer::Renderer(const RenderOptions& options)
    : implementation_(std::make_unique<Implementation>()) {
  if (options.threads < 0 || options.threads > kMostThreads) {
    throw Error(fmt::format("threads is {}, but must be from 1 to {}, or 0 for one on each core",
                            options.threads, kMostThreads));
  }
  Implementation& self = *implementation_;
  self.simd = choose_level(options.simd);
  if (self.simd == Simd::Scalar) return;
  self.tuned.emplace(detail::kernels_for(self.simd));
  self.threads = options.threads > 0 ? options.threads : tbb::this_task_arena::max_concurrency();
  if (options.threads > tbb::info::default_concurrency()) {
    // The least of all such limits holds, so every renderer asks for the same.
    self.more_threads_than_cores.emplace(tbb::global_control::max_allowed_parallelism,
                                         kMostThreads);
  }
  if (options.threads > 0) self.arena.emplace(options.threads);
}

Renderer::Renderer(Renderer&&) noexcept = default;
Renderer& Renderer::operator=(Renderer&&) noexcept = default;
Renderer::~Renderer() = default;

void Renderer::render(const Scene& scene, Frame& frame) {
  detail::validate(scene);
  Implementation& self = *implementation_;
  const auto draw = [&] {
    detail::FrameInputs inputs(scene, draw_scenes_read(scene, self.tuned));
    draw_scene(scene, self.tuned, inputs, frame);
    detail::warn_if_unchanged(scene, frame);
  };
  if (!self.tuned) return draw();
  // Isolated, or a thread that waits here could start another of the caller's frames.
  self.arena ? self.arena->execute(draw) : tbb::this_task_arena::isolate(draw);
}

Simd Renderer::simd() const { return implementation_->simd; }
int Renderer::threads() const { return implementation_->threads; }

Frame render(const Scene& scene, const RenderOptions& options) {
  Frame frame;
  Renderer(options).render(scene, frame);
  return frame;
}

}  // namespace plumbline
