#include <fmt/core.h>

#include <plumbline/error.hpp>
#include <plumbline/shader.hpp>

#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/names.hpp"
#include "rasterizer/shader/bindings.hpp"
#include "rasterizer/shader/recorder.hpp"
#include "rasterizer/shader/shader_code.hpp"

namespace plumbline {

void Shader::record(const ShaderInfo& info, std::vector<VaryingInfo> varyings,
                    std::size_t numbers_in_struct, detail::Stages<detail::Real> plain,
                    const detail::Stages<detail::Symbol>& symbolic) {
  const detail::StandardFloats standard_floats;
  detail::ShaderCode code{.info = info, .varyings = std::move(varyings)};
  code.attributes = detail::standard_attributes();
  code.textures = {{.name = std::string(kMainTexture.name), .is_main = true}};
  code.plain = std::move(plain);
  int count = 0;
  for (const VaryingInfo& varying : code.varyings) count += varying.size;
  try {
    if (static_cast<std::size_t>(count) != numbers_in_struct) {
      throw Error(fmt::format("its varyings hold {} numbers, but their fields() names {}",
                              numbers_in_struct, count));
    }
    record_stages(symbolic, count, code);
  } catch (const Error& error) {
    throw Error(fmt::format("shader '{}': {}", info.name, error.what()));
  }
  *this = detail::ShaderCode::finish(std::move(code));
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
