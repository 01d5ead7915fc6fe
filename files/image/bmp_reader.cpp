// After Microsoft's BITMAPCOREHEADER to BITMAPV5HEADER, and OS/2's BITMAPINFOHEADER2.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <plumbline/error.hpp>

#include "files/bytes.hpp"
#include "files/image/formats.hpp"
#include "files/limits.hpp"

namespace plumbline::detail {
namespace {

enum BmpCompression : std::uint32_t {
  kBmpPlain = 0,
  kBmpRuns8 = 1,
  kBmpRuns4 = 2,
  kBmpBitFields = 3,
  kBmpJpeg = 4,
  kBmpPng = 5,
  kBmpAlphaBitFields = 6,
};

[[noreturn]] void corrupt_bmp(std::string_view cause) {
  throw Error(fmt::format("the BMP is corrupt: {}", cause));
}

struct BmpLayout {
  std::size_t width = 0;
  std::size_t height = 0;
  bool top_first = false;
  std::size_t bits = 0;
  std::uint32_t compression = kBmpPlain;
  std::array<std::uint32_t, 4> masks{};  ///< for 16 and 32 bits
  std::array<Rgba8, 256> palette{};
  std::string_view pixels;

  /// Where a row of the file starts in the image.
  std::size_t start_of(std::size_t row) const {
    return (top_first ? row : height - 1 - row) * width;
  }
};

void check_bmp_kind(const BmpLayout& bmp, bool os2) {
  const std::uint32_t kind = bmp.compression;
  if (os2 && kind > kBmpRuns4) {
    throw Error("OS/2's Huffman and 24-bit run-length BMPs are not supported; save it as a PNG");
  }
  if (kind == kBmpJpeg || kind == kBmpPng) {
    throw Error("BMPs that wrap a JPEG or a PNG are not supported; save it as a PNG");
  }
  const bool words = bmp.bits == 16 || bmp.bits == 32;
  const bool indices = bmp.bits <= 8 && std::has_single_bit(bmp.bits);
  if ((kind == kBmpPlain && (words || indices || bmp.bits == 24)) ||
      (kind == kBmpRuns8 && bmp.bits == 8) || (kind == kBmpRuns4 && bmp.bits == 4) ||
      ((kind == kBmpBitFields || kind == kBmpAlphaBitFields) && words)) {
    return;
  }
  throw Error(fmt::format("BMPs of {} bits with compression {} are not supported; save it as a PNG",
                          bmp.bits, kind));
}

/// An index past the palette's end means opaque black.
std::array<Rgba8, 256> read_bmp_palette(std::string_view stored, std::size_t entry_bytes) {
  std::array<Rgba8, 256> palette;
  palette.fill({0, 0, 0, 255});
  for (std::size_t i = 0; i < std::min(palette.size(), stored.size() / entry_bytes); ++i) {
    for (std::size_t c = 0; c < 3; ++c) palette[i][2 - c] = stored[i * entry_bytes + c];
  }
  return palette;
}

BmpLayout read_bmp_layout(std::string_view file) {
  constexpr std::size_t kFileHeader = 14;
  constexpr std::size_t kMasks = kFileHeader + 40;  // within the longer headers, or after this one
  const auto field = [&](std::size_t at, std::size_t size) {
    if (at + size > file.size()) fail_as_truncated("BMP");
    return little_endian(file.substr(at, size));
  };
  const std::size_t header = field(kFileHeader, 4);
  const bool core = header == 12;
  const bool windows =
      header == 40 || header == 52 || header == 56 || header == 108 || header == 124;
  if (!core && !windows && (header < 16 || header > 64)) {
    corrupt_bmp(fmt::format("there is no header of {} bytes", header));
  }

  BmpLayout bmp;
  const std::int64_t height = static_cast<std::int32_t>(core ? field(20, 2) : field(22, 4));
  bmp.width = field(18, core ? 2 : 4);
  bmp.height = std::abs(height);
  bmp.top_first = height < 0;
  if (field(core ? 22 : 26, 2) != 1) corrupt_bmp("it must have one plane");
  bmp.bits = field(core ? 24 : 28, 2);
  if (header >= 20) bmp.compression = field(30, 4);
  check_bmp_kind(bmp, !windows);
  check_image_size(bmp.width, bmp.height);

  std::size_t masks = 0;
  if (bmp.compression >= kBmpBitFields) {
    masks = header >= 56 || bmp.compression == kBmpAlphaBitFields ? 4 : 3;
    for (std::size_t c = 0; c < masks; ++c) bmp.masks[c] = field(kMasks + 4 * c, 4);
  } else if (bmp.bits == 16) {
    bmp.masks = {0x7C00, 0x3E0, 0x1F, header >= 108 ? field(kMasks + 12, 4) : 0};
  } else if (bmp.bits == 32) {
    bmp.masks = {0xFF0000, 0xFF00, 0xFF, 0xFF000000};
  }

  const std::size_t palette = std::max(kFileHeader + header, masks > 0 ? kMasks + 4 * masks : 0);
  const std::size_t pixels = field(10, 4);
  if (pixels > file.size()) fail_as_truncated("BMP");
  if (pixels < palette) corrupt_bmp("its pixels overlap its header");
  bmp.palette = read_bmp_palette(file.substr(palette, pixels - palette), core ? 3 : 4);
  bmp.pixels = file.substr(pixels);
  return bmp;
}

/// One bit field. Its bits are repeated to fill a level, so that all ones give the highest.
class BmpChannel {
 public:
  BmpChannel(std::uint32_t mask, int depth, bool is_alpha)
      : mask_(mask), shift_(mask == 0 ? 0 : std::countr_zero(mask)) {
    if (mask == 0) {
      absent_ = is_alpha ? (1U << depth) - 1 : 0;
      return;
    }
    const int bits = std::popcount(mask);
    if (std::countr_one(mask >> shift_) != bits) corrupt_bmp("a bit field has a gap");
    for (surplus_ = -depth; surplus_ < 0; surplus_ += bits) repeat_ = repeat_ << bits | 1;
  }

