// Shader files that are named with no scene around them.
#pragma once

#include <filesystem>
#include <span>

#include "language/shader_file.hpp"

namespace plumbline::detail {

/// By its extension.
bool is_shader_file(const std::filesystem::path& path);

/// For one file, or for a file for each stage in either order. A lone file whose name says that it
/// holds one stage gets the other from beside it, and that stage is empty if there is none.
language::ShaderRequest request_for_files(std::span<const std::filesystem::path> files);

}  // namespace plumbline::detail
