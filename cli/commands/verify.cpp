#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "cli/verdict_output.hpp"
#include "golden/captures.hpp"
#include "golden/report/describe.hpp"
#include "verdict/wrong_size.hpp"

namespace plumbline::detail {
namespace {

VerifyOptions options_for(const Invocation& call, const CapturedImage& capture) {
  VerifyOptions options = verify_options(call);
  options.ignore_alpha = options.ignore_alpha || !capture.has_alpha;
  return options;
}

/// Applies --crop. Says why, if the capture then has not the scene's size.
std::optional<std::string> fit_capture(const Invocation& call, const Target& target, Image& image) {
  const std::optional<std::array<int, 2>> corner = call.pair("--crop");
  if (!corner) {
    std::optional<std::string> why = wrong_size(target, image);
    if (why && crop_capture(image, target, {})) *why += "; --crop X,Y judges a part of it";
    return why;
  }
  std::optional<Image> part = crop_capture(image, target, *corner);
  if (!part) {
    return fmt::format("wrong size: the image is {}x{}, so the scene's {}x{} do not fit at {},{}",
                       image.width(), image.height(), target.width, target.height, (*corner)[0],
                       (*corner)[1]);
  }
  image = *std::move(part);
  return std::nullopt;
}

/// No GPU could have drawn any pixel of an image of the wrong size.
Exit fail_for_size(const Invocation& call, const std::string& name, const Image& image,
                   const std::string& why) {
  call.print(fmt::format("FAIL: {}\n", why));
  Outcomes outcomes = verdict_outcomes(verify_options(call));
  outcomes.scenes.push_back({.name = name, .status = Outcome::Status::Failed, .summary = why});
  call.write_reports(outcomes);
  call.print_json(
      Json::object({{"pass", false}, {"failing_pixels", image.pixels().size()}, {"message", why}}));
  return Exit::Mismatch;
}

Exit verify_one(const Invocation& call) {
  const std::filesystem::path scene_path = call.text("SCENE");
  const std::string name = scene_path.stem().string();
  const Scene scene = call.load_scene(scene_path);
  CapturedImage capture = read_capture(call.text("IMAGE"));
  if (const auto why = fit_capture(call, scene.image, capture.image)) {
    return fail_for_size(call, name, capture.image, *why);
  }
  const VerifyOptions options = options_for(call, capture);
  const Verdict verdict = verify(scene, capture.image, options);
  call.print_json(
      present_verdict(call, {name, scene_path, scene, capture.image, verdict, options}));
  return verdict.pass ? Exit::Success : Exit::Mismatch;
}

class FolderRun {
 public:
  explicit FolderRun(const Invocation& call)
      : call_(call),
        folder_(call.text("IMAGE")),
        outcomes_(verdict_outcomes(verify_options(call))) {}

  Exit run() {
    const std::vector<NamedFile> files = captures_in(folder_);
    PictureFolder pictures = capture_folder(folder_, files);
    const std::vector<NamedFile> scenes = find_scenes(
        call_.texts("SCENE"), [&](const NamedFile& scene) { return pictures.name_to_read(scene); });
    call_.warn(letter_case_warnings(scenes));
    PairedCaptures captures = pair_captures(scenes, files);
    for (std::size_t i = 0; i < scenes.size(); ++i) {
      call_.progress(i, scenes.size());
      verify_scene(scenes[i], captures.of_scene[i]);
    }
    call_.progress(scenes.size(), scenes.size());
    // One scene says nothing of which other captures should exist.
    const bool lists_orphans = std::filesystem::is_directory(call_.text("SCENE"));
    std::erase_if(captures.orphans, [&](const NamedFile& capture) {
      const std::string plain = std::filesystem::path(capture.name).replace_extension().string();
      return !lists_orphans || pictures.may_have_scene(capture.name, scenes) ||
             pictures.may_have_scene(plain, scenes);
    });
    return finish(captures.orphans);
  }

 private:
  void verify_scene(const NamedFile& scene_file, const std::vector<NamedFile>& captures) {
    if (captures.empty()) {
      const std::filesystem::path wanted = folder_ / (scene_file.name + ".png");
      add_unjudged(scene_file, {scene_file.name, wanted}, Outcome::Status::Failed,
                   fmt::format("there is no capture {}", wanted.string()));
    }
    std::optional<Scene> scene;
    for (const NamedFile& capture : captures) {
      const auto start = std::chrono::steady_clock::now();
      try {
        if (!scene) scene = call_.load_scene(scene_file.path);
        verify_capture(scene_file, *scene, capture);
      } catch (const Error& error) {
        add_unjudged(scene_file, capture, Outcome::Status::Error, error.what(), kind_of(error));
      }
      outcomes_.scenes.back().seconds =
          std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    }
  }

  void verify_capture(const NamedFile& scene_file, const Scene& scene, const NamedFile& capture) {
    CapturedImage read = read_capture(capture.path);
    if (const auto why = fit_capture(call_, scene.image, read.image)) {
      failing_pixels_ += std::ssize(read.image.pixels());
      return add_unjudged(scene_file, capture, Outcome::Status::Failed, *why);
    }
    const VerifyOptions options = options_for(call_, read);
    const Verdict verdict = verify(scene, read.image, options);
    const JudgedImage judged = {capture.name, scene_file.path, scene, read.image, verdict, options};
    if (call_.has("--heat-map") && !judged.verdict.pass) {
      write_heat_map(std::filesystem::path(call_.text("--heat-map")) / (capture.name + ".png"),
                     judged);
    }
    Outcome outcome = outcome_of(call_, judged);
    Json json = result_json(outcome, judged.scene_path, capture.path);
    add_verdict_json(json, judged.verdict, judged.options);
    failing_pixels_ += judged.verdict.failing_pixels;
    add(std::move(outcome), json);
  }

