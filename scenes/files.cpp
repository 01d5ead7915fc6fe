#include <plumbline/files.hpp>

#include "files/file_io.hpp"
#include "files/image/image_file.hpp"
#include "scenes/scene_file.hpp"

namespace plumbline {

Scene load_scene(const std::filesystem::path& path, const Catalog& catalog,
                 const std::vector<std::string>& settings) {
  return detail::SceneFile(path, catalog).scene(settings);
}

Image load_image(const std::filesystem::path& path) {
  return detail::decode_image_8(detail::read_file(path), path.string());
}

void save_png(const std::filesystem::path& path, const Image& image) {
  detail::write_file(path, detail::encode_png(image));
}

}  // namespace plumbline
