#include "cli/command.hpp"
#include "inspect/selection.hpp"
#include "inspect/trace/vertex_table.hpp"

namespace plumbline::detail {
namespace {

Exit run_vertices(const Invocation& call) {
  if (call.json() && call.has("--csv")) throw Error("choose one of --csv and --json");
  const Scene scene = call.load_scene(call.text("SCENE"));
  const VertexTable table(scene, scene.draws[choose_draw(scene, call.text("--draw"))]);
  if (call.json()) {
    call.print_json(table.json());
  } else {
    call.print(call.has("--csv") ? table.csv() : table.text());
  }
  return Exit::Success;
}

}  // namespace

Command vertices_command() {
  return {.name = "vertices",
          .summary = "List what a draw's vertex shader outputs",
          .details = "The table is rounded to six digits. CSV and JSON read back to the same bits.",
          .options = {argument("SCENE", "the scene file"),
                      option("--draw", "NAME", "the draw; needed if the scene has several"),
                      flag("--csv", "print comma-separated values")},
          .shared = Shared::Scene,
          .examples = {"vertices rune.toml --draw rune",
                       "vertices halos.toml --draw halos --time 1.5 --csv > halos.csv"},
          .run = run_vertices};
}

}  // namespace plumbline::detail
