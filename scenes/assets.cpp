#include "scenes/assets.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "files/file_io.hpp"
#include "files/image/image_file.hpp"
#include "scenes/mesh/attribute_table.hpp"
#include "scenes/mesh/inline_mesh.hpp"
#include "scenes/mesh/mesh_options.hpp"
#include "scenes/mesh/shapes.hpp"

namespace plumbline::detail {
namespace {

template <class Map, class Make>
const typename Map::mapped_type& find_or_make(Map& map, const typename Map::key_type& key,
                                              const Make& make) {
  const auto found = map.find(key);
  return (found != map.end() ? found : map.emplace(key, make()).first)->second;
}

/// So that a level of the wrong size is blamed, and not the whole texture.
void check_level_size(const Field& file, const Image& image, const Image& first, int level) {
  const int width = std::max(1, first.width() >> level);
  const int height = std::max(1, first.height() >> level);
  if (image.width() == width && image.height() == height) return;
  file.fail(fmt::format("{} is {} x {}, but mip level {} of this texture is {} x {}",
                        printable(file.text()), image.width(), image.height(), level, width,
                        height));
}

}  // namespace

std::filesystem::path file_identity(const std::filesystem::path& path) {
  std::error_code error;  // which reading the file will report
  const std::filesystem::path canonical = std::filesystem::canonical(path, error);
  return error ? path : canonical;
}

const std::filesystem::path& Assets::identity(const std::filesystem::path& path) {
  return find_or_make(identities_, path.string(), [&] { return file_identity(path); });
}

std::filesystem::path Assets::path(const Field& field) const {
  const std::string& written = field.text();
  return field.blame([&] { return resolve_path(folder_, written); });
}

template <class Asset>
Asset Assets::use(const Loaded<Asset>& loaded) {
  warnings_.insert(warnings_.end(), loaded.warnings.begin(), loaded.warnings.end());
  return loaded.asset;
}

Texture Assets::texture(const Field& file) {
  const std::filesystem::path found = path(file);
  return use(find_or_make(textures_, identity(found), [&] {
    Loaded<Texture> loaded;
    loaded.asset = file.blame([&] {
      return Texture(decode_image_8(read_file(found), found.string(), &loaded.warnings));
    });
    return loaded;
  }));
}

Texture Assets::texture(TextureShape shape, const std::vector<Field>& levels) {
  constexpr std::size_t kMostLevels = 15;  // of a side of kMaxImageSide
  if (levels.size() > kMostLevels) {
    levels[kMostLevels].fail(fmt::format("a texture has at most {} mip levels", kMostLevels));
  }
  Files files;
  for (const Field& level : levels) {
    files.emplace_back();
    for (const Field& file : level.one_or_more()) {
      texture(file);  // for its warnings, whether or not the whole is made now
      files.back().push_back(identity(path(file)));
    }
    if (files.back().empty()) level.fail("the list is empty");
  }
  return find_or_make(layered_textures_, {shape, files}, [&] {
    std::vector<std::vector<Image>> images(levels.size());
    for (std::size_t i = 0; i < levels.size(); ++i) {
      for (const Field& file : levels[i].one_or_more()) {
        images[i].push_back(texture(file).image());
        const Image& first = images[0][0];
        check_level_size(file, images[i].back(), first, static_cast<int>(i));
        // Together, a level's layers may be as large as one image.
        if (images[i].size() * first.pixels().size() > std::size_t{kMaxImageSide} * kMaxImageSide) {
          file.fail(fmt::format("the texture has too many texels: the limit is {0} x {0}",
                                kMaxImageSide));
        }
      }
    }
    return levels.back().blame([&] { return Texture(shape, std::move(images)); });
  });
}

Texture Assets::pattern(Pattern pattern, TextureShape shape) {
  return find_or_make(patterns_, {pattern, shape}, [&] { return pattern_texture(pattern, shape); });
}

Assets::SharedMesh Assets::mesh_file(const Field& field, const MeshOptions& options) {
  const std::string& written = field.text();
  if (written.find('.') == std::string::npos) {
    field.fail(fmt::format(
        "unknown mesh '{}'; did you mean 'quad'? Others are tables, or .obj, .gltf or .glb files",
        printable(written)));
  }
  const std::filesystem::path found = path(field);
  return use(find_or_make(mesh_files_, {identity(found), options}, [&] {
    MeshFile file = field.blame([&] { return read_mesh_file(found, options); });
    return Loaded<SharedMesh>{std::make_shared<const Mesh>(std::move(file.mesh)), file.warnings};
  }));
}

Assets::SharedMesh Assets::mesh(const Field& draw, Convention convention) {
  const Field field = draw.required("mesh");
  const bool is_file = field.is_text() && !equal_ignoring_case(field.text(), "quad");
  const MeshOptions options = read_mesh_options(draw, convention, is_file);
  if (is_file) return mesh_file(field, options);
  if (field.is_text()) {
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

std::shared_ptr<const NamedAttributes> Assets::instance_attributes(const Field& draw,
                                                                   int instances) {
  const Field table = draw["instance_attributes"];
  const std::vector<std::string_view> names = table.keys();
  if (names.empty()) return nullptr;
  const auto read = [&] {
    return std::make_shared<const NamedAttributes>(
        read_attributes(table, instances, draw["instances"] ? "instances" : names[0]));
  };
  if (table.unchanged() == nullptr) return read();
  return find_or_make(instances_, {table.unchanged(), instances}, read);
}

}  // namespace plumbline::detail
