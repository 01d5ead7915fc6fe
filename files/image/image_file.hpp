// Image files in memory, with all that `load_image` and `save_png` leave out.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <plumbline/image.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace plumbline::detail {

/// The keyword of the tEXt chunk that holds the arithmetic version.
inline constexpr std::string_view kArithmeticKeyword = "Plumbline arithmetic";

/// Leave the version out of pictures that the reference pipeline did not draw.
enum class Stamp { Arithmetic, None };

/// An RGBA8 PNG file's bytes, the same on every run.
std::string encode_png(const Image& image, Stamp stamp = Stamp::Arithmetic);

/// An 8-bit level `v` is `257 * v` here.
using Rgba16 = std::array<std::uint16_t, 4>;

struct DecodedImage {
  int width = 0;
  int height = 0;
  std::vector<Rgba16> pixels{};  ///< in rows, the top row first
  bool has_alpha = false;        ///< an alpha channel or a tRNS chunk; without, alpha is 65535
  int bit_depth = 8;             ///< of a channel: 16, or 8 for all others
  std::optional<int> arithmetic_version{};
  std::string warning{};  ///< of damage that did not stop the reading; starts with the name
};

/// What the files that `decode_image` reads are called, in lower case, the most exact kinds first.
inline constexpr std::array<std::string_view, 10> kImageExtensions{
    ".png", ".pam", ".ppm", ".pnm", ".pgm", ".pbm", ".tga", ".bmp", ".jpg", ".jpeg"};

/// Whether it is one of `kImageExtensions`, in any letter case.
bool has_image_extension(const std::filesystem::path& path);

/// Decodes a PNG, JPEG, TGA, BMP or Netpbm file. Throws `Error`, which starts with `name`, if the
/// file is of another kind, corrupt, cut short or too large.
DecodedImage decode_image(std::string_view bytes, std::string_view name);
DecodedImage read_image(const std::filesystem::path& path);

/// As `to_8_bits(decode_image(...))`, in a third of the memory. Adds any warning to `warnings`.
Image decode_image_8(std::string_view bytes, std::string_view name,
                     std::vector<std::string>* warnings = nullptr);

/// Keeps the high byte of each channel.
Image to_8_bits(const DecodedImage& image);

}  // namespace plumbline::detail
