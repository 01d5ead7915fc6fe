#include <fmt/core.h>

#include <algorithm>
#include <plumbline/error.hpp>

#include "files/file_io.hpp"
#include "files/image/formats.hpp"
#include "files/image/image_file.hpp"
#include "files/image/png_chunks.hpp"
#include "files/place.hpp"
#include "files/text.hpp"

namespace plumbline::detail {
namespace {

Raster decode_by_content(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.empty()) throw Error("the file is empty");
  if (bytes.starts_with(kPngSignature)) return decode_png(bytes);
  if (bytes.starts_with("\xFF\xD8")) return decode_jpeg(bytes);
  if (bytes.starts_with("BM")) return decode_bmp(bytes);
  if (is_netpbm(bytes)) return decode_netpbm(bytes);
  if (bytes.substr(0, 8).find("PNG") != std::string_view::npos) {
    throw Error("the PNG is corrupt: its signature is damaged, as by a change of line endings");
  }
  constexpr std::array<std::array<std::string_view, 2>, 11> kOthers{{{"GIF8", "GIF"},
                                                                     {"8BPS", "Photoshop"},
                                                                     {"DDS ", "DDS"},
                                                                     {"\xABKTX", "KTX"},
                                                                     {"RIFF", "WebP"},
                                                                     {"II*\0"sv, "TIFF"},
                                                                     {"MM\0*"sv, "TIFF"},
                                                                     {"v/1\x01", "OpenEXR"},
                                                                     {"#?RADIANCE", "HDR"},
                                                                     {"PF", "PFM"},
                                                                     {"Pf", "PFM"}}};
  for (const auto& [signature, name] : kOthers) {
    if (bytes.starts_with(signature)) {
      throw Error(fmt::format("{} images are not supported; save it as a PNG", name));
    }
  }
  if (may_be_tga(bytes)) return decode_tga(bytes);
  throw Error("not a PNG, JPEG, TGA or BMP image, nor a PPM, PGM or PAM");
}

/// Puts `name` before any error of decoding.
template <class Convert>
auto decode_with(std::string_view bytes, std::string_view name, const Convert& convert) {
  try {
    Raster raster = with_place(name, [&] { return decode_by_content(bytes); });
    if (!raster.image.warning.empty()) raster.image.warning.insert(0, std::string(name) + ": ");
    return convert(std::move(raster));
  } catch (const std::bad_alloc&) {
    throw Error(fmt::format("{}: not enough memory for this image", name));
  }
}

Image narrow_pixels(int width, int height, std::span<const Rgba16> pixels) {
  Image image(width, height);
  std::transform(pixels.begin(), pixels.end(), image.pixels().begin(), [](const Rgba16& wide) {
    Rgba8 pixel;
    for (int c = 0; c < 4; ++c) pixel[c] = static_cast<std::uint8_t>(wide[c] >> 8);
    return pixel;
  });
  return image;
}

Rgba16 widen_pixel(const Rgba8& pixel) {
  Rgba16 wide;
  for (int c = 0; c < 4; ++c) wide[c] = static_cast<std::uint16_t>(257 * pixel[c]);
  return wide;
}

}  // namespace

void fail_as_truncated(std::string_view format) {
  throw Error(fmt::format("the {} is truncated", format));
}

Raster::Raster(std::size_t width, std::size_t height, int bit_depth, bool has_alpha)
    : image{.width = static_cast<int>(width),
            .height = static_cast<int>(height),
            .has_alpha = has_alpha,
            .bit_depth = bit_depth} {
  if (bit_depth == 16) {
    image.pixels.resize(width * height);
  } else {
    narrow = Image(image.width, image.height);
  }
}

bool has_image_extension(const std::filesystem::path& path) {
  const std::string extension = lower_case(path.extension().string());
  return std::find(kImageExtensions.begin(), kImageExtensions.end(), extension) !=
         kImageExtensions.end();
}

DecodedImage decode_image(std::string_view bytes, std::string_view name) {
  return decode_with(bytes, name, [](Raster raster) {
    if (raster.image.bit_depth == 8) {
      const std::span<const Rgba8> pixels = raster.narrow.pixels();
      raster.image.pixels.resize(pixels.size());
      std::transform(pixels.begin(), pixels.end(), raster.image.pixels.begin(), widen_pixel);
    }
    return std::move(raster.image);
  });
}

Image decode_image_8(std::string_view bytes, std::string_view name,
                     std::vector<std::string>* warnings) {
  return decode_with(bytes, name, [&](Raster raster) {
    if (warnings != nullptr && !raster.image.warning.empty()) {
      warnings->push_back(raster.image.warning);
    }
    return raster.image.bit_depth == 8 ? std::move(raster.narrow) : to_8_bits(raster.image);
  });
}

DecodedImage read_image(const std::filesystem::path& path) {
  return decode_image(read_file(path), path.string());
}

Image to_8_bits(const DecodedImage& image) {
  return narrow_pixels(image.width, image.height, image.pixels);
}

}  // namespace plumbline::detail
