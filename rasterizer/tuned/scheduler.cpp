#include "rasterizer/tuned/scheduler.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>

#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/pixels/color.hpp"
#include "rasterizer/pixels/texture.hpp"
#include "rasterizer/shader/shader_code.hpp"
#include "rasterizer/shader/uniforms.hpp"

namespace plumbline::detail {
namespace {

int tiles_across(int pixels) { return (pixels + kTileSide - 1) / kTileSide; }

/// Hands the indices out one by one, since what each costs differs widely and is not known.
template <class Task>
void for_each_in_parallel(std::size_t count, const Task& task) {
  std::atomic<std::size_t> next = 0;
  const auto workers = std::min<std::size_t>(count, tbb::this_task_arena::max_concurrency());
  tbb::parallel_for(std::size_t{0}, workers, [&](std::size_t /*worker*/) {
    const StandardFloats standard_floats;
    for (std::size_t index = next++; index < count; index = next++) task(index);
  });
}

DrawSetup set_up_draw(const Scene& scene, const Draw& draw) {
  const LaneShader& shader = ShaderCode::of(draw.shader).lanes->basic;
  const std::vector<float> slots = uniform_values(scene, draw);
  const PackedTexture* texture =
      shader.fragment.lookup_count == 0
          ? nullptr
          : &PreparedTextures::of(draw.texture)
                 .packed(texture_use(scene, draw), bind_texture(draw, 0).sampler);
  return {draw.state, &shader, texture, shader.vertex.evaluate_uniforms(slots),
          shader.fragment.evaluate_uniforms(slots)};
}

}  // namespace

bool Scheduler::can_draw(const Scene& scene) {
  return scene.convention != Convention::OpenGl &&
         std::ranges::all_of(scene.draws, [](const Draw& draw) {
           const DrawState& s = draw.state;
           const DrawState basic{{s.blend.color, s.blend.alpha},
                                 s.cull,
                                 s.ztest,
                                 s.zwrite,
                                 s.alpha_cutoff,
                                 s.filter,
                                 s.wrap};
           return ShaderCode::of(draw.shader).lanes && s == basic && draw.textures.empty() &&
                  draw.instances == 1 && !draw.instance_attributes && !draw.mesh->points &&
                  draw.mesh->attributes.empty() && s.filter <= Filter::Trilinear &&
                  s.wrap != Wrap::Border &&
                  std::max({s.blend.color.source, s.blend.color.destination, s.blend.alpha.source,
                            s.blend.alpha.destination}) <= BlendFactor::SrcAlphaSaturate;
         });
}

void Scheduler::render(const Scene& scene, FrameInputs& inputs, Frame& frame) {
  const StandardFloats standard_floats;
  const Target& target = scene.image;
  if (frame.image.width() != target.width || frame.image.height() != target.height) {
    frame.image = Image(target.width, target.height);
  }
  set_up_draws(scene);
  const FrameSetup setup{scene, Viewport(target), draws_, clear_color(target),
                         tiles_across(target.height)};
  tiles_.resize(static_cast<std::size_t>(tiles_across(target.width)) * setup.tile_rows);
  for (TileMemory& tile : tiles_) tile.has_colors = tile.has_depths = false;

  const std::vector<std::span<Segment>> plan = plan_jobs(scene);
  const std::size_t wave_size = std::max(32, 4 * tbb::this_task_arena::max_concurrency());
  std::span<const std::span<Segment>> left = plan;
  for (; left.size() > wave_size; left = left.subspan(wave_size)) {
    run_wave(setup, left.first(wave_size), nullptr);
  }
  run_wave(setup, left, &frame.image);

  std::vector<TriangleCounts> counts(scene.draws.size());
  for (const Segment& segment : segments_) counts[segment.draw].append(segment.counts);
  frame.warnings = frame_warnings(scene, counts, inputs.others());
}

void Scheduler::set_up_draws(const Scene& scene) {
  constexpr std::size_t kDrawsInTask = 64;
  draws_.resize(scene.draws.size());
  for_each_in_parallel((draws_.size() + kDrawsInTask - 1) / kDrawsInTask, [&](std::size_t task) {
    const std::size_t end = std::min(draws_.size(), (task + 1) * kDrawsInTask);
    for (std::size_t i = task * kDrawsInTask; i < end; ++i) {
      draws_[i] = set_up_draw(scene, scene.draws[i]);
    }
  });
}

std::vector<std::span<Segment>> Scheduler::plan_jobs(const Scene& scene) {
  segments_.clear();
  for (std::size_t draw = 0; draw < scene.draws.size(); ++draw) {
    const std::size_t count = scene.draws[draw].mesh->triangles.size();
    for (std::size_t first = 0; first < count; first += kJobTriangles) {
      segments_.push_back({draw, first, std::min(kJobTriangles, count - first)});
    }
  }
  constexpr std::size_t kLeastCost = 16;  // a segment takes as long as this many triangles
  std::vector<std::span<Segment>> plan;
  std::size_t room = 0;
  for (Segment& segment : segments_) {
    const std::size_t cost = std::max(segment.count, kLeastCost);
    if (cost > room) {
      plan.emplace_back(&segment, 0);
      room = kJobTriangles;
    }
    plan.back() = {plan.back().data(), plan.back().size() + 1};
    room -= cost;
  }
  return plan;
}

void Scheduler::run_wave(const FrameSetup& setup, std::span<const std::span<Segment>> plan,
                         Image* finished) {
  jobs_.resize(std::max(jobs_.size(), plan.size()));
  for_each_in_parallel(plan.size(), [&](std::size_t index) {
    jobs_[index].segments = plan[index];
    kernels_.run_geometry(setup, jobs_[index], scratch_.local());
  });

  const int columns = tiles_across(setup.scene.image.width);
  for_each_in_parallel(tiles_.size(), [&](std::size_t index) {
    Scratch& scratch = scratch_.local();
    scratch.tile.has_colors = scratch.tile.has_depths = false;
    // A tile that is begun and finished in one go never leaves this thread's cache.
    const bool in_one_go = finished != nullptr && !tiles_[index].has_colors;
    const TileTask task{std::span(jobs_).first(plan.size()), static_cast<int>(index) % columns,
                        static_cast<int>(index) / columns, in_one_go ? scratch.tile : tiles_[index],
                        finished};
    kernels_.draw_tile(setup, task, scratch);
  });
}

}  // namespace plumbline::detail
