#include "verdict/range/plan.hpp"

#include <fmt/core.h>

#include <plumbline/error.hpp>

#include "rasterizer/frame_inputs.hpp"
#include "rasterizer/geometry/assembly.hpp"
#include "rasterizer/validate.hpp"
#include "verdict/interval/patterns.hpp"

namespace plumbline::detail::oracle {

Plan Plan::of(const Scene& scene, const Precision& precision) {
  validate(scene);
  Plan plan = {&scene, &precision, scene.image};
  for (std::size_t i = 0; i < scene.draws.size(); ++i) {
    const Draw& draw = scene.draws[i];
    validate_indices(scene, i, draw.mesh->triangles);
    const std::size_t count = primitive_count(*draw.mesh) * draw.instances;
    if (count > UINT32_MAX) {
      throw Error(fmt::format("draw '{}': verify follows at most {} triangles or points, not {}",
                              draw_name(scene, i), UINT32_MAX, count));
    }
    plan.mirrors_depth_samples =
        plan.mirrors_depth_samples ||
        (scene.image.samples > 1 &&
         (scene.convention == Convention::OpenGl || reads_drawn_textures(draw) ||
          !is_basic_functor(ShaderCode::of(draw.shader).fragment)));
    plan.passes.push_back({.draw = i,
                           .end = count,
                           .state = draw.state,
                           .texture_space = scene.image.color_space,
                           .mip_space = scene.image.color_space});
  }
  return plan;
}

}  // namespace plumbline::detail::oracle
