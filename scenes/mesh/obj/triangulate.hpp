#pragma once

#include <glm/vec3.hpp>
#include <plumbline/scene.hpp>
#include <span>

namespace plumbline::detail {

/// Adds two triangles fewer than the polygon has corners, which index `mesh.positions`, and keeps
/// its winding. A convex polygon becomes a fan from its first corner. A concave one may touch
/// itself, as where a cut leads to a hole. Throws `Error`, with the cause alone, if that would take
/// too long.
void add_polygon(Mesh& mesh, std::span<const unsigned> corners);

}  // namespace plumbline::detail
