// build/benchmark: Plumbline against lavapipe and SwiftShader. docs/performance.md has the figures.
#include <fmt/format.h>

#include <algorithm>
#include <plumbline/catalog.hpp>

#include "bench/measure.hpp"
#include "bench/sections.hpp"
#include "cli/console.hpp"
#include "cli/help.hpp"
#include "cli/parse.hpp"
#include "rasterizer/names.hpp"
#include "tests/support/paths.hpp"

namespace plumbline::bench {

void print_row(const Plan& plan, const std::vector<std::string>& cells) {
  plan.call.print(
      fmt::format("{:<24}{:>12}\n", cells[0], fmt::join(cells.begin() + 1, cells.end(), "")));
  std::fflush(stdout);
}

void print_ratios(const Plan& plan, const std::string& name, const std::vector<double>& times) {
  std::vector<std::string> cells{name, fmt::format("{:.1f}", times[0])};
  for (std::size_t i = 1; i < times.size(); ++i) {
    cells.push_back(fmt::format("{:.1f}", times[i]));
    cells.push_back(fmt::format("{:.2f}", times[i] / times[0]));
  }
  print_row(plan, cells);
}

std::filesystem::path bench_scene(const std::string& name) {
  return test::source_dir() / "bench/scenes" / (name + ".toml");
}

namespace {

using detail::word_list;

constexpr auto kSections = word_list("frames", "threads", "memory", "scaling", "commands", "verify",
                                     "files", "millions", "diff", "all");
constexpr auto kPeers = word_list("lavapipe", "SwiftShader");

detail::Command benchmark_command() {
  using namespace detail;
  return {
      .name = "",
      .summary = "Time Plumbline, lavapipe and SwiftShader, in turns and on the same cores",
      .details = "--threads N keeps all three to N cores.",
      .options =
          {argument("SCENE", "a name in bench/scenes or a file; by default, all five")
               .required(false)
               .repeated(),
           option("--section", "NAME",
                  "frames (the default), threads, memory, scaling, commands, verify, diff, files, "
                  "millions or all")
               .repeated(),
           option("--against", "PLUMBLINE",
                  "time this build against another's command, in place of the default section"),
           option("--frames", "N", "how many frames to time; by default, 11"),
           option("--without", "PEER", "leave out lavapipe or swiftshader").repeated(),
           flag("--variants", "also from two other cameras, with 512x512 textures")},
      .shared = Shared::Render,
      .examples = {"halos cube-8k --without swiftshader --simd avx2", "--section all --variants"}};
}

/// Whether `word` is among the option's values, each of which must be one of `valid`.
bool among(const detail::Invocation& call, std::string_view option, std::string_view word,
           std::span<const std::string_view> valid) {
  bool found = false;
  for (const std::string& given : call.texts(option)) {
    const auto is_given = [&](auto each) { return detail::equal_ignoring_case(each, given); };
    if (std::ranges::none_of(valid, is_given)) {
      throw Error(detail::unknown_name(fmt::format("{} value", option), given, valid));
    }
    found = found || is_given(word);
  }
  return found;
}

std::vector<std::filesystem::path> chosen_scenes(const detail::Invocation& call) {
  std::vector<std::string> names = call.texts("SCENE");
  if (names.empty()) names = {"cube-8k", "cube-1m", "shafts", "halos", "halos-linear"};
  std::vector<std::filesystem::path> scenes;
  scenes.reserve(names.size());
  for (const std::string& name : names) {
    scenes.push_back(name.ends_with(".toml") ? std::filesystem::path(name) : bench_scene(name));
  }
  return scenes;
}

std::vector<Peer> open_peers(const detail::Invocation& call) {
  std::vector<Peer> peers;
  for (const std::string_view name : kPeers) {
    if (among(call, "--without", name, kPeers)) continue;
    try {
      peers.push_back({std::string(name), std::make_unique<detail::ports::Gpu>(name)});
      call.print(fmt::format("{}: {}\n", name, peers.back().gpu->info().name));
    } catch (const Error& problem) {
      call.warn(fmt::format("{} is left out: {}", name, problem.what()));
    }
  }
  return peers;
}

void run(const detail::Invocation& call) {
  if (call.json()) throw Error("the benchmark prints tables only; plumbline bench has --json");
  const RenderOptions options = call.render_options();
  if (options.threads > 0) keep_to_cores(options.threads);
  const auto wanted = [&](std::string_view section) {
    return call.has("--section") ? among(call, "--section", section, kSections) ||
                                       among(call, "--section", "all", kSections)
                                 : section == "frames" && !call.has("--against");
  };
  Plan plan{call, chosen_scenes(call), call.integer("--frames", 1, 100'000).value_or(11)};
  call.print(fmt::format("{} cores of {}; Plumbline on {}; medians of {} frames\n", core_count(),
                         cpu_name(), detail::name_of(Renderer(options).simd()), plan.frames));

  // Memory comes first, while this process is small.
  if (wanted("memory")) measure_memory(plan);
  if (wanted("scaling")) measure_scaling(plan);
  if (wanted("millions")) measure_millions(plan);
  if (call.has("--against")) time_against_build(plan, call.text("--against"));
  if (wanted("files")) time_shader_files(plan);
  if (wanted("frames") || wanted("commands")) plan.peers = open_peers(call);
  if (wanted("frames")) time_frames(plan);
  if (wanted("threads")) time_threads(plan);
  if (wanted("commands")) time_commands(plan);
  if (wanted("verify")) time_verify(plan);
  if (wanted("diff")) time_diff(plan);
}

}  // namespace
}  // namespace plumbline::bench

int main(int argc, char** argv) {
  using namespace plumbline;
  detail::Console console;
  try {
    const detail::Command command = bench::benchmark_command();
    const std::vector<std::string> words(argv + 1, argv + argc);
    const Catalog& catalog = builtin_catalog();
    const detail::Invocation call(argv[0], detail::parse_arguments(command, words), catalog,
                                  console);
    if (call.has("--help")) {
      console.out(detail::command_help("bench/run", command));
    } else {
      bench::run(call);
    }
    console.finish();
    return 0;
  } catch (const std::exception& problem) {
    console.err(fmt::format("error: {}\n", problem.what()));
    return 2;
  }
}
