// The pictures in tests/data/conformance, which real drivers drew from correct and wrong ports.
#include <map>
#include <plumbline/files.hpp>

#include "tests/support/paths.hpp"
#include "tests/verdict/stage.hpp"

namespace plumbline::test {
namespace {

/// correct/SHADER.N.DRIVER.png or buggy/SHADER.N.MISTAKE.DRIVER.png
struct CorpusImage {
  explicit CorpusImage(const std::filesystem::path& path) : image(load_image(path)) {
    std::filesystem::path name = path.stem().stem();
    if (path.parent_path().filename() == "buggy") {
      mistake = name.extension().string().substr(1);
      name = name.stem();
    }
    scene = load_scene(conformance_dir() / "scenes" / (name.string() + ".toml"), builtin_catalog());
  }

  Image image;
  Scene scene;
  std::string mistake;
};

}  // namespace

TEST_CASE("no picture of a correct port raises an alarm") {
  for (const auto& path : files_in(conformance_dir() / "correct", ".png")) {
    CAPTURE(path);
    const CorpusImage correct(path);
    check_passes(correct.scene, correct.image, Profile::Portable);
  }
}

TEST_CASE("a driver's picture of each shader file passes, within narrow ranges") {
  for (const auto& path : files_in(source_dir() / "tests" / "data" / "shader-files", ".png")) {
    if (path.filename() != "expected.png") continue;
    CAPTURE(path);
    const Scene scene = load_scene(path.parent_path() / "scene.toml", builtin_catalog());
    const Verdict verdict = verify(scene, load_image(path));
    CHECK(verdict.failing_pixels == 0);
    CHECK(verdict.sharpness.median_width <= 6);
    CHECK(verdict.sharpness.wide_pixels * 20 < verdict.sharpness.drawn_pixels);
    check_own_render_passes(scene);
  }
}

TEST_CASE("the d3d11 profile passes 8 subpixel bits and fails 4") {
  int failed = 0;
  int total = 0;
  for (const auto& path : files_in(conformance_dir() / "scenes", ".toml")) {
    if (total++ % 4 != 0) continue;
    CAPTURE(path);
    const Scene scene = load_scene(path, builtin_catalog());
    const auto picture = [&](const char* driver) {
      return load_image(conformance_dir() / "correct" / (path.stem().string() + driver));
    };
    check_passes(scene, picture(".lavapipe.png"), Profile::D3d11);
    failed += verify(scene, picture(".swiftshader.png"), {.profile = Profile::D3d11}).pass ? 0 : 1;
  }
  CHECK(failed > total / 8);
}

TEST_CASE("wrong ports are caught, and the usual mistakes are named") {
  const std::map<std::string, std::string> usual = {{"depth-write-on", "depth-write"},
                                                    {"half-pixel-offset", "half-pixel"},
                                                    {"mod-for-fmod", "mod-for-fmod"},
                                                    {"nearest-filter", "filter"},
                                                    {"one-card-dim", "brightness"},
                                                    {"one-card-missing", "draw-missing"},
                                                    {"premultiplied-blend", "premultiplied"},
                                                    {"three-percent-dim", "brightness"},
                                                    {"v-flipped", "v-flipped"},
                                                    {"wrong-colour-space", "color-space"}};
  double images = 0;
  double caught = 0;
  double listed = 0;
  double named = 0;
  std::vector<std::string> missed;
  std::vector<std::string> misnamed;
  for (const auto& path : files_in(conformance_dir() / "buggy", ".png")) {
    const CorpusImage buggy(path);
    const Verdict verdict = verify(buggy.scene, buggy.image, {.explain = true});
    const std::string said = verdict.explanations.empty() ? "" : verdict.explanations[0].mistake;
    const auto expected = usual.find(buggy.mistake);
    const bool is_listed = expected != usual.end();
    ++images;
    caught += verdict.pass ? 0 : 1;
    listed += is_listed ? 1 : 0;
    if (is_listed && said == expected->second) {
      ++named;
    } else if (!said.empty()) {
      misnamed.push_back(path.stem().string() + " as " + said);
    } else if (is_listed || verdict.pass) {
      missed.push_back(path.stem().string());
    }
  }
  CAPTURE(images, caught, listed, named, missed, misnamed);
  CHECK(caught >= 0.97 * images);
  CHECK(named >= 0.9 * listed);
  CHECK(static_cast<double>(misnamed.size()) <= 0.1 * images);
}

}  // namespace plumbline::test
