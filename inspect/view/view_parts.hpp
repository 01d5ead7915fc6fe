// What the views share.
#pragma once

#include <plumbline/image.hpp>
#include <plumbline/scene.hpp>

#include "inspect/view/legend.hpp"

namespace plumbline::detail {

/// For NaN and infinity. No colour scale of one number comes near it.
inline constexpr Rgba8 kNanColor{255, 0, 255, 255};

/// Makes the picture dark, grey and opaque, as a background.
void dim(Image& picture);

/// A vertex whose position is not finite has no place in the picture. This marks where it would be
/// without its shader, and adds a key to the legend if there is any such vertex.
void mark_lost_vertices(const Scene& scene, Image& picture, Legend& legend);

/// Every triangle's edges, hidden ones too.
Image wireframe_view(const Scene& scene);

}  // namespace plumbline::detail
