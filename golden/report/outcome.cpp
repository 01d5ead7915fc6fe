#include "golden/report/outcome.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "files/file_io.hpp"
#include "files/image/image_file.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail {

Picture::Picture(const Image& image) : png_(encode_png(image, Stamp::None)) {}

Picture Picture::thumbnail(const Image& image) {
  constexpr int kLongestSide = 320;
  const int box = (std::max(image.width(), image.height()) + kLongestSide - 1) / kLongestSide;
  Image small((image.width() + box - 1) / box, (image.height() + box - 1) / box);
  for (int y = 0; y < small.height(); ++y) {
    for (int x = 0; x < small.width(); ++x) {
      glm::ivec3 sum(0);
      for (int i = 0; i < box * box; ++i) {
        const Rgba8& pixel = image.at(std::min(x * box + i % box, image.width() - 1),
                                      std::min(y * box + i / box, image.height() - 1));
        sum += glm::ivec3(pixel[0], pixel[1], pixel[2]);
      }
      const glm::vec<3, std::uint8_t> mean(sum / (box * box));
      small.at(x, y) = {mean.r, mean.g, mean.b, 255};
    }
  }
  return Picture(small);
}

ErrorKind kind_of(const std::exception& error) {
  return dynamic_cast<const WriteError*>(&error) != nullptr ? ErrorKind::Write : ErrorKind::Input;
}

std::string_view name_of(ErrorKind kind) { return kind == ErrorKind::Write ? "write" : "input"; }

std::string_view name_of(Outcome::Status status) {
  return word_list("failed", "error", "passed")[static_cast<std::size_t>(status)];
}

std::size_t Outcomes::count(Outcome::Status status) const {
  return std::count_if(scenes.begin(), scenes.end(),
                       [&](const Outcome& scene) { return scene.status == status; });
}

std::string Outcomes::tally() const {
  const std::size_t errors = count(Outcome::Status::Error);
  const std::size_t unwritten = std::ranges::count(scenes, ErrorKind::Write, &Outcome::error_kind);
  std::vector<std::string> causes;
  if (errors > unwritten) causes.push_back(fmt::format("{} for bad input", errors - unwritten));
  if (unwritten > 0) causes.push_back(fmt::format("{} for a failed write", unwritten));
  return fmt::format("{} passed, {} failed{}", count(Outcome::Status::Passed),
                     count(Outcome::Status::Failed) + errors,
                     errors > 0 ? fmt::format(" ({})", fmt::join(causes, ", ")) : "");
}

}  // namespace plumbline::detail
