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

/// A row of times, each but the first followed by its ratio to the first.
void print_ratios(const Plan& plan, const std::string& name, const std::vector<double>& times);

/// A time means nothing unless the work was done. `verify` is the fine test; this is a quick one.
void require_same_picture(const std::string& peer, const Image& theirs, const Image& ours);

/// A file of bench/scenes, by its name without ".toml".
std::filesystem::path bench_scene(const std::string& name);

/// Plumbline against the peers; with --variants, also from other cameras with larger textures.
void time_frames(const Plan& plan);
/// Two threads against one.
void time_threads(const Plan& plan);
/// Loading shader files, and drawing with them in place of functors.
void time_shader_files(const Plan& plan);

/// Each scene's peak memory.
void measure_memory(const Plan& plan);
/// Time and memory of a million instances, and of a million points.
void measure_millions(const Plan& plan);
/// A frame of this build against one of another build's command.
void time_against_build(const Plan& plan, const std::filesystem::path& other);
/// Time and memory with ten times the billboards, the pixels and the draws.
void measure_scaling(const Plan& plan);
/// Whole `render` and `check` commands.
void time_commands(const Plan& plan);
/// Whole `verify` commands.
void time_verify(const Plan& plan);
/// Catalog shaders against their ports, right and wrong.
void time_diff(const Plan& plan);

}  // namespace plumbline::bench
