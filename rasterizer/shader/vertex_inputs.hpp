// A vertex as the flat list of numbers that a vertex program's `Op::Input` nodes index.
#pragma once

#include <array>
#include <plumbline/scene.hpp>

#include "rasterizer/shader/program.hpp"

namespace plumbline::detail {

/// The numbers of a functor's `Vertex`: position, normal, colour, uv, uv1.
inline constexpr int kVertexInputs = 14;

/// One attribute of a mesh.
struct Attribute {
  const float* numbers;  ///< `size` for each vertex, or null if the mesh has none
  int size;
  int first_input;
  float absent;  ///< what each number reads as if the mesh has none
};

inline constexpr int kFirstUv1Input = 12;

inline std::array<Attribute, 5> attributes_of(const Mesh& mesh) {
  const auto numbers = [](const auto& all) { return all.empty() ? nullptr : &all.front().x; };
  return {{{numbers(mesh.positions), 3, 0, 0},
           {numbers(mesh.normals), 3, 3, 0},
           {numbers(mesh.colors), 4, 6, 1},
           {numbers(mesh.uv), 2, 10, 0},
           {numbers(mesh.uv1), 2, kFirstUv1Input, 0}}};
}

inline std::array<float, kVertexInputs> vertex_inputs(const Mesh& mesh, std::size_t vertex) {
  std::array<float, kVertexInputs> inputs{};
  for (const Attribute& attribute : attributes_of(mesh)) {
    for (int i = 0; i < attribute.size; ++i) {
      inputs[attribute.first_input + i] =
          attribute.numbers ? attribute.numbers[vertex * attribute.size + i] : attribute.absent;
    }
  }
  return inputs;
}

template <class T, class Number>
Vertex<T> make_vertex(const std::array<Number, kVertexInputs>& in) {
  return {{in[0], in[1], in[2]},
          {in[3], in[4], in[5]},
          {in[6], in[7], in[8], in[9]},
          {in[10], in[11]},
          {in[12], in[13]}};
}

}  // namespace plumbline::detail
