#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <plumbline/error.hpp>

#include "files/bytes.hpp"
#include "files/file_io.hpp"
#include "files/image/image_file.hpp"
#include "files/image/image_guards.hpp"
#include "files/image/png_chunks.hpp"
#include "files/place.hpp"

// A private copy, so that a host program's own stb_image and its settings stay apart.
#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_STATIC
#define STBI_ONLY_PNG
#define STBI_ONLY_JPEG
#define STBI_ONLY_TGA
#define STBI_ONLY_BMP
#define STBI_NO_STDIO
#define STBI_NO_LINEAR
#define STBI_ASSERT(condition)  // a corrupt file must not end a debug build
// The same pixels on every CPU and every run, even where a file leaves some unwritten.
#define STBI_NO_SIMD
#define STBI_MALLOC(size) std::calloc(1, size)
#define STBI_REALLOC std::realloc
#define STBI_FREE std::free
#include <stb_image.h>

namespace plumbline::detail {
namespace {

using namespace std::string_view_literals;

/// Feeds stb_image, and notices when it wants more than there is: it would go on with zeros.
struct StbSource {
  std::string_view rest;
  const char* own_buffer = nullptr;  ///< which stb_image fills as far as it can, needed or not
  bool ran_out = false;

  static int read(void* user, char* data, int size) {
    auto& self = *static_cast<StbSource*>(user);
    if (self.own_buffer == nullptr) self.own_buffer = data;
    const auto count = static_cast<int>(self.rest.copy(data, size));
    self.rest.remove_prefix(count);
    self.ran_out |= data == self.own_buffer ? count == 0 : count < size;
    return count;
  }
  static void skip(void* user, int size) {
    auto& self = *static_cast<StbSource*>(user);
    self.rest.remove_prefix(std::min<std::size_t>(size, self.rest.size()));
  }
  static int at_end(void* user) { return static_cast<StbSource*>(user)->rest.empty() ? 1 : 0; }

  static constexpr stbi_io_callbacks kCallbacks{read, skip, at_end};
};

struct ImageFormat {
  std::string_view name;
  std::size_t most_pixels_in_a_byte;
};

ImageFormat format_of(std::string_view bytes) {
  if (bytes.empty()) throw Error("the file is empty");
  if (bytes.starts_with(kPngSignature)) return {"PNG", 8 * 1032};
  if (bytes.starts_with("\xFF\xD8")) return {"JPEG", 8 * 64};
  if (bytes.starts_with("BM")) return {"BMP", 8};
  if (bytes.substr(0, 8).find("PNG") != std::string_view::npos) {
    throw Error("the PNG is corrupt: its signature is damaged, as by a change of line endings");
  }
  constexpr std::array<std::array<std::string_view, 2>, 9> kOthers{{{"GIF8", "GIF"},
                                                                    {"8BPS", "Photoshop"},
                                                                    {"DDS ", "DDS"},
                                                                    {"\xABKTX", "KTX"},
                                                                    {"RIFF", "WebP"},
                                                                    {"II*\0"sv, "TIFF"},
                                                                    {"MM\0*"sv, "TIFF"},
                                                                    {"v/1\x01", "OpenEXR"},
                                                                    {"#?RADIANCE", "HDR"}}};
  for (const auto& [signature, name] : kOthers) {
    if (bytes.starts_with(signature)) {
      throw Error(fmt::format("{} images are not supported; save it as a PNG", name));
    }
  }
  // TGA has no signature, but its second and third bytes have few valid values.
  if (bytes.size() >= 18 && (bytes[1] & ~1) == 0 && (bytes[2] & ~11) == 0 && (bytes[2] & 3) != 0) {
    return {"TGA", 64};
  }
  throw Error("not a PNG, JPEG, TGA or BMP image");
}

[[noreturn]] void fail_as_stb_did(const ImageFormat& format) {
  const std::string_view reason = stbi_failure_reason() == nullptr ? "" : stbi_failure_reason();
  if (reason == "outofmem") throw std::bad_alloc();
  throw Error(fmt::format("the {} is corrupt, or of a kind that is not supported ({})", format.name,
                          reason));
}

/// RGBA pixels as stb_image gives them, and a description without pixels.
struct StbImage {
  DecodedImage description;
  std::unique_ptr<void, void (*)(void*)> channels{nullptr, std::free};

