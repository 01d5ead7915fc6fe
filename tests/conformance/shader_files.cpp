// The scenes in tests/data/shader-files, against llvmpipe's pictures of the same maths.
#include <plumbline/catalog.hpp>
#include <plumbline/files.hpp>

#include "tests/rasterizer/stage.hpp"
#include "tests/support/paths.hpp"

namespace plumbline::test {

TEST_CASE("each shader file gives a driver's picture, and the same bytes on every path") {
  for (const auto& path : files_in(source_dir() / "tests" / "data" / "shader-files", ".png")) {
    if (path.filename() != "expected.png") continue;
    CAPTURE(path);
    const Image expected = load_image(path);
    const Scene scene = load_scene(path.parent_path() / "scene.toml", builtin_catalog());
    const Image ours = render_all_ways(scene, {1, 3}).image;
    REQUIRE(ours.pixels().size() == expected.pixels().size());
    std::size_t distant = 0;
    for (std::size_t i = 0; i < ours.pixels().size(); ++i) {
      const auto is_near = [](int a, int b) { return std::abs(a - b) <= 4; };
      distant += std::ranges::equal(ours.pixels()[i], expected.pixels()[i], is_near) ? 0 : 1;
    }
    CHECK(distant * 200 <= ours.pixels().size());
  }
}

TEST_CASE("leaves whose mipmaps fall under the cutoff do not vanish in silence") {
  const Scene scene = load_scene(
      source_dir() / "tests" / "data" / "faults" / "unseen" / "leaves.toml", builtin_catalog());
  CHECK_THAT(render_all_ways(scene).warnings.at(0),
             Catch::Contains("under the alpha_cutoff of 0.5 (mipmaps"));
}

}  // namespace plumbline::test
