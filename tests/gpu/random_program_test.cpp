// Our front end against glslang's and a driver's reading of the same text.
#include "tests/support/random_program.hpp"

#include <fmt/core.h>

#include <catch2/catch.hpp>
#include <cmath>

#include "language/shader_file.hpp"
#include "rasterizer/plain/shading.hpp"
#include "tests/gpu/drivers.hpp"
#include "tests/support/random.hpp"

namespace plumbline::test {
namespace {

Mesh mesh_of_quarters(std::uint32_t seed) {
  constexpr int kVertices = 24;
  Random random(seed);
  Mesh mesh{.positions = std::vector<glm::vec3>(kVertices), .triangles = {{0, 1, 2}}};
  mesh.colors.resize(kVertices);
  for (glm::vec4& color : mesh.colors) {
    for (int i = 0; i < 4; ++i) color[i] = static_cast<float>(random.integer(-32, 31)) / 4;
  }
  return mesh;
}

std::vector<std::string> differences_in_program(detail::ports::Gpu& gpu, std::uint32_t seed,
                                                ProgramDialect dialect) {
  using detail::ports::Language;
  const bool is_glsl = dialect == ProgramDialect::Glsl;
  const detail::ports::Port port{
      {is_glsl ? "random.vert" : "random.hlsl", random_program(seed, dialect),
       is_glsl ? Language::Glsl : Language::Hlsl},
      {"white.frag", "#version 450\nout vec4 white;\nvoid main() { white = vec4(1); }"}};
  const auto loaded = detail::language::load_shader_file(
      {.vertex = port.vertex.name,
       .fragment = port.fragment.name,
       .texts = {{port.vertex.name, port.vertex.text}, {port.fragment.name, port.fragment.text}}});
  const Scene scene{.image = {4, 4},
                    .draws = {Draw(loaded.passes.at(0).compiled.shader, mesh_of_quarters(seed))}};
  const detail::ports::PortVertices theirs = gpu.prepare(scene, {port})->vertices(0);
  detail::PlainShading ours(scene, scene.draws[0]);

  // Vulkan lets a sine be off by 2^-11, and an arctangent by 4096 units in the last place.
  constexpr float kSoftTolerance = 4e-3F;
  constexpr int kExactNumbers = 8;
  std::vector<std::string> differences;
  for (std::size_t vertex = 0; vertex < theirs.count(); ++vertex) {
    const detail::ClipVertex expected = ours.shade_vertex(vertex);
    for (int i = 0; i < kExactNumbers + 4; ++i) {
      const float own = expected.varyings[i];
      const float other = theirs.of(vertex)[4 + i];
      if (std::abs(own - other) <=
          (i < kExactNumbers ? 0 : kSoftTolerance * std::max(1.0F, std::abs(own))))
        continue;
      differences.push_back(
          fmt::format("vertex {}, number {}: ours {}, theirs {}", vertex, i, own, other));
    }
  }
  return differences;
}

// Mesa 22 miscompiles a few `do` loops in the vertex stage, so SwiftShader may overrule it.
void compare_random_programs(std::uint32_t first_seed, std::uint32_t count) {
  const auto gpu = gpu_or_skip();
  std::unique_ptr<detail::ports::Gpu> second;
  int overruled = 0;
  for (std::uint32_t seed = first_seed; gpu && seed < first_seed + count; ++seed) {
    const ProgramDialect dialect = seed % 2 == 0 ? ProgramDialect::Glsl : ProgramDialect::Hlsl;
    INFO("seed " << seed << '\n' << random_program(seed, dialect));
    std::vector<std::string> differences = differences_in_program(*gpu, seed, dialect);
    if (!differences.empty() && !second) second = gpu_or_skip(SwiftShader::kName);
    if (!differences.empty() && second) {
      differences = differences_in_program(*second, seed, dialect);
      ++overruled;
    }
    CHECK_THAT(differences, Catch::Equals(std::vector<std::string>()));
  }
  if (overruled > 0) WARN("SwiftShader was asked about " << overruled << " of " << count);
}

}  // namespace

TEST_CASE("random programs compute what a driver's reading of them does") {
  compare_random_programs(0, 30);
}

TEST_CASE("thousands of random programs compute what a driver's reading of them does",
          "[.thousands]") {
  compare_random_programs(1000, 2000);
}

}  // namespace plumbline::test
