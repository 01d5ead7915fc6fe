// For tests that spell an image file out byte by byte.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <vector>

#include "files/image/image_file.hpp"
#include "tests/support/bad_input.hpp"

namespace plumbline::test {

using Pixels = std::vector<Rgba8>;

inline std::string image_error(std::string_view bytes) {
  return error_from([&] { detail::decode_image(bytes, "name"); });
}

inline Pixels pixels_in(std::string_view bytes) {
  const Image image = detail::decode_image_8(bytes, "name");
  return {image.pixels().begin(), image.pixels().end()};
}

inline Pixels grey_pixels(std::initializer_list<std::uint8_t> levels) {
  Pixels pixels;
  for (const std::uint8_t level : levels) pixels.push_back({level, level, level, 255});
  return pixels;
}

/// Each number in `size` bytes, the least significant first.
inline std::string packed(int size, std::initializer_list<std::int64_t> numbers) {
  std::string bytes;
  for (const std::int64_t number : numbers) {
    for (int i = 0; i < size; ++i) bytes += static_cast<char>(number >> (8 * i));
  }
  return bytes;
}

/// The sizes to which `file` can be cut without an error.
inline std::vector<std::size_t> readable_cuts(std::string_view file) {
  std::vector<std::size_t> sizes;
  for (std::size_t size = 0; size < file.size(); ++size) {
    // A copy, so that a sanitizer sees a read past the cut.
    if (!image_error(std::string(file.substr(0, size))).starts_with("name: "))
      sizes.push_back(size);
  }
  return sizes;
}

}  // namespace plumbline::test
