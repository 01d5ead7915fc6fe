// After Truevision's TGA File Format Specification 2.0; interleaving is from version 1.
#include <fmt/core.h>

#include <algorithm>
#include <plumbline/error.hpp>
#include <vector>

#include "files/bytes.hpp"
#include "files/image/formats.hpp"
#include "files/limits.hpp"

namespace plumbline::detail {
namespace {

constexpr std::size_t kTgaHeaderBytes = 18;

/// How a pixel, or an entry of the palette, is stored.
struct TgaColorFormat {
  std::size_t bits;
  bool grey;        ///< then 16 bits are a level and alpha
  bool attributes;  ///< the descriptor counts some bits as alpha

  std::size_t bytes() const { return (bits + 7) / 8; }
  bool has_alpha() const { return bits == 32 || (bits == 16 && (grey || attributes)); }

  void check() const {
    if (bits == 8 || bits == 15 || bits == 16 || bits == 24 || bits == 32) return;
    throw Error(fmt::format("the TGA is corrupt: there are no colours of {} bits", bits));
  }

  Rgba8 color(const char* stored) const {
    const auto at = [&](int i) { return static_cast<std::uint8_t>(stored[i]); };
    if (bits == 32) return {at(2), at(1), at(0), at(3)};
    if (bits == 24) return {at(2), at(1), at(0), 255};
    if (bits == 8) return {at(0), at(0), at(0), 255};
    if (bits == 16 && grey) return {at(0), at(0), at(0), at(1)};
    const std::uint32_t word = little_endian({stored, 2});
    const auto level = [&](int shift) {
      return static_cast<std::uint8_t>((word >> shift & 31) * 255 / 31);
    };
    const bool opaque = !has_alpha() || word >> 15 != 0;
    return {level(10), level(5), level(0), static_cast<std::uint8_t>(opaque ? 255 : 0)};
  }
};

/// Gives the pixels in the order of the file.
class TgaPixels {
 public:
  explicit TgaPixels(std::string_view file)
      : rest_(file), run_length_coded_((file[2] & 8) != 0), indexed_((file[2] & 3) == 1) {
    const auto field = [&](std::size_t at, std::size_t size) {
      return little_endian(file.substr(at, size));
    };
    take(kTgaHeaderBytes + field(0, 1));
    const bool attributes = (file[17] & 15) != 0;
    const TgaColorFormat entry{field(7, 1), false, attributes};
    const std::size_t entries = file[1] == 0 ? 0 : field(5, 2);
    const char* palette = take(entries * entry.bytes());  // which any kind of picture may have
    format_ = indexed_ ? entry : TgaColorFormat{field(16, 1), (file[2] & 3) == 3, attributes};
    format_.check();
    pixel_bytes_ = (field(16, 1) + 7) / 8;
    if (!indexed_) return;

    if (entries == 0) throw Error("the TGA is corrupt: it has no palette");
    if (pixel_bytes_ != 1 && pixel_bytes_ != 2) {
      throw Error("the TGA is corrupt: an index must have 8 or 16 bits");
    }
    first_index_ = field(3, 2);
    for (std::size_t i = 0; i < entries; ++i) {
      palette_.push_back(entry.color(palette + i * entry.bytes()));
    }
  }

  const TgaColorFormat& format() const { return format_; }

  /// How many pixels the rest of the file could hold.
  std::size_t most() const {
    return run_length_coded_ ? rest_.size() / (1 + pixel_bytes_) * 128
                             : rest_.size() / pixel_bytes_;
  }

  /// A run may go on into the next row.
  void read(std::span<Rgba8> row) {
    while (!row.empty()) {
      if (left_in_run_ == 0) start_run(row.size());
      const std::span<Rgba8> part = row.first(std::min(left_in_run_, row.size()));
      if (repeats_) {
        std::fill(part.begin(), part.end(), repeated_);
      } else {
        const char* stored = take(part.size() * pixel_bytes_);
        for (std::size_t i = 0; i < part.size(); ++i) part[i] = color(stored + i * pixel_bytes_);
      }
      left_in_run_ -= part.size();
      row = row.subspan(part.size());
    }
  }

