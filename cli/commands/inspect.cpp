#include <fmt/core.h>

#include "cli/command.hpp"
#include "cli/sequence.hpp"
#include "files/file_io.hpp"
#include "files/markup.hpp"
#include "inspect/page/live_server.hpp"
#include "inspect/page/page.hpp"
#include "inspect/selection.hpp"

namespace plumbline::detail {
namespace {

constexpr int kMegabyte = 1'000'000;

std::string trace_command_line(const Invocation& call) {
  std::string line =
      fmt::format("{} trace {}", shell_quote(call.program()), shell_quote(call.text("SCENE")));
  for (const std::string& setting : call.settings()) line += " --set " + shell_quote(setting);
  return line;
}

PageRequest read_page_request(const Invocation& call, const Scene& scene) {
  constexpr int kMostSteps = 360;

  PageRequest request{.title = std::filesystem::path(call.text("SCENE")).stem().string(),
                      .trace_command = trace_command_line(call),
                      .render_options = call.render_options(),
                      .pixel = call.pair("--pixel")};
  request.steps = call.integer("--frames", 1, kMostSteps).value_or(request.steps);
  const Sequence over_time{request.steps, call.number("--duration").value_or(2), 0};
  const Sequence round_orbit{request.steps, 0, 360};
  request.move_to = [=](const Scene& start, FrameIndex frame) {
    return round_orbit.scene_at(over_time.scene_at(start, frame.time), frame.orbit);
  };

  if (request.pixel) check_pixel(scene, (*request.pixel)[0], (*request.pixel)[1]);
  if (call.has("--draw") || call.has("--vertex") || call.has("--instance")) {
    request.draw = choose_draw(scene, call.text("--draw"));
    if (call.has("--vertex") || call.has("--instance")) {
      const std::size_t instance =
          choose_instance(scene, request.draw, call.integer("--instance").value_or(0));
      request.vertex = instance * scene.draws[request.draw].mesh->positions.size() +
                       choose_vertex(scene, request.draw, call.integer("--vertex").value_or(0));
    }
  } else if (!scene.draws.empty()) {
    request.draw =
        only_shader_file(scene).value_or(scene.draws.size() - 1);  // backdrops come first
  }
  return request;
}

void write_page(const Invocation& call, const PageData& data) {
  constexpr int kDefaultMegabytes = 32;
  constexpr int kMostMegabytes = 400;  // a browser's strings end near 512 MB
  const int megabytes = call.integer("--max-size", 1, kMostMegabytes).value_or(kDefaultMegabytes);
  const PageContent content =
      choose_page_content(data, static_cast<std::size_t>(megabytes) * kMegabyte,
                          [&](std::size_t done, std::size_t total) { call.progress(done, total); });
  const std::string html = page_html(data, content);
  const std::string path = call.text("--output");
  write_file(path, html);

  const PageCoverage& held = content.coverage;
  if (!held.complete()) {
    call.warn(fmt::format(
        "{} MB hold {} of {} vertex traces and {} of {} pixel histories, {} of them with their "
        "shading; choose which with --vertex and --pixel, raise --max-size, or use --serve",
        megabytes, held.vertices_held, held.vertices, held.pixels_outlined, held.pixels,
        held.pixels_held));
  }
  call.print(
      fmt::format("wrote {}: {:.1f} MB\n", path, static_cast<double>(html.size()) / kMegabyte));
  call.print_json(Json::object({{"output", path},
                                {"bytes", html.size()},
                                {"pixels", held.pixels},
                                {"pixels_with_history", held.pixels_outlined},
                                {"pixels_with_shading", held.pixels_held},
                                {"vertices", held.vertices},
                                {"vertices_with_trace", held.vertices_held}}));
}

Exit run_inspect(const Invocation& call) {
  constexpr int kHighestPort = 65535;
  const bool live = call.has("--serve");
  if (live == call.has("--output")) throw Error("inspect needs one of -o FILE and --serve");
  if (!live && call.has("--port")) throw Error("--port goes with --serve");
  if (live && call.has("--max-size")) throw Error("--max-size goes with -o; --serve has no limit");
  const Scene scene = call.load_scene(call.text("SCENE"));
  const PageData data(scene, read_page_request(call, scene));
  if (!live) {
    write_page(call, data);
    return Exit::Success;
  }
  serve_page(data, call.integer("--port", 0, kHighestPort).value_or(0),
             [&](const std::string& url) {
               call.print(fmt::format("serving {} until Ctrl-C\n", url));
               call.print_json(Json::object({{"url", url}}));
               call.progress(1, 1);  // flushes, for a script that waits for the address
             });
  return Exit::Success;
}

}  // namespace

Command inspect_command() {
  return {.name = "inspect",
          .summary = "Step through a scene's shaders and pixels in a page",
          .details =
              "The file works offline, and holds as many traces and pixel histories as fit in "
              "--max-size.\n"
              "--serve has no limit: it computes each when it is clicked, and listens on 127.0.0.1 "
              "only.",
          .options = {argument("SCENE", "the scene file"),
                      option("-o,--output", "FILE", "the page to write"),
                      flag("--serve", "serve the page instead"),
                      option("--port", "N", "the port to serve on (default: a free one)"),
                      option("--draw", "NAME", "the draw to start at (default: the last)"),
                      option("--vertex", "N", "the vertex to start at (default: one in view)"),
                      option("--instance", "N", "that vertex's instance (default 0)"),
                      option("--pixel", "X,Y", "the pixel to start at"),
                      option("--frames", "N", "the steps of each scrubber (default 24)"),
                      option("--duration", "SECONDS", "the span of the time scrubber (default 2)"),
                      option("--max-size", "MB", "the largest that the file may be (default 32)")},
          .shared = Shared::Render,
          .examples = {"inspect rune.toml -o rune.html", "inspect halos.toml --serve"},
          .run = run_inspect};
}

}  // namespace plumbline::detail
