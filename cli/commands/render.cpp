#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "cli/command.hpp"
#include "cli/sequence.hpp"
#include "files/file_io.hpp"
#include "files/image/image_file.hpp"
#include "inspect/view/view.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail {
namespace {

namespace fs = std::filesystem;

std::optional<Sequence> requested_sequence(const Invocation& call) {
  const auto frames = call.integer("--frames", 1, 1'000'000);
  const bool moves = call.has("--duration") || call.has("--orbit");
  if (!frames && !moves) return std::nullopt;
  if (!frames) throw Error("a sequence needs --frames N");
  if (!moves) throw Error("--frames needs --duration SECONDS, --orbit DEGREES or both");
  return Sequence{*frames, call.number("--duration").value_or(0),
                  call.number("--orbit").value_or(0)};
}

fs::path render_output(const Invocation& call) {
  call.protect_inputs("--output", {"SCENE"});
  fs::path path = call.text("--output");
  if (path == "-" || path == "/dev/stdout") {
    if (call.json() || call.has("--frames")) {
      throw Error("standard output takes one picture: leave out --json and --frames");
    }
    return "/dev/stdout";
  }
  if (std::error_code ignored; !path.has_filename() || fs::is_directory(path, ignored)) {
    throw Error(path.string() + ": is a folder; -o needs a file name, such as out.png");
  }
  for (const char* other : {".jpg", ".jpeg", ".tga", ".bmp", ".gif", ".webp", ".exr", ".tiff"}) {
    if (equal_ignoring_case(path.extension().native(), other)) {
      throw Error(path.string() + ": render writes only PNG files");
    }
  }
  return path;
}

// Draws frames to files, and gives each warning once.
class FrameWriter {
 public:
  explicit FrameWriter(const Invocation& call) : call_(call), renderer_(call.render_options()) {}

  void write(const Scene& scene, const fs::path& path, std::string_view warning_prefix = "") {
    const bool is_view = call_.has("--view");
    if (is_view) {
      frame_.image = render_view(scene, call_.text("--view"));
    } else {
      renderer_.render(scene, frame_);
    }
    write_file(path, encode_png(frame_.image, is_view ? Stamp::None : Stamp::Arithmetic));
    for (const std::string& warning : frame_.warnings) {
      if (!seen_.insert(warning).second) continue;
      warnings_.push_back(fmt::format("{}{}", warning_prefix, warning));
      call_.warn(warnings_.back());
    }
  }

  Json summary() const {
    return Json::object({{"size", std::array{frame_.image.width(), frame_.image.height()}},
                         {"warnings", warnings_}});
  }

 private:
  const Invocation& call_;
  Renderer renderer_;
  Frame frame_;
  std::set<std::string> seen_;
  std::vector<std::string> warnings_;
};

Exit run_render(const Invocation& call) {
  const std::optional<Sequence> sequence = requested_sequence(call);
  const fs::path output = render_output(call);
  const Scene start = call.load_scene(call.text("SCENE"));
  FrameWriter writer(call);
  if (!sequence) {
    writer.write(start, output);
    call.print_json(writer.summary().set("output", output));
    return Exit::Success;
  }

  Json frames = Json::array();
  for (int number = 0; number < sequence->frames; ++number) {
    call.progress(number, sequence->frames);
    const Scene scene = sequence->scene_at(start, number);
    const fs::path path = Sequence::file_name(output, number);
    writer.write(scene, path, fmt::format("frame {}: ", number));
    frames.push(Json::object(
        {{"output", path}, {"time", scene.time}, {"camera_position", scene.camera.position}}));
  }
  call.print(fmt::format("wrote {} to {}\n", Sequence::file_name(output, 0).string(),
                         Sequence::file_name(output, sequence->frames - 1).string()));
  call.print_json(writer.summary().set("frames", frames));
  return Exit::Success;
}

}  // namespace

Command render_command() {
  return {
      .name = "render",
      .summary = "Draw a scene's reference image, or a sequence of them",
      .details =
          "In a sequence, the frame's number replaces #### or %04d in the file's name, or else\n"
          "goes before its extension.",
      .options =
          {argument("SCENE", "the scene file, or a shader file"),
           option("-o,--output", "OUT.png", "where to write; - for standard output").required(),
           option("--frames", "N", "write a sequence of N frames"),
           option("--duration", "SECONDS", "how much time the sequence covers"),
           option("--orbit", "DEGREES", "how far it takes the camera round its target"),
           option("--view", "VIEW", std::string(kViewHelp))},
      .shared = Shared::Render,
      .examples = {"render rune.toml -o rune.png", "render Halo.shader -o halo.png",
                   "render rune.toml -o above.png --set 'camera.position=[0, 5, -0.1]'",
                   "render hall.toml -o frames/%03d.png --frames 60 --duration 2 --orbit 360",
                   "render hall.toml -o overdraw.png --view overdraw"},
      .run = run_render};
}

}  // namespace plumbline::detail
