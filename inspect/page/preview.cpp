#include "inspect/page/preview.hpp"

#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_WRITE_STATIC
#define STBI_WRITE_NO_STDIO
#include <stb_image_write.h>

#include "files/image/image_file.hpp"
#include "rasterizer/pixels/color.hpp"
#include "rasterizer/pixels/texture.hpp"

namespace plumbline::detail {
namespace {

std::string encode_jpeg(const Image& picture) {
  constexpr int kQuality = 80;
  const auto append = [](void* file, void* bytes, int size) {
    static_cast<std::string*>(file)->append(static_cast<const char*>(bytes), size);
  };
  std::string file;
  stbi_write_jpg_to_func(append, &file, picture.width(), picture.height(), sizeof(Rgba8),
                         picture.pixels().data(), kQuality);
  return file;
}

}  // namespace

std::string picture_file(Image picture, std::size_t most_bytes) {
  constexpr int kNarrowest = 64;
  for (Rgba8& pixel : picture.pixels()) pixel[kAlpha] = 255;
  if (std::string png = encode_png(picture, Stamp::None); png.size() <= most_bytes) return png;
  for (;;) {
    std::string jpeg = encode_jpeg(picture);
    if (jpeg.size() <= most_bytes || picture.width() < kNarrowest) return jpeg;
    picture = make_mip_chain(picture, {Convention::Xna, ColorSpace::Gamma, true})[1];
  }
}

}  // namespace plumbline::detail