  void add_unjudged(const NamedFile& scene, const NamedFile& capture, Outcome::Status status,
                    std::string why, ErrorKind kind = ErrorKind::Input) {
    const Outcome outcome = {
        .name = capture.name, .status = status, .summary = std::move(why), .error_kind = kind};
    Json json = result_json(outcome, scene.path, capture.path);
    if (status == Outcome::Status::Error) json.set("error_kind", name_of(kind));
    add(outcome, json);
  }

  static Json result_json(const Outcome& outcome, const std::filesystem::path& scene,
                          const std::filesystem::path& image) {
    return Json::object({{"name", outcome.name},
                         {"status", name_of(outcome.status)},
                         {"message", outcome.summary},
                         {"scene", scene},
                         {"image", image},
                         {"pass", outcome.status == Outcome::Status::Passed}});
  }

  void print(const Outcome& outcome) const {
    for (const std::string& warning : outcome.warnings) call_.warn(outcome.name + ": " + warning);
    switch (outcome.status) {
      case Outcome::Status::Passed: return call_.print(fmt::format("ok       {}\n", outcome.name));
      case Outcome::Status::Failed:
        call_.print(fmt::format("FAILED   {}: {}\n", outcome.name, outcome.summary));
        return print_details(call_, outcome, 11);
      case Outcome::Status::Error:
        call_.print(fmt::format("ERROR    {}\n", outcome.name));
        return call_.error(outcome.summary);
    }
  }

  void add(Outcome outcome, const Json& json) {
    print(outcome);
    results_.push(json);
    outcomes_.scenes.push_back(std::move(outcome));
  }

  Exit finish(const std::vector<NamedFile>& orphans) {
    Json orphan_paths = Json::array();
    for (const NamedFile& orphan : orphans) {
      orphan_paths.push(orphan.path);
      outcomes_.notes.push_back(orphan.path.string() + " has no scene");
      call_.print(fmt::format("orphan   {}\n", outcomes_.notes.back()));
    }
    const std::size_t errors = outcomes_.count(Outcome::Status::Error);
    const std::size_t failed = outcomes_.count(Outcome::Status::Failed) + errors;
    call_.print(outcomes_.tally() + "\n");
    call_.write_reports(outcomes_);
    call_.print_json(Json::object({{"pass", failed == 0},
                                   {"failing_pixels", failing_pixels_},
                                   {"passed", outcomes_.count(Outcome::Status::Passed)},
                                   {"failed", failed},
                                   {"errors", errors},
                                   {"orphans", orphan_paths},
                                   {"images", results_}}));
    if (errors > 0) return Exit::BadInput;
    return failed > 0 ? Exit::Mismatch : Exit::Success;
  }

  const Invocation& call_;
  std::filesystem::path folder_;
  Outcomes outcomes_;
  Json results_ = Json::array();
  std::int64_t failing_pixels_ = 0;
};

Exit run_verify(const Invocation& call) {
  std::error_code ignored;
  const std::string image = call.text("IMAGE");
  if (const auto corner = call.pair("--crop"); corner && std::ranges::min(*corner) < 0) {
    throw Error(fmt::format("--crop needs a corner from 0,0 on, not '{}'", call.text("--crop")));
  }
  if (std::filesystem::is_directory(image, ignored)) {
    if (call.has("--heat-map") &&
        std::filesystem::equivalent(call.text("--heat-map"), image, ignored)) {
      throw Error(fmt::format("{}: the heat maps would replace the captures", image));
    }
    return FolderRun(call).run();
  }
  if (std::filesystem::is_directory(call.text("SCENE"), ignored)) {
    throw Error(
        fmt::format("{}: is not a folder, and a folder of scenes needs one of captures", image));
  }
  for (const char* output : {"--heat-map", "--report", "--junit"}) {
    if (call.has(output) && std::filesystem::equivalent(call.text(output), image, ignored)) {
      throw Error(fmt::format("{}: {} would replace the capture", image, output));
    }
  }
  return verify_one(call);
}

}  // namespace

Command verify_command() {
  return {.name = "verify",
          .summary = "Say whether a correct GPU could have drawn a picture",
          .details =
              "Works out the range that each pixel may take, and fails if any lies outside it.\n"
              "With folders, the scene NAME.toml is judged against NAME.png and each NAME.*.png,\n"
              "or the same in another format, and --heat-map names a folder.",
          .options = with_verdict_options(
              {argument("SCENE", "the scene file, or a folder of them"),
               argument("IMAGE", "what the GPU drew, or a folder of such captures"),
               option("--crop", "X,Y",
                      "judge the part of a larger capture that has this top left corner")}),
          .shared = Shared::Render,
          .examples =
              {"verify rune.toml capture.png --explain --heat-map heat.png",
               "verify scenes captures --profile mobile --junit results.xml --report report.html"},
          .run = run_verify};
}

}  // namespace plumbline::detail
