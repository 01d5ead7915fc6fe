#include "cli/command.hpp"

namespace plumbline::detail {

Option junit_option() { return option("--junit", "FILE", "write the results as JUnit XML"); }

Option report_option() {
  return option("--report", "FILE", "write the results as one self-contained HTML page");
}

std::vector<Option> all_options(const Command& command) {
  std::vector<Option> options = command.options;
  if (command.shared >= Shared::Scene) {
    options.push_back(option("--time", "T", "the scene's time, in seconds"));
    options.push_back(option("--set", "KEY=VALUE",
                             "change the scene, as in camera.position.z=-3; may be repeated")
                          .repeated());
  }
  if (command.shared >= Shared::Render) {
    options.push_back(option("--threads", "N", "how many threads; by default, one for each core"));
    options.push_back(
        option("--simd", "LEVEL", "scalar, sse4, avx2, avx512 or neon; by default, the fastest"));
  }
  options.push_back(flag("--json", "print one JSON value instead of text"));
  options.push_back(flag("-h,--help", "print this help"));
  return options;
}

std::vector<Command> all_commands() {
  return {render_command(),  check_command(), compare_command(), verify_command(),
          gpu_command(),     diff_command(),  export_command(),  vertices_command(),
          trace_command(),   plot_command(),  inspect_command(), bench_command(),
          shaders_command(), info_command(),  init_command()};
}

}  // namespace plumbline::detail
