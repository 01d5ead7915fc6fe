// The names by which people pick a step: "fade", "nfadeout#2", "upLocal.y", "out.color", "in.uv".
#pragma once

#include <optional>
#include <plumbline/trace.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace plumbline::detail {

/// A functor's inputs, steps and outputs, in that order, make one list.
struct StepChoice {
  std::size_t index = 0;  ///< in that list
  std::size_t first_component = 0;
  std::size_t size = 0;
  std::string label;  ///< in full: "nfadeout#3"

  /// "upLocal.y" for each component.
  std::vector<std::string> component_labels() const;
};

/// Each step's name, with "#2" and so on where it comes more than once.
std::vector<std::string> step_labels(std::span<const Step> steps);

/// The last step of the output's name, if that holds the same bits: a listing need not show both.
const Step* step_behind(const ShaderTrace& trace, const Step& output);

/// Ignores letter case if nothing else matches.
std::optional<StepChoice> find_step(const ShaderTrace& trace, std::string_view name);

/// A message that lists the steps of each of `traces`.
std::string unknown_step(std::span<const ShaderTrace> traces, std::string_view name);

/// Throws `Error`, with the valid names, if there is no such step.
StepChoice choose_step(const ShaderTrace& trace, std::string_view name);

}  // namespace plumbline::detail
