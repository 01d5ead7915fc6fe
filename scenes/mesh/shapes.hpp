// The meshes that a scene file asks for in a word or a row. docs/scene-format.md gives each vertex.
#pragma once

#include <cstddef>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <plumbline/scene.hpp>

namespace plumbline::detail {

Mesh quad_mesh(Convention convention);

/// Room for this many billboards, and nothing else.
Mesh reserve_billboards(std::size_t count);
void add_billboard(Mesh& mesh, const glm::vec3& center, const glm::vec2& size);

/// In doubles, so that its corners equal those of the same card typed out.
void add_card(Mesh& mesh, const glm::dvec3& center, const glm::dvec2& size, Convention convention);

}  // namespace plumbline::detail
