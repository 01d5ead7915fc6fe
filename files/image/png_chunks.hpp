// The container of a PNG file, which stb_image reads on trust.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace plumbline::detail {

inline constexpr std::string_view kPngSignature = "\x89PNG\r\n\x1A\n";

/// Length, type, data and CRC.
std::string png_chunk(std::string_view type, std::string_view data);

struct CheckedPng {
  std::string bytes;  ///< only the chunks that decide the pixels, with a palette of all 256 entries
  std::optional<int> arithmetic_version{};
  bool from_xcode = false;  ///< it has a CgBI chunk: blue comes first, and alpha is premultiplied
};

/// Throws `Error`, with the cause alone, unless every chunk is whole and has the right CRC, the
/// size is within the limit, and the pixel data inflates to that size with the right checksum.
CheckedPng check_png(std::string_view bytes);

}  // namespace plumbline::detail
