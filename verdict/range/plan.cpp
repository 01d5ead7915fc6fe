#include "verdict/range/plan.hpp"

#include "rasterizer/validate.hpp"

namespace plumbline::detail::oracle {

Plan Plan::of(const Scene& scene, Profile profile) {
  validate(scene);
  Plan plan = {&scene, &precision_of(profile), scene.image};
  for (std::size_t i = 0; i < scene.draws.size(); ++i) {
    const Draw& draw = scene.draws[i];
    validate_indices(scene, i, draw.mesh->triangles);
    plan.passes.push_back({.draw = i,
                           .end = draw.mesh->triangles.size(),
                           .state = draw.state,
                           .texture_space = scene.image.color_space,
                           .mip_space = scene.image.color_space});
  }
  return plan;
}

}  // namespace plumbline::detail::oracle
