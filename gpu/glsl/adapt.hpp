// From GLSL as WebGL, three.js and old OpenGL take it, to GLSL that glslang compiles for Vulkan.
// Only words and declarations change, so glslang's reading of the code is still its own.
#pragma once

#include <string>
#include <string_view>

#include "gpu/port.hpp"

namespace plumbline::detail::ports {

/// Whether it has a `#version` of 140 or more.
bool is_modern_glsl(std::string_view text);

/// Preprocesses the stage as a shader file's, spells old words anew, and declares the built-in
/// uniforms and attributes that it uses unasked. Each token keeps its file and line.
std::string adapt_glsl(const PortSource& source, Stage stage);

/// Undoes the renaming of a variable whose name Vulkan's GLSL reserves.
std::string name_in_source(const std::string& name);

}  // namespace plumbline::detail::ports
