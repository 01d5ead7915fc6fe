#include "scenes/mesh/mesh_options.hpp"

namespace plumbline::detail {

MeshOptions read_mesh_options(const Field& draw, Convention convention, bool mesh_is_file) {
  for (const std::string_view key : {"color_set", "color_max", "texture_transform"}) {
    if (draw[key] && !mesh_is_file) draw[key].fail("is only for a mesh that is read from a file");
  }
  MeshOptions options;
  if (!draw["raw_mesh"] || !draw["raw_mesh"].boolean()) options.convention = convention;
  if (const Field set = draw["color_set"]) {
    options.color_set = static_cast<int>(set.integer(0, kMaxAttributeSets - 1));
  }
  if (const Field most = draw["color_max"]) {
    options.color_max = static_cast<float>(most.finite());
    if (*options.color_max <= 0) most.fail("must be above 0; for colours in bytes it is 255");
  }
  if (const Field transform = draw["texture_transform"]) {
    options.texture_transform = transform.boolean();
  }
  return options;
}

}  // namespace plumbline::detail
