#include "tests/files/image_bytes.hpp"

namespace plumbline::test {
namespace {

struct BmpKind {
  int header = 40;
  int bits = 32;
  int compression = 0;
  int width = 1;
  int height = 1;
};

/// `after` follows the header's first 40 bytes: masks, or a palette if the header is no longer.
std::string bmp_file(const BmpKind& kind, const std::string& after, const std::string& pixels) {
  std::string head = packed(4, {kind.header, kind.width, kind.height}) + packed(2, {1, kind.bits}) +
                     packed(4, {kind.compression});
  head.resize(std::min(kind.header, 40));
  head += after;
  if (head.size() < static_cast<std::size_t>(kind.header)) head.resize(kind.header);
  return "BM" + packed(4, {0, 0, 14 + std::ssize(head)}) + head + pixels;
}

const std::string kBmpGreys = packed(4, {0x0A0A0A, 0x010101, 0x020202, 0x030303});

}  // namespace

TEST_CASE("a BMP may have a gap before its pixels, a short palette or an OS/2 header") {
  using namespace std::string_literals;
  const auto bmp = [](const std::string& headers, const std::string& row) {
    const auto offset = static_cast<char>(14 + headers.size());
    return detail::decode_image_8("BM\0\0\0\0\0\0\0\0"s + offset + "\0\0\0"s + headers + row, "");
  };
  const auto two_pixels = [](char bits) {
    return "\x28\0\0\0\2\0\0\0\1\0\0\0\1\0"s + bits + std::string(25, '\0');
  };
  Image expected(2, 1, {0, 0, 0, 255});
  expected.at(0, 0) = {'r', 'g', 'b', 255};
  CHECK(bmp(two_pixels(24) + "gap", "bgr\0\0\0\0\0"s) == expected);
  CHECK(bmp(two_pixels(8) + "bgr ", "\0\xF0\0\0"s) == expected);
  CHECK(bmp("\x0C\0\0\0\2\0\1\0\1\0\1\0\0\0\0bgr"s, "\x80\0\0\0"s) == expected);
}

TEST_CASE("a BMP's bit fields count under every header that has them") {
  const auto [header, compression, has_alpha] = GENERATE(table<int, int, bool>({{40, 3, false},
                                                                                {40, 6, true},
                                                                                {52, 3, false},
                                                                                {56, 3, true},
                                                                                {108, 3, true},
                                                                                {124, 3, true},
                                                                                {124, 6, true}}));
  CAPTURE(header, compression);
  const auto make = [kind = BmpKind{header, 0, compression}, masks = has_alpha ? 16 : 12](
                        int bits, const std::string& fields, std::int64_t pixel) {
    return bmp_file({kind.header, bits, kind.compression}, fields.substr(0, masks),
                    packed(bits / 8, {pixel}));
  };
  const auto alpha = [opaque = !has_alpha](std::uint8_t level) {
    return opaque ? std::uint8_t{255} : level;
  };
  const std::string bytes = make(32, packed(4, {0xFF000000, 0xFF0000, 0xFF00, 0xFF}), 0x01020304);
  CHECK(pixels_in(bytes) == Pixels{{1, 2, 3, alpha(4)}});
  CHECK(readable_cuts(bytes).empty());
  CHECK(pixels_in(make(16, packed(4, {0xF00, 0xF0, 0xF, 0xF000}), 0x4123)) ==
        Pixels{{0x11, 0x22, 0x33, alpha(0x44)}});
  CHECK(pixels_in(make(16, packed(4, {0xF800, 0x7E0, 0x1F, 0}), 0x841F)) ==
        Pixels{{132, 130, 255, 255}});
}

TEST_CASE("a BMP with fields of ten bits keeps them all") {
  const detail::DecodedImage image = detail::decode_image(
      bmp_file({56, 32, 3}, packed(4, {0x3FF00000, 0xFFC00, 0x3FF, 0xC0000000}),
               packed(4, {0x7FF80001})),
      "");
  CHECK(image.bit_depth == 16);
  CHECK(image.pixels == std::vector<detail::Rgba16>{{0xFFFF, 0x8020, 0x0040, 0x5555}});
}

TEST_CASE("the fourth byte of a BMP without bit fields is alpha, unless all are 0") {
  const auto alpha = [](std::int64_t other) {
    return static_cast<int>(
        pixels_in(bmp_file({.width = 2}, "", packed(4, {0x123456, other})))[0][3]);
  };
  CHECK(alpha(0) == 255);
  CHECK(alpha(0x01000000) == 0);
}

TEST_CASE("a BMP's indices may have 1, 2, 4 or 8 bits, under OS/2's short headers too") {
  const int header = GENERATE(16, 24, 40);
  const auto row = [&](int bits, std::int64_t stored) {
    return pixels_in(bmp_file({header, bits, 0, 3}, kBmpGreys, packed(4, {stored})));
  };
  CHECK(row(1, 0xA0) == grey_pixels({1, 10, 1}));
  CHECK(row(2, 0x6C) == grey_pixels({1, 2, 3}));
  CHECK(row(4, 0x3012) == grey_pixels({1, 2, 3}));
  CHECK(row(8, 0x030201) == grey_pixels({1, 2, 3}));
  CHECK(pixels_in(bmp_file({header, 8, 0, 1, 2}, kBmpGreys, packed(4, {1, 2}))) ==
        grey_pixels({2, 1}));
  CHECK(pixels_in(bmp_file({header, 8, 0, 1, -2}, kBmpGreys, packed(4, {1, 2}))) ==
        grey_pixels({1, 2}));
}

TEST_CASE("a BMP's runs repeat, copy and pass over pixels") {
  const std::string eight =
      bmp_file({40, 8, 1, 4, 3}, kBmpGreys,
               packed(1, {0, 3, 1, 2, 3, 0, 1, 1, 0, 0, 0, 2, 1, 1, 2, 3, 0, 1}));
  CHECK(pixels_in(eight) == grey_pixels({10, 3, 3, 10, 10, 10, 10, 10, 1, 2, 3, 1}));
  CHECK(readable_cuts(eight).empty());
  CHECK(pixels_in(
            bmp_file({40, 4, 2, 6, 1}, kBmpGreys, packed(1, {3, 0x12, 0, 3, 0x32, 0x10, 0, 1}))) ==
        grey_pixels({1, 2, 1, 3, 2, 1}));
  CHECK_THAT(image_error(bmp_file({40, 8, 1}, kBmpGreys, packed(1, {0, 0, 1, 1, 0, 1}))),
             Contains("too many rows"));
}

TEST_CASE("a BMP of a rare or impossible kind is refused by name") {
  const std::string pixel(8, 'x');
  CHECK_THAT(image_error(bmp_file({40, 0, 5}, "", pixel)), Contains("wrap a JPEG or a PNG"));
  CHECK_THAT(image_error(bmp_file({64, 1, 3}, "", pixel)), Contains("Huffman"));
  CHECK_THAT(image_error(bmp_file({40, 64}, "", pixel)), Contains("64 bits"));
  CHECK_THAT(image_error(bmp_file({.header = 70}, "", pixel)), Contains("no header of 70"));
  CHECK_THAT(image_error(bmp_file({40, 32, 3}, packed(4, {5, 2, 8}), pixel)), Contains("a gap"));
  CHECK_THAT(image_error(bmp_file({40, 8, 1, 16384, 16384}, "", pixel)), Contains("truncated"));
}

}  // namespace plumbline::test
