// After Netpbm's manual pages pbm(5), pgm(5), ppm(5) and pam(5).
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <limits>
#include <plumbline/error.hpp>

#include "files/bytes.hpp"
#include "files/image/formats.hpp"
#include "files/limits.hpp"
#include "files/text.hpp"

namespace plumbline::detail {
namespace {

constexpr std::string_view kNetpbmSpaces = " \t\n\v\f\r";

bool is_netpbm_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

bool has_netpbm_magic(std::string_view bytes) {
  return bytes.size() >= 2 && bytes[0] == 'P' && bytes[1] >= '1' && bytes[1] <= '7' &&
         (bytes.size() == 2 || is_netpbm_space(bytes[2]) || bytes[2] == '#');
}

/// Reads the first image of a file.
class NetpbmReader {
 public:
  explicit NetpbmReader(std::string_view file) : rest_(file.substr(2)), kind_(file[1]) {}

  Raster read() {
    kind_ == '7' ? read_pam_header() : read_pnm_header();
    check_image_size(width_, height_);
    if (highest_ < 1 || highest_ > 65535) {
      fail(fmt::format("its highest level must be from 1 to 65535, not {}", highest_));
    }
    if (!is_plain()) end_header();
    if (least_bytes() > rest_.size()) fail_as_truncated(name());

    Raster raster(width_, height_, highest_ > 255 ? 16 : 8, channels_ % 2 == 0);
    highest_ > 255 ? read_pixels(std::span(raster.image.pixels))
                   : read_pixels(raster.narrow.pixels());
    check_end();
    return raster;
  }

 private:
  bool is_plain() const { return kind_ <= '3'; }
  bool is_bitmap() const { return kind_ == '1' || kind_ == '4'; }
  std::string_view name() const {
    constexpr std::array<std::string_view, 3> kNames{"PBM", "PGM", "PPM"};
    return kind_ == '7' ? "PAM" : kNames[(kind_ - '1') % 3];
  }
  [[noreturn]] void fail(std::string_view cause) const {
    throw Error(fmt::format("the {} is corrupt: {}", name(), cause));
  }

  /// Of the pixels. Exact, unless they are text.
  std::size_t least_bytes() const {
    if (kind_ == '4') return (width_ + 7) / 8 * height_;
    return width_ * height_ * channels_ * (highest_ > 255 && !is_plain() ? 2 : 1);
  }

  void skip_comment() {
    if (!rest_.starts_with('#')) return;
    rest_.remove_prefix(std::min(rest_.find_first_of("\r\n"), rest_.size()));
  }

  void skip_blanks() {
    for (skip_comment(); !rest_.empty() && is_netpbm_space(rest_[0]); skip_comment()) {
      rest_.remove_prefix(1);
    }
  }

  std::string_view word(std::size_t longest = std::string_view::npos) {
    skip_blanks();
    if (rest_.empty()) fail_as_truncated(name());
    std::size_t size = 1;
    while (size < std::min(longest, rest_.size()) && !is_netpbm_space(rest_[size]) &&
           rest_[size] != '#') {
      ++size;
    }
    const std::string_view found = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return found;
  }

  std::size_t number(std::string_view what) {
    const std::string_view digits = word();
    if (const auto value = parse_index(digits)) return *value;
    fail(fmt::format("expected {}, but found '{}'", what, printable(digits)));
  }

  void read_pnm_header() {
    width_ = number("the width");
    height_ = number("the height");
    highest_ = is_bitmap() ? 1 : number("the highest level");
    channels_ = kind_ == '3' || kind_ == '6' ? 3 : 1;
  }

  void read_pam_header() {
    for (std::string_view key = word(); key != "ENDHDR"; key = word()) {
      if (key == "WIDTH") {
        width_ = number("the width");
      } else if (key == "HEIGHT") {
        height_ = number("the height");
      } else if (key == "DEPTH") {
        channels_ = number("the depth");
      } else if (key == "MAXVAL") {
        highest_ = number("the highest level");
      } else if (key == "TUPLTYPE") {
        check_tuple_type(word());
      } else {
        fail(fmt::format("'{}' does not belong in its header", printable(key)));
      }
    }
    if (channels_ < 1 || channels_ > 4) {
      fail(fmt::format("its DEPTH must be from 1 to 4, not {}", channels_));
    }
  }

