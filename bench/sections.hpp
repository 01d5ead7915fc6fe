// The benchmark's parts. Each prints one table.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "cli/invocation.hpp"
#include "gpu/gpu.hpp"

namespace plumbline::bench {

struct Peer {
  std::string name;
  std::unique_ptr<detail::ports::Gpu> gpu;
};

struct Plan {
  const detail::Invocation& call;
  std::vector<std::filesystem::path> scenes;
  int frames;
  std::vector<Peer> peers{};  ///< lavapipe, if there, is first
};

/// Prints each row as it comes: the first cell to the left, and the others to the right.
void print_row(const Plan& plan, const std::vector<std::string>& cells);

/// A file of bench/scenes, by its name without ".toml".
std::filesystem::path bench_scene(const std::string& name);

/// Plumbline against the peers; with --variants, also from other cameras with larger textures.
void time_frames(const Plan& plan);
/// Two threads against one.
void time_threads(const Plan& plan);

/// Each scene's peak memory.
void measure_memory(const Plan& plan);
/// Time and memory with ten times the billboards, the pixels and the draws.
void measure_scaling(const Plan& plan);
/// Whole `render` and `check` commands.
void time_commands(const Plan& plan);
/// Whole `verify` commands.
void time_verify(const Plan& plan);

}  // namespace plumbline::bench
