// The names by which people pick a step: "fade", "nfadeout#2", "upLocal.y", "out.color", "in.uv".
#pragma once

#include <optional>
#include <plumbline/trace.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace plumbline::detail {

enum class StepPart { Input, Step, Output };

struct StepChoice {
  StepPart part = StepPart::Step;
  std::string name;
  int number = 0;  ///< which of the steps of that name, from 1; 0 for the last
  std::size_t first_component = 0;
  std::size_t size = 0;
  std::string label;  ///< in full: "nfadeout#3"

  /// "upLocal.y" for each component.
  std::vector<std::string> component_labels() const;
  /// Null if the trace lacks the step, or some of its components.
  const Step* step_in(const ShaderTrace& trace) const;
};

/// What can be chosen.
struct StepNames {
  struct Entry {
    StepPart part;
    std::string name;
    std::size_t size;
  };

  std::vector<Entry> entries{};  ///< a name is here as often as it comes
  bool varies = false;           ///< a step may come any number of times in a run

  static StepNames of(const ShaderTrace& trace);
  void add(StepPart part, const std::string& name, std::size_t size) {
    entries.push_back({part, name, size});
  }
};

/// Each step's name, with "#2" and so on where it comes more than once.
std::vector<std::string> step_labels(std::span<const Step> steps);

/// The last step of the output's name, if that holds the same bits: a listing need not show both.
const Step* step_behind(const ShaderTrace& trace, const Step& output);

/// Ignores letter case if nothing else matches.
std::optional<StepChoice> find_step(const StepNames& names, std::string_view name);

/// A message that lists the steps of each of `stages`.
std::string unknown_step(std::span<const StepNames> stages, std::string_view name);

/// Throws `Error`, with the valid names, if there is no such step.
StepChoice choose_step(const StepNames& names, std::string_view name);

}  // namespace plumbline::detail
