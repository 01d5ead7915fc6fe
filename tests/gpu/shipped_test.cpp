// The shipped ports, on real drivers.
#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <plumbline/catalog.hpp>
#include <plumbline/files.hpp>

#include "files/file_io.hpp"
#include "gpu/vertex_check.hpp"
#include "rasterizer/validate.hpp"
#include "tests/gpu/drivers.hpp"

namespace plumbline::test {
namespace {

using namespace detail::ports;

constexpr std::array kLanguages{Language::Glsl, Language::Hlsl};

std::size_t channels_outside(const Image& image, const RangeImages& range) {
  // By pointer, since tests are not optimised and the pictures are large.
  const std::uint8_t* const actual = image.pixels()[0].data();
  const std::uint8_t* const low = range.low.pixels()[0].data();
  const std::uint8_t* const high = range.high.pixels()[0].data();
  std::size_t outside = 0;
  for (std::size_t i = 0, end = image.pixels().size_bytes(); i < end; ++i) {
    outside += actual[i] < low[i] || actual[i] > high[i];
  }
  return outside;
}

/// The greatest difference from the originals' outputs, as a multiple of its tolerance.
double worst_disagreement(const PortVertices& actual, const nlohmann::json& originals) {
  double worst = 0;
  for (std::size_t vertex = 0; vertex < originals.size(); ++vertex) {
    std::size_t next = 0;
    for (const std::string output : {"clip", "uv", "color"}) {
      const double tolerance = output == "color" ? 1e-3 : 1e-4;
      for (const double expected : originals[vertex][output]) {
        const double error = std::abs(actual.of(vertex)[next++] - expected);
        const double share = error / (tolerance * std::max(1.0, std::abs(expected)));
        if (!(share <= worst)) worst = std::isnan(share) ? HUGE_VAL : share;
      }
    }
  }
  return worst;
}

TEST_CASE("every catalog shader has a port in each language") {
  const Catalog& catalog = builtin_catalog();
  for (const Shader& shader : catalog.shaders()) {
    for (const char* extension : {".vert", ".frag", ".hlsl"}) {
      const std::string source = standalone_port(shader.info().name + extension);
      CHECK(source.find("#include") == std::string::npos);
      CHECK(source.find(extension[1] == 'h' ? " frag(" : "void main") != std::string::npos);
    }
  }
  CHECK_THROWS_WITH(standalone_port("godray.vert"), Catch::Contains("godrays.vert"));
}

void check_passes(Gpu& gpu, const Scene& scene, Language language, const RangeImages& range) {
  INFO((language == Language::Glsl ? "GLSL on " : "HLSL on ") << gpu.info().name);
  const auto prepared = gpu.prepare(scene, choose_ports(scene, {language}));
  CHECK(prepared->warnings().empty());
  CHECK(channels_outside(prepared->image(), range) == 0);
  const VertexCheck check = check_vertices(scene, *prepared, Profile::Portable);
  INFO((check.first_wrong ? describe(scene, *check.first_wrong) : ""));
  CHECK(check.wrong == 0);
}

// One test for both drivers, because the ranges take longer than the drawing.
TEST_CASE("the ports pass on every gallery scene, on each driver that is installed") {
  std::vector<std::unique_ptr<Gpu>> gpus;
  for (const char* name : {Lavapipe::kName, SwiftShader::kName}) {
    try {
      gpus.push_back(std::make_unique<Gpu>(name));
    } catch (const Error& problem) {
      WARN(name << " is left out: " << problem.what());
    }
  }
  if (gpus.empty()) return skip("there is neither lavapipe nor SwiftShader");
  const Catalog& catalog = builtin_catalog();
  for (const auto& path : files_in(source_dir() / "scenes/gallery", ".toml")) {
    INFO(path);
    const Scene scene = load_scene(path, catalog);
    const RangeImages range = permitted_range(scene);
    for (const auto& gpu : gpus) {
      for (const Language language : kLanguages) check_passes(*gpu, scene, language, range);
    }
  }
}

TEMPLATE_TEST_CASE("the ports' vertices agree with the originals'", "", Lavapipe, SwiftShader) {
  const auto gpu = gpu_or_skip(TestType::kName);
  if (!gpu) return;
  const Catalog& catalog = builtin_catalog();
  for (const auto& path : files_in(conformance_dir() / "scenes", ".toml")) {
    Scene scene = load_scene(path, catalog);
    scene.draws = {Draw(scene.draws[detail::find_draw(scene, "subject")])};
    const auto originals = nlohmann::json::parse(
        detail::read_file(conformance_dir() / "vertices" / (path.stem().string() + ".json")));
    for (const Language language : kLanguages) {
      INFO(path << (language == Language::Glsl ? " in GLSL" : " in HLSL"));
      const PortVertices actual = gpu->prepare(scene, choose_ports(scene, {language}))->vertices(0);
      REQUIRE(actual.count() == originals.size());
      CHECK(worst_disagreement(actual, originals) <= 1);
    }
  }
}

}  // namespace
}  // namespace plumbline::test
