#include "gpu/inputs.hpp"

#include <set>

#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/validate.hpp"

namespace plumbline::detail::ports {

std::vector<NamedUniform> parameter_uniforms(const Shader& shader) {
  std::vector<NamedUniform> uniforms;
  for (const ParameterInfo& parameter : shader.parameters()) {
    uniforms.push_back({parameter.name, slot::kParameters + 4 * static_cast<int>(uniforms.size()),
                        static_cast<int>(parameter.default_value.size())});
  }
  return uniforms;
}

std::vector<NamedUniform> port_uniform_names(const Shader& shader) {
  std::vector<NamedUniform> uniforms = parameter_uniforms(shader);
  const int after_parameters = slot::kParameters + 4 * static_cast<int>(uniforms.size());
  for (const NamedUniform& uniform : kSceneUniforms) {
    uniforms.push_back(uniform);
    if (!uniform.unity_name.empty()) {
      uniforms.push_back({uniform.unity_name, uniform.slot, uniform.floats});
    }
  }
  uniforms.push_back({"_Time", after_parameters, 4});
  return uniforms;
}

std::vector<float> port_uniforms(const Scene& scene, const Draw& draw) {
  const StandardFloats standard_floats;
  std::vector<float> values = uniform_values(scene, draw);
  values.insert(values.end(), {scene.time / 20, scene.time, scene.time * 2, scene.time * 3});
  return values;
}

void validate_for_gpu(const Scene& scene) {
  validate(scene);
  std::set<const Mesh*> seen;
  for (std::size_t i = 0; i < scene.draws.size(); ++i) {
    const Mesh& mesh = *scene.draws[i].mesh;
    if (seen.insert(&mesh).second) validate_indices(scene, i, mesh.triangles);
  }
}

}  // namespace plumbline::detail::ports
