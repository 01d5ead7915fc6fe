// A step's value at each fragment.
#pragma once

#include <optional>
#include <string_view>

#include "inspect/trace/pixel_tracer.hpp"

namespace plumbline::detail {

/// Where a shader has a step.
struct ViewedStep {
  Stage stage;
  StepChoice choice;

  /// "vertex:" or "fragment:" before the name chooses the stage.
  static std::optional<ViewedStep> find(const Scene& scene, const Draw& draw,
                                        std::string_view name);
};

/// With the steps of every draw.
[[noreturn]] void fail_on_unknown_view(const Scene& scene, std::string_view name);

/// Reads the step for one draw. The scene and the step must outlive it.
class StepReader {
 public:
  StepReader(const Scene& scene, std::size_t draw, const ViewedStep& step);

  std::size_t draw() const { return index_; }
  /// None where the step did not run, at the fragment or at one of its vertices.
  std::optional<glm::vec3> value(const FragmentEvent& event);

 private:
  std::size_t index_;
  const Draw& draw_;
  const StepChoice& choice_;
  StageTracer tracer_;
  std::vector<InputSource> sources_;
  std::optional<std::array<std::size_t, 2>> triangle_;  ///< and its instance
  std::array<std::optional<glm::vec4>, 3> corners_{};
};

}  // namespace plumbline::detail
