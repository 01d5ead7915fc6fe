#include "verdict/sharpness.hpp"

#include <fmt/core.h>

#include "rasterizer/validate.hpp"
#include "verdict/interval/patterns.hpp"

namespace plumbline::detail::oracle {
namespace {

// These decide what is worth a warning, and never what passes.
constexpr double kWarnedWideShare = 0.25;
constexpr double kWarnedTieShare = 0.1;
constexpr double kWarnedLostShare = 0.1;
constexpr std::size_t kMostDrawWarnings = 10;

/// " in step 'noise' (billboard/shadowgun.cpp:40)", from a functor's first mark after the node.
std::string place_of(const Program& program, NodeId node) {
  const Node& made = program.nodes[node];
  const bool is_of_loop = made.op >= Op::LoopBegin;
  if (is_of_loop || !program.places.empty()) {
    const SourcePlace& place = is_of_loop ? program.loops[made.index].place : program.places[node];
    return fmt::format(" at {}:{}", place.file, place.line);
  }
  for (const Mark& mark : program.marks) {
    if (mark.recorded_before <= node) continue;
    const std::string line = fmt::format("{}:{}", mark.place.file, mark.place.line);
    return mark.kind == Mark::Kind::Step ? fmt::format(" in step '{}' ({})", mark.name, line)
                                         : " at " + line;
  }
  return "";
}

std::string_view step_name(const Program& program, NodeId node) {
  const Node& made = program.nodes[node];
  if ((made.op >= Op::Less && made.op <= Op::Select) ||
      (made.op >= Op::IntLess && made.op <= Op::IntEqual)) {
    return "a branch";
  }
  if (made.op >= Op::LoopBegin) return "the loop";
  if (made.op == Op::ToInt || made.op == Op::ToUint) return "the conversion to a whole number";
  if (made.op == Op::Narrow) return "the declared precision";
  return Patterns(program, true, false).is_fraction(node) ? "frac" : name_of(made.op);
}

void add_lost_warning(const Program& program, const LostRanges& ranges, std::string_view what,
                      std::vector<std::string>& warnings) {
  std::int64_t all = 0;
  std::int64_t named = 0;
  std::pair<std::int64_t, NodeId> likeliest = {0, 0};
  for (const auto& [node, weight] : ranges.blame) {
    all += weight;
    if (node == RunDoubts::kNone) continue;
    named += weight;
    if (weight > likeliest.first) likeliest = {weight, node};
  }
  if (named == 0) return;
  const double share = static_cast<double>(ranges.lost) / static_cast<double>(ranges.runs);
  if (share * static_cast<double>(named) <= kWarnedLostShare * static_cast<double>(all)) return;
  const NodeId node = likeliest.second;
  warnings.push_back(fmt::format(
      "no useful range exists for {:.0f}% of its {}: it is lost in {}{}, where errors that the "
      "profile permits change the result widely, so a wrong picture may pass",
      100 * share, what, step_name(program, node), place_of(program, node)));
}

void add_stage_warnings(const Program& program, const RunDoubts& doubts,
                        const Arithmetic& arithmetic, const std::string& where,
                        std::vector<std::string>& warnings) {
  if (doubts.fork != RunDoubts::kNone) {
    warnings.push_back(fmt::format("{}{} may go either way {}, so both outcomes pass",
                                   step_name(program, doubts.fork), place_of(program, doubts.fork),
                                   where));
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
  add_lost_warning(code.vertex, doubts.vertices, "vertices", warnings);
  add_lost_warning(code.fragment, doubts.fragments, "fragments", warnings);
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

std::vector<std::string> draw_warnings(const Plan& plan, const FrameRange& frame) {
  std::vector<std::string> warnings;
  for (std::size_t i = 0; i < plan.passes.size(); ++i) {
    for (const std::string& warning : pass_warnings(plan, plan.passes[i], frame.doubts[i])) {
      warnings.push_back(
          fmt::format("draw '{}': {}", draw_name(*plan.scene, plan.passes[i].draw), warning));
    }
  }
  warnings.insert(warnings.end(), frame.warnings.begin(), frame.warnings.end());
  return warnings;
}

std::vector<std::string> doubt_warnings(const Plan& plan, const FrameRange& frame,
                                        const Verdict::Sharpness& sharpness) {
  std::vector<std::string> warnings = draw_warnings(plan, frame);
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
