#include "files/image/image_file.hpp"

#include <algorithm>
#include <plumbline/files.hpp>
#include <plumbline/render.hpp>
#include <random>
#include <sstream>

#include "files/file_io.hpp"
#include "files/image/png_chunks.hpp"
#include "tests/files/image_bytes.hpp"
#include "tests/support/paths.hpp"

namespace plumbline::test {
namespace {

using namespace std::string_literals;
using detail::decode_image;
using detail::DecodedImage;
using detail::png_chunk;

std::filesystem::path sample_images() { return source_dir() / "tests/files/images"; }

/// A PNG whose rows, of under 256 bytes in all, are stored without compression.
std::string stored_png(const std::string& header, const std::string& rows,
                       const std::string& chunks = "") {
  unsigned low = 1;
  unsigned high = 0;
  for (const char byte : rows) high += low += static_cast<unsigned char>(byte);
  std::string zlib = "\x78\x01\x01";
  const std::size_t size = rows.size();
  for (const std::size_t byte : {size, size >> 8, ~size, ~size >> 8})
    zlib += static_cast<char>(byte);
  zlib += rows;
  for (const unsigned byte : {high >> 8, high, low >> 8, low}) zlib += static_cast<char>(byte);
  return std::string(detail::kPngSignature) + png_chunk("IHDR", header + "\0\0\0"s) + chunks +
         png_chunk("IDAT", zlib) + png_chunk("IEND", "");
}

std::vector<int> numbers_in_json(const std::filesystem::path& path) {
  std::istringstream text(detail::read_file(path));
  std::vector<int> numbers;
  char separator = 0;
  for (int number = 0; text >> separator >> number;) numbers.push_back(number);
  return numbers;
}

}  // namespace

TEST_CASE("a PNG keeps every byte, is the same each time, and carries the arithmetic version") {
  Image image(37, 5);
  std::mt19937 random(1);
  for (Rgba8& pixel : image.pixels()) {
    for (std::uint8_t& channel : pixel) channel = static_cast<std::uint8_t>(random());
  }
  const TempDir folder;
  save_png(folder / "a.png", image);
  CHECK(load_image(folder / "a.png") == image);
  CHECK(detail::read_file(folder / "a.png") == detail::encode_png(image));
  CHECK(detail::read_image(folder / "a.png").arithmetic_version == kArithmeticVersion);
  CHECK_FALSE(decode_image(encode_png(image, detail::Stamp::None), "").arithmetic_version);
}

TEST_CASE("PNG, JPEG, TGA and BMP files from another encoder read upright") {
  for (const auto& entry : std::filesystem::directory_iterator(sample_images())) {
    const std::string name = entry.path().filename();
    CAPTURE(name);
    const bool alpha = name.starts_with("alpha");
    const Image image = load_image(entry.path());
    REQUIRE(image.width() == 16);
    REQUIRE(image.height() == 8);
    int worst = 0;
    for (int i = 0; i < 16 * 8 * 4; ++i) {
      const int x = i / 4 % 16;
      const int y = i / 64;
      const std::array expected{16 * x, 32 * y, 64, alpha ? 255 - 8 * x : 255};
      worst = std::max(worst, std::abs(image.at(x, y)[i % 4] - expected[i % 4]));
    }
    CHECK(worst <= (name.ends_with(".jpg") ? 4 : 0));
    CHECK(detail::read_image(entry.path()).has_alpha == alpha);
  }
}

TEST_CASE("an image that is cut short anywhere is an error") {
  for (const auto& entry : std::filesystem::directory_iterator(sample_images())) {
    std::string bytes = detail::read_file(entry.path());
    if (entry.path().extension() == ".tga") bytes.resize(bytes.size() - 26);  // an optional footer
    CAPTURE(entry.path());
    CHECK(readable_cuts(bytes).empty());
  }
}

TEST_CASE("an image with a few bytes changed is read whole, or refused by name") {
  for (const char* folder : {"tests/files/images", "tests/fuzz/corpus/image"}) {
    for (const auto& entry : std::filesystem::directory_iterator(source_dir() / folder)) {
      const std::string whole = detail::read_file(entry.path());
      std::mt19937 random(whole.size());
      for (int round = 0; round < 100; ++round) {
        std::string bytes = whole;
        for (const std::size_t reach : {std::min<std::size_t>(60, whole.size()), whole.size()}) {
          const std::size_t at = random() % reach;
          bytes[at] = static_cast<char>(bytes[at] ^ 1 << random() % 8);
        }
        const std::string error = error_from([&] {
          const DecodedImage image = decode_image(bytes, "name");
          if (std::ssize(image.pixels) != std::int64_t{image.width} * image.height)
            throw Error("size");
        });
        CAPTURE(entry.path(), round);
        CHECK_THAT(error, Catch::Equals("(no error)") || StartsWith("name: "));
      }
    }
  }
}

TEST_CASE("a PNG with any one bit flipped is an error") {
  const std::string whole = detail::encode_png(load_image(sample_images() / "alpha.png"));
  int accepted = 0;
  for (std::size_t bit = 0; bit < 8 * whole.size(); ++bit) {
    std::string bytes = whole;
    bytes[bit / 8] = static_cast<char>(bytes[bit / 8] ^ 1 << bit % 8);
    if (!image_error(bytes).starts_with("name: ")) ++accepted;
  }
  CHECK(accepted == 0);
}

TEST_CASE("a 16-bit PNG keeps its low bytes, and its tRNS colour is transparent") {
  const DecodedImage image = decode_image(
      stored_png("\0\0\0\2\0\0\0\1\x10\0"s, "\0\x12\x34\x12\x35"s, png_chunk("tRNS", "\x12\x35")),
      "");
  CHECK(image.bit_depth == 16);
  CHECK(image.has_alpha);
  CHECK(image.pixels ==
        std::vector<detail::Rgba16>{{0x1234, 0x1234, 0x1234, 0xFFFF}, {0x1235, 0x1235, 0x1235, 0}});
  CHECK(to_8_bits(image).at(0, 0) == Rgba8{0x12, 0x12, 0x12, 0xFF});
}

TEST_CASE("an index past the end of a PNG's palette is opaque black") {
  const std::string png =
      stored_png("\0\0\0\2\0\0\0\1\x08\3"s, "\0\0\x63"s, png_chunk("PLTE", "abc"));
  const Image image = detail::decode_image_8(png, "");
  CHECK(image.at(0, 0) == Rgba8{'a', 'b', 'c', 255});
  CHECK(image.at(1, 0) == Rgba8{0, 0, 0, 255});
}

TEST_CASE("Xcode's PNG has its channels put in order, and its colours divided by alpha") {
  const auto xcode = [](const std::string& header, const std::string& rows) {
    const auto size = static_cast<std::int64_t>(rows.size());
    return std::string(detail::kPngSignature) + png_chunk("CgBI", "\x50\0\x20\x02"s) +
           png_chunk("IHDR", header + "\0\0\0"s) +
           png_chunk("IDAT", "\1" + packed(2, {size, ~size}) + rows) + png_chunk("IEND", "");
  };
  CHECK(pixels_in(xcode("\0\0\0\3\0\0\0\1\x08\6"s, "\0bgr\xFF\x0A\x14\x33\x33\0\0\0\0"s)) ==
        Pixels{{'r', 'g', 'b', 255}, {255, 100, 50, 0x33}, {0, 0, 0, 0}});
  CHECK(pixels_in(xcode("\0\0\0\1\0\0\0\1\x08\2"s, "\0bgr"s)) == Pixels{{'r', 'g', 'b', 255}});
  CHECK_THAT(image_error(xcode("\0\0\0\1\0\0\0\1\x08\4"s, "\0ga"s)), Contains("Xcode"));
}

TEST_CASE("files from other writers equal their PNG twins") {
  const auto [name, twin] = GENERATE(table<std::string, std::string>({
      {"right-to-left.tga", "want.png"},
      {"alpha-bitfields.bmp", "four.png"},
      {"iphone.png", "four.png"},
  }));
  const auto folder = source_dir() / "tests/data/faults/images";
  CHECK(load_image(folder / name) == load_image(folder / twin));
}

TEST_CASE("an image's extension counts in any letter case") {
  CHECK(detail::has_image_extension("a.b/frame.PPM"));
  CHECK_FALSE(detail::has_image_extension("frame.png.txt"));
}

TEST_CASE("an image that claims a size is refused before that is allocated") {
  CHECK_THAT(image_error(stored_png("\0\0\x40\1\0\0\0\1\x08\6"s, "")), Contains("16384"));
  CHECK_THAT(image_error(stored_png("\0\0\x40\0\0\0\x40\0\x08\6"s, "")), Contains("too little"));
  CHECK_THAT(image_error("\0\0\2\0\0\0\0\0\0\0\0\0\0\x40\0\x40\x20\0"s), Contains("truncated"));
  CHECK_THAT(image_error("\0\0\2\0\0\0\0\0\0\0\0\0\xFF\xFF\1\0\x20\0"s), Contains("16384"));
}

TEST_CASE("a file of another kind is named as what it is") {
  CHECK_THAT(image_error("GIF89a"), Contains("GIF images are not supported"));
  CHECK_THAT(image_error("<!doctype html><html></html>"), Contains("not a PNG, JPEG, TGA or BMP"));
  CHECK_THAT(image_error(replaced(detail::encode_png(Image(1, 1)), "\r\n", "\n")),
             Contains("line endings"));
}

TEST_CASE("every file of PngSuite reads as its JSON says") {
  const auto data = public_data_or_skip();
  if (!data) return;
  for (const auto& file : files_in(*data / "pngsuite/png", ".png")) {
    CAPTURE(file);
    const DecodedImage image = detail::read_image(file);
    std::vector<int> channels;
    for (const detail::Rgba16& pixel : image.pixels) {
      for (const int value : pixel) channels.push_back(image.bit_depth == 16 ? value : value / 257);
    }
    const bool equal =
        channels == numbers_in_json(*data / "pngsuite/json" / file.stem() += ".json");
    CHECK(equal);
    CHECK(load_image(file) == to_8_bits(image));
  }
}

}  // namespace plumbline::test
