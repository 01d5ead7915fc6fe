#include "scenes/scene_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>

#include "files/file_io.hpp"
#include "rasterizer/frame_inputs.hpp"
#include "rasterizer/machine/float_environment.hpp"
#include "scenes/preview/preview.hpp"
#include "scenes/preview/shader_paths.hpp"
#include "scenes/scene_reader.hpp"

namespace plumbline::detail {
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

/// One file, parsed, and what its paths lead to.
struct SceneDocument {
  SceneDocument(const std::filesystem::path& path, std::string bytes, std::string_view suffix = "")
      : name(path.string().append(suffix)),
        identity(file_identity(path)),
        assets(path.parent_path()),
        table(run_loading_stage(
            name, [&] { return parse_toml(decode_text(std::move(bytes), name), name); })) {}

  std::string name;
  std::filesystem::path identity;
  Assets assets;
  toml::table table;
};

/// What lasts from one scene to the next.
struct SceneStore {
  Catalog catalog;
  ShaderCache shaders{};
  std::map<std::filesystem::path, SceneDocument> other_documents{};
};

/// Reads one scene, and those whose pictures are its textures.
class SceneLoader {
 public:
  SceneLoader(SceneStore& store, const std::vector<std::string>& settings)
      : store_(store), settings_(settings) {}

  Scene read(SceneDocument& document, const std::vector<std::string>& settings) {
    const Patch patch = parse_settings(settings, document.table, document.name);
    chain_.push_back(&document);
    Scene scene = read_scene(Field(document.table, patch, document.name),
                             {store_.catalog, store_.shaders, document.assets,
                              [this](const std::filesystem::path& path) { return other(path); }});
    chain_.pop_back();
    return scene;
  }

 private:
  void check_chain(const std::filesystem::path& path, const std::filesystem::path& identity) const {
    std::string route;
    bool is_cycle = false;
    for (const SceneDocument* document : chain_) {
      if (document->identity == identity) route.clear();
      is_cycle |= document->identity == identity;
      route += document->name + " -> ";
    }
    route += path.string();
    if (is_cycle) throw Error("a cycle of scenes, each a texture of the one before: " + route);
    if (chain_.size() >= kMaxSceneNesting) {
      throw Error(fmt::format("scenes as textures are nested too deeply (the limit is {}): {}",
                              kMaxSceneNesting, route));
    }
  }

  std::shared_ptr<const Scene> other(const std::filesystem::path& path) {
    const std::filesystem::path identity = file_identity(path);
    check_chain(path, identity);
    if (const auto found = scenes_.find(identity); found != scenes_.end()) return found->second;
    auto document = store_.other_documents.find(identity);
    if (document == store_.other_documents.end()) {
      document =
          store_.other_documents.try_emplace(identity, path, read_file(path, kMaxSceneBytes)).first;
    }
    std::vector<std::string> times;
    std::copy_if(settings_.begin(), settings_.end(), std::back_inserter(times), sets_time);
    return scenes_[identity] = std::make_shared<const Scene>(read(document->second, times));
  }

  SceneStore& store_;
  const std::vector<std::string>& settings_;
  std::vector<const SceneDocument*> chain_;  ///< those being read, the outermost first
  std::map<std::filesystem::path, std::shared_ptr<const Scene>> scenes_;
};

}  // namespace

struct SceneFile::Content {
  Content(SceneDocument with_document, SceneStore with_store)
      : document(std::move(with_document)), store(std::move(with_store)) {}

  SceneDocument document;
  SceneStore store;
  std::string warning;  ///< of a bare shader file, about the values that were guessed
  std::mutex mutex;
};

SceneFile::SceneFile(const std::filesystem::path& path, Catalog catalog) {
  if (!is_shader_file(path)) {
    *this = SceneFile(path, read_file(path, kMaxSceneBytes), std::move(catalog));
    return;
  }
  SceneStore store{std::move(catalog)};
  const Preview preview = run_loading_stage(path.string(), [&] {
    return choose_preview(request_for_files({&path, 1}), store.catalog, store.shaders);
  });
  content_ = std::make_unique<Content>(
      SceneDocument(path, scene_text(preview.plan, path.parent_path()), " (its scene)"),
      std::move(store));
  content_->warning = preview.warning_of_guesses();
}

SceneFile::SceneFile(const std::filesystem::path& path, std::string bytes, Catalog catalog)
    : content_(std::make_unique<Content>(SceneDocument(path, std::move(bytes)),
                                         SceneStore{std::move(catalog)})) {}

SceneFile::SceneFile(SceneFile&&) noexcept = default;
SceneFile& SceneFile::operator=(SceneFile&&) noexcept = default;
SceneFile::~SceneFile() = default;

Scene SceneFile::scene(const std::vector<std::string>& settings) const {
  Content& file = *content_;
  return run_loading_stage(file.document.name, [&] {
    const std::scoped_lock lock(file.mutex);
    Scene scene = SceneLoader(file.store, settings).read(file.document, settings);
    if (!file.warning.empty() && !scene.draws.empty()) {
      scene.draws.back().warnings.push_back(file.warning);
    }
    return scene;
  });
}

}  // namespace plumbline::detail
