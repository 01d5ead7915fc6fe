// How a command describes itself. Each has one file in cli/commands/, which looks like this:
//
//     Exit run_greet(const Invocation& call) {
//       const Scene scene = call.load_scene(call.text("SCENE"));
//       call.print(fmt::format("{} draws\n", scene.draws.size()));
//       call.print_json(Json::object({{"draws", scene.draws.size()}}));
//       return Exit::Success;
//     }
//
//     Command greet_command() {
//       return {.name = "greet",
//               .summary = "Count a scene's draws",
//               .options = {argument("SCENE", "the scene file")},
//               .shared = Shared::Scene,
//               .examples = {"greet rune.toml"},
//               .run = run_greet};
//     }
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "cli/invocation.hpp"

namespace plumbline::detail {

/// For bad usage or input, throw `Error`: it is printed, and the status is `BadInput`.
enum class Exit { Success = 0, Mismatch = 1, BadInput = 2 };

struct Option {
  /// "SCENE", "--draw" or "-o,--output". `Invocation` knows it by the name after the last comma.
  std::string names;
  std::string placeholder;  ///< for the value, in the help; empty for flags and arguments
  std::string help;
  bool is_required = false;
  bool is_repeated = false;

  Option required(bool value = true) && {
    is_required = value;
    return std::move(*this);
  }
  Option repeated() && {
    is_repeated = true;
    return std::move(*this);
  }

  bool is_argument() const { return !names.starts_with('-'); }
  bool is_flag() const { return !is_argument() && placeholder.empty(); }
  std::string key() const { return names.substr(names.rfind(',') + 1); }
};

/// Positional, and required unless `.required(false)`.
inline Option argument(std::string name, std::string help) {
  return {std::move(name), "", std::move(help), true};
}

/// Takes one value, and is optional unless `.required()`.
inline Option option(std::string names, std::string placeholder, std::string help) {
  return {std::move(names), std::move(placeholder), std::move(help)};
}

inline Option flag(std::string names, std::string help) {
  return {std::move(names), "", std::move(help)};
}

/// `--junit FILE` and `--report FILE`, which `Invocation::write_reports` honours.
Option junit_option();
Option report_option();

/// The shared options that a command takes. Each level includes those before it.
enum class Shared {
  Json,    ///< --json
  Scene,   ///< --time and --set
  Render,  ///< --threads and --simd. All of the command's TBB work keeps to --threads
};

struct Command {
  std::string name;
  std::string summary;  ///< one line, with no full stop
  std::string details;  ///< more for --help, in lines of up to 100 columns
  std::vector<Option> options;
  Shared shared = Shared::Json;
  std::vector<std::string> examples;  ///< without the program's name
  Exit (*run)(const Invocation& call) = nullptr;
};

/// The command's own options, then the shared ones.
std::vector<Option> all_options(const Command& command);

/// In the order in which the help lists them.
std::vector<Command> all_commands();

Command render_command();
Command check_command();
Command compare_command();
Command verify_command();
Command gpu_command();
Command diff_command();
Command export_command();
Command vertices_command();
Command trace_command();
Command plot_command();
Command inspect_command();
Command bench_command();
Command shaders_command();
Command info_command();
Command init_command();

}  // namespace plumbline::detail
