#include <fmt/core.h>

#include "cli/command.hpp"
#include "files/embedded.hpp"
#include "files/file_io.hpp"
#include "files/image/image_file.hpp"
#include "files/markup.hpp"
#include "scenes/scene_file.hpp"

namespace plumbline::detail {

std::span<const EmbeddedFile> starter_files();

namespace {

namespace fs = std::filesystem;

struct NewFile {
  fs::path path;
  std::string content;
};

std::vector<NewFile> starter_suite(const fs::path& folder, const Catalog& catalog) {
  std::vector<NewFile> files;
  for (const EmbeddedFile& file : starter_files()) {
    const fs::path path = folder / fs::path(file.name).lexically_relative("starter");
    files.push_back({path, std::string(file.content)});
    if (path.extension() != ".toml") continue;
    const Scene scene = SceneFile(path, std::string(file.content), catalog).scene();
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
  const fs::path folder = call.text("DIR");
  const std::vector<NewFile> files = starter_suite(folder, call.catalog());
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
  return {.name = "init",
          .summary = "Start a suite: a scene, its golden and a CI job",
          .details = "If any of its files exists, it writes none.",
          .options = {argument("DIR", "a new folder, or the top of your repository")},
          .examples = {"init shader-tests", "init ."},
          .run = run_init};
}

}  // namespace plumbline::detail
