// render.hpp, files.hpp and xna.hpp.
#include <fstream>
#include <plumbline/catalog.hpp>
#include <plumbline/files.hpp>
#include <plumbline/render.hpp>
#include <plumbline/xna.hpp>

#include "expect.hpp"
#include "scratch.hpp"
#include "square.hpp"

namespace {

using namespace plumbline;
using namespace pinned;

static_assert(kArithmeticVersion == 1);
static_assert(count_from_zero({Simd::Scalar, Simd::Sse4, Simd::Avx2, Simd::Avx512, Simd::Neon}));
static_assert(std::is_nothrow_move_constructible_v<Renderer>);
static_assert(std::is_nothrow_move_assignable_v<Renderer>);

Image white_square() {
  Image image(8, 8, {0, 0, 0, 255});
  for (int i = 0; i < 16; ++i) image.at(2 + i % 4, 2 + i / 4) = {255, 255, 255, 255};
  return image;
}

void versions() {
  const std::string_view text = version();
  EXPECT(text.find('.') != text.rfind('.'));
}

void one_frame() {
  Scene scene = square_scene(builtin_catalog().at("unlit"));
  EXPECT(same(render(scene).image, white_square()));
  const std::vector<Simd> levels = simd_levels();
  EXPECT(levels.at(0) == Simd::Scalar);
  for (const Simd level : levels) {
    EXPECT(render(scene, {2, level}).image == white_square());
    EXPECT(render(scene, {.threads = 1, .simd = level}).image == white_square());
  }
  scene.draws[0].state.cull = Cull::Front;
  EXPECT(!render(scene).warnings.empty());
  scene.image.samples = -1;
  EXPECT_ERROR(render(scene));
}

void many_frames() {
  EXPECT(same(RenderOptions{}.threads, 0) && same(RenderOptions{}.simd, std::optional<Simd>()));
  Renderer renderer;
  EXPECT(same(renderer.simd(), simd_levels().back()) && renderer.threads() >= 1);
  renderer = Renderer({.simd = Simd::Scalar});
  Renderer moved(std::move(renderer));
  EXPECT(moved.simd() == Simd::Scalar && same(moved.threads(), 1));
  EXPECT_ERROR(Renderer({.simd = simd_levels().back() == Simd::Neon ? Simd::Sse4 : Simd::Neon}));

  for (Frame frame :
       {Frame{Image(1, 1), {"old"}}, Frame{.image = Image(1, 1), .warnings = {"old"}}}) {
    EXPECT(frame.image.width() == 1 && same(frame.warnings, std::vector<std::string>{"old"}));
    moved.render(square_scene(builtin_catalog().at("unlit")), frame);
    EXPECT(frame.image == white_square() && frame.warnings.empty());
  }
}

void files() {
  const Scratch scratch;
  std::ofstream("scene.toml")
      << "image.size = [8, 8]\n"
         "camera = { position = [0, 0, -5], target = [0, 0, 0], ortho_height = 2 }\n"
         "draw = [{ shader = 'unlit', mesh = 'quad' }]\n";
  const std::filesystem::path path = "scene.toml";
  const Scene scene = load_scene(path, builtin_catalog());
  EXPECT(render(scene).image == white_square());
  EXPECT(load_scene(path, builtin_catalog(), {"time=1", "time=2"}).time == 2);
  EXPECT_ERROR(load_scene(path, Catalog()));

  save_png("new/out.png", white_square());
  EXPECT(same(load_image("new/out.png"), white_square()));
  EXPECT_ERROR(load_image(path));
  EXPECT_ERROR(save_png(path / "out.png", white_square()));
}

void billboard_matrices() {
  const glm::vec3 object(1, 2, 3);
  const glm::vec3 x(1, 0, 0);
  const glm::vec3 y(0, 1, 0);
  const glm::mat4 along_x(0, 0, -1, 0, 0, 1, 0, 0, 1, 0, 0, 0, 1, 2, 3, 1);
  EXPECT(same(xna::create_billboard(object, object - x, y), along_x));
  EXPECT(xna::create_billboard(object, object, y, -x) == along_x);
  EXPECT(same(xna::create_constrained_billboard(object, object - x, y), along_x));
  EXPECT(xna::create_constrained_billboard(object, object, y, -x) == along_x);
  EXPECT(xna::create_constrained_billboard(object, object + y, y, std::nullopt, x) == along_x);
}

}  // namespace

int main() { return run({versions, one_frame, many_frames, files, billboard_matrices}); }
