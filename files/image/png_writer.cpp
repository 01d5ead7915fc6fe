#include <libdeflate.h>

#include <cstdlib>
#include <memory>
#include <plumbline/error.hpp>
#include <plumbline/render.hpp>

#include "files/image/image_file.hpp"
#include "files/image/png_chunks.hpp"
#include "rasterizer/machine/huge_pages.hpp"

namespace plumbline::detail {
namespace {

void* allocate_to_fill(std::size_t size) {
  void* const memory = std::malloc(size);
  if (memory != nullptr) prefer_huge_pages(memory, size);
  return memory;
}

/// stb_image_write's compression hook: the result is from malloc, or null.
unsigned char* deflate_rows(const unsigned char* rows, int size, int* deflated_size,
                            int /*level*/) {
  constexpr int kFastest = 1;
  const std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> deflater(
      libdeflate_alloc_compressor(kFastest), libdeflate_free_compressor);
  if (!deflater) return nullptr;
  const std::size_t room = libdeflate_zlib_compress_bound(deflater.get(), size);
  auto* deflated = static_cast<unsigned char*>(std::malloc(room));
  if (deflated == nullptr) return nullptr;
  *deflated_size =
      static_cast<int>(libdeflate_zlib_compress(deflater.get(), rows, size, deflated, room));
  return deflated;
}

}  // namespace
}  // namespace plumbline::detail

// A private copy, so that a host program's own stb_image_write and its settings stay apart.
#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_WRITE_STATIC
#define STBI_WRITE_NO_STDIO
#define STBIW_MALLOC plumbline::detail::allocate_to_fill
#define STBIW_REALLOC std::realloc
#define STBIW_FREE std::free
#define STBIW_ZLIB_COMPRESS plumbline::detail::deflate_rows
#define STBIW_CRC32(bytes, size) libdeflate_crc32(0, bytes, size)
#include <stb_image_write.h>

namespace plumbline {

std::string detail::encode_png(const Image& image, Stamp stamp) {
  if (image.pixels().empty()) throw Error("an empty image cannot be written as a PNG");
  // Trying all five filters on each row would take longer than drawing the picture.
  constexpr int kUpFilter = 2;
  [[maybe_unused]] static const int kFilter = stbi_write_force_png_filter = kUpFilter;

  int size = 0;
  const std::unique_ptr<unsigned char, void (*)(void*)> bytes(
      stbi_write_png_to_mem(image.pixels().data()->data(), 0, image.width(), image.height(), 4,
                            &size),
      std::free);
  if (!bytes) throw std::bad_alloc();
  const std::string_view png(reinterpret_cast<const char*>(bytes.get()), size);
  if (stamp == Stamp::None) return std::string(png);

  constexpr std::size_t kEndOfHeader = kPngSignature.size() + 25;
  const std::string text =
      std::string(kArithmeticKeyword) + '\0' + std::to_string(kArithmeticVersion);
  std::string stamped = std::string(png.substr(0, kEndOfHeader)) + png_chunk("tEXt", text);
  stamped += png.substr(kEndOfHeader);
  return stamped;
}

}  // namespace plumbline
