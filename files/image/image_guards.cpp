#include "files/image/image_guards.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <plumbline/error.hpp>

#include "files/bytes.hpp"

namespace plumbline::detail {
namespace {

enum JpegMarker : unsigned {
  kJpegLossless = 0xC3,  ///< it and all frames up to `kJpegLastFrame` are rare kinds
  kJpegHuffmanTables = 0xC4,
  kJpegLastFrame = 0xCF,
  kJpegFirstRestart = 0xD0,
  kJpegEnd = 0xD9,
  kJpegScan = 0xDA,
};

/// Each is an identifier, the numbers of codes of 1 to 16 bits, and a value for each code.
void check_huffman_tables(std::string_view tables) {
  constexpr std::size_t kHeader = 17;
  while (!tables.empty()) {
    std::size_t codes = 0;
    for (const char count : tables.substr(1, 16)) codes += static_cast<unsigned char>(count);
    if (codes > 256 || tables.size() < kHeader + codes) {
      throw Error("the JPEG is corrupt: a Huffman table has a wrong length");
    }
    tables.remove_prefix(kHeader + codes);
  }
}

/// Passes over compressed data, fill bytes and the markers that have no segment.
unsigned take_jpeg_marker(std::string_view& rest) {
  while (true) {
    const std::size_t at = rest.find_first_not_of('\xFF', rest.find('\xFF'));
    if (at == std::string_view::npos) throw Error("the JPEG is truncated");
    const unsigned marker = static_cast<unsigned char>(rest[at]);
    rest.remove_prefix(at + 1);
    if (marker > 1 && (marker < kJpegFirstRestart || marker >= kJpegEnd)) return marker;
  }
}

}  // namespace

void check_jpeg(std::string_view bytes) {
  // Each scan may visit the whole picture for a few bytes. Encoders write about ten.
  constexpr int kMostScans = 100;
  int scans = 0;
  for (unsigned marker = 0; (marker = take_jpeg_marker(bytes)) != kJpegEnd;) {
    const std::size_t length = big_endian(bytes.substr(0, 2));
    if (length > bytes.size()) throw Error("the JPEG is truncated");
    if (length < 2) throw Error("the JPEG is corrupt: a segment has a wrong length");
    if (marker == kJpegHuffmanTables) {
      check_huffman_tables(bytes.substr(2, length - 2));
    } else if (marker >= kJpegLossless && marker <= kJpegLastFrame) {
      throw Error("lossless and arithmetic-coded JPEGs are not supported; save it as a PNG");
    } else if (marker == kJpegScan && ++scans > kMostScans) {
      throw Error(fmt::format("the JPEG has too many scans: the limit is {}", kMostScans));
    }
    bytes.remove_prefix(length);
  }
  if (scans == 0) throw Error("the JPEG is corrupt: it has no pixel data");
}

std::string tidy_bmp(std::string_view bytes) {
  constexpr std::size_t kFileHeader = 14;
  constexpr std::size_t kOffsetField = 10;
  constexpr std::size_t kBitFields = 3;  // the one kind of "compression" that stb_image reads
  const auto field = [&](std::size_t at, std::size_t size) -> std::size_t {
    if (at + size > bytes.size()) throw Error("the BMP is truncated");
    return little_endian(bytes.substr(at, size));
  };
  const std::size_t pixels = field(kOffsetField, 4);
  const std::size_t header = field(kFileHeader, 4);
  const bool os2 = header == 12;
  const std::size_t bits = field(os2 ? 24 : 28, 2);
  const std::size_t compression = os2 ? 0 : field(30, 4);
  if (compression != 0 && compression != kBitFields) {
    throw Error("compressed BMPs are not supported; save it as a PNG");
  }
  const std::size_t masks = header == 40 && compression == kBitFields ? 12 : 0;
  const std::size_t palette = kFileHeader + header + masks;
  if (pixels > bytes.size()) throw Error("the BMP is truncated");
  if (pixels < palette) throw Error("the BMP is corrupt: its pixels overlap its header");

  // stb_image takes an OS/2 palette to be four entries shorter than it is.
  const std::size_t full_palette = bits >= 16 ? 0 : os2 ? 3 * (256 + 4) : 4 * 256;
  std::string tidy(bytes.substr(0, std::min(pixels, palette + full_palette)));
  tidy.resize(palette + full_palette, '\0');
  for (int i = 0; i < 4; ++i) tidy[kOffsetField + i] = static_cast<char>(tidy.size() >> (8 * i));
  return tidy.append(bytes.substr(pixels));
}

}  // namespace plumbline::detail
