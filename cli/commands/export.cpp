#include "gpu/export/export.hpp"

#include <fmt/core.h>

#include "cli/command.hpp"
#include "cli/verdict_output.hpp"

namespace plumbline::detail {
namespace {

Exit run_export(const Invocation& call) {
  const ports::ExportOptions options{verify_options(call).profile, call.render_options()};
  const std::string folder = call.text("--output");
  const ports::ExportSummary summary =
      ports::export_scene(call.load_scene(call.text("SCENE")), folder, options);
  call.warn(summary.warnings);
  call.print(
      fmt::format("wrote {} files to {}; start from manifest.json\n", summary.files, folder));
  call.print_json(
      Json::object({{"output", folder}, {"version", summary.version}, {"files", summary.files}}));
  return Exit::Success;
}

}  // namespace

Command export_command() {
  return {.name = "export",
          .summary = "Write a scene's exact inputs and expected outputs, for a harness elsewhere",
          .details =
              "The folder must be new, empty or an earlier export. Other files in an earlier\n"
              "export stay. docs/export.md has the layout.",
          .options = {argument("SCENE", "the scene file"),
                      option("-o,--output", "DIR", "the folder to write").required(),
                      option("--profile", "P",
                             "for the ranges: portable (the default), d3d11 or mobile")},
          .shared = Shared::Render,
          .examples = {"export rune.toml -o rune-export"},
          .run = run_export};
}

}  // namespace plumbline::detail
