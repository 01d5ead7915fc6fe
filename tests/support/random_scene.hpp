#pragma once

#include <cstdint>
#include <plumbline/scene.hpp>

namespace plumbline::test {

/// A small scene of the catalog's shaders, one texture each, and the basic state.
Scene random_scene(std::uint32_t seed);

/// A small scene in which every feature of the pipeline may appear: see wide_shader.hpp.
Scene random_wide_scene(std::uint32_t seed);

}  // namespace plumbline::test
