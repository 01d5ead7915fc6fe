#include <catch2/catch.hpp>
#include <fstream>
#include <plumbline/catalog.hpp>
#include <plumbline/catch2.hpp>
#include <plumbline/files.hpp>
#include <plumbline/render.hpp>
#include <set>
#include <sstream>
#include <string>

#include "tests/support/paths.hpp"

namespace plumbline::test {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> gallery() { return files_in(source_dir() / "scenes/gallery", ".toml"); }

void check_gallery(Simd simd, int threads) {
  const Catalog& catalog = builtin_catalog();
  Renderer renderer({.threads = threads, .simd = simd});
  Frame frame;
  for (const fs::path& file : gallery()) {
    renderer.render(load_scene(file, catalog), frame);
    CHECK_THAT(frame.image,
               MatchesGolden(source_dir() / "golden/images" / (file.stem().string() + ".png")));
  }
}

void check_tuned_path(int threads) {
  for (const Simd simd : simd_levels()) {
    CAPTURE(simd);
    if (simd != Simd::Scalar) check_gallery(simd, threads);
  }
}

TEST_CASE("the plain path draws every golden") { check_gallery(Simd::Scalar, 1); }
TEST_CASE("each SIMD level draws every golden on 1 thread") { check_tuned_path(1); }
TEST_CASE("each SIMD level draws every golden on 2 threads") { check_tuned_path(2); }
TEST_CASE("each SIMD level draws every golden on 7 threads") { check_tuned_path(7); }

TEST_CASE("every shader of the catalog has a scene") {
  const Catalog& catalog = builtin_catalog();
  std::set<std::string> shown;
  for (const fs::path& file : gallery()) {
    for (const Draw& draw : load_scene(file, catalog).draws) shown.insert(draw.shader.info().name);
  }
  for (const Shader& shader : catalog.shaders()) {
    CAPTURE(shader.info().name);
    CHECK(shown.contains(shader.info().name));
  }
}

TEST_CASE("just the scenes that promise a warning give one") {
  const Catalog& catalog = builtin_catalog();
  const std::set<std::string> promising = {
      "rune-mirrored", "rune-overhead",        "shadowgun-mirrored",
      "shadowgun-nan", "urp-upright-overhead", "xna-matrix-unity",
  };
  for (const fs::path& file : gallery()) {
    const std::vector<std::string> warnings = render(load_scene(file, catalog)).warnings;
    CAPTURE(file, warnings);
    CHECK(warnings.empty() != promising.contains(file.stem()));
  }
}

TEST_CASE("the lens flare fades as its light sinks behind the ridge") {
  const auto light_added = [](const std::string& height) {
    Scene scene = load_scene(
        source_dir() / "scenes/gallery/lens-flare.toml", builtin_catalog(),
        {"image.size=[160, 90]", "draw.flare.params.LightPosition=[-100, " + height + ", -280]"});
    const Image with = render(scene).image;
    scene.draws.pop_back();
    const Image without = render(scene).image;
    int sum = 0;
    for (std::size_t i = 0; i < with.pixels().size(); ++i) {
      sum += with.pixels()[i][2] - without.pixels()[i][2];
    }
    return sum;
  };
  const int half_hidden = light_added("-46");
  CHECK(half_hidden > 0);
  CHECK(half_hidden < 0.75 * light_added("-30"));
  CHECK(light_added("-62") == 0);
}

TEST_CASE("each example shader file shows itself with no scene and no warning") {
  for (const char* name : {"Halo.shader", "Flame.fx", "planet.vert"}) {
    const Frame frame = render(load_scene(source_dir() / "examples/shader-files" / name,
                                          builtin_catalog(), {"image.size=[64, 36]"}));
    CAPTURE(name, frame.warnings);
    CHECK(frame.warnings.empty());
    CHECK(frame.image.at(32, 18)[0] > frame.image.at(0, 0)[0] + 50);
  }
}

TEST_CASE("the catalog's page shows every scene") {
  std::ostringstream page;
  page << std::ifstream(source_dir() / "docs/shaders.md").rdbuf();
  for (const fs::path& file : gallery()) {
    CAPTURE(file);
    CHECK(page.str().find("/" + file.stem().string() + ".png") != std::string::npos);
  }
}

}  // namespace
}  // namespace plumbline::test
