#include <fmt/core.h>

#include <set>

#include "cli/command.hpp"
#include "files/embedded.hpp"
#include "files/file_io.hpp"
#include "files/image/image_file.hpp"
#include "files/markup.hpp"
#include "scenes/preview/corners.hpp"
#include "scenes/preview/shader_paths.hpp"
#include "scenes/scene_file.hpp"

namespace plumbline::detail {

std::span<const EmbeddedFile> starter_files();

namespace {

namespace fs = std::filesystem;

struct NewFile {
  fs::path path;
  std::string content;
};

void add_shader_scenes(const Invocation& call, const fs::path& folder,
                       std::vector<NewFile>& files) {
  const std::vector<std::string> given = call.texts("--shader");
  const language::ShaderRequest request =
      request_for_files(std::vector<fs::path>(given.begin(), given.end()));
  const CornerScenes corners = corner_scenes(request, call.catalog());
  call.warn(corners.warnings);
  std::set<std::string> warned;
  for (const CornerScene& corner : corners.scenes) {
    const std::string name = preview_draw_name(request) + '-' + corner.name;
    const fs::path path = folder / "scenes" / (name + ".toml");
    // It is drawn from here, since no path leads out of a folder that does not exist yet.
    const SceneFile file(path.filename(), scene_text(corner.plan, "."), call.catalog());
    const Frame frame = render(file.scene());
    for (const std::string& warning : frame.warnings) {
      if (warned.insert(warning).second) call.warn(path.string() + ": " + warning);
    }
    const std::string text = scene_text(corner.plan, path.parent_path());
    files.push_back({path, fmt::format("# {}\n{}", corner.purpose, text)});
    files.push_back({folder / "golden/images" / (name + ".png"), encode_png(frame.image)});
  }
}

std::vector<NewFile> starter_suite(const Invocation& call, const fs::path& folder) {
  const bool is_for_shader = call.has("--shader");
  std::vector<NewFile> files;
  if (is_for_shader) add_shader_scenes(call, folder, files);
  for (const EmbeddedFile& file : starter_files()) {
    const fs::path path = folder / fs::path(file.name).lexically_relative("starter");
    const bool is_scene = path.extension() == ".toml";
    // A second shader joins the suite of the first.
    if (std::error_code ignored; is_for_shader && (is_scene || fs::exists(path, ignored))) continue;
    files.push_back({path, std::string(file.content)});
    if (!is_scene) continue;
    const Scene scene = SceneFile(path, std::string(file.content), call.catalog()).scene();
    files.push_back({folder / "golden/images" / path.filename().replace_extension(".png"),
                     encode_png(render(scene).image)});
  }
  return files;
}

// All or none, so that the command can simply be run again.
void write_new_files(const std::vector<NewFile>& files) {
  std::error_code ignored;
  for (const NewFile& file : files) {
    if (fs::exists(fs::symlink_status(file.path, ignored))) {
      throw Error(file.path.string() + ": already exists, so nothing was written");
    }
  }
  try {
    for (const NewFile& file : files) write_file(file.path, file.content);
  } catch (const Error&) {
    for (const NewFile& file : files) fs::remove(file.path, ignored);
    throw;
  }
}

Exit run_init(const Invocation& call) {
  if (!call.has("DIR") && !call.has("--shader"))
    throw Error("init needs DIR, --shader FILE or both");
  const fs::path folder = call.text("DIR");
  const std::vector<NewFile> files = starter_suite(call, folder);
  write_new_files(files);
  Json paths = Json::array();
  for (const NewFile& file : files) {
    call.print(fmt::format("wrote {}\n", file.path.string()));
    paths.push(file.path);
  }
  call.print(fmt::format(
      "\nTo check the suite:\n  {}\n"
      "For CI, set the variable PLUMBLINE_REPOSITORY to the git URL that Plumbline came from.\n",
      call.replay({"check", (folder / "scenes").string(), "--golden",
                   (folder / "golden/images").string()})));
  call.print_json(Json::object({{"files", paths}}));
  return Exit::Success;
}

}  // namespace

Command init_command() {
  return {
      .name = "init",
      .summary = "Start a suite: scenes, their goldens and a CI job",
      .details =
          "If any of its files exists, it writes none. With --shader, the scenes show that file\n"
          "moved, scaled, mirrored, from overhead, at a negative time and in each variant; DIR is\n"
          "then this folder by default, and a CI job that is there is kept.",
      .options = {argument("DIR", "a new folder, or the top of your repository").required(false),
                  option("--shader", "FILE", "a shader file; twice, for a file for each stage")
                      .repeated()},
      .examples = {"init shader-tests", "init .", "init --shader Assets/Halo.shader"},
      .run = run_init};
}

}  // namespace plumbline::detail
