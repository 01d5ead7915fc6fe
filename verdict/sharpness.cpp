#include "verdict/sharpness.hpp"

#include <fmt/core.h>

#include "rasterizer/validate.hpp"

namespace plumbline::detail::oracle {
namespace {

// These decide what is worth a warning, and never what passes.
constexpr double kWarnedWideShare = 0.25;
constexpr double kWarnedTieShare = 0.1;
constexpr std::size_t kMostDrawWarnings = 10;

/// " in step 'noise' (billboard/shadowgun.cpp:40)", from the first mark after the node.
std::string place_of(const Program& program, NodeId node) {
  for (const Mark& mark : program.marks) {
    if (mark.recorded_before <= node) continue;
    const std::string line = fmt::format("{}:{}", mark.place.file, mark.place.line);
    return mark.kind == Mark::Kind::Step ? fmt::format(" in step '{}' ({})", mark.name, line)
                                         : " at " + line;
  }
  return "";
}

void add_stage_warnings(const Program& program, const RunDoubts& doubts,
                        const Arithmetic& arithmetic, const std::string& where,
                        std::vector<std::string>& warnings) {
  if (doubts.fork != RunDoubts::kNone) {
    const Op op = program.nodes[doubts.fork].op;
    warnings.push_back(fmt::format("{}{} may go either way {}, so both outcomes pass",
                                   op >= Op::Less ? "a branch" : name_of(op),
                                   place_of(program, doubts.fork), where));
  }
  if (doubts.sine != RunDoubts::kNone) {
    warnings.push_back(fmt::format(
        "{}{} takes angles up to {:.5g}, and the profile promises nothing past {:.5g}: a GPU that "
        "loses precision there may fail",
        name_of(program.nodes[doubts.sine].op), place_of(program, doubts.sine), doubts.angle,
        arithmetic.sine_range));
  }
}

std::vector<std::string> pass_warnings(const Plan& plan, const Pass& pass,
                                       const PassDoubts& doubts) {
  const ShaderCode& code = ShaderCode::of(plan.scene->draws[pass.draw].shader);
  std::vector<std::string> warnings;
  add_stage_warnings(code.vertex, doubts.vertex, plan.precision->vertex,
                     fmt::format("at vertex {}", doubts.forked_vertex), warnings);
  add_stage_warnings(code.fragment, doubts.fragment, plan.precision->fragment, "at some pixels",
                     warnings);
  if (doubts.nan_vertex != PassDoubts::kNoVertex) {
    warnings.push_back(fmt::format(
        "vertex {} has a NaN position, so its triangles must not be drawn", doubts.nan_vertex));
  }
  if (doubts.unsettled_vertex != PassDoubts::kNoVertex) {
    warnings.push_back(fmt::format(
        "rounding decides whether vertex {} has a finite position, so its triangles may be "
        "missing or far from where we draw them",
        doubts.unsettled_vertex));
  }
  const auto ties = static_cast<double>(doubts.depth_ties);
  if (ties > kWarnedTieShare * static_cast<double>(doubts.samples)) {
    warnings.push_back(fmt::format(
        "the depth test may go either way for {:.0f}% of its samples, so both outcomes pass",
        std::min(100.0, 100 * ties / static_cast<double>(doubts.samples))));
  }
  return warnings;
}

}  // namespace

Verdict::Sharpness measure_sharpness(const FrameRange& frame) {
  std::array<std::int64_t, 256> counts{};
  for (std::size_t i = 0; i < frame.is_drawn.size(); ++i) {
    counts[range_width(frame.images.low.pixels()[i], frame.images.high.pixels()[i])] +=
        frame.is_drawn[i];
  }
  Verdict::Sharpness sharpness;
  std::int64_t total_width = 0;
  for (int width = 0; width < 256; ++width) {
    sharpness.drawn_pixels += counts[width];
    total_width += counts[width] * width;
    if (width > Verdict::kWideRange) sharpness.wide_pixels += counts[width];
  }
  if (sharpness.drawn_pixels == 0) return sharpness;
  sharpness.mean_width =
      static_cast<double>(total_width) / static_cast<double>(sharpness.drawn_pixels);
  for (std::int64_t below = counts[0]; 2 * below < sharpness.drawn_pixels;) {
    below += counts[++sharpness.median_width];
  }
  return sharpness;
}

std::vector<std::string> doubt_warnings(const Plan& plan, const FrameRange& frame,
                                        const Verdict::Sharpness& sharpness) {
  std::vector<std::string> warnings;
  for (std::size_t i = 0; i < plan.passes.size(); ++i) {
    for (const std::string& warning : pass_warnings(plan, plan.passes[i], frame.doubts[i])) {
      warnings.push_back(
          fmt::format("draw '{}': {}", draw_name(*plan.scene, plan.passes[i].draw), warning));
    }
  }
  if (const std::size_t count = warnings.size(); count > kMostDrawWarnings + 1) {
    warnings.resize(kMostDrawWarnings);
    warnings.push_back(fmt::format("and {} more warnings about draws", count - kMostDrawWarnings));
  }
  if (sharpness.drawn_pixels == 0) {
    warnings.emplace_back("nothing is drawn, so this scene tests only the clear colour");
    return warnings;
  }
  const double wide_share =
      static_cast<double>(sharpness.wide_pixels) / static_cast<double>(sharpness.drawn_pixels);
  if (wide_share > kWarnedWideShare) {
    warnings.push_back(fmt::format(
        "the range is wider than {} levels at {:.0f}% of the drawn pixels, so a wrong picture may "
        "pass; larger triangles, smoother textures and fewer layers make a sharper test",
        Verdict::kWideRange, 100 * wide_share));
  }
  return warnings;
}

}  // namespace plumbline::detail::oracle
