#include <fmt/core.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <new>
#include <plumbline/cli.hpp>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/help.hpp"
#include "cli/parse.hpp"
#include "files/markup.hpp"
#include "golden/report/outcome.hpp"
#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/names.hpp"

namespace plumbline {
namespace detail {
namespace {

const Command& command_named(const std::vector<Command>& commands, const std::string& name) {
  std::vector<std::string_view> known;
  for (const Command& command : commands) {
    if (command.name == name) return command;
    known.push_back(command.name);
  }
  if (name.starts_with('-')) throw Error(fmt::format("the command must come before {}", name));
  throw Error(unknown_name("command", name, known));
}

Exit run_on_threads(const Command& command, const Invocation& call) {
  const RenderOptions options = call.render_options();
  // Refuses a level that this CPU lacks once, before a command turns to its scenes.
  if (options.simd) static_cast<void>(Renderer(options));
  if (options.threads == 0) return command.run(call);
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, options.threads);
  return tbb::task_arena(options.threads).execute([&] { return command.run(call); });
}

Exit dispatch(const std::string& program, std::span<const std::string> words,
              const Catalog& catalog, Console& console) {
  const std::vector<Command> commands = all_commands();
  const std::string name = spell_controls(std::filesystem::path(program).filename().string());
  if (words.empty()) {
    console.err(program_help(name, commands));
    return Exit::BadInput;
  }
  if (words[0] == "--version" || words[0] == "-V") {
    console.out(fmt::format("plumbline {}\n", version()));
    return Exit::Success;
  }
  if (words[0] == "help" || words[0] == "--help" || words[0] == "-h") {
    console.out(words.size() == 1 ? program_help(name, commands)
                                  : command_help(name, command_named(commands, words[1])));
    return Exit::Success;
  }

  const Command& command = command_named(commands, words[0]);
  Arguments arguments;
  try {
    arguments = parse_arguments(command, words.subspan(1));
  } catch (const Error& problem) {
    throw Error(fmt::format("{}\nusage: {}", problem.what(), usage_line(name, command)));
  }
  const Invocation call(program, std::move(arguments), catalog, console);
  if (call.has("--help")) {
    console.out(command_help(name, command));
    return Exit::Success;
  }
  call.settings();  // a bad --time is one error, not one for each scene of a suite
  return run_on_threads(command, call);
}

}  // namespace
}  // namespace detail

int run_cli(int argc, char** argv, const Catalog& catalog) {
  using namespace detail;
  const StandardFloats floats;
  const std::vector<std::string> words(argv + std::min(argc, 1), argv + argc);
  Console console;
  std::string message;
  ErrorKind kind = ErrorKind::Input;
  try {
    const Exit status = dispatch(argc > 0 ? argv[0] : "plumbline", words, catalog, console);
    console.finish();
    return static_cast<int>(status);
  } catch (const std::bad_alloc&) {
    message = "out of memory";
  } catch (const std::exception& problem) {
    message = problem.what();
    kind = kind_of(problem);
  }
  console.err(fmt::format("error: {}\n", spell_controls(message)));
  if (std::find(words.begin(), words.end(), "--json") != words.end() && !console.wrote_output()) {
    console.out(Json::object({{"error", message}, {"error_kind", name_of(kind)}}).indented());
  }
  return static_cast<int>(Exit::BadInput);
}

}  // namespace plumbline
