#include <fmt/core.h>

#include "cli/command.hpp"
#include "inspect/selection.hpp"
#include "inspect/trace/data/trace_data.hpp"
#include "inspect/trace/pixel_tracer.hpp"
#include "inspect/trace/text/trace_text.hpp"
#include "inspect/trace/vertex_tracer.hpp"
#include "rasterizer/validate.hpp"

namespace plumbline::detail {
namespace {

TraceOptions trace_options(const Invocation& call) {
  constexpr std::size_t kMostStepsPrinted = 200;
  TraceOptions options{.enter_library = call.has("--enter-library")};
  if (!call.json()) options.most_steps = kMostStepsPrinted;
  if (const auto most = call.integer("--max-steps", 1)) options.most_steps = *most;
  return options;
}

void print_vertex_trace(const Invocation& call, const Scene& scene, int wanted) {
  const std::size_t draw = choose_draw(scene, call.text("--draw"));
  const std::size_t vertex = choose_vertex(scene, draw, wanted);
  const std::size_t instance = choose_instance(scene, draw, call.integer("--instance").value_or(0));
  VertexTracer tracer(scene, scene.draws[draw], trace_options(call));
  const VertexTrace& trace = tracer.trace(vertex, instance);
  call.print(fmt::format(
      "{}, vertex {}{}\n", draw_title(scene, draw), vertex,
      scene.draws[draw].instances == 1 ? "" : fmt::format(" of instance {}", instance)));

  JsonSink sink;
  sink.text("draw", draw_name(scene, draw));
  sink.text("shader", scene.draws[draw].shader.info().name);
  sink.integer("vertex", wanted);
  sink.integer("instance", static_cast<std::int64_t>(instance));
  describe(sink, trace);
  if (call.has("--precision")) {
    const PrecisionReport report = tracer.precision();
    sink.object("precision", [&] { describe(sink, report); });
    call.print(precision_text(trace, report));
  } else {
    call.print(vertex_text(scene.image, trace));
  }
  call.print_json(sink.json());
}

void print_pixel_history(const Invocation& call, const Scene& scene, std::array<int, 2> pixel) {
  for (const char* name : {"--draw", "--instance"}) {
    if (call.has(name))
      throw Error(fmt::format("{} goes with --vertex; --pixel shows every draw", name));
  }
  std::vector<PrecisionReport> precision;
  const PixelHistory history = pixel_history(scene, pixel[0], pixel[1], trace_options(call),
                                             call.has("--precision") ? &precision : nullptr);
  call.warn(history.warnings);
  const std::size_t count = history.fragments.size();
  call.print(fmt::format("pixel {},{}: {} fragment{}\n{}", pixel[0], pixel[1], count,
                         count == 1 ? "" : "s", pixel_text(scene, history, precision)));
  JsonSink sink;
  sink.integers("pixel", pixel);
  describe(sink, history, precision);
  call.print_json(sink.json());
}

Exit run_trace(const Invocation& call) {
  const std::optional<int> vertex = call.integer("--vertex");
  const std::optional<std::array<int, 2>> pixel = call.pair("--pixel");
  if (vertex.has_value() == pixel.has_value()) {
    throw Error("trace needs one of --vertex N and --pixel X,Y");
  }
  const Scene scene = call.load_scene(call.text("SCENE"));
  if (vertex) print_vertex_trace(call, scene, *vertex);
  if (pixel) print_pixel_history(call, scene, *pixel);
  return Exit::Success;
}

}  // namespace

Command trace_command() {
  return {
      .name = "trace",
      .summary = "Show every step of one vertex, or every fragment of one pixel",
      .details =
          "A vertex's trace has its inputs, each named step with its source line, the way and\n"
          "margin of each branch, and the operation that made the first NaN or infinity.\n"
          "In a shader file every assignment is a step, within its call and its round of a loop.",
      .options = {argument("SCENE", "the scene file"),
                  option("--draw", "NAME", "the vertex's draw; needed if the scene has several"),
                  option("--vertex", "N", "the vertex's index in its mesh, from 0"),
                  option("--instance", "N", "the vertex's instance (default 0)"),
                  option("--pixel", "X,Y", "the pixel; 0,0 is the top left"),
                  flag("--precision", "put float beside double and half, with the errors"),
                  flag("--enter-library",
                       "also show the steps within the engines' helper functions"),
                  option("--max-steps", "N",
                         "past this, leave out rounds of loops (default 200; in JSON 10000)")},
      .shared = Shared::Render,
      .examples = {"trace rune.toml --draw rune --vertex 0", "trace rune.toml --pixel 320,180",
                   "trace halos.toml --draw halos --vertex 0 --time 60.1 --precision"},
      .run = run_trace};
}

}  // namespace plumbline::detail
