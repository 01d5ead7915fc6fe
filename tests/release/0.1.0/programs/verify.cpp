// verify.hpp.
#include <plumbline/catalog.hpp>
#include <plumbline/render.hpp>
#include <plumbline/verify.hpp>

#include "expect.hpp"
#include "square.hpp"

namespace {

using namespace plumbline;
using namespace pinned;

static_assert(count_from_zero({Profile::Portable, Profile::D3d11, Profile::Mobile}));
static_assert(Verdict::kWideRange == 32);

void options() {
  const VerifyOptions usual;
  EXPECT(usual.profile == Profile::Portable && !usual.ignore_alpha && !usual.explain);
  EXPECT(same(usual.threads, 0));
  for (const VerifyOptions& given :
       {VerifyOptions{Profile::Mobile, true, false, 2},
        VerifyOptions{
            .profile = Profile::Mobile, .ignore_alpha = true, .explain = false, .threads = 2}}) {
    EXPECT(given.profile == Profile::Mobile && given.ignore_alpha && !given.explain &&
           given.threads == 2);
  }
}

Verdict by_position() {
  const Verdict::Pixel pixel{1, 2, {3}, {4}, {5}, 6};
  const Verdict::Suspect suspect{"draw", 7, 8, {9}};
  const Verdict::Region region{10, 11, 12, 13, 14, pixel, {suspect}};
  const Verdict::Sharpness sharpness{15, 16, 17, 18.5};
  const Verdict::Explanation explanation{"mistake", "draw", "description"};
  const RangeImages range{Image(19, 1), Image(20, 1)};
  return {true, 21, pixel, 22, {region}, sharpness, {"warning"}, {explanation}, range};
}

Verdict by_designator() {
  const Verdict::Pixel pixel{.x = 1, .y = 2, .actual = {3}, .low = {4}, .high = {5}, .excess = 6};
  const Verdict::Suspect suspect{
      .draw = "draw", .pixels = 7, .triangle_count = 8, .triangles = {9}};
  return {
      .pass = true,
      .failing_pixels = 21,
      .worst = pixel,
      .region_count = 22,
      .regions = {{.x = 10,
                   .y = 11,
                   .width = 12,
                   .height = 13,
                   .failing_pixels = 14,
                   .worst = pixel,
                   .draws = {suspect}}},
      .sharpness = {.drawn_pixels = 15, .wide_pixels = 16, .median_width = 17, .mean_width = 18.5},
      .warnings = {"warning"},
      .explanations = {{.mistake = "mistake", .draw = "draw", .description = "description"}},
      .range = {.low = Image(19, 1), .high = Image(20, 1)}};
}

void fields() {
  using Count = std::int64_t;
  EXPECT(!Verdict{}.pass && !Verdict{}.worst && Verdict{}.failing_pixels == 0);
  for (const Verdict& verdict : {by_position(), by_designator()}) {
    const Verdict::Region& region = verdict.regions.at(0);
    const Verdict::Pixel& pixel = region.worst;
    EXPECT(same(pixel.x, 1) && same(pixel.y, 2) && same(pixel.actual, Rgba8{3}));
    EXPECT(same(pixel.low, Rgba8{4}) && same(pixel.high, Rgba8{5}) && same(pixel.excess, 6));
    const Verdict::Suspect& suspect = region.draws.at(0);
    EXPECT(suspect.draw == "draw" && same(suspect.pixels, Count{7}));
    EXPECT(same(suspect.triangle_count, Count{8}) &&
           same(suspect.triangles.at(0), std::uint32_t{9}));
    EXPECT(region.x == 10 && region.y == 11 && region.width == 12 && region.height == 13);
    EXPECT(same(region.failing_pixels, Count{14}));
    const Verdict::Sharpness& sharpness = verdict.sharpness;
    EXPECT(same(sharpness.drawn_pixels, Count{15}) && same(sharpness.wide_pixels, Count{16}));
    EXPECT(same(sharpness.median_width, 17) && same(sharpness.mean_width, 18.5));
    const Verdict::Explanation& explanation = verdict.explanations.at(0);
    EXPECT(explanation.mistake == "mistake" && explanation.draw == "draw");
    EXPECT(explanation.description == "description" && verdict.warnings.at(0) == "warning");
    EXPECT(verdict.range.low.width() == 19 && verdict.range.high.width() == 20);
    EXPECT(verdict.pass && verdict.worst && verdict.worst->x == 1);
    EXPECT(same(verdict.failing_pixels, Count{21}) && same(verdict.region_count, Count{22}));
  }
}

void verdicts() {
  Scene scene = square_scene(builtin_catalog().at("unlit"));
  scene.draws[0].params["_Color"] = {1, 0, 0, 1};
  const Verdict right = verify(scene, render(scene).image);
  EXPECT(right.pass && right.failing_pixels == 0 && !right.worst && right.regions.empty());
  EXPECT(same(permitted_range(scene).low, right.range.low));
  EXPECT(permitted_range(scene, {Profile::D3d11}).high.at(3, 3)[0] == 255);

  Scene swapped = scene;
  swapped.draws[0].params["_Color"] = {0, 0, 1, 1};
  const Verdict wrong = verify(scene, render(swapped).image, {.explain = true});
  EXPECT(!wrong.pass && wrong.failing_pixels == 16 && wrong.region_count == 1);
  EXPECT(wrong.regions.at(0).width == 4 && wrong.regions.at(0).draws.at(0).draw == "square");
  EXPECT(wrong.explanations.at(0).mistake == "red-blue-swapped");
  EXPECT_ERROR(verify(scene, Image(1, 1)));
}

}  // namespace

int main() { return run({options, fields, verdicts}); }
