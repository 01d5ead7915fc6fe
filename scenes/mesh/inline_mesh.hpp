// A draw's `mesh`, where that is a table.
#pragma once

#include <plumbline/scene.hpp>

#include "scenes/toml/field.hpp"

namespace plumbline::detail {

Mesh read_inline_mesh(const Field& table, Convention convention);

/// How many billboards this mesh would make if it is a grid, without making them; else 0.
double billboards_in_grid(const Field& mesh);

}  // namespace plumbline::detail
