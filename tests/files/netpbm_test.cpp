#include <fmt/core.h>

#include "tests/files/image_bytes.hpp"

namespace plumbline::test {
namespace {

std::string pam_header(int depth, int highest, std::string_view type) {
  return fmt::format(
      "P7\n# a capture\nWIDTH 1\nHEIGHT 1\nDEPTH {}\nMAXVAL {}\nTUPLTYPE {}\nENDHDR\n", depth,
      highest, type);
}

}  // namespace

TEST_CASE("a PPM may be binary or plain, with comments and any blanks") {
  using namespace std::string_literals;
  const std::string file = GENERATE(
      "P6 2 1 255\n\n #abc"s, "P6#c\n2\t# width\r1\n255#c\n\n #abc"s,
      "P6\r\n2 1\r\n255\r\n\n #abc"s, "P6 2 1 255\r\n #abc"s, "P6 2 1 255 \n #abc\nP6 1 1 255 xyz"s,
      "P3 2 1 255 10 32 35 # first\r\n97 98 099"s, "\xEF\xBB\xBFP3 2 1 255 10 32 35 97 98 99\n"s);
  CAPTURE(file);
  CHECK(pixels_in(file) == Pixels{{10, 32, 35, 255}, {97, 98, 99, 255}});
  CHECK_FALSE(detail::decode_image(file, "").has_alpha);
}

TEST_CASE("a plain PPM that PowerShell saved as UTF-16 is read") {
  std::string wide = "\xFF\xFE";
  for (const char c : std::string_view("P3\r\n1 1\r\n255\r\n1 2 3\r\n")) wide += packed(2, {c});
  CHECK(pixels_in(wide) == Pixels{{1, 2, 3, 255}});
}

TEST_CASE("PGM and PBM are grey, and a bitmap's 1 is black") {
  CHECK(pixels_in("P5 2 1 255 \1\2") == grey_pixels({1, 2}));
  CHECK(pixels_in("P2 1 3 15 0 7 15") == grey_pixels({0, 119, 255}));
  CHECK(pixels_in("P1 2 2 10 0\n1") == grey_pixels({0, 255, 255, 0}));
  CHECK(pixels_in("P4 2 2 \x80\x7F") == grey_pixels({0, 255, 255, 0}));
}

TEST_CASE("levels above 255 keep 16 bits, scaled to the highest") {
  const auto pixel = [](const std::string& file) {
    return detail::decode_image(file, "").pixels.at(0);
  };
  CHECK(pixel("P6 1 1 65535 \x12\x34\x56\x78\x9A\xBC") ==
        detail::Rgba16{0x1234, 0x5678, 0x9ABC, 0xFFFF});
  CHECK(pixel("P3 1 1 1023 0 341 1023") == detail::Rgba16{0, 0x5555, 0xFFFF, 0xFFFF});
  CHECK(pixel(pam_header(2, 65535, "GRAYSCALE_ALPHA") + "\1\2\3\4") ==
        detail::Rgba16{0x102, 0x102, 0x102, 0x304});
}

TEST_CASE("a PAM has one to four channels") {
  CHECK(pixels_in(pam_header(1, 1, "BLACKANDWHITE") + "\1") == grey_pixels({255}));
  CHECK(pixels_in(pam_header(2, 255, "GRAYSCALE_ALPHA") + "\1\2") == Pixels{{1, 1, 1, 2}});
  CHECK(pixels_in(pam_header(3, 255, "RGB") + "\1\2\3") == Pixels{{1, 2, 3, 255}});
  const std::string rgba = pam_header(4, 255, "RGB_ALPHA") + "\1\2\3\4";
  CHECK(pixels_in(rgba) == Pixels{{1, 2, 3, 4}});
  CHECK(detail::decode_image(rgba, "").has_alpha);
  CHECK(readable_cuts(rgba).empty());
}

TEST_CASE("a bad PPM or PAM names the cause") {
  const auto [file, cause] = GENERATE(table<std::string, std::string>({
      {"P6 2 1 255 abcde", "the PPM is truncated"},
      {"P3 1 1 255 100 200", "the PPM is truncated"},
      {"P6 16384 16384 255 abc", "truncated"},
      {"P6 1 16385 255 abc", "the limit is 1 to 16384"},
      {"P6 2 1 255 rgbargba", "more data than 2 x 1 pixels of 3 channels"},
      {"P6\r\n1 1\r\n255\r\na\r\nb", "write it in binary mode"},
      {"P3 1 1 255 0 256 0", "pixel 0, 0 is above its highest level, 255"},
      {"P3 1 1 255 0 -1 0", "expected a level, but found '-1'"},
      {"P3 1 1 255 0 0.5 0", "expected a level, but found '0.5'"},
      {"P5 1 1 0 a", "from 1 to 65535"},
      {"PF\n1 1\n-1.0\n", "PFM images are not supported"},
      {pam_header(4, 255, "CMYK") + "cmyk", "the type CMYK"},
      {pam_header(5, 255, "RGB") + "abcde", "DEPTH must be from 1 to 4"},
  }));
  CHECK_THAT(image_error(file), StartsWith("name: ") && Contains(cause));
}

}  // namespace plumbline::test
