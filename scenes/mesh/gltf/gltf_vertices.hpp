// The attributes of one glTF primitive.
#pragma once

#include <cstddef>
#include <plumbline/scene.hpp>

#include "scenes/mesh/formats.hpp"
#include "scenes/mesh/gltf/gltf_file.hpp"

namespace plumbline::detail {

/// Of a mesh file. Each costs memory for every vertex, but only a few bytes of JSON.
inline constexpr std::size_t kMaxNamedAttributes = 16;

/// A mesh without triangles. Further sets are named "TEXCOORD2", "COLOR1" and so on, and an
/// application's own attributes keep their names, such as "_SIZE".
Mesh read_gltf_vertices(GltfFile& file, const GltfValue& primitive, std::size_t count,
                        MeshReading& reading);

}  // namespace plumbline::detail
