#include "tests/files/image_bytes.hpp"

namespace plumbline::test {
namespace {

/// The palette's entries count from `first`.
std::string tga_header(int type, int width, int height, int bits, int descriptor, int entries = 0,
                       int entry_bits = 0, int first = 0) {
  return packed(1, {0, entries > 0 ? 1 : 0, type}) + packed(2, {first, entries}) +
         packed(1, {entry_bits}) + packed(2, {0, 0, width, height}) + packed(1, {bits, descriptor});
}

}  // namespace

TEST_CASE("a TGA may start in any corner, with or without runs that cross rows") {
  const auto [descriptor, expected] = GENERATE(table<int, Pixels>({
      {0x00, grey_pixels({3, 4, 5, 1, 2, 3})},
      {0x10, grey_pixels({5, 4, 3, 3, 2, 1})},
      {0x20, grey_pixels({1, 2, 3, 3, 4, 5})},
      {0x30, grey_pixels({3, 2, 1, 5, 4, 3})},
  }));
  CHECK(pixels_in(tga_header(3, 3, 2, 8, descriptor) + "\1\2\3\3\4\5") == expected);
  const std::string runs = tga_header(11, 3, 2, 8, descriptor) + "\1\1\2\x81\3\1\4\5";
  CHECK(pixels_in(runs) == expected);
  CHECK(readable_cuts(runs).empty());
}

TEST_CASE("a TGA's rows may be interleaved") {
  const auto column = [](int descriptor) {
    return tga_header(3, 1, 5, 8, descriptor) + "\1\2\3\4\5";
  };
  CHECK(pixels_in(column(0x60)) == grey_pixels({1, 4, 2, 5, 3}));
  CHECK(pixels_in(column(0x40)) == grey_pixels({3, 5, 2, 4, 1}));
  CHECK(pixels_in(column(0xA0)) == grey_pixels({1, 3, 4, 5, 2}));
  CHECK_THAT(image_error(column(0xE0)), Contains("interleaving"));
}

TEST_CASE(
    "the top bit of a 16-bit TGA is alpha if the descriptor counts it and some pixel has it") {
  const std::string pair = packed(2, {0xFC00, 0x001F});
  CHECK(pixels_in(tga_header(2, 2, 1, 16, 1) + pair) == Pixels{{255, 0, 0, 255}, {0, 0, 255, 0}});
  CHECK(pixels_in(tga_header(2, 2, 1, 16, 0) + pair) == Pixels{{255, 0, 0, 255}, {0, 0, 255, 255}});
  CHECK(pixels_in(tga_header(2, 1, 1, 16, 1) + packed(2, {0x03E0})) == Pixels{{0, 255, 0, 255}});
}

TEST_CASE(
    "a fourth byte that a TGA does not count is alpha, unless all are 0 or the file denies it") {
  using namespace std::string_literals;
  const auto alpha = [](int descriptor, const std::string& rest) {
    return static_cast<int>(pixels_in(tga_header(2, 1, 1, 32, descriptor) + "bgr" + rest)[0][3]);
  };
  CHECK(alpha(8, "\0"s) == 0);
  CHECK(alpha(0, "\0"s) == 255);
  CHECK(alpha(0, "\7") == 7);
  const auto extension = [](int attributes) {
    return packed(2, {495}) + std::string(492, '\0') + packed(1, {attributes}) +
           packed(4, {22, 0}) + "TRUEVISION-XFILE.\0"s;
  };
  CHECK(alpha(0, "\7" + extension(1)) == 255);
  CHECK(alpha(0, "\7" + extension(3)) == 7);
}

TEST_CASE("a TGA's palette may start past 0, or be there for nothing") {
  const std::string indexed = tga_header(1, 2, 1, 8, 0, 2, 24, 5) + "bgrBGR\6\5";
  CHECK(pixels_in(indexed) == Pixels{{'R', 'G', 'B', 255}, {'r', 'g', 'b', 255}});
  CHECK(readable_cuts(indexed).empty());
  CHECK(pixels_in(tga_header(2, 1, 1, 24, 0, 1, 24) + "xyzbgr") == Pixels{{'r', 'g', 'b', 255}});
  CHECK_THAT(image_error(tga_header(1, 1, 1, 8, 0) + "x"), Contains("corrupt"));
}

}  // namespace plumbline::test
