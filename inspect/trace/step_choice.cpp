#include "inspect/trace/step_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <plumbline/error.hpp>

#include "inspect/trace/expression.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail {
namespace {

struct ListedStep {
  const Step* step;
  std::string label;
  std::string numbered;  ///< with "#1" even if the name comes once
};

std::string numbered_name(std::span<const Step> steps, std::size_t index) {
  const auto same = [&](const Step& step) { return step.name == steps[index].name; };
  return fmt::format("{}#{}", steps[index].name,
                     std::ranges::count_if(steps.first(index + 1), same));
}

std::vector<ListedStep> list_steps(const ShaderTrace& trace) {
  std::vector<ListedStep> list;
  for (const Step& input : trace.inputs) list.push_back({&input, "in." + input.name});
  const std::vector<std::string> labels = step_labels(trace.steps);
  for (std::size_t i = 0; i < labels.size(); ++i) {
    list.push_back({&trace.steps[i], labels[i], numbered_name(trace.steps, i)});
  }
  for (const Step& output : trace.outputs) list.push_back({&output, "out." + output.name});
  return list;
}

/// A bare name means the last step of that name, or else the output, or else the input.
std::optional<StepChoice> find_whole_step(const ShaderTrace& trace, std::string_view name,
                                          bool (*same)(std::string_view, std::string_view)) {
  const std::vector<ListedStep> list = list_steps(trace);
  for (const std::string_view prefix : {"", "out.", "in."}) {
    const std::string wanted = fmt::format("{}{}", prefix, name);
    for (std::size_t i = list.size(); i-- > 0;) {
      const ListedStep& entry = list[i];
      const bool is_step = !entry.numbered.empty();
      if (same(entry.label, wanted) ||
          (is_step && (same(entry.numbered, wanted) || same(entry.step->name, wanted)))) {
        return StepChoice{i, 0, entry.step->value.size(), entry.label};
      }
    }
  }
  return std::nullopt;
}

std::optional<StepChoice> find_whole_step(const ShaderTrace& trace, std::string_view name) {
  const auto exact =
      find_whole_step(trace, name, [](std::string_view a, std::string_view b) { return a == b; });
  return exact ? exact : find_whole_step(trace, name, equal_ignoring_case);
}

/// Splits "upLocal.y" into "upLocal" and 1.
std::optional<std::pair<std::string_view, std::size_t>> split_component(std::string_view name) {
  if (name.size() < 3 || name[name.size() - 2] != '.') return std::nullopt;
  const std::size_t letter = std::string_view("xyzwrgba").find(name.back());
  if (letter == std::string_view::npos) return std::nullopt;
  return std::pair(name.substr(0, name.size() - 2), letter % 4);
}

}  // namespace

std::vector<std::string> StepChoice::component_labels() const {
  std::vector<std::string> labels;
  for (std::size_t i = 0; i < size; ++i) labels.push_back(component_name(label, i, size));
  return labels;
}

std::vector<std::string> step_labels(std::span<const Step> steps) {
  std::vector<std::string> labels;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const bool repeated = std::ranges::count(steps, steps[i].name, &Step::name) > 1;
    labels.push_back(repeated ? numbered_name(steps, i) : steps[i].name);
  }
  return labels;
}

const Step* step_behind(const ShaderTrace& trace, const Step& output) {
  const auto step =
      std::ranges::find(trace.steps.rbegin(), trace.steps.rend(), output.name, &Step::name);
  const auto bits = [](float number) { return std::bit_cast<std::uint32_t>(number); };
  const bool same =
      step != trace.steps.rend() && std::ranges::equal(step->value, output.value, {}, bits, bits);
  return same ? &*step : nullptr;
}

std::optional<StepChoice> find_step(const ShaderTrace& trace, std::string_view name) {
  if (auto whole = find_whole_step(trace, name)) return whole;
  const auto parts = split_component(name);
  const auto whole = parts ? find_whole_step(trace, parts->first) : std::nullopt;
  if (!whole || parts->second >= whole->size) return std::nullopt;
  return StepChoice{whole->index, parts->second, 1,
                    whole->label + std::string(name.substr(parts->first.size()))};
}

std::string unknown_step(std::span<const ShaderTrace> traces, std::string_view name) {
  const auto parts = split_component(name);
  std::vector<std::string> valid;
  for (const ShaderTrace& trace : traces) {
    if (const auto whole = parts ? find_whole_step(trace, parts->first) : std::nullopt) {
      return fmt::format("there is no '{}': that step has only {}", name,
                         fmt::join(whole->component_labels(), ", "));
    }
    for (ListedStep& entry : list_steps(trace)) {
      if (std::ranges::count(valid, entry.label) == 0) valid.push_back(std::move(entry.label));
    }
  }
  return fmt::format("unknown step '{}'; the steps are {}", name, fmt::join(valid, ", "));
}

StepChoice choose_step(const ShaderTrace& trace, std::string_view name) {
  if (auto choice = find_step(trace, name)) return *std::move(choice);
  throw Error(unknown_step({&trace, 1}, name));
}

}  // namespace plumbline::detail

namespace plumbline {

std::vector<float> ShaderTrace::step(std::string_view name) const {
  const detail::StepChoice choice = detail::choose_step(*this, name);
  const std::span value(detail::list_steps(*this)[choice.index].step->value);
  const std::span chosen = value.subspan(choice.first_component, choice.size);
  return {chosen.begin(), chosen.end()};
}

}  // namespace plumbline
