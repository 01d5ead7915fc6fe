#include <fmt/core.h>

#include <cstdlib>
#include <plumbline/detail/golden_match.hpp>
#include <plumbline/error.hpp>
#include <plumbline/files.hpp>

#include "files/file_io.hpp"
#include "files/image/image_file.hpp"
#include "golden/compare.hpp"

namespace plumbline::detail {
namespace {

bool environment_asks_for_update() {
  const char* value = std::getenv("PLUMBLINE_UPDATE");
  return value != nullptr && std::string_view(value) == "1";
}

// Returns a line that says where the picture is, or why it could not be left.
std::string leave_evidence(const std::filesystem::path& golden, std::string_view kind,
                           const Image& image, Stamp stamp) {
  const std::string path =
      fmt::format("plumbline-failures/{}.{}.png", golden.stem().string(), kind);
  try {
    write_file(path, encode_png(image, stamp));
  } catch (const Error& problem) {
    return fmt::format("\n{}", problem.what());
  }
  return fmt::format("\n{}: {}", kind, path);
}

}  // namespace

std::string mismatch_with_golden(const Image& image, const std::filesystem::path& golden) {
  std::optional<DecodedImage> expected;
  ImageComparison comparison;
  if (std::error_code ignored; std::filesystem::exists(golden, ignored)) {
    expected = read_image(golden);
    comparison = compare_images(*expected, image);
    if (comparison.match()) return "";
  }
  if (environment_asks_for_update()) {
    save_png(golden, image);
    return "";
  }

  std::string lines =
      expected ? describe_difference(comparison, *expected, image) : "it is missing";
  if (comparison.worst) {
    lines += fmt::format("\n{}", describe_worst(*comparison.worst, "golden", "actual"));
  }
  lines += leave_evidence(golden, "actual", image, Stamp::Arithmetic);
  if (expected) {
    lines += leave_evidence(golden, "diff", difference_image(*expected, image), Stamp::None);
  }
  return lines + "\nto approve the actual picture, run again with PLUMBLINE_UPDATE=1";
}

}  // namespace plumbline::detail
