#include <fmt/core.h>
#include <tbb/task_arena.h>

#include <plumbline/error.hpp>
#include <plumbline/render.hpp>
#include <plumbline/verify.hpp>

#include "rasterizer/frame_inputs.hpp"
#include "rasterizer/machine/float_environment.hpp"
#include "verdict/explain/explain.hpp"
#include "verdict/sharpness.hpp"
#include "verdict/wrong_size.hpp"

namespace plumbline {
namespace {

template <class Work>
auto with_threads(int threads, const Work& work) {
  if (threads < 0) throw Error(fmt::format("threads is {}, and cannot be negative", threads));
  const auto in_standard_floats = [&] {
    const detail::StandardFloats standard_floats;
    return work();
  };
  if (threads == 0 || threads >= tbb::this_task_arena::max_concurrency())
    return in_standard_floats();
  return tbb::task_arena(threads).execute(in_standard_floats);
}

/// Intervals would take far longer than the renderer to find that a loop is endless.
detail::oracle::Plan plan_for(const Scene& scene, const VerifyOptions& options) {
  const auto has_loops = [](const Scene* one) {
    return std::ranges::any_of(one->draws, [](const Draw& draw) {
      const detail::ShaderCode& code = detail::ShaderCode::of(draw.shader);
      return !code.vertex.loops.empty() || !code.fragment.loops.empty();
    });
  };
  detail::oracle::Plan plan = detail::oracle::Plan::of(scene, options.profile);
  if (has_loops(&scene) || std::ranges::any_of(detail::scenes_read_by(scene), has_loops)) {
    render(scene);
  }
  return plan;
}

Verdict judge(const Scene& scene, const Image& image, const VerifyOptions& options) {
  namespace oracle = detail::oracle;
  oracle::Plan plan = plan_for(scene, options);
  plan.keeps_drawn = options.explain;
  if (const auto problem = detail::wrong_size(scene.image, image)) throw Error(*problem);
  oracle::FrameRange frame = oracle::frame_range(plan);
  Verdict verdict;
  verdict.sharpness = oracle::measure_sharpness(frame);
  verdict.warnings = oracle::doubt_warnings(plan, frame, verdict.sharpness);
  verdict.range = std::move(frame.images);
  plan.drawn = std::move(frame.drawn);

  const oracle::Capture capture = {image, options.ignore_alpha ? 3 : 4};
  const std::vector<glm::ivec2> failing = oracle::failing_pixels(capture, verdict.range);
  verdict.failing_pixels = std::ssize(failing);
  verdict.pass = failing.empty();
  if (verdict.pass) return verdict;
  oracle::find_regions(plan, capture, failing, verdict);
  if (options.explain)
    verdict.explanations = oracle::explain(plan, capture, verdict.range, failing);
  return verdict;
}

}  // namespace

Verdict verify(const Scene& scene, const Image& image, const VerifyOptions& options) {
  return with_threads(options.threads, [&] { return judge(scene, image, options); });
}

RangeImages permitted_range(const Scene& scene, const VerifyOptions& options) {
  return with_threads(options.threads,
                      [&] { return detail::oracle::frame_range(plan_for(scene, options)).images; });
}

}  // namespace plumbline