  template <class Pixel>
  std::span<const Pixel> pixels() const {
    return {static_cast<const Pixel*>(channels.get()),
            static_cast<std::size_t>(description.width) * description.height};
  }
};

StbImage run_stb(std::string_view bytes) {
  const ImageFormat format = format_of(bytes);
  const auto truncated = [&] { return Error(fmt::format("the {} is truncated", format.name)); };
  StbImage image;
  DecodedImage& about = image.description;
  std::string mended;
  if (format.name == "PNG") {
    CheckedPng png = check_png(bytes);
    about.arithmetic_version = png.arithmetic_version;
    bytes = mended = std::move(png.bytes);
  } else if (format.name == "BMP") {
    bytes = mended = tidy_bmp(bytes);
  } else if (format.name == "JPEG") {
    check_jpeg(bytes);
  }

  const auto* data = reinterpret_cast<const stbi_uc*>(bytes.data());
  const auto size = static_cast<int>(bytes.size());
  int channels = 0;
  if (stbi_info_from_memory(data, size, &about.width, &about.height, &channels) == 0) {
    fail_as_stb_did(format);
  }
  // A BMP whose top row comes first has a negative height.
  const auto rows = static_cast<std::size_t>(std::abs(std::int64_t{about.height}));
  check_image_size(static_cast<unsigned>(about.width), rows);
  if (about.width * rows > bytes.size() * format.most_pixels_in_a_byte) throw truncated();

  StbSource source{bytes};
  const auto load = [&](auto function) {
    image.channels.reset(
        function(&StbSource::kCallbacks, &source, &about.width, &about.height, &channels, 4));
  };
  if (stbi_is_16_bit_from_memory(data, size) != 0) {
    about.bit_depth = 16;
    load(stbi_load_16_from_callbacks);
  } else {
    load(stbi_load_from_callbacks);
  }
  if (source.ran_out) throw truncated();
  if (!image.channels) fail_as_stb_did(format);
  about.has_alpha = channels == 2 || channels == 4;
  return image;
}

/// Puts `name` before any error of decoding.
template <class Convert>
auto decode_with(std::string_view bytes, std::string_view name, const Convert& convert) {
  try {
    return with_place(name, [&] { return convert(run_stb(bytes)); });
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

DecodedImage decode_image(std::string_view bytes, std::string_view name) {
  return decode_with(bytes, name, [](const StbImage& decoded) {
    DecodedImage image = decoded.description;
    if (image.bit_depth == 16) {
      const auto pixels = decoded.pixels<Rgba16>();
      image.pixels.assign(pixels.begin(), pixels.end());
    } else {
      const auto pixels = decoded.pixels<Rgba8>();
      image.pixels.resize(pixels.size());
      std::transform(pixels.begin(), pixels.end(), image.pixels.begin(), widen_pixel);
    }
    return image;
  });
}

Image decode_image_8(std::string_view bytes, std::string_view name) {
  return decode_with(bytes, name, [](const StbImage& decoded) {
    const DecodedImage& about = decoded.description;
    if (about.bit_depth == 16) {
      return narrow_pixels(about.width, about.height, decoded.pixels<Rgba16>());
    }
    Image image(about.width, about.height);
    std::memcpy(image.pixels().data(), decoded.channels.get(), image.pixels().size_bytes());
    return image;
  });
}

DecodedImage read_image(const std::filesystem::path& path) {
  return decode_image(read_file(path), path.string());
}

Image to_8_bits(const DecodedImage& image) {
  return narrow_pixels(image.width, image.height, image.pixels);
}

}  // namespace plumbline::detail
