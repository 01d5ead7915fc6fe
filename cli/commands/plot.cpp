#include "inspect/plot/plot.hpp"

#include <fmt/core.h>

#include "cli/command.hpp"
#include "files/file_io.hpp"
#include "rasterizer/names.hpp"
#include "scenes/scene_file.hpp"

namespace plumbline::detail {
namespace {

PlotRequest read_plot_request(const Invocation& call) {
  constexpr int kMostPoints = 100'000;
  if (call.has("--vertex") == call.has("--pixel")) {
    throw Error("plot needs one of --vertex N and --pixel X,Y");
  }
  const std::string over = call.text("--over");
  const std::size_t equals = over.rfind('=');
  if (equals == std::string::npos || equals == 0) {
    throw Error(fmt::format("--over needs KEY=FROM:TO, such as time=0:2, not '{}'", over));
  }
  const std::array<double, 2> range = parse_range("--over", over.substr(equals + 1));
  PlotRequest request{.draw = call.text("--draw"),
                      .vertex = call.integer("--vertex").value_or(0),
                      .instance = call.integer("--instance"),
                      .pixel = call.pair("--pixel"),
                      .steps = call.texts("--step"),
                      .key = over.substr(0, equals),
                      .from = range[0],
                      .to = range[1],
                      .with_half = call.has("--precision"),
                      .enters_library = call.has("--enter-library")};
  request.points = call.integer("--points", 2, kMostPoints).value_or(request.points);
  return request;
}

Exit run_plot(const Invocation& call) {
  const PlotRequest request = read_plot_request(call);
  const SceneFile file(call.text("SCENE"), call.catalog());
  const auto scene_with = [&](const std::string& setting) {
    std::vector<std::string> settings = call.settings();
    settings.push_back(setting);
    return file.scene(settings);
  };
  Plot plot = sample_plot(scene_with, request);
  if (call.has("--title")) plot.title = call.text("--title");
  call.warn(plot.warnings);

  if (!call.has("--output")) call.print(plot_csv(plot));
  for (const std::filesystem::path path : call.texts("--output")) {
    const bool is_csv = equal_ignoring_case(path.extension().string(), ".csv");
    write_file(path, is_csv ? plot_csv(plot) : plot_svg(plot));
    call.print(fmt::format("wrote {}: {}\n", path.string(), plot.title));
  }
  call.print_json(plot_json(plot));
  return Exit::Success;
}

}  // namespace

Command plot_command() {
  return {
      .name = "plot",
      .summary = "Draw a step as a curve over any key of the scene",
      .details =
          "A STEP is a name from a trace. A vector gives a curve for each component; upLocal.y "
          "picks\n"
          "one. Where a name comes several times it means the last; nfadeout#1 picks the first.",
      .options =
          {argument("SCENE", "the scene file"),
           option("--draw", "NAME", "the draw; needed if the scene has several"),
           option("--vertex", "N", "plot the vertex shader at this vertex"),
           option("--instance", "N", "of this instance, counted from 0"),
           option("--pixel", "X,Y", "plot the fragment shader at this pixel"),
           option("--step", "STEP", "what to plot").required().repeated(),
           option("--over", "KEY=FROM:TO", "what to vary, with a KEY as for --set").required(),
           option("-o,--output", "FILE", "an .svg or .csv file; without one, CSV is printed")
               .repeated(),
           option("--points", "N", "how many values to try (default 401)"),
           option("--title", "TEXT", "the graph's title"),
           flag("--precision", "add each curve as half precision computes it"),
           flag("--enter-library", "let STEP be one within an engine's helper functions")},
      .shared = Shared::Scene,
      .examples =
          {"plot halos.toml --draw halos --vertex 0 --step pulse --over time=0:2 -o pulse.svg",
           "plot shaft.toml --vertex 0 --step fade --over camera.position.z=-20:-1 -o fade.csv"},
      .run = run_plot};
}

}  // namespace plumbline::detail
