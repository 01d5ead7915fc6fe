#pragma once

#include <glm/vec3.hpp>
#include <initializer_list>
#include <optional>
#include <plumbline/scene.hpp>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace plumbline::detail {

/// Of instances, and of vertices whose index is read: a float counts no further.
inline constexpr std::size_t kMaxCounted = std::size_t{1} << 24;
/// The triangles or points of all the instances of one draw.
inline constexpr std::size_t kMaxInstancedPrimitives = std::size_t{1} << 28;

/// Why something cannot be drawn. `key` is the field to blame, as a scene file names it within its
/// table ("up", "scale", "params._Bias"), so that a reader can give the line.
struct Problem {
  std::string key;
  std::string cause;
};

/// Each field is a key and its numbers.
std::optional<Problem> first_not_finite(
    std::initializer_list<std::pair<const char*, glm::vec3>> fields);

std::optional<Problem> find_problem(const Target& target);
std::optional<Problem> find_problem(const Camera& camera);
/// Does not read the triangles' indices, so that it takes constant time.
std::optional<Problem> find_problem(const Draw& draw);

/// Throws `Error` for the scene's first problem, or that of a scene that it reads. Does not read
/// indices.
void validate(const Scene& scene);

/// Throws `Error` if one of `triangles` names a vertex that the draw's mesh lacks.
void validate_indices(const Scene& scene, std::size_t draw, std::span<const glm::uvec3> triangles);

/// The draw's name, or its index if it has none.
std::string draw_name(const Scene& scene, std::size_t draw);

/// The index of the draw so named. Throws `Error`, with the valid names, if there is none.
std::size_t find_draw(const Scene& scene, std::string_view name);

}  // namespace plumbline::detail
