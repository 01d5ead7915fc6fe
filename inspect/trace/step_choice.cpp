#include "inspect/trace/step_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <map>
#include <plumbline/error.hpp>
#include <set>

#include "files/text.hpp"
#include "inspect/trace/text/expression.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail {
namespace {

using SameName = bool (*)(std::string_view, std::string_view);

std::string prefixed_name(StepPart part, std::string_view name) {
  return fmt::format("{}{}", word_list("in.", "", "out.")[static_cast<std::size_t>(part)], name);
}

/// `number` counts the namesakes from 1, or is 0 for the last.
std::optional<StepChoice> find_entry(const StepNames& names, StepPart part, std::string_view name,
                                     std::size_t number, SameName same) {
  std::vector<const StepNames::Entry*> found;
  for (const StepNames::Entry& entry : names.entries) {
    if (entry.part == part && same(entry.name, name)) found.push_back(&entry);
  }
  if (found.empty() || (number > found.size() && !names.varies)) return std::nullopt;
  const StepNames::Entry& entry =
      number > 0 && number <= found.size() ? *found[number - 1] : *found.back();
  std::erase_if(found, [&](const StepNames::Entry* other) { return other->name != entry.name; });
  if (!names.varies)
    number = found.size() == 1 ? 0 : std::ranges::find(found, &entry) - found.begin() + 1;
  const std::string label =
      number > 0 ? fmt::format("{}#{}", entry.name, number) : prefixed_name(part, entry.name);
  return StepChoice{part, entry.name, static_cast<int>(number), 0, entry.size, label};
}

/// A bare name means the last step of that name, or else the output, or else the input.
std::optional<StepChoice> find_whole_step(const StepNames& names, std::string_view name,
                                          SameName same) {
  if (auto step = find_entry(names, StepPart::Step, name, 0, same)) return step;
  if (const std::size_t hash = name.rfind('#'); hash != std::string_view::npos) {
    const std::size_t number = parse_index(name.substr(hash + 1)).value_or(0);
    if (number > 0 && number <= std::numeric_limits<int>::max()) {
      return find_entry(names, StepPart::Step, name.substr(0, hash), number, same);
    }
  }
  for (const StepPart part : {StepPart::Output, StepPart::Input}) {
    const std::string prefix = prefixed_name(part, "");
    const bool has_prefix = same(name.substr(0, prefix.size()), prefix);
    if (auto end = find_entry(names, part, name.substr(has_prefix ? prefix.size() : 0), 0, same)) {
      return end;
    }
  }
  return std::nullopt;
}

std::optional<StepChoice> find_whole_step(const StepNames& names, std::string_view name) {
  const auto exact =
      find_whole_step(names, name, [](std::string_view a, std::string_view b) { return a == b; });
  return exact ? exact : find_whole_step(names, name, equal_ignoring_case);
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

const Step* StepChoice::step_in(const ShaderTrace& trace) const {
  const std::array lists{&trace.inputs, &trace.steps, &trace.outputs};
  const Step* found = nullptr;
  int count = 0;
  for (const Step& step : *lists[static_cast<std::size_t>(part)]) {
    if (step.name != name) continue;
    count = step.number > 0 ? step.number : count + 1;
    if (number == 0 || count == number) found = &step;
  }
  return found != nullptr && found->value.size() >= first_component + size ? found : nullptr;
}

StepNames StepNames::of(const ShaderTrace& trace) {
  StepNames names{.varies = !trace.scopes.empty()};
  for (const Step& step : trace.inputs) names.add(StepPart::Input, step.name, step.value.size());
  for (const Step& step : trace.steps) names.add(StepPart::Step, step.name, step.value.size());
  for (const Step& step : trace.outputs) names.add(StepPart::Output, step.name, step.value.size());
  return names;
}

std::vector<std::string> step_labels(std::span<const Step> steps) {
  std::map<std::string_view, int> totals;
  for (const Step& step : steps) ++totals[step.name];
  const bool are_numbered = std::ranges::any_of(steps, &Step::number);
  std::map<std::string_view, int> counts;
  std::vector<std::string> labels;
  for (const Step& step : steps) {
    const int number = are_numbered ? step.number : totals[step.name] > 1 ? ++counts[step.name] : 0;
    labels.push_back(number > 0 ? fmt::format("{}#{}", step.name, number) : step.name);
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

std::optional<StepChoice> find_step(const StepNames& names, std::string_view name) {
  if (auto whole = find_whole_step(names, name)) return whole;
  const auto parts = split_component(name);
  auto choice = parts ? find_whole_step(names, parts->first) : std::nullopt;
  if (!choice || parts->second >= choice->size) return std::nullopt;
  choice->first_component = parts->second;
  choice->size = 1;
  choice->label += name.substr(parts->first.size());
  return choice;
}

std::string unknown_step(std::span<const StepNames> stages, std::string_view name) {
  constexpr std::size_t kMostListed = 200;
  const auto parts = split_component(name);
  std::vector<std::string> valid;
  std::set<std::string> seen;
  for (const StepNames& names : stages) {
    if (const auto whole = parts ? find_whole_step(names, parts->first) : std::nullopt) {
      return fmt::format("there is no '{}': that step has only {}", name,
                         fmt::join(whole->component_labels(), ", "));
    }
    std::vector<Step> steps;
    for (const StepNames::Entry& entry : names.entries) {
      steps.push_back({prefixed_name(entry.part, entry.name)});
    }
    const std::vector<std::string> labels = step_labels(steps);
    for (std::size_t i = 0; i < steps.size(); ++i) {
      const std::string& label = names.varies ? steps[i].name : labels[i];
      if (seen.insert(label).second && valid.size() < kMostListed) valid.push_back(label);
    }
  }
  if (seen.size() > valid.size())
    valid.push_back(fmt::format("and {} more", seen.size() - valid.size()));
  return fmt::format("unknown step '{}'; the steps are {}", name, fmt::join(valid, ", "));
}

StepChoice choose_step(const StepNames& names, std::string_view name) {
  if (auto choice = find_step(names, name)) return *std::move(choice);
  throw Error(unknown_step({&names, 1}, name));
}

}  // namespace plumbline::detail

namespace plumbline {

std::vector<float> ShaderTrace::step(std::string_view name) const {
  const detail::StepChoice choice = detail::choose_step(detail::StepNames::of(*this), name);
  const Step* found = choice.step_in(*this);
  if (found == nullptr) {
    throw Error(fmt::format(
        "there is no '{}': that step came less often, or in a round that was left out", name));
  }
  const std::span chosen = std::span(found->value).subspan(choice.first_component, choice.size);
  return {chosen.begin(), chosen.end()};
}

}  // namespace plumbline
