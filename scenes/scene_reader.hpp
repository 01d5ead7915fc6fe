#pragma once

#include <plumbline/scene.hpp>

#include "scenes/draw/draw_reader.hpp"
#include "scenes/toml/field.hpp"

namespace plumbline::detail {

/// Gives every key of docs/scene-format.md its meaning. Throws `Error` unless the scene is valid.
Scene read_scene(const Field& root, const DrawContext& context);

}  // namespace plumbline::detail
