// The names of a stage's inputs, uniforms and outputs.
#pragma once

#include <plumbline/trace.hpp>
#include <span>
#include <string>
#include <vector>

#include "rasterizer/shader/shader_code.hpp"

namespace plumbline::detail {

enum class Stage { Vertex, Fragment };

/// A named run of a flat list of numbers, such as a vertex's normal or one parameter.
struct NumberRun {
  std::string name;
  int first;
  int size;
  bool is_whole = false;
  int remainder = -1;  ///< where its twin starts, if it has one (`kRemainderSuffix`)

  /// `indices` are in order.
  bool holds_any_of(std::span<const int> indices) const;
};

/// Sets the step's name and value from the run's numbers.
void read_field(const NumberRun& field, std::span<const float> numbers, Step& step);

bool is_from_file(const Shader& shader);
const Program& program_of(const Shader& shader, Stage stage);

/// The attributes. Or the varyings, and then those `FragmentValue`s that the stage reads, as if
/// they followed the varyings in one list.
std::vector<NumberRun> input_fields(const Shader& shader, Stage stage);

/// Runs of `output_nodes`.
std::vector<NumberRun> output_fields(const Shader& shader, Stage stage);
/// The program's outputs, then its point size or its depth.
std::vector<NodeId> output_nodes(const Program& program);

/// The built-in uniforms and then the shader's parameters, as runs of `uniform_values`.
std::vector<NumberRun> uniform_fields(const Shader& shader);

/// The slots of `uniform_values` on which the program's results depend, in order.
std::vector<int> uniforms_read(const Program& program);
bool reads_time(const Program& program);

}  // namespace plumbline::detail
