#include "scenes/mesh/inline_mesh.hpp"

#include <fmt/core.h>

#include <cmath>

#include "files/limits.hpp"
#include "scenes/mesh/attribute_table.hpp"
#include "scenes/mesh/shapes.hpp"

namespace plumbline::detail {
namespace {

constexpr std::string_view kListOfRows = "a list of rows";

template <int N>
glm::vec<N, float> read_vector(const Field& row) {
  const Field::Numbers numbers = row.numbers(N, N);
  glm::vec<N, float> vector;
  for (int i = 0; i < N; ++i) vector[i] = static_cast<float>(numbers[i]);
  return vector;
}

template <class ReadRow>
auto read_rows(const Field& list, const ReadRow& read_row) {
  std::vector<decltype(read_row(list))> rows(list.size(kListOfRows));
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = read_row(list.element(i));
  return rows;
}

glm::uvec3 read_triangle(const Field& row, std::size_t vertices) {
  const Field::Numbers indices = row.numbers(3, 3);
  for (std::size_t i = 0; i < 3; ++i) {
    if (indices[i] != std::floor(indices[i])) row.element(i).fail_for_type("a whole number");
    if (indices[i] < 0 || indices[i] >= static_cast<double>(vertices)) {
      row.element(i).fail(
          fmt::format("the index {} is out of range: the mesh has {} vertices, counted from 0",
                      indices[i], vertices));
    }
  }
  return {indices[0], indices[1], indices[2]};
}

/// The first two numbers of each row. Longer rows are also kept whole, under `semantic`.
std::vector<glm::vec2> read_uv_rows(const Field& list, const RowCount& count,
                                    std::string_view semantic, NamedAttributes& attributes) {
  if (!list) return {};
  for (const auto& [name, values] : attributes) {
    if (equal_ignoring_case(name, semantic)) {
      list.fail(fmt::format("is given again as attributes.{}", name));
    }
  }
  AttributeValues values = read_attribute_rows(list, 2, count);
  std::vector<glm::vec2> uv(count.rows);
  for (std::size_t i = 0; i < uv.size(); ++i) {
    uv[i] = {values.numbers[i * values.size], values.numbers[i * values.size + 1]};
  }
  if (values.size > 2) attributes.emplace(semantic, std::move(values));
  return uv;
}

glm::vec4 read_tangent(const Field& row) {
  const bool has_sign = row.size("a list of 4 numbers") != 3;
  return has_sign ? read_vector<4>(row) : glm::vec4(read_vector<3>(row), 1);
}

void read_listed_attributes(const Field& table, const RowCount& count, Mesh& mesh) {
  const auto attribute = [&](std::string_view key, auto& rows, const auto& read_row) {
    const Field list = table[key];
    if (!list) return;
    rows = read_rows(list, read_row);
    count.require_of(list);
  };
  attribute("normals", mesh.normals, read_vector<3>);
  attribute("colors", mesh.colors, [](const Field& row) { return row.color(glm::vec4(1)); });
  attribute("tangents", mesh.tangents, read_tangent);
  mesh.attributes = read_attributes(table["attributes"], count.rows, count.key);
  mesh.uv = read_uv_rows(table["uv"], count, "TEXCOORD0", mesh.attributes);
  mesh.uv1 = read_uv_rows(table["uv1"], count, "TEXCOORD1", mesh.attributes);
}

/// Each three vertices make one.
std::vector<glm::uvec3> consecutive_triangles(const Field& count, std::size_t vertices) {
  if (vertices % 3 != 0) {
    count.fail(fmt::format("{} vertices do not make whole triangles; for points, add points = true",
                           vertices));
  }
  std::vector<glm::uvec3> triangles(vertices / 3);
  for (std::size_t i = 0; i < triangles.size(); ++i) triangles[i] = {3 * i, 3 * i + 1, 3 * i + 2};
  return triangles;
}

Mesh read_listed_mesh(const Field& table) {
  Mesh mesh;
  const Field count = table["vertices"];
  if (count && table["positions"])
    count.fail("a mesh with 'positions' cannot also have 'vertices'");
  mesh.positions = count ? std::vector(count.integer(0, kMaxVertices), glm::vec3(0))
                         : read_rows(table.required("positions"), read_vector<3>);
  const std::size_t vertices = mesh.positions.size();
  read_listed_attributes(table, {vertices, count ? "vertices" : "positions"}, mesh);

  mesh.points = table["points"] && table["points"].boolean();
  if (mesh.points) {
    if (table["triangles"]) table["points"].fail("a mesh of points cannot also have 'triangles'");
  } else if (count && !table["triangles"]) {
    mesh.triangles = consecutive_triangles(count, vertices);
  } else {
    mesh.triangles = read_rows(table.required("triangles"),
                               [&](const Field& row) { return read_triangle(row, vertices); });
  }
  return mesh;
}

Mesh read_billboards(const Field& list) {
  const std::size_t count = list.size(kListOfRows);
  Mesh mesh = reserve_billboards(count);
  for (std::size_t i = 0; i < count; ++i) {
    const Field::Numbers row = list.element(i).numbers(4, 5);
    add_billboard(mesh, {row[0], row[1], row[2]}, {row[3], row.back()});
  }
  return mesh;
}

Mesh read_cards(const Field& list, Convention convention) {
  Mesh mesh;
  for (std::size_t i = 0, count = list.size(kListOfRows); i < count; ++i) {
    const Field::Numbers row = list.element(i).numbers(5, 5);
    add_card(mesh, {row[0], row[1], row[2]}, {row[3], row[4]}, convention);
  }
  return mesh;
}

glm::ivec3 read_grid_count(const Field& grid) {
  grid.allow_only(word_list("count", "origin", "step", "size"));
  const Field field = grid.required("count");
  const Field::Numbers count = field.numbers(3, 3);
  const double billboards = count[0] * count[1] * count[2];
  if (billboards > 0) field.blame([&] { check_mesh_size(4 * billboards, 2 * billboards); });
  glm::ivec3 whole;
  for (int i = 0; i < 3; ++i) {
    whole[i] = static_cast<int>(field.element(i).integer(1, kMaxVertices / 4));
  }
  return whole;
}

glm::vec2 read_grid_size(const Field& field) {
  constexpr double kDefault = 0.5;
  if (!field.is_number()) {
    const Field::Numbers size = field.numbers(2, 2, {kDefault, kDefault});
    return {size[0], size[1]};
  }
  const Field::Numbers size = field.with_parts(Field::Numbers(2, field.whole().number()));
  return {size[0], size[1]};
}

Mesh read_grid(const Field& grid) {
  const glm::ivec3 count = read_grid_count(grid);
  const Field::Numbers origin = grid["origin"].numbers(3, 3, {0, 0, 0});
  const double step = grid["step"] ? grid["step"].number() : 1;
  const glm::vec2 size = read_grid_size(grid["size"]);

  Mesh mesh = reserve_billboards(count.x * count.y * count.z);
  for (int x = 0; x < count.x; ++x) {
    for (int y = 0; y < count.y; ++y) {
      for (int z = 0; z < count.z; ++z) {
        add_billboard(mesh, {origin[0] + x * step, origin[1] + y * step, origin[2] + z * step},
                      size);
      }
    }
  }
  return mesh;
}

}  // namespace

Mesh read_inline_mesh(const Field& table, Convention convention) {
  table.allow_only(word_list("positions", "triangles", "normals", "colors", "uv", "uv1", "tangents",
                             "attributes", "points", "vertices", "billboards", "grid", "cards"));
  const std::vector<std::string_view> keys = table.keys();
  if (keys.empty()) table.fail("expected positions and triangles, billboards, grid or cards");
  for (const std::string_view form : {"billboards", "grid", "cards"}) {
    if (!table[form] || keys.size() == 1) continue;
    const std::string_view other = keys.back() == form ? keys.front() : keys.back();
    table[other].fail(fmt::format("a mesh with '{}' cannot also have '{}'", form, other));
  }
  if (table["billboards"]) return read_billboards(table["billboards"]);
  if (table["grid"]) return read_grid(table["grid"]);
  if (table["cards"]) return read_cards(table["cards"], convention);
  return read_listed_mesh(table);
}

double billboards_in_grid(const Field& mesh) {
  if (!mesh.is_table() || !mesh["grid"]) return 0;
  const glm::dvec3 count = read_grid_count(mesh["grid"]);
  return count.x * count.y * count.z;
}

}  // namespace plumbline::detail
