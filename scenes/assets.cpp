#include "scenes/assets.hpp"

#include <fmt/core.h>

#include <plumbline/files.hpp>

#include "files/file_io.hpp"
#include "scenes/mesh/inline_mesh.hpp"
#include "scenes/mesh/mesh_file.hpp"
#include "scenes/mesh/shapes.hpp"

namespace plumbline::detail {
namespace {

template <class Map, class Make>
const typename Map::mapped_type& find_or_make(Map& map, const typename Map::key_type& key,
                                              const Make& make) {
  const auto found = map.find(key);
  return (found != map.end() ? found : map.emplace(key, make()).first)->second;
}

}  // namespace

const std::filesystem::path& Assets::identity(const std::filesystem::path& path) {
  return find_or_make(identities_, path.string(), [&] {
    std::error_code error;  // which reading the file will report
    const std::filesystem::path canonical = std::filesystem::canonical(path, error);
    return error ? path : canonical;
  });
}

Texture Assets::texture(const Field& field) {
  const std::string& written = field.text();
  return field.blame([&] {
    const std::filesystem::path path = resolve_path(folder_, written);
    return find_or_make(textures_, identity(path), [&] { return Texture(load_image(path)); });
  });
}

Assets::SharedMesh Assets::mesh_file(const Field& field, std::optional<Convention> convention) {
  const std::string& written = field.text();
  if (written.find('.') == std::string::npos) {
    field.fail(fmt::format(
        "unknown mesh '{}'; did you mean 'quad'? Others are tables, or .obj, .gltf or .glb files",
        printable(written)));
  }
  return field.blame([&] {
    const std::filesystem::path path = resolve_path(folder_, written);
    return find_or_make(mesh_files_, {identity(path), convention}, [&] {
      return std::make_shared<const Mesh>(read_mesh_file(path, {convention}).mesh);
    });
  });
}

Assets::SharedMesh Assets::mesh(const Field& field, Convention convention, bool raw) {
  if (field.is_text()) {
    if (!equal_ignoring_case(field.text(), "quad")) {
      return mesh_file(field, raw ? std::nullopt : std::optional(convention));
    }
    return find_or_make(quads_, convention,
                        [&] { return std::make_shared<const Mesh>(quad_mesh(convention)); });
  }
  if (!field.is_table()) field.fail_for_type(R"("quad", a path or a table)");
  const auto read = [&] {
    return std::make_shared<const Mesh>(read_inline_mesh(field, convention));
  };
  if (field.unchanged() == nullptr) return read();
  return find_or_make(inline_meshes_, {field.unchanged(), convention}, read);
}

}  // namespace plumbline::detail
