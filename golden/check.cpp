#include "golden/check.hpp"

#include <fmt/core.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <chrono>
#include <plumbline/error.hpp>
#include <plumbline/files.hpp>

#include "files/file_io.hpp"
#include "golden/memory_gate.hpp"

namespace plumbline::detail {
namespace {

namespace fs = std::filesystem;

// For the scenes in flight together.
constexpr std::size_t kCheckMemoryBudget = 1024 * kMebibyte;

// A rough figure: the render, the golden at 16 bits, the codecs' buffers, and shaded vertices.
std::size_t bytes_to_check(const Scene& scene) {
  std::size_t bytes = std::size_t{32} * scene.image.width * scene.image.height;
  for (const Draw& draw : scene.draws) bytes += 64 * draw.mesh->positions.size();
  return bytes;
}

// Removes a file, and then the folders that this leaves empty, up to and including `root`.
void remove_stale_file(const fs::path& root, const fs::path& name) {
  std::error_code ignored;
  if (!fs::remove(root / name, ignored)) return;
  for (fs::path folder = name.parent_path();; folder = folder.parent_path()) {
    const fs::path path = folder.empty() ? root : root / folder;
    if (fs::is_symlink(path, ignored) || !fs::remove(path, ignored) || folder.empty()) return;
  }
}

// One scene's way from its file to its result.
class SceneCheck {
 public:
  SceneCheck(const NamedFile& scene, const CheckOptions& options)
      : options_(options), result_{scene, options.goldens / (scene.name + ".png"), {scene.name}} {}

  CheckResult run(const Catalog& catalog, MemoryGate& gate) && {
    const auto start = std::chrono::steady_clock::now();
    try {
      const Scene scene = load_scene(result_.scene.path, catalog, options_.settings);
      const MemoryGate::Ticket ticket(gate, bytes_to_check(scene));
      Frame frame = render(scene, {.simd = options_.simd});
      outcome().warnings = std::move(frame.warnings);
      judge(scene, frame.image);
    } catch (const Error& problem) {
      conclude(Outcome::Status::Error, problem.what());
      outcome().error_kind = kind_of(problem);
    } catch (const std::bad_alloc&) {
      conclude(Outcome::Status::Error, result_.scene.path.string() + ": out of memory");
    }
    if (!result_.actual_file) remove_stale_file(options_.failures, file_name(kActualSuffix));
    if (!result_.difference_file)
      remove_stale_file(options_.failures, file_name(kDifferenceSuffix));
    outcome().seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return std::move(result_);
  }

 private:
  Outcome& outcome() { return result_.outcome; }
  std::string file_name(std::string_view suffix) const {
    return result_.scene.name + std::string(suffix);
  }

  void conclude(Outcome::Status status, std::string summary) {
    outcome().status = status;
    outcome().summary = std::move(summary);
  }

  void judge(const Scene& scene, const Image& image) {
    std::error_code ignored;
    if (fs::status(result_.golden, ignored).type() == fs::file_type::not_found) {
      return options_.update ? write_golden(image, "new golden") : fail_for_missing_golden(image);
    }
    const std::optional<DecodedImage> golden = read_golden();
    if (!golden) return write_golden(image, "the golden was corrupt");
    if (options_.update) protect_textures(scene, *golden);
    compare(*golden, image);
  }

  // An update may replace a corrupt golden, for which this returns nothing. It stops at one that
  // is only out of reach, such as a Git LFS pointer, which may be the right picture.
  std::optional<DecodedImage> read_golden() const {
    const std::string bytes = read_file(result_.golden);
    try {
      return decode_image(bytes, result_.golden.string());
    } catch (const Error&) {
      if (!options_.update) throw;
      return std::nullopt;
    }
  }

  // With goldens kept beside their scenes, rune.toml's would replace its texture rune.png.
  void protect_textures(const Scene& scene, const DecodedImage& golden) const {
    std::error_code ignored;
    const auto folder_of = [](const fs::path& file) { return file.parent_path() / "."; };
    if (!fs::equivalent(folder_of(result_.golden), folder_of(result_.scene.path), ignored)) return;
    const Image picture = to_8_bits(golden);
    const auto is_golden = [&](const auto& entry) {
      return entry.second.texture && entry.second.texture->image() == picture;
    };
    if (std::ranges::any_of(scene.draws, [&](const Draw& draw) {
          return draw.texture.image() == picture || std::ranges::any_of(draw.textures, is_golden);
        })) {
      throw Error(fmt::format("{}: is a texture of {}; give the goldens a folder of their own",
                              result_.golden.string(), result_.scene.path.string()));
    }
  }

