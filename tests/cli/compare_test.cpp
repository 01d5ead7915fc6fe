#include "files/image/png_chunks.hpp"
#include "tests/cli/workspace.hpp"

using namespace plumbline;
using namespace plumbline::test;

namespace {

std::string bytes_of(std::initializer_list<int> values) {
  std::string bytes;
  for (const int value : values) bytes += static_cast<char>(value);
  return bytes;
}

// A PNG file of one pixel, whose zlib stream is one stored block.
std::string one_pixel_png(int depth, int color_type, const std::string& pixel,
                          const std::string& more_chunks = "") {
  using detail::png_chunk;
  const std::string row = '\0' + pixel;
  int sum = 1;
  int sum_of_sums = 0;
  for (const char byte : row) sum_of_sums += sum += static_cast<unsigned char>(byte);
  const int size = static_cast<int>(row.size());
  return std::string(detail::kPngSignature) +
         png_chunk("IHDR", bytes_of({0, 0, 0, 1, 0, 0, 0, 1, depth, color_type, 0, 0, 0})) +
         more_chunks +
         png_chunk("IDAT", bytes_of({0x78, 1, 1, size, 0, ~size, 255}) + row +
                               bytes_of({sum_of_sums >> 8, sum_of_sums, sum >> 8, sum})) +
         png_chunk("IEND", "");
}

}  // namespace

TEST_CASE("compare is exact unless given a tolerance") {
  const Workspace here;
  Image image(4, 3, {9, 9, 9, 255});
  save_png(here / "a.png", image);
  image.at(3, 1)[3] = 253;
  save_png(here / "b.png", image);
  CHECK(here.run("compare a.png a.png", 0).out == "identical\n");
  const nlohmann::json result = here.json("compare a.png b.png --diff diff.png", 1);
  CHECK(result.at("differing_pixels") == 1);
  CHECK(result.at("max_difference") == 2);
  CHECK(result.at("worst").at("x") == 3);
  CHECK(here.image("diff.png").at(3, 1) != here.image("diff.png").at(0, 0));
  here.run("compare a.png b.png --tolerance 1", 1);
  CHECK(here.json("compare a.png b.png --tolerance 2", 0).at("tolerated_pixels") == 1);
  here.refuses("compare a.png b.png --diff b.png", "would overwrite");
  here.refuses("compare a.png b.png --tolerance -1", "--tolerance");
}

TEST_CASE("another size is a mismatch, and a file that is no image is bad input") {
  const Workspace here;
  save_png(here / "a.png", Image(4, 3));
  save_png(here / "b.png", Image(3, 4));
  CHECK(here.run("compare a.png b.png", 1).out == "the sizes differ: 4x3 and 3x4\n");
  here.refuses("compare a.png c.png", "c.png");
  here.refuses("compare scenes/a.toml a.png", "scenes/a.toml");
}

TEST_CASE("compare counts all 16 bits, and not how a pixel is stored") {
  const Workspace here;
  save_png(here / "rgba.png", Image(1, 1, {7, 7, 7, 255}));
  here.write("palette.png",
             one_pixel_png(8, 3, bytes_of({0}), detail::png_chunk("PLTE", "\7\7\7")));
  here.write("deep.png", one_pixel_png(16, 0, bytes_of({7, 7})));
  here.write("deep-off.png", one_pixel_png(16, 0, bytes_of({7, 8})));
  here.run("compare rgba.png palette.png", 0);
  here.run("compare rgba.png deep.png", 0);
  here.run("compare rgba.png deep-off.png", 1);
  const nlohmann::json result = here.json("compare deep.png deep-off.png", 1);
  CHECK(result.at("max_difference") == 1);
  CHECK(result.at("bit_depth") == 16);
}

TEST_CASE("PngSuite's interlaced files equal their plain twins") {
  const auto data = public_data_or_skip();
  if (!data) return;
  int pairs = 0;
  for (const std::filesystem::path& file : files_in(*data / "pngsuite", ".png")) {
    std::string name = file.filename();
    if (!name.starts_with("basi")) continue;
    CAPTURE(name);
    name[3] = 'n';
    CHECK(run_plumbline({"compare", file, file.parent_path() / name}).status == 0);
    ++pairs;
  }
  CHECK(pairs > 0);
}
