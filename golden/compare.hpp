// Exact comparison. Alpha counts, and so does the colour of a transparent pixel.
#pragma once

#include <cstdint>
#include <optional>
#include <plumbline/image.hpp>
#include <span>
#include <string>

#include "files/image/image_file.hpp"
#include "files/json.hpp"

namespace plumbline::detail {

/// A view of an image of either depth.
class AnyImage {
 public:
  AnyImage(const Image& image)
      : width(image.width()), height(image.height()), bit_depth(8), narrow_(image.pixels()) {}
  AnyImage(const DecodedImage& image)
      : width(image.width), height(image.height), bit_depth(image.bit_depth), wide_(image.pixels) {}

  Rgba16 at(int x, int y) const {
    const std::size_t index = static_cast<std::size_t>(y) * width + x;
    if (narrow_.empty()) return wide_[index];
    Rgba16 pixel;
    for (int c = 0; c < 4; ++c) pixel[c] = static_cast<std::uint16_t>(257 * narrow_[index][c]);
    return pixel;
  }

  int width;
  int height;
  int bit_depth;

 private:
  std::span<const Rgba8> narrow_;
  std::span<const Rgba16> wide_;
};

/// Values, differences and tolerances are in levels of the deeper image.
struct ImageComparison {
  struct Pixel {
    int x, y;
    Rgba16 a, b;
  };

  int bit_depth = 8;
  bool same_size = true;
  /// Those beyond the tolerance. A pixel that only one image has differs by the whole range.
  std::int64_t differing_pixels = 0;
  std::int64_t tolerated_pixels = 0;  ///< unequal, but within the tolerance
  int max_difference = 0;
  /// The first in reading order of those that differ most, if the sizes agree and any is unequal.
  std::optional<Pixel> worst;

  bool match() const { return differing_pixels == 0; }
};

/// Two pixels differ by as much as their most different channel.
ImageComparison compare_images(const AnyImage& a, const AnyImage& b, int tolerance = 0);

/// `b` in dim grey, with differing pixels from yellow (one level) to red (the whole range) and
/// tolerated ones in blue.
Image difference_image(const AnyImage& a, const AnyImage& b, int tolerance = 0);

/// "12 of 4096 pixels differ, by up to 3 levels"
std::string describe_difference(const ImageComparison& comparison, const AnyImage& a,
                                const AnyImage& b);

/// "worst pixel 3,4: golden (1, 2, 3, 255), rendered (1, 2, 4, 255)"
std::string describe_worst(const ImageComparison::Pixel& pixel, std::string_view a,
                           std::string_view b);

/// Sets the members that `compare` and `check` share. `a` and `b` are the keys of the two values.
void add_to_json(Json& object, const ImageComparison& comparison, std::string_view a,
                 std::string_view b);

}  // namespace plumbline::detail
