#pragma once

#include <plumbline/shader.hpp>
#include <vector>

#include "rasterizer/shader/program.hpp"
#include "rasterizer/tuned/lane_program.hpp"

namespace plumbline::detail {

/// What a `Shader` holds.
struct ShaderCode {
  static const ShaderCode& of(const Shader& shader) { return *shader.code_; }

  ShaderInfo info;
  std::vector<ParameterInfo> parameters;
  std::vector<VaryingInfo> varyings;
  int varying_count = 0;  ///< numbers, not members
  bool reads_uv1 = false;

  Stages<Real> plain;
  Program vertex;    ///< its inputs are the `kVertexInputs` numbers of a vertex
  Program fragment;  ///< its inputs are the varyings' numbers
  LaneShader lanes;
};

}  // namespace plumbline::detail
