// The parts of a manifest that name no file.
#pragma once

#include <plumbline/scene.hpp>
#include <vector>

#include "files/json.hpp"
#include "rasterizer/shader/bindings.hpp"

namespace plumbline::detail::ports {

/// Floats one after another, as in a vertex: each field's name, length and offset in bytes.
Json record_layout(const std::vector<VaryingInfo>& fields);
Json vertex_layout();
Json varyings_json(const Shader& shader);

Json target_json(const Target& target);
Json camera_json(const Camera& camera);
/// What the scene's convention decides about drawing.
Json rules_json(const Scene& scene);

Json state_json(const Scene& scene, const Draw& draw, int version);
Json sampler_json(const ResolvedSampler& sampler);
Json uniforms_json(const Scene& scene, const Draw& draw);
/// All but the buffers.
Json params_json(const Draw& draw);

}  // namespace plumbline::detail::ports
