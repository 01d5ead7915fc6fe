#include "scenes/scene_file.hpp"

#include <mutex>

#include "files/file_io.hpp"
#include "rasterizer/machine/float_environment.hpp"
#include "scenes/scene_reader.hpp"

namespace plumbline {
namespace detail {
namespace {

/// Runs one stage of loading the scene file `name`.
template <class Stage>
auto run_loading_stage(const std::string& name, const Stage& stage) {
  const StandardFloats floats;
  try {
    return stage();
  } catch (const std::bad_alloc&) {
    throw Error(name + ": not enough memory for this scene");
  }
}

}  // namespace

struct SceneFile::Content {
  std::string name;
  Catalog catalog;
  Assets assets;
  toml::table document;
  std::mutex assets_mutex;
};

SceneFile::SceneFile(const std::filesystem::path& path, Catalog catalog)
    : SceneFile(path, read_file(path, kMaxSceneBytes), std::move(catalog)) {}

SceneFile::SceneFile(const std::filesystem::path& path, std::string bytes, Catalog catalog)
    : content_(new Content{path.string(), std::move(catalog), Assets(path.parent_path())}) {
  const std::string& name = content_->name;
  content_->document = run_loading_stage(
      name, [&] { return parse_toml(decode_text(std::move(bytes), name), name); });
}

SceneFile::SceneFile(SceneFile&&) noexcept = default;
SceneFile& SceneFile::operator=(SceneFile&&) noexcept = default;
SceneFile::~SceneFile() = default;

Scene SceneFile::scene(const std::vector<std::string>& settings) const {
  Content& file = *content_;
  return run_loading_stage(file.name, [&] {
    const Patch patch = parse_settings(settings, file.document, file.name);
    const std::scoped_lock lock(file.assets_mutex);
    return read_scene(Field(file.document, patch, file.name), file.catalog, file.assets);
  });
}

}  // namespace detail

}  // namespace plumbline
