// The section on shader files: how long they take to load, and to draw.
#include <fmt/format.h>

#include "bench/measure.hpp"
#include "bench/sections.hpp"
#include "tests/support/ported.hpp"

namespace plumbline::bench {
namespace {

void time_loading(const Plan& plan) {
  plan.call.print(
      "\nLoading a shader file, in ms. The first load of a process also reads the intrinsics: it "
      "is\n"
      "the time of `shaders FILE` less that of `shaders unlit`\n");
  print_row(plan, {"file", "first", "again"});
  for (const std::string name :
       {"examples/shader-files/Halo.shader", "scenes/gallery/effects/Smoke.shader",
        "examples/shader-files/Flame.fx", "scenes/gallery/effects/flare.hlsl",
        "examples/shader-files/planet.vert"}) {
    const std::filesystem::path file = test::source_dir() / name;
    std::filesystem::path fragment = file;
    if (file.extension() == ".vert") fragment.replace_extension(".frag");
    const auto whole_command = [&] { run_plumbline({"shaders", file}); };
    const auto without_a_file = [] { run_plumbline({"shaders", "unlit"}); };
    const auto load = [&] { detail::language::load_shader_file({file, fragment}); };
    const std::vector<double> times =
        interleaved_medians({whole_command, without_a_file, load}, plan.frames);
    print_row(plan, {file.filename().string(), fmt::format("{:.1f}", times[0] - times[1]),
                     fmt::format("{:.1f}", times[2])});
  }
}

void time_against_functors(const Plan& plan) {
  plan.call.print(
      "\nA frame with the shipped ports as shader files, in ms; a ratio is their time over the "
      "functors'\n");
  print_row(plan, {"scene", "functors", "HLSL", "ratio", "GLSL", "ratio"});
  for (const std::filesystem::path& path : plan.scenes) {
    const Scene functors = plan.call.load_scene(path);
    const std::array scenes{functors, test::with_shipped_ports(functors, test::PortLanguage::Hlsl),
                            test::with_shipped_ports(functors, test::PortLanguage::Glsl)};
    Renderer renderer(plan.call.render_options());
    std::array<Frame, 3> frames;
    std::vector<std::function<void()>> jobs;
    jobs.reserve(scenes.size());
    for (std::size_t i = 0; i < scenes.size(); ++i) {
      jobs.emplace_back([&, i] { renderer.render(scenes[i], frames[i]); });
    }
    const std::vector<double> times = interleaved_medians(jobs, plan.frames);
    require_same_picture("the HLSL port", frames[1].image, frames[0].image);
    require_same_picture("the GLSL port", frames[2].image, frames[0].image);
    print_ratios(plan, path.stem().string(), times);
  }
}

}  // namespace

void time_shader_files(const Plan& plan) {
  time_loading(plan);
  time_against_functors(plan);
}

}  // namespace plumbline::bench
