// A billboard's centre and axes, from where its vertices end up and from nothing that its shader
// is called. A card is a set of triangles that are joined by shared vertices.
#pragma once

#include <cstdint>
#include <functional>
#include <glm/vec3.hpp>
#include <optional>
#include <plumbline/scene.hpp>
#include <span>
#include <vector>

namespace plumbline::detail {

/// In the world. `right` and `up` reach from the centre to the card's edge.
struct CardAxes {
  glm::dvec3 center{};  ///< the mean of its vertices
  glm::dvec3 right{};   ///< the way in which u grows
  glm::dvec3 up{};      ///< towards the texture's top
  glm::dvec3 front{};   ///< out of the side that the draw takes for the front
};

class Cards {
 public:
  /// A larger surface is no billboard, and has no axes.
  static constexpr std::size_t kMostTriangles = 2048;

  /// The mesh's indices must be valid, and it must outlive this.
  explicit Cards(const Mesh& mesh);

  /// A card goes by its lowest vertex.
  std::uint32_t card_of(std::size_t vertex) const { return card_of_[vertex]; }
  std::span<const std::uint32_t> triangles_of(std::uint32_t card) const;

  /// `right` and `up` are the least-squares slopes of the world position over the mesh's uv, or
  /// over its x and y where uv does not span the card. None if a position is not finite.
  std::optional<CardAxes> axes(std::uint32_t card, Convention convention,
                               const std::function<glm::dvec3(std::size_t)>& world_of,
                               bool front_is_clockwise = true) const;

 private:
  const Mesh& mesh_;
  std::vector<std::uint32_t> card_of_;
  std::vector<std::uint32_t> triangles_by_card_;
};

}  // namespace plumbline::detail
