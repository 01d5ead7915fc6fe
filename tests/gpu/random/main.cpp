// usage: build/random_ports [COUNT [FIRST_SEED [DEVICE [PROFILE [SCENES]]]]]
//
// Draws seeded random scenes, and verifies their vertices and pixels. SCENES is "wide", for
// functors that use every feature and run as generated GLSL, or "catalog", for the shipped ports:
// GLSL for even seeds and HLSL for odd. All are right, so each failure is a false alarm: a term
// that the verdict's model lacks. Its pictures go to build/false-alarms/. By default: 500 wide
// scenes from seed 0, on "both" drivers, with the portable profile.
#include <fmt/format.h>

#include <algorithm>
#include <plumbline/files.hpp>
#include <plumbline/render.hpp>

#include "gpu/vertex_check.hpp"
#include "tests/gpu/drivers.hpp"
#include "tests/support/random_scene.hpp"
#include "verdict/profile_names.hpp"

namespace plumbline::test {
namespace {

using namespace detail;

void print_scene(const Scene& scene) {
  const Target& image = scene.image;
  fmt::print("  {}x{}, {}, {}, {} samples, {} centres, {}\n", image.width, image.height,
             name_of(scene.convention), name_of(image.color_space), image.samples,
             name_of(image.pixel_center), scene.camera.ortho_height ? "ortho" : "perspective");
  int index = 0;
  for (const Draw& draw : scene.draws) {
    const DrawState& state = draw.state;
    fmt::print("  draw {}: {}, blend {}, cull {}, ztest {}, zwrite {}, cutoff {:.3}, {}x{} {} {}\n",
               index++, draw.shader.info().name, name_of(state.blend), name_of(state.cull),
               name_of(state.ztest), state.zwrite, state.alpha_cutoff, draw.texture.image().width(),
               draw.texture.image().height(), name_of(state.filter), name_of(state.wrap));
  }
}

void print_worst(const Verdict& verdict, const Image& reference) {
  const Verdict::Pixel& worst = verdict.worst.value();
  fmt::print("  pixel {},{} is {}; ours is {}; the range is {} to {}\n", worst.x, worst.y,
             fmt::join(worst.actual, " "), fmt::join(reference.at(worst.x, worst.y), " "),
             fmt::join(worst.low, " "), fmt::join(worst.high, " "));
  for (const Verdict::Suspect& suspect : verdict.regions.at(0).draws) {
    fmt::print("  under the largest region: draw {}, triangles {}\n", suspect.draw,
               fmt::join(suspect.triangles, " "));
  }
}

bool passes(ports::Gpu& gpu, const std::string& device, const Scene& scene, std::uint32_t seed,
            Profile profile) {
  const auto language = seed % 2 == 0 ? ports::Language::Glsl : ports::Language::Hlsl;
  const auto prepared = gpu.prepare(scene, ports::choose_ports(scene, {language}));
  const Image image = prepared->image();
  const ports::VertexCheck vertices = ports::check_vertices(scene, *prepared, profile);
  const Verdict verdict = verify(scene, image, {.profile = profile});
  if (verdict.pass && vertices.wrong == 0) return true;

  fmt::print("seed {} on {}: {} pixels and {} vertices fail\n", seed, device,
             verdict.failing_pixels, vertices.wrong);
  print_scene(scene);
  const Image reference = render(scene).image;
  if (!verdict.pass) print_worst(verdict, reference);
  if (vertices.first_wrong) fmt::print("  {}\n", ports::describe(scene, *vertices.first_wrong));
  const auto save = [&](std::string_view kind, const Image& picture) {
    save_png(binary_dir() / "false-alarms" / fmt::format("{}.{}.png", seed, kind), picture);
  };
  save(device, image);
  save("reference", reference);
  save("low", verdict.range.low);
  save("high", verdict.range.high);
  std::fflush(stdout);
  return false;
}

int count_false_alarms(std::vector<std::string> arguments) {
  const std::vector<std::string> defaults{"500", "0", "both", "portable", "wide"};
  while (arguments.size() < defaults.size()) arguments.push_back(defaults[arguments.size()]);
  const auto count = static_cast<std::uint32_t>(std::stoul(arguments[0]));
  const auto first = static_cast<std::uint32_t>(std::stoul(arguments[1]));
  const auto* const named = std::ranges::find(kProfileNames, arguments[3]);
  if (named == kProfileNames.end())
    throw Error(unknown_name("profile", arguments[3], kProfileNames));
  const auto profile = static_cast<Profile>(named - kProfileNames.begin());
  constexpr auto kKinds = word_list("wide", "catalog");
  if (std::ranges::count(kKinds, arguments[4]) == 0) {
    throw Error(unknown_name("kind of scene", arguments[4], kKinds));
  }
  const auto scene_of = arguments[4] == "wide" ? random_wide_scene : random_scene;
  std::vector<std::string> devices{arguments[2]};
  if (arguments[2] == "both") devices = {Lavapipe::kName, SwiftShader::kName};

  int total = 0;
  for (const std::string& device : devices) {
    const auto gpu = gpu_or_skip(device);
    if (!gpu) continue;
    int alarms = 0;
    for (std::uint32_t seed = first; seed < first + count; ++seed) {
      alarms += !passes(*gpu, device, scene_of(seed), seed, profile);
    }
    fmt::print("{}: {} false alarms in {} scenes from seed {}\n", device, alarms, count, first);
    total += alarms;
  }
  return total;
}

}  // namespace
}  // namespace plumbline::test

int main(int argc, char** argv) {
  try {
    return plumbline::test::count_false_alarms({argv + 1, argv + argc}) == 0 ? 0 : 1;
  } catch (const std::exception& problem) {
    fmt::print(stderr,
               "error: {}\nusage: random_ports [COUNT [FIRST_SEED [DEVICE [PROFILE [SCENES]]]]]\n",
               problem.what());
    return 2;
  }
}
