#include <algorithm>
#include <cstring>
#include <memory>

#include "files/image/formats.hpp"
#include "files/image/png_chunks.hpp"

#define STBI_ONLY_PNG
#include "files/image/stb_decoder.hpp"

namespace plumbline::detail {
namespace {

void undo_xcode_changes(Image& image) {
  for (Rgba8& pixel : image.pixels()) {
    std::swap(pixel[0], pixel[2]);
    const int alpha = pixel[3];
    for (int c = 0; c < 3 && alpha != 0; ++c) {
      pixel[c] = static_cast<std::uint8_t>(std::min(255, (255 * pixel[c] + alpha / 2) / alpha));
    }
  }
}

}  // namespace

Raster decode_png(std::string_view bytes) {
  const CheckedPng png = check_png(bytes);
  const auto* data = reinterpret_cast<const stbi_uc*>(png.bytes.data());
  const auto size = static_cast<int>(png.bytes.size());
  const bool wide = stbi_is_16_bit_from_memory(data, size) != 0;
  int width = 0;
  int height = 0;
  int channels = 0;
  const auto load = [&](auto function) -> void* {
    return function(data, size, &width, &height, &channels, 4);
  };
  const std::unique_ptr<void, void (*)(void*)> pixels(
      wide ? load(stbi_load_16_from_memory) : load(stbi_load_from_memory), std::free);
  if (!pixels) fail_as_stb_did("PNG");

  Raster raster(width, height, wide ? 16 : 8, channels == 2 || channels == 4);
  const std::span<std::byte> target = wide ? std::as_writable_bytes(std::span(raster.image.pixels))
                                           : std::as_writable_bytes(raster.narrow.pixels());
  std::memcpy(target.data(), pixels.get(), target.size());
  raster.image.arithmetic_version = png.arithmetic_version;
  if (png.from_xcode) undo_xcode_changes(raster.narrow);
  return raster;
}

}  // namespace plumbline::detail