  std::uint64_t level(std::uint32_t word) const {
    return ((word & mask_) >> shift_) * repeat_ >> surplus_ | absent_;
  }

 private:
  std::uint32_t mask_;
  int shift_;
  std::uint64_t repeat_ = 0;
  int surplus_ = 0;
  std::uint32_t absent_ = 0;
};

template <class Pixel>
void read_bmp_words(const BmpLayout& bmp, std::size_t stride, std::span<Pixel> image) {
  using Level = typename Pixel::value_type;
  if ((bmp.masks[0] | bmp.masks[1] | bmp.masks[2]) == 0) corrupt_bmp("its bit fields are empty");
  const auto channel = [&](int c) { return BmpChannel(bmp.masks[c], 8 * sizeof(Level), c == 3); };
  const std::array channels{channel(0), channel(1), channel(2), channel(3)};
  const bool four_bytes = bmp.bits == 32;
  for (std::size_t y = 0; y < bmp.height; ++y) {
    const char* stored = bmp.pixels.data() + y * stride;
    for (Pixel& pixel : image.subspan(bmp.start_of(y), bmp.width)) {
      const std::uint32_t word =
          four_bytes ? little_endian({stored, 4}) : little_endian({stored, 2});
      for (int c = 0; c < 4; ++c) pixel[c] = static_cast<Level>(channels[c].level(word));
      stored += four_bytes ? 4 : 2;
    }
  }
}

/// The leftmost pixel has the highest bits of its byte.
std::size_t bmp_index(const char* stored, std::size_t x, std::size_t bits) {
  const auto byte = static_cast<unsigned char>(stored[x * bits / 8]);
  return byte >> (8 - bits - x * bits % 8) & ((1U << bits) - 1);
}

void read_bmp_bytes(const BmpLayout& bmp, std::size_t stride, std::span<Rgba8> image) {
  for (std::size_t y = 0; y < bmp.height; ++y) {
    const char* stored = bmp.pixels.data() + y * stride;
    const std::span<Rgba8> row = image.subspan(bmp.start_of(y), bmp.width);
    const auto at = [&](std::size_t i) { return static_cast<std::uint8_t>(stored[i]); };
    if (bmp.bits == 24) {
      for (std::size_t x = 0; x < row.size(); ++x) {
        row[x] = {at(3 * x + 2), at(3 * x + 1), at(3 * x), 255};
      }
    } else if (bmp.bits == 8) {
      for (std::size_t x = 0; x < row.size(); ++x) row[x] = bmp.palette[at(x)];
    } else {
      for (std::size_t x = 0; x < row.size(); ++x) {
        row[x] = bmp.palette[bmp_index(stored, x, bmp.bits)];
      }
    }
  }
}

/// Pixels that the runs pass over have the palette's first colour.
Raster read_bmp_runs(const BmpLayout& bmp) {
  enum Escape : std::size_t { kEndOfRow, kEndOfImage, kMove };
  constexpr std::size_t kMostPixelsInAByte = 8192;  // two bytes end the longest row
  if (bmp.width * bmp.height > bmp.pixels.size() * kMostPixelsInAByte) fail_as_truncated("BMP");
  Raster raster(bmp.width, bmp.height, 8, false);
  const std::span<Rgba8> image = raster.narrow.pixels();
  std::fill(image.begin(), image.end(), bmp.palette[0]);

  std::string_view rest = bmp.pixels;
  const auto take = [&](std::size_t count) {
    if (count > rest.size()) fail_as_truncated("BMP");
    const char* first = rest.data();
    rest.remove_prefix(count);
    return first;
  };
  std::size_t x = 0;
  std::size_t y = 0;
  // Some writers encode a row's padding too.
  const auto put = [&](std::size_t index) {
    if (y >= bmp.height) corrupt_bmp("it has too many rows");
    if (x < bmp.width) image[bmp.start_of(y) + x] = bmp.palette[index];
    ++x;
  };
  while (true) {
    const char* pair = take(2);
    const std::size_t count = bmp_index(pair, 0, 8);
    const std::size_t code = bmp_index(pair, 1, 8);
    if (count > 0) {
      for (std::size_t i = 0; i < count; ++i)
        put(bmp_index(pair + 1, i % (8 / bmp.bits), bmp.bits));
    } else if (code == kEndOfImage) {
      return raster;
    } else if (code == kEndOfRow) {
      x = 0;
      ++y;
    } else if (code == kMove) {
      const char* step = take(2);
      x += bmp_index(step, 0, 8);
      y += bmp_index(step, 1, 8);
    } else {
      const char* stored = take((code * bmp.bits + 15) / 16 * 2);
      for (std::size_t i = 0; i < code; ++i) put(bmp_index(stored, i, bmp.bits));
    }
  }
}

}  // namespace

Raster decode_bmp(std::string_view bytes) {
  const BmpLayout bmp = read_bmp_layout(bytes);
  if (bmp.compression == kBmpRuns8 || bmp.compression == kBmpRuns4) return read_bmp_runs(bmp);

  const std::size_t row_bytes = (bmp.width * bmp.bits + 7) / 8;
  const std::size_t stride = (row_bytes + 3) / 4 * 4;
  if ((bmp.height - 1) * stride + row_bytes > bmp.pixels.size()) fail_as_truncated("BMP");
  const bool wide = std::any_of(bmp.masks.begin(), bmp.masks.end(),
                                [](std::uint32_t mask) { return std::popcount(mask) > 8; });
  Raster raster(bmp.width, bmp.height, wide ? 16 : 8, bmp.masks[3] != 0);
  if (wide) {
    read_bmp_words(bmp, stride, std::span(raster.image.pixels));
  } else if (bmp.bits == 16 || bmp.bits == 32) {
    read_bmp_words(bmp, stride, raster.narrow.pixels());
  } else {
    read_bmp_bytes(bmp, stride, raster.narrow.pixels());
  }
  // Without bit fields the fourth byte is meant to be unused, yet many writers put alpha there.
  if (bmp.bits == 32 && bmp.compression == kBmpPlain && is_wholly_transparent(raster.narrow)) {
    make_opaque(raster);
  }
  return raster;
}

}  // namespace plumbline::detail
