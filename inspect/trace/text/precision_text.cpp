#include <fmt/format.h>

#include <cmath>

#include "inspect/text_table.hpp"
#include "inspect/trace/text/trace_text.hpp"

namespace plumbline::detail {
namespace {

std::string error_text(const Approximation& step) {
  if (step.error == 0) return "0";
  if (!std::isfinite(step.error)) return "all";
  return step.error < 0.001 || step.error > 99 ? fmt::format("{:.0e}", step.error)
                                               : fmt::format("{:.1f}%", 100 * step.error);
}

std::string step_remark(const StepPrecision& step) {
  std::vector<std::string> remarks;
  if (step.in_float.collapsed) {
    remarks.emplace_back(step.in_half.collapsed ? "both collapse" : "float collapses");
  } else if (step.in_half.collapsed) {
    remarks.emplace_back("half collapses");
  }
  if (step.half_jump > 0) {
    remarks.push_back("jumps by up to " + short_number(step.half_jump, 3));
  }
  return remarks.empty() ? "" : fmt::format("<- {}", fmt::join(remarks, ", "));
}

void add_step_rows(TextTable& table, const StepPrecision& step) {
  const std::size_t size = step.in_double.size();
  for (std::size_t i = 0; i < size; ++i) {
    const auto once = [&](const std::string& text) { return i == 0 ? text : ""; };
    table.row({once("  " + step.label),
               component_name(step.label, i, size).substr(step.label.size()),
               short_number(step.in_double[i], 10),
               short_number(step.in_float.value[i], step.is_whole ? 10 : 8),
               once(error_text(step.in_float)),
               short_number(step.in_half.value[i], step.is_whole ? 10 : 5),
               once(error_text(step.in_half)), once(step_remark(step))});
  }
}

void add_branch_row(TextTable& table, const Branch& branch, const BranchPrecision& way) {
  const bool differs = way.in_float != way.in_double || way.in_half != way.in_double;
  table.row({branch.discards ? "  ? discard" : "  ? branch", "", fmt::to_string(way.in_double),
             fmt::to_string(way.in_float), "", fmt::to_string(way.in_half), "",
             differs ? "<- goes the other way: " + branch.formula : ""});
}

std::string collapse_text(std::string_view format, const std::optional<Collapse>& first) {
  if (!first) return fmt::format("{} holds: every step keeps half of its bits or more\n", format);
  return fmt::format("{} collapses first in {}, at {}:\n  {} gives {}, where double has {}\n",
                     format, first->step, first->formula, first->numbers,
                     short_number(first->result), short_number(first->exact));
}

std::string time_text(const TimeResolution& time) {
  if (!std::isfinite(time.half_tick)) {
    return fmt::format("half cannot hold a time of {} s at all: its largest number is 65504\n",
                       time.time);
  }
  std::string text =
      fmt::format("at {} s, time moves in ticks of {} s in half, and {} s in float\n", time.time,
                  short_number(time.half_tick), short_number(time.float_tick, 2));
  if (!time.jerky()) return text;
  return text + fmt::format(
                    "  so half is jerky: at 60 Hz it stands still for {} frames, and then each "
                    "step jumps as marked\n",
                    short_number(time.half_tick * 60, 3));
}

}  // namespace

std::string precision_text(const ShaderTrace& trace, const PrecisionReport& report) {
  TextTable table("llrrrrrl");
  table.line("");
  table.row({"  step", "", "double", "float", "error", "half", "error"});
  std::size_t branch = 0;
  for (std::size_t i = 0; i < report.steps.size(); ++i) {
    for (; branch < trace.branches.size() && trace.branches[branch].steps_before == i; ++branch) {
      add_branch_row(table, trace.branches[branch], report.branches[branch]);
    }
    const std::size_t steps = trace.steps.size();
    if (i < steps || step_behind(trace, trace.outputs[i - steps]) == nullptr)
      add_step_rows(table, report.steps[i]);
  }
  if (report.follows_source) {
    table.line("  half is used only where the source declares half, fixed, mediump or lowp");
  }
  return table.text() + "\n" + collapse_text("float", report.float_collapse) +
         collapse_text("half", report.half_collapse) + (report.time ? time_text(*report.time) : "");
}

}  // namespace plumbline::detail
