#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>

#include "scenes/mesh/gltf/gltf_json.hpp"

namespace plumbline::detail {

/// The JSON and the buffers of a .gltf or .glb file. Never opens an image, nor a buffer that no
/// mesh uses. Errors leave out the file's name.
class GltfFile {
 public:
  GltfFile(std::string bytes, std::filesystem::path folder);

  /// A member of the top-level object.
  GltfValue operator[](const std::string& key) const { return root_[key]; }

  bool uses(std::string_view extension) const;

  /// The bytes of an entry of `bufferViews`, which live as long as this file.
  std::string_view view_bytes(const GltfValue& view);

 private:
  /// Returns the JSON, and leaves the binary chunk, if any, in `binary_chunk_`.
  GltfValue unpack(std::string bytes);
  std::string_view buffer_bytes(const GltfValue& buffer);

  std::filesystem::path folder_;
  std::string binary_chunk_;
  GltfValue root_;
  std::map<std::size_t, std::string_view> buffers_;
  std::map<std::string_view, std::string> contents_of_uris_;
};

}  // namespace plumbline::detail