  void compare(const DecodedImage& golden, const Image& image) {
    const ImageComparison& comparison = result_.comparison.emplace(compare_images(golden, image));
    conclude(Outcome::Status::Passed, describe_difference(comparison, golden, image));
    if (comparison.match()) {
      if (options_.keep_pictures) outcome().thumbnail = Picture::thumbnail(image);
      return;
    }
    const Image difference = difference_image(golden, image);
    if (options_.keep_pictures) {
      outcome().expected = Picture(to_8_bits(golden));
      outcome().heat_map = Picture(difference);
    }
    if (comparison.worst) outcome().worst_pixel = {comparison.worst->x, comparison.worst->y};
    if (options_.update) return write_golden(image, outcome().summary);
    explain_mismatch(comparison, golden);
    fail(image);
    result_.difference_file = leave_file("difference", kDifferenceSuffix, difference, Stamp::None);
  }

  void write_golden(const Image& image, std::string reason) {
    save_png(result_.golden, image);
    result_.updated = true;
    conclude(Outcome::Status::Passed, std::move(reason));
    outcome().details.push_back("wrote " + result_.golden.string());
    if (options_.keep_pictures) outcome().actual = Picture(image);
  }

  void explain_mismatch(const ImageComparison& comparison, const DecodedImage& golden) {
    std::vector<std::string>& details = outcome().details;
    if (comparison.worst)
      details.push_back(describe_worst(*comparison.worst, "golden", "rendered"));
    if (!golden.arithmetic_version) {
      details.emplace_back("the golden has no arithmetic version; if a GPU drew it, use verify");
    } else if (*golden.arithmetic_version != kArithmeticVersion) {
      details.push_back(fmt::format("the golden has arithmetic version {}, and this program has {}",
                                    *golden.arithmetic_version, kArithmeticVersion));
    }
    details.push_back("golden: " + result_.golden.string());
  }

  void fail_for_missing_golden(const Image& image) {
    outcome().summary = "missing golden " + result_.golden.string();
    fail(image);
  }

  void fail(const Image& image) {
    outcome().status = Outcome::Status::Failed;
    if (options_.keep_pictures) outcome().actual = Picture(image);
    result_.actual_file = leave_file("actual", kActualSuffix, image, Stamp::Arithmetic);
  }

  // The mismatch is the news, so a picture that cannot be left is only a warning.
  std::optional<fs::path> leave_file(std::string_view label, std::string_view suffix,
                                     const Image& image, Stamp stamp) {
    const fs::path path = options_.failures / file_name(suffix);
    try {
      write_file(path, encode_png(image, stamp));
    } catch (const Error& problem) {
      outcome().warnings.emplace_back(problem.what());
      return std::nullopt;
    }
    outcome().details.push_back(fmt::format("{}: {}", label, path.string()));
    return path;
  }

  const CheckOptions& options_;
  CheckResult result_;
};

}  // namespace

void check_scenes(std::span<const NamedFile> scenes, const Catalog& catalog,
                  const CheckOptions& options, const std::function<void(CheckResult)>& take) {
  MemoryGate gate(kCheckMemoryBudget);
  std::size_t next = 0;
  const auto deal = [&](tbb::flow_control& flow) {
    if (next == scenes.size()) flow.stop();
    return next < scenes.size() ? next++ : 0;
  };
  // Each render is parallel too, so threads with no scene left to start help with the large ones.
  // Isolation keeps a thread that holds a ticket from starting a scene that would wait for it.
  const auto check = [&](std::size_t index) {
    return tbb::this_task_arena::isolate(
        [&] { return SceneCheck(scenes[index], options).run(catalog, gate); });
  };
  // Finished results are small, so many may queue behind a slow scene.
  const std::size_t most_in_flight = std::size_t{16} * tbb::this_task_arena::max_concurrency();
  tbb::parallel_pipeline(
      most_in_flight,
      tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, deal) &
          tbb::make_filter<std::size_t, CheckResult>(tbb::filter_mode::parallel, check) &
          tbb::make_filter<CheckResult, void>(tbb::filter_mode::serial_in_order, take));
}

}  // namespace plumbline::detail
