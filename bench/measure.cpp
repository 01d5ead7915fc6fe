#include "bench/measure.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sched.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <fstream>
#include <plumbline/error.hpp>
#include <thread>

#include "tests/support/paths.hpp"

namespace plumbline::bench {
namespace {

constexpr int kWarmUps = 2;
/// Idle workers spin for a while before they sleep, and would take cores from the next job.
constexpr std::chrono::milliseconds kRest{5};

cpu_set_t allowed_cores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) != 0) throw Error("cannot list the cores");
  return cores;
}

std::string read_to_end(int descriptor) {
  std::string text;
  std::array<char, 4096> chunk{};
  for (ssize_t size = 0; (size = read(descriptor, chunk.data(), chunk.size())) > 0;) {
    text.append(chunk.data(), size);
  }
  return text;
}

}  // namespace

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

double milliseconds_of(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
      .count();
}

std::vector<double> interleaved_medians(const std::vector<std::function<void()>>& jobs,
                                        int rounds) {
  std::vector<std::vector<double>> times(jobs.size());
  for (int round = -kWarmUps; round < rounds; ++round) {
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      std::this_thread::sleep_for(kRest);
      const double time = milliseconds_of(jobs[i]);
      if (round >= 0) times[i].push_back(time);
    }
  }
  std::vector<double> medians(jobs.size());
  std::ranges::transform(times, medians.begin(), median);
  return medians;
}

void keep_to_cores(int count) {
  if (count > core_count()) throw Error(fmt::format("there are only {} cores", core_count()));
  cpu_set_t cores = allowed_cores();
  for (int core = CPU_SETSIZE - 1; CPU_COUNT(&cores) > count; --core) CPU_CLR(core, &cores);
  if (sched_setaffinity(0, sizeof cores, &cores) != 0) throw Error("cannot choose the cores");
}

int core_count() {
  const cpu_set_t cores = allowed_cores();
  return CPU_COUNT(&cores);
}

std::string cpu_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) return line.substr(line.find(": ") + 2);
  }
  return "an unnamed CPU";
}

std::filesystem::path own_plumbline() { return test::binary_dir() / "plumbline"; }

ChildRun run_plumbline(const std::vector<std::string>& arguments) {
  return run_program(own_plumbline(), arguments);
}

ChildRun run_program(const std::filesystem::path& program,
                     const std::vector<std::string>& arguments) {
  std::vector<std::string> words{program.string()};
  words.insert(words.end(), arguments.begin(), arguments.end());
  std::vector<char*> argv(words.size() + 1);
  std::ranges::transform(words, argv.begin(), [](std::string& word) { return word.data(); });

  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw Error("cannot make a pipe");
  // Unlike fork, this takes no longer when the drivers have made this process big.
  pid_t child = 0;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDERR_FILENO);
  const bool started = posix_spawn(&child, argv[0], &actions, nullptr, argv.data(), environ) == 0;
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  ChildRun run{read_to_end(ends[0])};
  close(ends[0]);

  int status = 0;
  rusage usage{};
  if (!started || wait4(child, &status, 0, &usage) < 0 || status != 0) {
    throw Error(fmt::format("this failed: {}\n{}", fmt::join(words, " "), run.output));
  }
  run.peak_mib = static_cast<double>(usage.ru_maxrss) / 1024;
  return run;
}

}  // namespace plumbline::bench