  static void check_tuple_type(std::string_view type) {
    const std::string_view colors = type.substr(0, type.find("_ALPHA"));
    if (colors == "RGB" || colors == "RGBA" || colors == "GRAYSCALE" || colors == "BLACKANDWHITE") {
      return;
    }
    throw Error(fmt::format("PAM images of the type {} are not supported; save it as RGB_ALPHA",
                            printable(type)));
  }

  /// One blank ends it, so the first pixel may look like another. Only the size tells CRLF apart.
  void end_header() {
    skip_comment();
    if (rest_.empty()) fail_as_truncated(name());
    ends_with_crlf_ = rest_.starts_with("\r\n") && rest_.size() >= 2 + least_bytes();
    rest_.remove_prefix(ends_with_crlf_ ? 2 : 1);
  }

  /// Sample `index` of the next row. A bitmap's 1 is black.
  std::size_t sample(std::size_t index) {
    if (kind_ == '4') return (rest_[index / 8] >> (7 - index % 8) & 1) ^ 1;
    if (kind_ == '1') return parse_index(word(1)).value_or(2) ^ 1;
    if (is_plain()) return number("a level");
    return highest_ > 255 ? big_endian({&rest_[2 * index], 2}) : big_endian({&rest_[index], 1});
  }

  template <class Pixel>
  void read_pixels(std::span<Pixel> pixels) {
    using Level = typename Pixel::value_type;
    constexpr std::size_t kFull = std::numeric_limits<Level>::max();
    for (std::size_t y = 0; y < height_; ++y) {
      for (std::size_t x = 0; x < width_; ++x) {
        Pixel pixel{0, 0, 0, kFull};
        for (std::size_t c = 0; c < std::min(channels_, pixel.size()); ++c) {
          const std::size_t value = sample(x * channels_ + c);
          if (value > highest_) {
            fail(fmt::format("pixel {}, {} is above its highest level, {}", x, y, highest_));
          }
          pixel[c] = static_cast<Level>(
              highest_ == kFull ? value : (value * kFull + highest_ / 2) / highest_);
        }
        if (channels_ < 3) pixel = {pixel[0], pixel[0], pixel[0], pixel[channels_ == 2 ? 1 : 3]};
        pixels[y * width_ + x] = pixel;
      }
      if (!is_plain()) rest_.remove_prefix(least_bytes() / height_);
    }
  }

  /// More pixels than the header counts would mean that all rows but the first are out of step.
  void check_end() {
    if (ends_with_crlf_ && !rest_.empty()) {
      fail("its line endings were changed, among its pixels too; write it in binary mode");
    }
    if (is_plain()) skip_blanks();
    rest_.remove_prefix(std::min(rest_.find_first_not_of(kNetpbmSpaces), rest_.size()));
    if (rest_.empty() || has_netpbm_magic(rest_)) return;
    fail(fmt::format("it has more data than {} x {} pixels of {} channel{}", width_, height_,
                     channels_, channels_ == 1 ? "" : "s"));
  }

  std::string_view rest_;
  char kind_;  ///< the digit after the P
  std::size_t width_ = 0;
  std::size_t height_ = 0;
  std::size_t channels_ = 0;
  std::size_t highest_ = 0;
  bool ends_with_crlf_ = false;
};

}  // namespace

bool is_netpbm(std::string_view bytes) {
  if (has_netpbm_magic(bytes)) return true;
  // The plain kinds are text, which an editor or PowerShell may save with a mark or as UTF-16.
  std::string start(bytes.substr(0, 16));

  std::erase_if(start, [](char c) { return c == 0 || (c & 0x80) != 0; });
  return has_netpbm_magic(start) && start[1] <= '3' && !may_be_tga(bytes);
}

Raster decode_netpbm(std::string_view bytes) {
  if (has_netpbm_magic(bytes) && bytes[1] > '3') return NetpbmReader(bytes).read();
  const std::string text = decode_text(std::string(bytes), "the image");
  if (!has_netpbm_magic(text)) throw Error("the image is corrupt: it starts with stray bytes");
  return NetpbmReader(text).read();
}

}  // namespace plumbline::detail
