// Checks what a person asked to look at. Each function throws `Error` with the valid names or
// range.
#pragma once

#include <cstdint>
#include <optional>
#include <plumbline/scene.hpp>
#include <string>
#include <string_view>

namespace plumbline::detail {

/// Also validates the scene. An empty name means the only draw, or else the only one from a shader
/// file, not counting its later passes.
std::size_t choose_draw(const Scene& scene, std::string_view name);

/// That draw from a shader file, if there is just one.
std::optional<std::size_t> only_shader_file(const Scene& scene);

std::size_t choose_vertex(const Scene& scene, std::size_t draw, std::int64_t vertex);

std::size_t choose_instance(const Scene& scene, std::size_t draw, std::int64_t instance);

/// Also validates the scene.
void check_pixel(const Scene& scene, int x, int y);

/// "draw 'halo' (shadowgun-halo)"
std::string draw_title(const Scene& scene, std::size_t draw);

}  // namespace plumbline::detail
