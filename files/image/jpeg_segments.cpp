#include "files/image/jpeg_segments.hpp"

#include <fmt/core.h>

#include <plumbline/error.hpp>

#include "files/bytes.hpp"
#include "files/image/formats.hpp"
#include "files/limits.hpp"

namespace plumbline::detail {
namespace {

/// Each is an identifier, the numbers of codes of 1 to 16 bits, and a value for each code. Over
/// 256 codes would overrun stb_image's memory.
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
    if (at == std::string_view::npos) fail_as_truncated("JPEG");
    const unsigned marker = static_cast<unsigned char>(rest[at]);
    rest.remove_prefix(at + 1);
    if (marker > 1 && (marker < kJpegFirstRestart || marker >= kJpegEnd)) return marker;
  }
}

void check_jpeg_frame(std::string_view frame, std::size_t file_size) {
  constexpr std::size_t kMostPixelsInAByte = 8 * 64;
  if (frame.size() < 5) throw Error("the JPEG is corrupt: its frame has a wrong length");
  if (frame[0] != 8) {
    throw Error(fmt::format("{}-bit JPEGs are not supported; save it as a PNG",
                            big_endian(frame.substr(0, 1))));
  }
  const std::size_t height = big_endian(frame.substr(1, 2));
  const std::size_t width = big_endian(frame.substr(3, 2));
  check_image_size(width, height);
  if (width * height > file_size * kMostPixelsInAByte) fail_as_truncated("JPEG");
}

}  // namespace

std::vector<JpegSegment> split_jpeg(std::string_view bytes) {
  // Each scan may visit the whole picture for a few bytes. Encoders write about ten.
  constexpr int kMostScans = 100;
  const std::size_t file_size = bytes.size();
  std::vector<JpegSegment> segments;
  int frames = 0;
  int scans = 0;
  bool has_huffman_tables = false;
  for (unsigned marker = 0; (marker = take_jpeg_marker(bytes)) != kJpegEnd;) {
    const std::size_t length = big_endian(bytes.substr(0, 2));
    if (length > bytes.size()) fail_as_truncated("JPEG");
    if (length < 2) throw Error("the JPEG is corrupt: a segment has a wrong length");
    const std::string_view data = bytes.substr(2, length - 2);
    if (segments.emplace_back(JpegSegment{marker, bytes}).is_frame()) {
      if (++frames > 1) throw Error("the JPEG is corrupt: it has two frames");
      check_jpeg_frame(data, file_size);
    } else if (marker == kJpegHuffmanTables) {
      check_huffman_tables(data);
      has_huffman_tables = true;
    } else if (marker >= kJpegFirstFrame && marker <= kJpegLastFrame) {
      throw Error("lossless and arithmetic-coded JPEGs are not supported; save it as a PNG");
    } else if (marker == kJpegScan) {
      if (frames == 0) throw Error("the JPEG is corrupt: it has no frame");
      if (!has_huffman_tables) {
        throw Error(
            "the JPEG has no Huffman tables, like a frame of Motion JPEG; save it as a PNG");
      }
      if (++scans > kMostScans) {
        throw Error(fmt::format("the JPEG has too many scans: the limit is {}", kMostScans));
      }
    }
    bytes.remove_prefix(length);
  }
  if (scans == 0) throw Error("the JPEG is corrupt: it has no pixel data");
  return segments;
}

}  // namespace plumbline::detail