 private:
  const char* take(std::size_t count) {
    if (count > rest_.size()) fail_as_truncated("TGA");
    const char* first = rest_.data();
    rest_.remove_prefix(count);
    return first;
  }

  void start_run(std::size_t wanted) {
    left_in_run_ = wanted;
    if (!run_length_coded_) return;
    const char packet = *take(1);
    left_in_run_ = 1 + (packet & 127);
    repeats_ = (packet & 128) != 0;
    if (repeats_) repeated_ = color(take(pixel_bytes_));
  }

  /// An index outside the palette means its first entry.
  Rgba8 color(const char* stored) const {
    if (!indexed_) return format_.color(stored);
    const std::size_t index = little_endian({stored, pixel_bytes_}) - first_index_;
    return palette_[index < palette_.size() ? index : 0];
  }

  std::string_view rest_;
  bool run_length_coded_;
  bool indexed_;
  TgaColorFormat format_{};
  std::size_t pixel_bytes_ = 0;
  std::size_t first_index_ = 0;
  std::vector<Rgba8> palette_;
  std::size_t left_in_run_ = 0;
  bool repeats_ = false;
  Rgba8 repeated_{};
};

/// Whether the file has an extension area, and that calls its attribute bits absent or undefined.
bool tga_extension_denies_alpha(std::string_view file) {
  using namespace std::string_view_literals;
  constexpr std::size_t kFooterBytes = 26;
  constexpr std::size_t kAttributesType = 494;
  if (file.size() < kFooterBytes || !file.ends_with("TRUEVISION-XFILE.\0"sv)) return false;
  const std::size_t area = little_endian(file.substr(file.size() - kFooterBytes, 4));
  return area != 0 && area + kAttributesType < file.size() &&
         little_endian(file.substr(area + kAttributesType, 1)) < 3;
}

}  // namespace

bool may_be_tga(std::string_view bytes) {
  // Its second and third bytes have few valid values.
  return bytes.size() >= kTgaHeaderBytes && (bytes[1] & ~1) == 0 && (bytes[2] & ~11) == 0 &&
         (bytes[2] & 3) != 0;
}

Raster decode_tga(std::string_view bytes) {
  const std::size_t width = little_endian(bytes.substr(12, 2));
  const std::size_t height = little_endian(bytes.substr(14, 2));
  const std::uint32_t descriptor = little_endian(bytes.substr(17, 1));
  const bool right_first = (descriptor & 0x10) != 0;
  const bool top_first = (descriptor & 0x20) != 0;
  const std::size_t passes = std::size_t{1} << (descriptor >> 6);
  if (passes > 4) throw Error("the TGA is corrupt: there is no such interleaving");
  check_image_size(width, height);
  TgaPixels pixels(bytes);
  if (width * height > pixels.most()) fail_as_truncated("TGA");

  const TgaColorFormat& format = pixels.format();
  Raster raster(width, height, 8, format.has_alpha());
  for (std::size_t pass = 0; pass < passes; ++pass) {
    for (std::size_t y = pass; y < height; y += passes) {
      const auto row =
          raster.narrow.pixels().subspan((top_first ? y : height - 1 - y) * width, width);
      pixels.read(row);
      if (right_first) std::reverse(row.begin(), row.end());
    }
  }

  // Many writers store alpha and count no attribute bits; others count one and never set it.
  const bool doubtful = !format.attributes || (format.bits == 16 && !format.grey);
  if (format.has_alpha() && doubtful &&
      (tga_extension_denies_alpha(bytes) || is_wholly_transparent(raster.narrow))) {
    make_opaque(raster);
  }
  return raster;
}

}  // namespace plumbline::detail
