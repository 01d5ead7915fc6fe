#include <fmt/core.h>

#include <plumbline/error.hpp>
#include <plumbline/shader.hpp>

#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/names.hpp"
#include "rasterizer/shader/recorder.hpp"
#include "rasterizer/shader/shader_code.hpp"
#include "rasterizer/shader/vertex_inputs.hpp"

namespace plumbline {

void Shader::record(const ShaderInfo& info, std::vector<VaryingInfo> varyings,
                    std::size_t numbers_in_struct, detail::Stages<detail::Real> plain,
                    const detail::Stages<detail::Symbol>& symbolic) {
  const detail::StandardFloats standard_floats;
  auto code = std::make_shared<detail::ShaderCode>();
  code->info = info;
  code->varyings = std::move(varyings);
  code->plain = std::move(plain);
  int& count = code->varying_count;
  for (const VaryingInfo& varying : code->varyings) count += varying.size;
  try {
    if (static_cast<std::size_t>(count) != numbers_in_struct) {
      throw Error(fmt::format("its varyings hold {} numbers, but their fields() names {}",
                              numbers_in_struct, count));
    }
    if (count > detail::kMaxVaryings) {
      throw Error(
          fmt::format("its varyings hold {} numbers; the most is {}", count, detail::kMaxVaryings));
    }
    code->vertex = record_vertex_stage(symbolic, count, code->parameters);
    code->fragment = record_fragment_stage(symbolic, count, code->parameters);
  } catch (const Error& error) {
    throw Error(fmt::format("shader '{}': {}", code->info.name, error.what()));
  }
  const std::vector<bool> live = live_nodes(code->vertex);  // its first nodes are the inputs
  code->reads_uv1 = live[detail::kFirstUv1Input] || live[detail::kFirstUv1Input + 1];
  code->lanes = make_lane_shader(code->vertex, code->fragment);
  code_ = std::move(code);
}

const ShaderInfo& Shader::info() const { return code_->info; }
const std::vector<ParameterInfo>& Shader::parameters() const { return code_->parameters; }
const std::vector<VaryingInfo>& Shader::varyings() const { return code_->varyings; }

void Catalog::add(Shader shader) {
  for (const Shader& other : shaders_) {
    if (detail::equal_ignoring_case(other.info().name, shader.info().name)) {
      throw Error(fmt::format("the catalog already has a shader '{}'", other.info().name));
    }
  }
  shaders_.push_back(std::move(shader));
}

const Shader& Catalog::at(std::string_view name) const {
  std::vector<std::string_view> names;
  for (const Shader& shader : shaders_) {
    if (detail::equal_ignoring_case(shader.info().name, name)) return shader;
    names.emplace_back(shader.info().name);
  }
  throw Error(detail::unknown_name("shader", name, names));
}

}  // namespace plumbline
