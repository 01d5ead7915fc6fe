#include <glm/geometric.hpp>

#include "scenes/mesh/shapes.hpp"
#include "tests/scenes/helpers.hpp"

namespace plumbline::test {
namespace {

/// Lines 1 to 10. What follows goes into the mesh.
const std::string kTwoPoints =
    kDraw + "[draw.mesh]\npositions = [[0, 0, 0], [1, 0, 0]]\npoints = true\n";

Mesh inline_mesh_from(const std::string& text) { return *scene_from(text).draws.at(0).mesh; }

/// Above 0 if the triangle runs counter-clockwise seen from +z in a right-handed world.
float turn_about_z(const Mesh& mesh, const glm::uvec3& t) {
  return glm::cross(mesh.positions[t.y] - mesh.positions[t.x],
                    mesh.positions[t.z] - mesh.positions[t.x])
      .z;
}

}  // namespace

TEST_CASE("an inline mesh may be points, with tangents and uv of up to four numbers") {
  const Mesh mesh = inline_mesh_from(kTwoPoints +
                                     "tangents = [[1, 0, 0, -1], [0, 1, 0]]\n"
                                     "uv = [[1,2,3],[4,5,6]]\nuv1 = [[7, 8], [9, 10]]");
  CHECK(mesh.points);
  CHECK(mesh.triangles.empty());
  CHECK(mesh.tangents == Vec4s{{1, 0, 0, -1}, {0, 1, 0, 1}});
  CHECK(mesh.uv == Vec2s{{1, 2}, {4, 5}});
  CHECK(mesh.uv1 == Vec2s{{7, 8}, {9, 10}});
  CHECK(mesh.attributes == NamedAttributes{{"TEXCOORD0", {3, {1, 2, 3, 4, 5, 6}}}});
}

TEST_CASE("an inline mesh's named attributes are bare numbers or rows") {
  const Mesh mesh =
      inline_mesh_from(kTwoPoints + "attributes = { uv = [[0,1],[2,3]], color = [8, 16] }");
  CHECK(mesh.attributes == NamedAttributes{{"uv", {2, {0, 1, 2, 3}}}, {"color", {1, {8, 16}}}});
}

TEST_CASE("a mesh may be no more than a count of vertices") {
  const Mesh mesh = inline_mesh_from(kDraw + "mesh.vertices = 6");
  CHECK(mesh.positions == Vec3s(6, glm::vec3(0)));
  CHECK(mesh.triangles == Triangles{{0, 1, 2}, {3, 4, 5}});
  CHECK(inline_mesh_from(kDraw + "mesh = { vertices = 5, points = true }").positions.size() == 5);
  CHECK_THAT(scene_error(kDraw + "mesh.vertices = 5"), Contains("do not make whole triangles"));
}

TEST_CASE("a bad attribute of an inline mesh names the line and the cause") {
  const auto [line, cause] = GENERATE(table<std::string, std::string>({
      {"attributes.size = [1, 2, 3]", "attributes.size: has 3 rows, but positions has 2"},
      {"attributes.size = [1, [2, 3]]", "size.1: expected a number"},
      {"attributes.size = [[1, 2], [3]]", "size.1: expected a list of 2 numbers"},
      {"attributes.size = [[1, 2, 3, 4, 5], [1]]", "expected a list of 1 to 4 numbers"},
      {"tangents = [[1, 0, 0, 1]]", "has 1 rows, but positions has 2"},
      {"uv = [[0,5, 1], [0, 1]]", "decimal comma"},
      {"uv = [[0, 1], [0,5, 1]]", "decimal comma"},
      {"uv = [[0, 0], [0, 0]]\nattributes.texcoord0 = [1, 2]",
       "is given again as attributes.texcoord0"},
  }));
  CHECK_THAT(scene_error(kTwoPoints + line), StartsWith("s.toml:11:") && Contains(cause));
  CHECK_THAT(scene_error(kTwoPoints + "triangles = []"), Contains("cannot also have 'triangles'"));
}

TEST_CASE("under OpenGL the quad faces +z and a card -z, counter-clockwise and with v upwards") {
  const Mesh quad = detail::quad_mesh(Convention::OpenGl);
  Mesh card;
  detail::add_card(card, {0, 0, 0}, {1, 1}, Convention::OpenGl);
  CHECK(quad.normals == Vec3s(4, {0, 0, 1}));
  for (int i = 0; i < 2; ++i) {
    CHECK(turn_about_z(quad, quad.triangles.at(i)) > 0);
    CHECK(turn_about_z(card, card.triangles.at(i)) < 0);
  }
  for (int i = 0; i < 4; ++i) {
    CHECK(quad.uv[i] == glm::vec2(quad.positions[i]) + 0.5F);
    CHECK(card.uv[i] == glm::vec2(-card.positions[i].x, card.positions[i].y) + 0.5F);
  }
}

TEST_CASE("the quad's bitangent points up in every convention") {
  const Mesh quad =
      detail::quad_mesh(GENERATE(Convention::Unity, Convention::Xna, Convention::OpenGl));
  const glm::vec4 tangent = quad.tangents.at(3);
  CHECK(glm::cross(quad.normals[3], glm::vec3(tangent)) * tangent.w == glm::vec3(0, 1, 0));
}

}  // namespace plumbline::test
