#include "rasterizer/tuned/scheduler.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>

#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/pixels/color.hpp"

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
    try {
      for (std::size_t index = next++; index < count; index = next++) task(index);
    } catch (...) {
      next = count;
      throw;
    }
  });
}

/// A large mesh is cut into runs. A small one has many instances in each segment.
void add_segments(std::size_t index, const Draw& draw, std::vector<Segment>& segments) {
  const std::size_t count = primitive_count(*draw.mesh);
  if (count == 0) return;
  const std::size_t triangles_each = draw.mesh->points ? 2 : 1;
  const std::size_t most = draw.mesh->points ? kJobTriangles / 2 : kJobTriangles;
  const auto instances = static_cast<std::size_t>(draw.instances);
  const std::size_t together = instances > 1 && count < most ? most / count : 1;
  for (std::size_t instance = 0; instance < instances; instance += together) {
    for (std::size_t first = 0; first < count; first += most) {
      Segment& segment =
          segments.emplace_back(Segment{index, first, std::min(most, count - first), instance,
                                        std::min(together, instances - instance)});
      segment.triangles = segment.count * segment.instances * triangles_each;
    }
  }
}

}  // namespace

void Scheduler::render(const Scene& scene, FrameInputs& inputs, Frame& frame) {
  const StandardFloats standard_floats;
  const Target& target = scene.image;
  if (frame.image.width() != target.width || frame.image.height() != target.height) {
    frame.image = Image(target.width, target.height);
  }
  draws_.resize(scene.draws.size());
  counts_.assign(scene.draws.size(), {});
  const FrameSetup setup{scene, Viewport(scene), draws_, clear_color(target),
                         tiles_across(target.height)};
  tiles_.resize(static_cast<std::size_t>(tiles_across(target.width)) * setup.tile_rows);
  for (TileMemory& tile : tiles_) tile.clear();

  std::size_t done = 0;
  for (std::size_t moment = 0; inputs.reads_frame() && moment < draws_.size(); ++moment) {
    const bool wants_color = inputs.lacks(TextureSource::Color, moment);
    const bool wants_depth = inputs.lacks(TextureSource::Depth, moment);
    if (!wants_color && !wants_depth) continue;
    std::vector<float> depths(wants_depth ? frame.image.pixels().size() : 0);
    run_draws(setup, inputs, done, moment,
              {wants_color ? &frame.image : nullptr, wants_depth ? depths.data() : nullptr});
    inputs.release_before(done = moment);
    if (wants_color) inputs.keep_color(moment, frame.image);
    if (wants_depth) inputs.keep_depth(moment, std::move(depths));
  }
  run_draws(setup, inputs, done, draws_.size(), {&frame.image, nullptr, true});
  frame.warnings = frame_warnings(scene, counts_, inputs.others());
}

void Scheduler::run_draws(const FrameSetup& setup, const FrameInputs& inputs, std::size_t first,
                          std::size_t end, const TileOutputs& outputs) {
  constexpr std::size_t kDrawsInTask = 64;
  std::vector<std::vector<Texture>> textures((end - first + kDrawsInTask - 1) / kDrawsInTask);
  for_each_in_parallel(textures.size(), [&](std::size_t task) {
    const std::size_t start = first + task * kDrawsInTask;
    textures[task] =
        set_up_draws(setup.scene, inputs, start, std::min(end, start + kDrawsInTask), draws_);
  });
  segments_.clear();
  for (std::size_t i = first; i < end; ++i) add_segments(i, setup.scene.draws[i], segments_);

  const std::vector<std::span<Segment>> plan = plan_jobs();
  const std::size_t wave_size = std::max(32, 4 * tbb::this_task_arena::max_concurrency());
  std::span<const std::span<Segment>> left = plan;
  for (; left.size() > wave_size; left = left.subspan(wave_size)) {
    run_wave(setup, left.first(wave_size), {});
  }
  run_wave(setup, left, outputs);

  for (const Segment& segment : segments_) counts_[segment.draw].append(segment.counts);
}

std::vector<std::span<Segment>> Scheduler::plan_jobs() {
  constexpr std::size_t kLeastCost = 16;  // a segment takes as long as this many triangles
  std::vector<std::span<Segment>> plan;
  std::size_t room = 0;
  for (Segment& segment : segments_) {
    const std::size_t cost = std::max(segment.triangles, kLeastCost);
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
                         const TileOutputs& outputs) {
  jobs_.resize(std::max(jobs_.size(), plan.size()));
  for_each_in_parallel(plan.size(), [&](std::size_t index) {
    jobs_[index].segments = plan[index];
    kernels_.run_geometry(setup, jobs_[index], scratch_.local());
  });

  const int columns = tiles_across(setup.scene.image.width);
  for_each_in_parallel(tiles_.size(), [&](std::size_t index) {
    Scratch& scratch = scratch_.local();
    scratch.tile.clear();
    // A tile that is begun and finished in one go never leaves this thread's cache.
    const bool in_one_go = outputs.are_last && !tiles_[index].has_colors;
    const TileTask task{std::span(jobs_).first(plan.size()), static_cast<int>(index) % columns,
                        static_cast<int>(index) / columns, in_one_go ? scratch.tile : tiles_[index],
                        outputs};
    kernels_.draw_tile(setup, task, scratch);
  });
}

}  // namespace plumbline::detail
