#include <algorithm>
#include <cstdlib>
#include <plumbline/files.hpp>

#include "files/file_io.hpp"
#include "tests/files/image_bytes.hpp"
#include "tests/support/paths.hpp"

namespace plumbline::test {
namespace {

int largest_level_gap(const Image& a, const Image& b) {
  REQUIRE(a.width() == b.width());
  REQUIRE(a.height() == b.height());
  int gap = 0;
  for (std::size_t i = 0; i < a.pixels().size(); ++i) {
    for (int c = 0; c < 4; ++c) gap = std::max(gap, std::abs(a.pixels()[i][c] - b.pixels()[i][c]));
  }
  return gap;
}

std::string sample_jpeg(const std::string& name) {
  return detail::read_file(source_dir() / "tests/files/jpeg" / (name + ".jpg"));
}

}  // namespace

TEST_CASE("JPEGs of every subsampling read as libjpeg reads them, to their last row and column") {
  for (const auto& file : files_in(source_dir() / "tests/files/jpeg", ".jpg")) {
    CAPTURE(file);
    const auto twin = std::filesystem::path(file).replace_extension(".ppm");
    CHECK(largest_level_gap(load_image(file), load_image(twin)) <= 3);
    CHECK(detail::read_image(file).warning.empty());
  }
  const auto faults = source_dir() / "tests/data/faults/images";
  CHECK(largest_level_gap(load_image(faults / "edge.jpg"), load_image(faults / "libjpeg.png")) <=
        3);
}

TEST_CASE("bytes left over after a JPEG's scan are passed over, and many give a warning") {
  using namespace std::string_literals;
  const std::string whole = sample_jpeg(GENERATE("2x1-odd", "progressive"));
  const auto [extra, damaged] = GENERATE(table<std::string, bool>({
      {std::string(100, '\0'), false},
      {"\1\2\3\4\5\xFF\0\6\xFF\xFF"s, false},
      {repeated("junk\xFF\0"s, 20), true},
  }));
  const std::string padded = replaced(whole, "\xFF\xD9", extra + "\xFF\xD9");
  std::vector<std::string> warnings;
  CHECK(detail::decode_image_8(padded, "name", &warnings) == detail::decode_image_8(whole, ""));
  REQUIRE(warnings.size() == (damaged ? 1U : 0U));
  if (damaged) CHECK_THAT(warnings[0], StartsWith("name: the JPEG is damaged"));
}

TEST_CASE("a JPEG of a rare kind is refused by name") {
  using namespace std::string_literals;
  const std::string whole = sample_jpeg("2x1-odd");
  CHECK_THAT(image_error(replaced(whole, "\xFF\xC4", "\xFF\xFE")), Contains("no Huffman tables"));
  CHECK_THAT(image_error(replaced(whole, "\xFF\xC0", "\xFF\xC9")), Contains("arithmetic-coded"));
  CHECK_THAT(image_error(replaced(whole, "\xFF\xC0\0\x11\x08"s, "\xFF\xC1\0\x11\x0C"s)),
             Contains("12-bit"));
}

TEST_CASE("assimp's progressive JPEG, which lost a byte to a change of line endings, is read") {
  const auto data = public_data_or_skip();
  if (!data) return;
  std::string bytes = detail::read_file(*data / "jpeg/axe.jpg");
  const detail::DecodedImage damaged = detail::decode_image(bytes, "axe");
  CHECK_THAT(damaged.warning, Contains("damaged"));
  const detail::DecodedImage mended = detail::decode_image(bytes.insert(19220, "\r"), "axe");
  CHECK(mended.warning.empty());
  constexpr int kPixelsAboveTheLoss = 512 * 240;
  CHECK(std::equal(mended.pixels.begin(), mended.pixels.begin() + kPixelsAboveTheLoss,
                   damaged.pixels.begin()));
}

}  // namespace plumbline::test
