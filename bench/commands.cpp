// The sections that run build/plumbline as a user would.
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <plumbline/files.hpp>

#include "bench/measure.hpp"
#include "bench/sections.hpp"
#include "tests/support/paths.hpp"

namespace plumbline::bench {
namespace {

using Words = std::vector<std::string>;

constexpr int kSlowCommandRounds = 3;

ChildRun run_with_options(const Plan& plan, Words words,
                          const std::filesystem::path& program = own_plumbline()) {
  if (plan.call.has("--simd")) words.insert(words.end(), {"--simd", plan.call.text("--simd")});
  return run_program(program, words);
}

struct Cost {
  double milliseconds;
  double peak_mib;
};

/// `scene` is a file, and any --set.
Cost frame_cost(const Plan& plan, Words scene,
                const std::filesystem::path& program = own_plumbline()) {
  constexpr std::string_view kKey = "\"median_ms\":";
  scene.insert(scene.begin(), {"bench", "--json", "--frames", std::to_string(plan.frames)});
  const ChildRun run = run_with_options(plan, scene, program);
  const std::size_t at = run.output.find(kKey);
  if (at == std::string::npos) throw Error("plumbline bench printed no median_ms");
  return {std::strtod(&run.output[at + kKey.size()], nullptr), run.peak_mib};
}

/// One small quad a draw, in rows of a hundred.
std::string scene_of_draws(int count) {
  std::string text =
      "[image]\nsize = [1920, 1080]\n[camera]\nposition = [0, 0, -100]\ntarget = [0, 0, 0]\n";
  for (int i = 0; i < count; ++i) {
    text +=
        fmt::format("[[draw]]\nshader = 'urp-billboard'\nmesh = 'quad'\nposition = [{}, {}, 0]\n",
                    i % 100 - 50, i / 100 - 50);
  }
  return text;
}

const Peer* lavapipe_of(const Plan& plan) {
  return !plan.peers.empty() && plan.peers[0].name == "lavapipe" ? plan.peers.data() : nullptr;
}

void time_render_command(const Plan& plan, const test::TempDir& folder) {
  const std::filesystem::path path = bench_scene("cube-8k");
  std::vector<std::function<void()>> jobs{[&] {
    run_with_options(plan, {"render", path, "-o", folder / "out.png"});
  }};
  std::unique_ptr<detail::ports::GpuScene> prepared;
  if (const Peer* lavapipe = lavapipe_of(plan)) {
    const Scene scene = load_scene(path, plan.call.catalog());
    prepared = lavapipe->gpu->prepare(scene, detail::ports::choose_ports(scene));
    jobs.emplace_back([&] { prepared->draw(); });
  }
  const std::vector<double> times = interleaved_medians(jobs, plan.frames);
  plan.call.print(fmt::format("render cube-8k to a PNG: {:.1f} ms", times[0]));
  plan.call.print(prepared ? fmt::format(", or {:.2f} lavapipe frames of {:.1f} ms\n",
                                         times[0] / times[1], times[1])
                           : "\n");
}

void time_check_command(const Plan& plan, const test::TempDir& folder) {
  const auto check = [&](const Words& more) {
    Words words{"check", test::conformance_dir() / "scenes", "--golden", folder / "golden"};
    words.insert(words.end(), more.begin(), more.end());
    run_with_options(plan, words);
  };
  check({"--update"});
  const auto on_one = [&] { check({"--threads", "1"}); };
  const auto on_all = [&] { check({}); };
  const std::vector<double> times = interleaved_medians({on_one, on_all}, plan.frames);
  plan.call.print(fmt::format(
      "check of the conformance scenes: {:.0f} ms on 1 thread, {:.0f} ms on {} ({:.2f})\n",
      times[0], times[1], core_count(), times[0] / times[1]));
}

double verify_time(const std::filesystem::path& scene, const std::filesystem::path& image) {
  std::vector<double> times(kSlowCommandRounds);
  for (double& time : times) {
    time = milliseconds_of([&] { run_plumbline({"verify", scene, image}); });
  }
  return median(times);
}

}  // namespace

void measure_memory(const Plan& plan) {
  plan.call.print("\nPeak resident memory of the render command\n");
  print_row(plan, {"scene", "MiB"});
  const test::TempDir folder;
  for (const std::filesystem::path& path : plan.scenes) {
    const ChildRun run = run_with_options(plan, {"render", path, "-o", folder / "out.png"});
    print_row(plan, {path.stem().string(), fmt::format("{:.0f}", run.peak_mib)});
  }
}

void measure_millions(const Plan& plan) {
  plan.call.print("\nA million of each: a frame's time, and the process's peak memory\n");
  print_row(plan, {"scene", "ms", "MiB"});
  for (const std::string name : {"instances-1m", "points-1m"}) {
    const Cost cost = frame_cost(plan, {bench_scene(name)});
    print_row(plan, {name, fmt::format("{:.1f}", cost.milliseconds),
                     fmt::format("{:.0f}", cost.peak_mib)});
  }
}

void time_against_build(const Plan& plan, const std::filesystem::path& other) {
  constexpr int kTurns = 5;
  plan.call.print(
      fmt::format("\nA frame, in ms, over {} turns each; a ratio is the time of {} over ours\n",
                  kTurns, other.string()));
  print_row(plan, {"scene", "this build", "the other", "ratio"});
  for (const std::filesystem::path& path : plan.scenes) {
    std::vector<double> ours;
    std::vector<double> theirs;
    for (int turn = 0; turn < kTurns; ++turn) {
      ours.push_back(frame_cost(plan, {path}).milliseconds);
      theirs.push_back(frame_cost(plan, {path}, other).milliseconds);
    }
    print_ratios(plan, path.stem().string(), {median(ours), median(theirs)});
  }
}

void measure_scaling(const Plan& plan) {
  plan.call.print("\nScaling: a frame's time, and the process's peak memory\n");
  print_row(plan, {"ten times the", "ms before", "after", "ratio", "MiB before", "after", "ratio"});
  const auto add_row = [&](const std::string& name, const Words& small, const Words& large) {
    const Cost a = frame_cost(plan, small);
    const Cost b = frame_cost(plan, large);
    print_row(
        plan,
        {name, fmt::format("{:.1f}", a.milliseconds), fmt::format("{:.1f}", b.milliseconds),
         fmt::format("{:.1f}", b.milliseconds / a.milliseconds), fmt::format("{:.0f}", a.peak_mib),
         fmt::format("{:.0f}", b.peak_mib), fmt::format("{:.1f}", b.peak_mib / a.peak_mib)});
  };
  // The middle tenth of the cube, whose billboards are of the average size.
  add_row("billboards of cube-1m",
          {bench_scene("cube-1m"), "--set", "draw.0.mesh.grid.count=[100,100,10]", "--set",
           "draw.0.mesh.grid.origin=[-50,-50,-5]"},
          {bench_scene("cube-1m")});
  for (const std::string name : {"cube-8k", "halos"}) {
    add_row(fmt::format("pixels of {}", name), {bench_scene(name)},
            {bench_scene(name), "--set", "image.size=[6072,3415]"});
  }
  const test::TempDir folder;
  add_row("draws, to 10,000", {folder.write("few.toml", scene_of_draws(1000))},
          {folder.write("many.toml", scene_of_draws(10000))});
}

void time_commands(const Plan& plan) {
  const test::TempDir folder;
  plan.call.print("\nWhole commands\n");
  time_render_command(plan, folder);
  time_check_command(plan, folder);
}

void time_verify(const Plan& plan) {
  const test::TempDir folder;
  const std::filesystem::path halos = bench_scene("halos");
  run_plumbline({"render", halos, "-o", folder / "halos.png"});
  plan.call.print(
      fmt::format("\nThe whole verify command, the median of {} runs\nhalos: {:.0f} ms\n",
                  kSlowCommandRounds, verify_time(halos, folder / "halos.png")));

  const auto scenes = test::files_in(test::conformance_dir() / "scenes", ".toml");
  std::vector<double> times;
  times.reserve(scenes.size());
  for (const std::filesystem::path& scene : scenes) {
    const std::string picture = scene.stem().string() + ".lavapipe.png";
    times.push_back(verify_time(scene, test::conformance_dir() / "correct" / picture));
  }
  const auto slowest = std::ranges::max_element(times);
  plan.call.print(fmt::format("{} conformance scenes: median {:.1f} ms, slowest {:.1f} ms ({})\n",
                              scenes.size(), median(times), *slowest,
                              scenes[slowest - times.begin()].stem().string()));
}

}  // namespace plumbline::bench
