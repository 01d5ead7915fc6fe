#include "cli/command.hpp"
#include "inspect/selection.hpp"
#include "inspect/trace/data/vertex_table.hpp"

namespace plumbline::detail {
namespace {

Exit run_vertices(const Invocation& call) {
  if (call.json() && call.has("--csv")) throw Error("choose one of --csv and --json");
  const Scene scene = call.load_scene(call.text("SCENE"));
  const std::size_t draw = choose_draw(scene, call.text("--draw"));
  std::optional<std::size_t> instance;
  if (const auto wanted = call.integer("--instance"))
    instance = choose_instance(scene, draw, *wanted);
  const VertexTable table(scene, scene.draws[draw], instance);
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
                      option("--instance", "N", "list only this instance, counted from 0"),
                      flag("--csv", "print comma-separated values")},
          .shared = Shared::Scene,
          .examples = {"vertices rune.toml --draw rune",
                       "vertices halos.toml --draw halos --time 1.5 --csv > halos.csv"},
          .run = run_vertices};
}

}  // namespace plumbline::detail
