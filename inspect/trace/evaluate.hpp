// Runs a recorded functor on one vertex or fragment, and keeps every value on the way.
#pragma once

#include <glm/vec4.hpp>
#include <span>
#include <vector>

#include "rasterizer/shader/program.hpp"

namespace plumbline::detail {

/// What a program reads. Every precision starts from these floats.
struct ProgramInputs {
  std::span<const float> inputs;
  std::span<const float> uniforms;
  std::span<const glm::vec4> lookups{};  ///< what each texture lookup returned
};

// Each gives the value of every node.
std::vector<float> evaluate_in_float(const Program& program, const ProgramInputs& given);
std::vector<double> evaluate_in_double(const Program& program, const ProgramInputs& given);
/// Rounds every input, constant and result to half.
std::vector<float> evaluate_in_half(const Program& program, const ProgramInputs& given);

/// The nearest IEEE 754 binary16 number, ties to even, with denormals and infinities.
float round_to_half(float value);

/// The distance from a finite `value` to the next half away from zero.
float half_spacing(float value);

}  // namespace plumbline::detail
