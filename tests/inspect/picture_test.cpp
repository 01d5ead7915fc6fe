#include <cmath>
#include <glm/geometric.hpp>
#include <glm/gtc/type_ptr.hpp>

#include "inspect/page/cards.hpp"
#include "inspect/plot/plot.hpp"
#include "inspect/projection.hpp"
#include "inspect/trace/data/vertex_table.hpp"
#include "inspect/view/view.hpp"
#include "inspect/view/view_parts.hpp"
#include "tests/inspect/fixtures.hpp"

namespace plumbline::test {
namespace {

using detail::render_view;

// The ends and the middle of the colour scale.
constexpr Rgba8 kLowest{68, 1, 84, 255};
constexpr Rgba8 kMiddle{33, 145, 140, 255};
constexpr Rgba8 kHighest{253, 231, 37, 255};
constexpr Rgba8 kNothing{0, 0, 0, 255};

detail::Plot plot_of(const std::string& draws, const detail::PlotRequest& request) {
  return detail::sample_plot(
      [&](const std::string& setting) { return flat_scene(draws, {setting}); }, request);
}

detail::CardAxes axes_of(const Scene& scene, std::size_t vertex) {
  const Draw& draw = scene.draws.back();
  const detail::VertexTable table(scene, draw);
  const detail::Cards cards(*draw.mesh);
  const auto world_of = [&](std::size_t i) {
    return detail::Projection(scene).world_of(glm::make_vec4(table[i].data()));
  };
  return cards.axes(cards.card_of(vertex), scene.convention, world_of).value();
}

bool is_near(const glm::dvec3& a, const glm::dvec3& b) { return distance(a, b) < 1e-5; }

TEST_CASE("overdraw counts the fragments that are shaded") {
  const Scene scene = flat_scene(quad("a") + quad("b", "position = [0.5, 0, 1]") +
                                 quad("culled", "rotation = [0, 180, 0]"));
  const Image view = render_view(scene, "overdraw");
  CHECK(view.at(0, 3) == kNothing);
  CHECK(view.at(2, 3) == kLowest);
  CHECK(view.at(5, 3) == kHighest);
  CHECK(view.height() > 8);
}

TEST_CASE("the depth view shows distance, from the draws that write depth") {
  const Scene scene = flat_scene(quad("a") + quad("b", "position = [0.5, 0, 1]") +
                                 quad("glass", "position = [0, 0, -1]\nzwrite = false"));
  const Image view = render_view(scene, "depth=4:6");
  CHECK(view.at(5, 3) == kMiddle);
  CHECK(view.at(7, 3) == kHighest);
}

TEST_CASE("a step of either stage is shown at each pixel") {
  const Scene scene = lean_scene({"draw.grass.params._Amount=0"});
  CHECK(render_view(scene, "height=0:0.25").at(3, 5) == kMiddle);
  CHECK(render_view(scene, "shade=0:0.5").at(3, 5) == kMiddle);
  CHECK(render_view(scene, "shade").at(3, 2) == kNothing);  // discarded
  CHECK_THROWS_WITH(render_view(scene, "shad"), Catch::Contains("wireframe") &&
                                                    Catch::Contains("lean, sum") &&
                                                    Catch::Contains("shade"));
  CHECK_THROWS_WITH(render_view(scene, "shade=1:1"), Catch::Contains("FROM:TO"));
}

TEST_CASE("NaN is marked, in a step and where it has dropped the triangles") {
  CHECK(render_view(lean_scene({"time=0"}), "root").at(3, 5) == detail::kNanColor);
  const Scene scene = gallery_scene("rune-overhead");
  for (const std::string_view name : {"wireframe", "normalDir"}) {
    const Image view = render_view(scene, name);
    const auto picture =
        view.pixels().first(static_cast<std::size_t>(view.width()) * scene.image.height);
    CHECK(std::ranges::count(picture, detail::kNanColor) > 0);
  }
}

TEST_CASE("the wireframe has edges only, in a colour for each facing") {
  const auto view_with = [](const std::string& more) {
    return render_view(flat_scene(quad("a", more)), "wireframe");
  };
  const Image front = view_with("");
  const Image back = view_with("rotation = [0, 180, 0]\ncull = 'off'");
  const Image culled = view_with("rotation = [0, 180, 0]");
  CHECK(front.at(2, 4) == front.at(4, 4));
  CHECK(front.at(2, 4) != front.at(3, 3));
  CHECK(front.at(2, 4) != back.at(2, 4));
  CHECK(culled.at(2, 4) != back.at(2, 4));
  CHECK(culled.at(2, 4) != kNothing);
}

TEST_CASE("a card's centre and axes come from its geometry") {
  const std::string convention = GENERATE("unity", "xna");
  const bool xna = convention == "xna";
  Scene scene = flat_scene(quad("a", "position = [1, 2, 3]\nscale = [4, 2, 1]"),
                           {"convention='" + convention + "'"});
  if (GENERATE(false, true)) scene.camera.ortho_height.reset();
  const detail::CardAxes axes = axes_of(scene, 2);
  CHECK(is_near(axes.center, {1, 2, 3}));
  CHECK(is_near(axes.right, {2, 0, 0}));
  CHECK(is_near(axes.up, {0, 1, 0}));
  CHECK(is_near(normalize(axes.front), {0, 0, xna ? 1 : -1}));
}

TEST_CASE("each card of a mesh has its own axes, which show that a halo is mirrored") {
  const Scene scene = flat_scene(
      "[[draw]]\nshader = 'shadowgun-halo'\nmesh.cards = [[3, 0, 0, 1, 1], [0, 0, 0, 2, 1]]");
  CHECK(is_near(axes_of(scene, 0).center, {3, 0, 0}));
  CHECK(is_near(axes_of(scene, 7).center, {0, 0, 0}));
  CHECK(is_near(axes_of(scene, 7).right, {-1, 0, 0}));
}

TEST_CASE("the near fade's plot is the fourth power of the distance") {
  const detail::Plot plot =
      plot_of(kBlinkingCard,
              {.steps = {"fade"}, .key = "camera.position.z", .from = -20, .to = -1, .points = 20});
  REQUIRE(plot.positions.size() == 20);
  for (std::size_t i = 0; i < 20; ++i) {
    CHECK(plot.curves[0].values[i].value_or(-1) ==
          Approx(std::pow(std::min(-plot.positions[i] / 10, 1.0F), 4)));
  }
}

TEST_CASE("a plot finds the snap at the pole, 8.1 degrees from it") {
  const detail::Plot plot =
      plot_of(quad("a", "", "urp-billboard"),
              {.steps = {"newX"}, .key = "camera.position.y", .from = 30, .to = 40, .points = 101});
  REQUIRE(plot.flips.size() == 1);
  CHECK(plot.positions[plot.flips[0].index] == Approx(5 * std::tan(std::asin(0.99))).margin(0.1));
  CHECK(plot.curves.size() == 3);
  CHECK_THAT(plot_svg(plot), Catch::Contains("branch: abs(newZ.y) &lt; 0.99"));
}

TEST_CASE("a plot leaves out the values that make no scene") {
  const detail::Plot plot = plot_of(
      quad("a"), {.steps = {"clip.x"}, .key = "draw.a.scale.x", .from = -1, .to = 1, .points = 5});
  CHECK(plot_csv(plot) == "draw.a.scale.x,clip.x\n-1,0.5\n-0.5,0.25\n0.5,-0.25\n1,-0.5\n");
  CHECK(plot.breaks == std::vector<std::size_t>{2});
  CHECK_THAT(plot.warnings.at(0), Catch::Contains("1 of 5 points left out"));
}

TEST_CASE("a plot in half shows time standing still") {
  const detail::Plot plot = plot_of(kBlinkingCard, {.steps = {"fracTime"},
                                                    .key = "time",
                                                    .from = 64,
                                                    .to = 64.0625,
                                                    .points = 5,
                                                    .with_half = true});
  using Values = std::vector<std::optional<float>>;
  CHECK(plot.curves.at(0).values == Values{0, 0.015625, 0.03125, 0.046875, 0.0625});
  CHECK(plot.curves.at(1).values == Values{0, 0, 0, 0.0625, 0.0625});
}

TEST_CASE("a plot of flat, huge or non-finite values has only finite coordinates") {
  const float value = GENERATE(0.0F, 3e38F, 1e-44F, INFINITY, NAN);
  const float other = GENERATE(0.0F, -3e38F, NAN);
  const detail::Plot plot{.title = "<a>",
                          .range = {1, 0},
                          .positions = {1, 0},
                          .curves = {{"b", false, {value, other}}}};
  CHECK_THAT(plot_svg(plot), !Catch::Contains("nan") && !Catch::Contains("inf ") &&
                                 !Catch::Contains("inf\"") && !Catch::Contains("<a>"));
}

}  // namespace
}  // namespace plumbline::test
