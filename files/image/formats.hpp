// The readers of each image format. Each throws `Error` with the cause alone.
#pragma once

#include <cstddef>
#include <plumbline/image.hpp>
#include <string_view>

#include "files/image/image_file.hpp"

namespace plumbline::detail {

/// Pixels at the depth that the file has them, so that 8-bit ones take no more memory than that.
struct Raster {
  /// The size must have passed `check_image_size`.
  Raster(std::size_t width, std::size_t height, int bit_depth, bool has_alpha);

  DecodedImage image;  ///< has pixels only at 16 bits
  Image narrow;        ///< has them at 8
};

Raster decode_png(std::string_view bytes);
Raster decode_jpeg(std::string_view bytes);
Raster decode_bmp(std::string_view bytes);

/// PBM, PGM, PPM and PAM.
bool is_netpbm(std::string_view bytes);
Raster decode_netpbm(std::string_view bytes);

/// TGA has no signature, so try all other formats first.
bool may_be_tga(std::string_view bytes);
Raster decode_tga(std::string_view bytes);

[[noreturn]] void fail_as_truncated(std::string_view format);

/// For formats whose writers leave zeros where they have no alpha to give.
inline void make_opaque(Raster& raster) {
  for (Rgba8& pixel : raster.narrow.pixels()) pixel[3] = 255;
  raster.image.has_alpha = false;
}

inline bool is_wholly_transparent(const Image& image) {
  for (const Rgba8& pixel : image.pixels()) {
    if (pixel[3] != 0) return false;
  }
  return true;
}

}  // namespace plumbline::detail
