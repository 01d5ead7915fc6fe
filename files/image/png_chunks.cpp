#include "files/image/png_chunks.hpp"

#include <fmt/core.h>
#include <libdeflate.h>

#include <array>
#include <charconv>
#include <limits>
#include <memory>
#include <plumbline/error.hpp>

#include "files/bytes.hpp"
#include "files/image/image_file.hpp"
#include "files/limits.hpp"
#include "files/text.hpp"

namespace plumbline::detail {
namespace {

[[noreturn]] void corrupt_png(std::string_view cause) {
  throw Error(fmt::format("the PNG is corrupt: {}", cause));
}

struct PngChunk {
  std::string_view type;
  std::string_view data;
  std::string_view whole;
};

PngChunk take_png_chunk(std::string_view& rest) {
  constexpr std::size_t kFraming = 12;
  const std::size_t length = big_endian(rest.substr(0, 4));
  if (rest.size() < kFraming + length) throw Error("the PNG is truncated");
  const PngChunk chunk{rest.substr(4, 4), rest.substr(8, length),
                       rest.substr(0, kFraming + length)};
  if (libdeflate_crc32(0, rest.data() + 4, length + 4) != big_endian(rest.substr(8 + length, 4))) {
    corrupt_png(fmt::format("its {} chunk has the wrong CRC", printable(chunk.type)));
  }
  rest.remove_prefix(chunk.whole.size());
  return chunk;
}

/// From the fields of IHDR. Each row has one byte that names its filter.
std::size_t inflated_png_size(std::string_view header) {
  const std::size_t width = big_endian(header.substr(0, 4));
  const std::size_t height = big_endian(header.substr(4, 4));
  check_image_size(width, height);
  constexpr std::array<int, 7> kChannelsOfType{1, 0, 3, 1, 2, 0, 4};
  const std::size_t depth = big_endian(header.substr(8, 1));
  const std::size_t type = big_endian(header.substr(9, 1));
  const bool low_depth = (depth == 1 || depth == 2 || depth == 4) && (type == 0 || type == 3);
  if (type > 6 || kChannelsOfType[type] == 0 || !(low_depth || depth == 8 || depth == 16)) {
    corrupt_png(fmt::format("there is no colour type {} of {} bits", type, depth));
  }

  const auto pass = [&](std::size_t x, std::size_t y, std::size_t step_x, std::size_t step_y) {
    const std::size_t columns = (width + step_x - 1 - x) / step_x;
    const std::size_t rows = (height + step_y - 1 - y) / step_y;
    return columns == 0 ? 0 : rows * (1 + (columns * kChannelsOfType[type] * depth + 7) / 8);
  };
  if (header[12] == 0) return pass(0, 0, 1, 1);
  return pass(0, 0, 8, 8) + pass(4, 0, 8, 8) + pass(0, 4, 4, 8) + pass(2, 0, 4, 4) +
         pass(0, 2, 2, 4) + pass(1, 0, 2, 2) + pass(0, 1, 1, 2);  // Adam7
}

/// `bare` data lacks the header and the checksum of zlib.
void check_png_pixel_data(std::string_view deflated, std::size_t size, bool bare) {
  constexpr std::size_t kBestDeflateRatio = 1032;  // 258 bytes from two bits
  constexpr std::size_t kSlack = 65536;            // some encoders pad the last row
  if (size + kSlack > std::numeric_limits<int>::max()) {
    throw Error("the image is too large: the limit is 2 GiB of pixel data");
  }
  if (size > deflated.size() * kBestDeflateRatio) corrupt_png("it has too little pixel data");

  const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!inflater) throw std::bad_alloc();
  const auto rows = std::make_unique_for_overwrite<char[]>(size + kSlack);
  std::size_t actual = 0;
  const auto inflate = bare ? libdeflate_deflate_decompress : libdeflate_zlib_decompress;
  const libdeflate_result result =
      inflate(inflater.get(), deflated.data(), deflated.size(), rows.get(), size + kSlack, &actual);
  if (result == LIBDEFLATE_INSUFFICIENT_SPACE) corrupt_png("it has too much pixel data");
  if (result != LIBDEFLATE_SUCCESS) corrupt_png("its pixel data does not decompress");
  if (actual < size) corrupt_png("it has too little pixel data");
}

std::optional<int> arithmetic_version_in(std::string_view text) {
  const std::size_t end = text.find('\0');
  if (end == std::string_view::npos || text.substr(0, end) != kArithmeticKeyword) return {};
  int version = 0;
  const auto parsed = std::from_chars(text.data() + end + 1, text.data() + text.size(), version);
  return parsed.ec == std::errc() ? std::optional(version) : std::nullopt;
}

/// An index past the palette's end means opaque black; stb_image would read stale memory.
std::string full_palette(std::string_view palette) {
  constexpr std::size_t kFullSize = 3 * 256;
  if (palette.empty() || palette.size() % 3 != 0 || palette.size() > kFullSize) {
    corrupt_png("its palette has a wrong length");
  }
  return std::string(palette).append(kFullSize - palette.size(), '\0');
}

void append_big_endian(std::string& bytes, std::size_t value) {
  for (int shift = 24; shift >= 0; shift -= 8) bytes += static_cast<char>(value >> shift);
}

}  // namespace

std::string png_chunk(std::string_view type, std::string_view data) {
  std::string chunk;
  append_big_endian(chunk, data.size());
  chunk.append(type).append(data);
  append_big_endian(chunk, libdeflate_crc32(0, chunk.data() + 4, chunk.size() - 4));
  return chunk;
}

CheckedPng check_png(std::string_view bytes) {
  bytes.remove_prefix(kPngSignature.size());
  const PngChunk first = take_png_chunk(bytes);
  const bool from_xcode = first.type == "CgBI";
  const PngChunk header = from_xcode ? take_png_chunk(bytes) : first;
  if (header.type != "IHDR" || header.data.size() != 13) corrupt_png("it does not start with IHDR");
  const std::size_t size = inflated_png_size(header.data);

  if (from_xcode && (header.data[8] != 8 || (header.data[9] != 2 && header.data[9] != 6))) {
    throw Error("Xcode's kind of PNG (CgBI) is read only as 8-bit RGB or RGBA; use the original");
  }

  CheckedPng png{.bytes = std::string(kPngSignature), .from_xcode = from_xcode};
  png.bytes.append(from_xcode ? first.whole : "").append(header.whole);
  std::string deflated;
  for (PngChunk chunk = take_png_chunk(bytes); chunk.type != "IEND";
       chunk = take_png_chunk(bytes)) {
    const bool critical = (chunk.type[0] & 0x20) == 0;
    if (chunk.type == "IDAT") {
      deflated += chunk.data;
    } else if (chunk.type == "PLTE") {
      png.bytes += png_chunk("PLTE", full_palette(chunk.data));
    } else if (chunk.type == "tRNS") {
      png.bytes += chunk.whole;
    } else if (chunk.type == "tEXt" && !png.arithmetic_version) {
      png.arithmetic_version = arithmetic_version_in(chunk.data);
    } else if (critical) {
      corrupt_png(fmt::format("it has an unexpected {} chunk", printable(chunk.type)));
    }
  }
  check_png_pixel_data(deflated, size, from_xcode);
  if (from_xcode)
    deflated.append(4, '\0');  // stb_image reads ahead, into what would be the checksum
  png.bytes.append(png_chunk("IDAT", deflated)).append(png_chunk("IEND", ""));
  return png;
}

}  // namespace plumbline::detail
