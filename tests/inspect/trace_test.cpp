#include <bit>
#include <cmath>
#include <plumbline/render.hpp>
#include <random>

#include "inspect/sources.hpp"
#include "inspect/trace/data/vertex_table.hpp"
#include "inspect/trace/pixel_tracer.hpp"
#include "inspect/trace/vertex_tracer.hpp"
#include "tests/inspect/fixtures.hpp"
#include "tests/support/random_scene.hpp"

namespace plumbline::test {
namespace {

using Floats = std::vector<float>;

/// A NaN's sign and payload are no part of the arithmetic.
bool same_bits(float a, float b) {
  return std::bit_cast<std::uint32_t>(a) == std::bit_cast<std::uint32_t>(b) ||
         (std::isnan(a) && std::isnan(b));
}

std::size_t vertices_unlike_table(const Scene& scene) {
  constexpr std::size_t kMostTraced = 2000;
  std::size_t unlike = 0;
  for (const Draw& draw : scene.draws) {
    const detail::VertexTable table(scene, draw);
    detail::VertexTracer tracer(scene, draw);
    const std::size_t count = draw.mesh->positions.size();
    for (std::size_t i = 0; i < table.size(); i += table.size() / kMostTraced + 1) {
      Floats traced;
      for (const Step& output : tracer.trace(i % count, i / count).outputs) {
        traced.insert(traced.end(), output.value.begin(), output.value.end());
      }
      unlike += std::ranges::equal(traced, table[i], same_bits) ? 0 : 1;
    }
  }
  return unlike;
}

/// Each fragment must start from what the one before left, and the last must leave the pixel.
bool adds_up(const PixelHistory& history, Rgba8 rendered, ColorSpace space) {
  std::vector<Rgba8> samples(history.samples.size(), history.clear);
  for (const FragmentTrace& fragment : history.fragments) {
    for (const SampleTrace& sample : fragment.samples) {
      if (sample.before != samples[sample.sample]) return false;
      if (sample.outcome == FragmentOutcome::Written) samples[sample.sample] = sample.after;
    }
  }
  const Rgba8 resolved =
      samples.size() == 1
          ? samples[0]
          : detail::average({samples[0], samples[1], samples[2], samples[3]}, space);
  return samples == history.samples && resolved == rendered && history.final == rendered;
}

/// Returns the number of fragments that it met.
std::size_t check_traces(const Scene& scene) {
  CHECK(vertices_unlike_table(scene) == 0);
  const Image image = render(scene).image;
  std::mt19937 random(1);
  std::size_t fragments = 0;
  for (int i = 0; i < 12; ++i) {
    // Two draws make a pixel near the centre more likely, where the subject is.
    const auto coordinate = [&](int size) {
      return static_cast<int>(random() % size + random() % size) / 2;
    };
    const int x = coordinate(image.width());
    const int y = coordinate(image.height());
    const PixelHistory history = trace_pixel(scene, x, y);
    CAPTURE(x, y);
    CHECK(adds_up(history, image.at(x, y), scene.image.color_space));
    fragments += history.fragments.size();
  }
  return fragments;
}

std::vector<FragmentOutcome> outcomes_of(const PixelHistory& history) {
  std::vector<FragmentOutcome> outcomes;
  outcomes.reserve(history.fragments.size());
  for (const FragmentTrace& fragment : history.fragments) outcomes.push_back(fragment.outcome);
  return outcomes;
}

detail::PrecisionReport blink_precision(const std::string& time) {
  const Scene scene = flat_scene(kBlinkingCard, {"time=" + time});
  detail::VertexTracer tracer(scene, scene.draws[0]);
  tracer.trace(0);
  return tracer.precision();
}

const detail::StepPrecision& measured(const detail::PrecisionReport& report,
                                      const std::string& label) {
  const auto found = std::ranges::find(report.steps, label, &detail::StepPrecision::label);
  REQUIRE(found != report.steps.end());
  return *found;
}

TEST_CASE("traces equal the vertices and end in the rendered pixel, on every stored scene") {
  const auto folder = GENERATE(conformance_dir() / "scenes", source_dir() / "scenes/gallery");
  std::size_t fragments = 0;
  for (const auto& path : files_in(folder, ".toml")) {
    CAPTURE(path);
    fragments += check_traces(load_scene(path, builtin_catalog()));
  }
  CHECK(fragments > 300);
}

TEST_CASE("traces agree with the picture on random scenes and for a user's functors") {
  for (std::uint32_t seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    check_traces(random_scene(seed));
    if (seed < 12) check_traces(random_wide_scene(seed));
  }
  CHECK(check_traces(lean_scene()) > 0);
}

TEST_CASE("a trace has each step's value and line") {
  const VertexTrace trace = trace_vertex(lean_scene(), "grass", 3);
  CHECK(trace.step("in.position") == Floats{0.5, 0.5, 0});
  CHECK(trace.step("lean") == Floats{0.25});
  CHECK(trace.step("out.height") == Floats{1});
  CHECK(trace.pixel->x == 7);
  CHECK(trace.pixel->y == 2);
  CHECK(trace.pixel->z == Approx(0.4));
  CHECK(trace.steps[0].source.line == Lean::kLineOfHeight);
  CHECK_THAT(trace.steps[0].source.file, Catch::EndsWith("fixtures.hpp"));
  CHECK(trace.uniforms.back().name == "_Amount");
}

TEST_CASE("Direct3D 9's pixel centres move a vertex half a pixel") {
  const Scene scene = flat_scene(quad("a"), {"image.pixel_center='d3d9'"});
  CHECK(glm::vec2(*trace_vertex(scene, "a", 0).pixel) == glm::vec2(2.5, 6.5));
}

TEST_CASE("each step of the catalog points at a line of source that is compiled in") {
  for (const Shader& shader : builtin_catalog().shaders()) {
    for (const Step& step :
         trace_vertex(flat_scene(quad("a", "", shader.info().name)), "a", 0).steps) {
      CAPTURE(shader.info().name, step.name, step.source.file);
      CHECK_THAT(step.source.file, Catch::StartsWith("billboard/"));
      CHECK_THAT(detail::source_text(step.source.file).value_or(""),
                 Catch::Contains("namespace plumbline"));
    }
  }
}

TEST_CASE("a user's source is read from disk where it is at hand") {
  const TempDir folder;
  CHECK(detail::source_text(folder.write("billboard/rune.cpp", "mine\r\n").string()) == "mine\n");
  CHECK_FALSE(detail::source_text((folder / "gone.cpp").string()));
}

TEST_CASE("a branch has its way and the margin of each comparison") {
  const Branch branch = trace_vertex(lean_scene(), "grass", 0).branches.at(0);
  CHECK(branch.formula == "height > 0.75 && time < 2");
  CHECK_FALSE(branch.taken);
  CHECK(branch.steps_before == 1);
  REQUIRE(branch.comparisons.size() == 2);
  CHECK_FALSE(branch.comparisons[0].holds);
  CHECK(branch.comparisons[0].margin == 0.75);
  CHECK(branch.comparisons[1].holds);
  CHECK(branch.comparisons[1].margin == 1);
}

TEST_CASE("the first NaN is traced to its operation") {
  const NonFinite origin =
      trace_vertex(gallery_scene("rune-overhead"), "rune", 0).first_non_finite.value();
  CHECK(origin.step == "normalDir");
  CHECK(origin.operation == "divide");
  CHECK(origin.formula == "normalDir.x / length(normalDir)");
  CHECK(origin.operands == Floats{0, 0});

  CHECK(trace_vertex(lean_scene({"time=0"}), "grass", 0).first_non_finite.value().numbers ==
        "sqrt(-0.5)");
}

TEST_CASE(
    "a NaN on the side of a branch not taken is no finding, and an absorbed one has no step") {
  CHECK_FALSE(trace_vertex(lean_scene(), "grass", 0).first_non_finite);
  const Scene scene = lean_scene({"draw.grass.params._Amount=-1"});
  const NonFinite origin = trace_vertex(scene, "grass", 0).first_non_finite.value();
  CHECK(origin.step.empty());
  CHECK(origin.numbers == "1 / 0");
}

TEST_CASE("a step is picked by name, occurrence and component") {
  const VertexTrace trace = trace_vertex(flat_scene(kBlinkingCard), "card", 0);
  CHECK(trace.step("nfadeout#1") == Floats{0.5});
  CHECK(trace.step("nfadeout#2") == Floats{0.25});
  CHECK(trace.step("nfadeout") == Floats{0.0625});
  CHECK(trace.step("VIEWERLOCAL.z") == Floats{-5});
  CHECK(trace.step("in.color.a") == Floats{trace.step("in.color")[3]});
  CHECK_THROWS_WITH(trace.step("nfadeout#4"), Catch::Contains("nfadeout#3"));
  CHECK_THROWS_WITH(trace.step("upLocal.w"),
                    Catch::Contains("only upLocal.x, upLocal.y, upLocal.z"));
}

TEST_CASE("half is IEEE binary16") {
  using detail::round_to_half;
  CHECK(round_to_half(2049) == 2048);
  CHECK(round_to_half(2051) == 2052);
  CHECK(round_to_half(0.1F) == 0x1.998p-4F);
  CHECK(round_to_half(65519) == 65504);
  CHECK(round_to_half(-65520) == -INFINITY);
  CHECK(round_to_half(0x1p-25F) == 0);
  CHECK(round_to_half(0x1.8p-25F) == 0x1p-24F);
}

TEST_CASE("blinking collapses in half after a minute, and in float after days") {
  const detail::PrecisionReport early = blink_precision("0.06");
  CHECK_FALSE(early.time->jerky());
  CHECK_FALSE(measured(early, "pulse").in_half.collapsed);

  const detail::PrecisionReport late = blink_precision("60.05");
  CHECK(late.time->half_tick == 1.0F / 32);
  CHECK(measured(late, "fracTime").in_half.as_floats() == Floats{0.0625});
  CHECK(measured(late, "fracTime").in_half.error == Approx(0.25).margin(1e-3));
  CHECK(late.half_collapse.value().step == "fracTime");
  CHECK(late.half_collapse->numbers == "fmod(60.0625, 1)");
  CHECK_FALSE(measured(late, "pulse").in_float.collapsed);

  CHECK(measured(blink_precision("1000000.25"), "noise").in_float.collapsed);
}

TEST_CASE("half's jerks show even at a time that it holds exactly") {
  // A tick is a quarter of the pulse's rise, and smoothstep climbs most from 1/4 to 1/2.
  CHECK(measured(blink_precision("60"), "pulse").half_jump == 0.5F - 0.15625F);
}

TEST_CASE("a pixel's history says why each fragment was rejected") {
  const Scene scene =
      flat_scene(quad("near", "params._Color = [0.2, 0, 0]") + quad("far", "position = [0, 0, 1]") +
                 quad("turned", "rotation = [0, 180, 0]") +
                 quad("faint", "alpha_cutoff = 0.5\nparams._Color = [1, 1, 1, 0.25]") +
                 quad("glow", "blend = 'One One'\nparams._Color = [0.4, 0, 0]"));
  const PixelHistory history = trace_pixel(scene, 4, 5);
  using enum FragmentOutcome;
  REQUIRE(outcomes_of(history) == std::vector{Written, FailedDepth, Culled, Discarded, Written});
  CHECK(history.fragments[1].samples[0].depth == Approx(0.5));
  CHECK(history.fragments[1].samples[0].stored_depth == Approx(0.4));
  CHECK(history.fragments[3].below_alpha_cutoff);
  CHECK(history.fragments[4].samples[0].before == Rgba8{51, 0, 0, 255});
  CHECK(history.final == Rgba8{153, 0, 0, 255});
  CHECK(history.fragments[0].vertices == glm::uvec3(0, 3, 1));
  CHECK(history.fragments[0].barycentrics == glm::vec3(0.375, 0.125, 0.5));
}

TEST_CASE("a lookup's texels and weights make its value") {
  Scene scene = flat_scene(quad("a", "filter = 'trilinear'"));
  Image noise(12, 12);
  std::mt19937 random(2);
  for (Rgba8& texel : noise.pixels()) texel = {static_cast<std::uint8_t>(random()), 0, 0, 255};
  scene.draws[0].texture = Texture(noise);
  const TextureLookup lookup = trace_pixel(scene, 4, 5).fragments.at(0).lookups.at(0);
  CHECK(lookup.level == Approx(std::log2(3)).margin(1.0 / 256));
  REQUIRE(lookup.texels.size() == 8);
  float red = 0;
  for (const Texel& texel : lookup.texels) {
    const float level_weight = 1 - std::fabs(static_cast<float>(texel.level) - lookup.level);
    red += level_weight * texel.weight * static_cast<float>(texel.color[0]) / 255;
  }
  CHECK(lookup.value.r == Approx(red));
}

TEST_CASE("with four samples a history goes by sample") {
  const Scene scene = flat_scene(quad("a", "position = [0.125, 0, 0]"), {"image.samples=4"});
  const PixelHistory history = trace_pixel(scene, 2, 3);
  const Rgba8 black{0, 0, 0, 255};
  const Rgba8 white{255, 255, 255, 255};
  CHECK(history.fragments.at(0).samples.size() == 2);
  CHECK(history.samples == std::vector{black, white, black, white});
  CHECK(history.final == Rgba8{128, 128, 128, 255});
}

TEST_CASE("a user's fragment functor shows its lookups, steps and discard") {
  const Scene scene = lean_scene({"draw.grass.params._Amount=0"});
  const FragmentTrace kept = trace_pixel(scene, 4, 5).fragments.at(0);
  CHECK(kept.lookups.size() == 2);
  CHECK(kept.step("shade") == Floats{0.25});
  const FragmentTrace dropped = trace_pixel(scene, 4, 3).fragments.at(0);
  CHECK(dropped.outcome == FragmentOutcome::Discarded);
  CHECK(dropped.branches.at(0).discards);
  CHECK(dropped.branches[0].comparisons.at(0).margin == 0.125);
}

}  // namespace
}  // namespace plumbline::test
