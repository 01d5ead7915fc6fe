// Pictures of what the pipeline did, for `render --view`.
#pragma once

#include <plumbline/image.hpp>
#include <plumbline/scene.hpp>
#include <string_view>

namespace plumbline::detail {

inline constexpr std::string_view kViewHelp =
    "draw wireframe, overdraw, depth or a named step (fade, upLocal.y, nfadeout#2) as false "
    "colour, with a legend below; add =FROM:TO to fix the colour scale";

/// Draws the view on the plain path. Its pixels keep the scene's coordinates, and a legend is added
/// below them. Throws `Error`, with the valid names, if no draw has such a step.
Image render_view(const Scene& scene, std::string_view view);

}  // namespace plumbline::detail
