// What a glTF file holds beside its vertices that a viewer would show.
#pragma once

#include <plumbline/error.hpp>
#include <string>
#include <vector>

#include "scenes/mesh/formats.hpp"
#include "scenes/mesh/gltf/gltf_nodes.hpp"

namespace plumbline::detail {

/// For a part of the file that the mesh can do without: a fault in it is only a warning.
template <class Read>
void read_or_warn(MeshReading& reading, const Read& read) {
  try {
    read();
  } catch (const Error& error) {
    reading.warn(std::string(error.what()) + "; that is left out");
  }
}

/// Of morph weights, a skin's pose, hidden nodes and the attributes of instances.
void warn_of_unused_node_data(GltfFile& file, const std::vector<GltfNode>& nodes,
                              MeshReading& reading);

}  // namespace plumbline::detail
