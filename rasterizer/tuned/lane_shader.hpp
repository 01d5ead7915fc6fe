// A shader's two stages, fitted to each other and to a draw's uniform branches.
#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "rasterizer/shader/shader_code.hpp"
#include "rasterizer/tuned/lane_program.hpp"

namespace plumbline::detail {

/// One number of `ShaderCode::attributes`.
struct AttributeComponent {
  int attribute;
  int component;
};

struct LaneShader {
  std::vector<AttributeComponent> vertex_inputs;  ///< for each of `vertex.inputs`
  /// Outputs the clip position, then only the varyings that `fragment` loads, in its order.
  LaneProgram vertex;
  /// Outputs red, green, blue and alpha; or eight numbers, whose products in pairs those are.
  LaneProgram fragment;
  VaryingModes modes;  ///< of the varyings that are left
  /// Which of those `PointU` and `PointV` are, or -1. The vertex program gives them as 0.
  std::array<int, 2> sprite_varyings{-1, -1};
};

/// A shader's forms, one for each way that draws have taken its uniform branches. Thread-safe.
class LaneShaders {
 public:
  /// The code must have both stages.
  explicit LaneShaders(const ShaderCode& code);

  /// It lives as long as this does. `slots` are the draw's `uniform_values`.
  const LaneShader& for_draw(std::span<const float> slots) const;

 private:
  /// A condition that is the same for a whole draw, and selects between values that are not.
  struct Switch {
    bool is_of_fragment;
    NodeId node;
    std::uint32_t value;  ///< an index into `switch_nodes_`
  };
  /// A bit for each of `switches_`; or none, for the form that decides them as it runs.
  using Choices = std::optional<std::uint64_t>;

  void find_switches(const Program& program);
  LaneShader make(Choices choices) const;

  Program vertex_;
  Program fragment_;
  std::vector<AttributeComponent> inputs_;
  VaryingModes modes_;
  std::uint32_t varying_count_;
  std::vector<Switch> switches_;
  UniformNodes switch_nodes_;
  std::optional<LaneShader> only_form_;  ///< if there are no switches
  mutable std::mutex mutex_;
  mutable std::map<Choices, LaneShader> forms_;
};

}  // namespace plumbline::detail
