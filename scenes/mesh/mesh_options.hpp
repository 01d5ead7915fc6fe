// The keys of a draw that say how its mesh file is read.
#pragma once

#include <plumbline/scene.hpp>

#include "scenes/mesh/mesh_file.hpp"
#include "scenes/toml/field.hpp"

namespace plumbline::detail {

/// Reads `raw_mesh`, `color_set`, `color_max` and `texture_transform`. The last three are an error
/// unless `mesh_is_file`.
MeshOptions read_mesh_options(const Field& draw, Convention convention, bool mesh_is_file);

}  // namespace plumbline::detail
