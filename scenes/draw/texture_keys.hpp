// A draw's `texture`, `textures` and `mipmaps`.
#pragma once

#include <span>

#include "scenes/draw/draw_reader.hpp"

namespace plumbline::detail {

/// Gives each of `draws`, one for each pass, the textures that its shader reads. A name that no
/// pass declares is an error.
void read_textures(const Field& table, const language::LoadedShader& shader,
                   const DrawContext& context, std::span<Draw> draws);

}  // namespace plumbline::detail
