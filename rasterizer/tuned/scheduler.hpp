#pragma once

#include <tbb/enumerable_thread_specific.h>

#include <plumbline/render.hpp>
#include <vector>

#include "rasterizer/tuned/work.hpp"

namespace plumbline::detail {

/// The tuned path. A frame goes in waves: a bounded number of geometry jobs run in parallel, then
/// the tiles do, each reading the jobs in order. So memory does not grow with the scene, and no
/// pixel depends on which thread did what.
class Scheduler {
 public:
  explicit Scheduler(const Kernels& kernels) : kernels_(kernels) {}

  /// Runs on the current TBB arena. The scene must be valid.
  void render(const Scene& scene, FrameInputs& inputs, Frame& frame);
  static bool can_draw(const Scene& scene);

 private:
  void set_up_draws(const Scene& scene);
  /// Cuts the draws into `segments_`, and returns the segments of each job.
  std::vector<std::span<Segment>> plan_jobs(const Scene& scene);
  void run_wave(const FrameSetup& setup, std::span<const std::span<Segment>> plan, Image* finished);

  Kernels kernels_;
  std::vector<DrawSetup> draws_;
  std::vector<Segment> segments_;
  std::vector<GeometryJob> jobs_;
  std::vector<TileMemory> tiles_;  ///< holds samples only from one wave to the next
  tbb::enumerable_thread_specific<Scratch> scratch_;
};

}  // namespace plumbline::detail
