#pragma once

#include <tbb/enumerable_thread_specific.h>

#include <plumbline/render.hpp>
#include <vector>

#include "rasterizer/tuned/work.hpp"

namespace plumbline::detail {

/// The tuned path. A frame goes in waves: a bounded number of geometry jobs run in parallel, then
/// the tiles do, each reading the jobs in order. So memory does not grow with the scene, and no
/// pixel depends on which thread did what. A draw that reads the frame starts a new wave.
class Scheduler {
 public:
  explicit Scheduler(const Kernels& kernels) : kernels_(kernels) {}

  /// Runs on the current TBB arena. The scene must be valid.
  void render(const Scene& scene, FrameInputs& inputs, Frame& frame);

 private:
  /// The draws from `first` up to, but without, `end`. None of them reads what another draws.
  void run_draws(const FrameSetup& setup, const FrameInputs& inputs, std::size_t first,
                 std::size_t end, const TileOutputs& outputs);
  /// Returns the part of `segments_` that each job takes.
  std::vector<std::span<Segment>> plan_jobs();
  void run_wave(const FrameSetup& setup, std::span<const std::span<Segment>> plan,
                const TileOutputs& outputs);

  Kernels kernels_;
  std::vector<DrawSetup> draws_;
  std::vector<TriangleCounts> counts_;  ///< for each draw
  std::vector<Segment> segments_;
  std::vector<GeometryJob> jobs_;
  std::vector<TileMemory> tiles_;  ///< holds samples only from one wave to the next
  tbb::enumerable_thread_specific<Scratch> scratch_;
};

}  // namespace plumbline::detail
