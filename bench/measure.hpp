// Clocks, cores and child processes.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace plumbline::bench {

double median(std::vector<double> values);

double milliseconds_of(const std::function<void()>& work);

/// The median time of each job, in milliseconds. The jobs take turns, so that a busy spell on the
/// machine slows them alike, and each first runs twice untimed.
std::vector<double> interleaved_medians(const std::vector<std::function<void()>>& jobs, int rounds);

/// Keeps this process, its later threads and its children to so many cores. The drivers size their
/// thread pools by that. Throws `Error` if there are fewer.
void keep_to_cores(int count);
int core_count();
std::string cpu_name();

struct ChildRun {
  std::string output;
  /// Linux counts this process's own peak too, so measure before loading anything big.
  double peak_mib = 0;
};

/// Throws `Error` unless the program succeeds.
ChildRun run_program(const std::filesystem::path& program,
                     const std::vector<std::string>& arguments);
/// This build's command.
std::filesystem::path own_plumbline();
ChildRun run_plumbline(const std::vector<std::string>& arguments);

}  // namespace plumbline::bench
