// Which golden or capture a scene gets, however it is named.
#include <fmt/core.h>

#include <algorithm>

#include "tests/cli/workspace.hpp"

using namespace plumbline;
using namespace plumbline::test;
using Catch::Contains;

namespace {

namespace fs = std::filesystem;

/// Scenes of one name in three folders, each with a picture of its own.
struct Namesakes : Workspace {
  Namesakes() {
    add("scenes/near.toml");
    add("scenes/halos/near.toml");
    add("scenes/shafts/near.toml");
  }

  void add(const std::string& path) {
    write(path, fmt::format("{}position = [{}, 0, 0]\n", kSquareScene, 0.25 * ++count));
  }

  /// As in a suite from a version that kept no list.
  void forget_owners() const { fs::remove(*this / "golden/images/.plumbline-scenes"); }

  std::string golden_of(const std::string& words) const {
    return json("check " + words, 0).at("scenes").at(0).at("golden");
  }

  int count = 0;
};

}  // namespace

TEST_CASE("a part of an approved suite finds its own goldens, however it is named") {
  const Namesakes here;
  here.run("check scenes --update", 0);
  if (GENERATE(false, true)) here.forget_owners();
  fs::create_directory_symlink("scenes/halos", here / "link");
  fs::create_directory(here / "elsewhere");
  fs::create_symlink("../scenes/halos/near.toml", here / "elsewhere/near.toml");
  for (const std::string& path : std::vector<std::string>{
           "scenes/halos/near.toml", "scenes/halos", "./scenes/shafts/../halos/", "link",
           "link/../halos/near.toml", "elsewhere/near.toml", here / "scenes/halos/near.toml"}) {
    CAPTURE(path);
    CHECK(here.golden_of(path) == "golden/images/halos/near.png");
  }
  CHECK(here.json("check scenes/halos scenes/near.toml scenes/shafts", 0).at("passed") == 3);
  CHECK(here.json("check scenes/halos scenes", 0).at("passed") == 5);
  const Run inside = run_plumbline({"check", ".", "--update", "--golden", "../../golden/images"},
                                   here / "scenes/halos");
  CHECK(inside.out == "ok       halos/near\n1 passed, 0 failed; 0 updated\n");
}

TEST_CASE("no order of first updates makes one scene replace another's golden") {
  std::vector<std::string> parts{"scenes/halos/near.toml", "scenes/near.toml", "scenes/shafts"};
  do {
    const Namesakes here;
    for (const std::string& part : parts) here.run("check --update " + part, 0);
    for (const std::string& part : parts) here.run("check " + part, 0);
    CHECK(here.json("check scenes --filter near --update", 0).at("updated") == 0);
  } while (std::ranges::next_permutation(parts).found);
}

TEST_CASE("folders side by side do not take each other's flat goldens") {
  Namesakes here;
  fs::remove(here / "scenes/near.toml");
  here.add("scenes/halos/far.toml");
  here.run("check scenes/halos --update", 0);
  if (GENERATE(false, true)) here.forget_owners();
  here.run("check scenes/shafts/near.toml --update", 0);
  CHECK(here.golden_of("scenes/halos/near.toml") == "golden/images/near.png");
  CHECK(here.golden_of("scenes/shafts") == "golden/images/shafts/near.png");
}

TEST_CASE("a folder with goldens of its own keeps flat names") {
  const Namesakes here;
  for (const std::string folder : {"halos", "shafts"}) {
    const std::string words = fmt::format("scenes/{0} --golden golden/{0} --update", folder);
    CHECK(here.golden_of(words) == "golden/" + folder + "/near.png");
    CHECK(here.golden_of(words + " --set image.clear.r=1") == "golden/" + folder + "/near.png");
  }
}

TEST_CASE("a flat golden moves to its folder when a scene above needs its name") {
  Namesakes here;
  fs::remove(here / "scenes/near.toml");
  here.run("check scenes/halos --update", 0);
  here.add("scenes/near.toml");
  CHECK(here.golden_of("scenes/near.toml --update") == "golden/images/near.png");
  CHECK(here.golden_of("scenes/halos") == "golden/images/halos/near.png");
}

TEST_CASE("a scene with no free name is refused") {
  Namesakes here;
  here.add("near.toml");
  here.run("check scenes --update", 0);
  here.refuses("check near.toml --update", "scenes/near.toml, so near.toml may not replace it");
  here.run("check scenes", 0);
}

TEST_CASE("orphans fail or are removed on request, but not the goldens of scenes left unnamed") {
  const Namesakes here;
  here.run("check scenes --update", 0);
  if (GENERATE(false, true)) here.forget_owners();
  here.run("check scenes/halos --fail-on-orphans --remove-orphans", 0);
  here.run("check scenes --fail-on-orphans", 0);

  fs::remove(here / "scenes/near.toml");
  fs::remove_all(here / "scenes/shafts");
  CHECK(here.json("check scenes --fail-on-orphans --junit out.xml", 1).at("failed") == 2);
  CHECK_THAT(here.read("out.xml"), Contains("shafts/near.png has no scene"));
  CHECK(here.json("check scenes --filter sub --remove-orphans", 0).at("removed").dump() ==
        R"(["golden/images/near.png","golden/images/shafts/near.png"])");
  CHECK_FALSE(here.has("golden/images/shafts"));
  here.run("check scenes --fail-on-orphans", 0);
}

TEST_CASE("flat goldens are no orphans to the folder above their scenes, nor to one beside them") {
  const Workspace here;
  here.write("other/c.toml", kSquareScene);
  here.run("check scenes/sub --update", 0);
  if (GENERATE(false, true)) fs::remove(here / "golden/images/.plumbline-scenes");
  here.run("check scenes --remove-orphans", 1);
  here.run("check other --remove-orphans", 1);
  CHECK(here.has("golden/images/b.png"));
}

TEST_CASE("orphans are not removed where they could be something else") {
  const Workspace here;
  save_png(here / "scenes/textures/leaf.png", Image(1, 1));
  here.refuses("check scenes --golden . --remove-orphans", "may be a texture");
  here.refuses("check scenes --golden scenes/textures --remove-orphans", "may be a texture");
  here.refuses("check scenes/a.toml --remove-orphans", "needs a folder of scenes");
  here.run("check scenes --update", 0);
  fs::create_directory_symlink(here / "scenes/textures", here / "golden/images/link");
  CHECK_THAT(here.run("check scenes --remove-orphans", 0).err, Contains("so it is kept"));
  CHECK(here.has("scenes/textures/leaf.png"));
}

TEST_CASE("names that differ in letter case alone get a warning") {
  const Workspace here;
  CHECK(here.run("check scenes --update", 0).err.empty());
  for (const char* name : {"scenes/SUB/b.toml", "scenes/Été.toml", "scenes/été.toml"}) {
    here.write(name, kSquareScene);
  }
  CHECK_THAT(here.run("check scenes --update", 0).err,
             Contains("scenes/SUB/b.toml and scenes/sub/b.toml differ in letter case") &&
                 Contains("scenes/Été.toml and scenes/été.toml"));
}

TEST_CASE("a part of a suite is verified against its own captures") {
  const Namesakes here;
  here.run("check scenes --golden captures --update", 0);
  fs::remove(here / "captures/.plumbline-scenes");
  const nlohmann::json result = here.json("verify scenes/halos captures", 0);
  CHECK(result.at("images").at(0).at("image") == "captures/halos/near.png");
  CHECK(result.at("orphans").empty());
}

TEST_CASE("a larger capture is cropped on request") {
  const Workspace here;
  here.run("render scenes/a.toml -o a.png", 0);
  const Image picture = here.image("a.png");
  Image window(13, 10, {9, 9, 9, 255});
  for (int i = 0; i < 64; ++i) window.at(5 + i % 8, 1 + i / 8) = picture.at(i % 8, i / 8);
  save_png(here / "captures/a.png", window);
  for (const std::string image : {"captures/a.png", "captures"}) {
    const std::string words = "verify scenes/a.toml " + image;
    CHECK_THAT(here.run(words, 1).out, Contains("--crop X,Y"));
    here.run(words + " --crop 5,1", 0);
    here.run(words + " --crop 4,1", 1);
    CHECK_THAT(here.run(words + " --crop 6,1", 1).out, Contains("do not fit at 6,1"));
    here.refuses(words + " --crop -1,0", "from 0,0 on");
  }
}

TEST_CASE("in a folder, a capture of any format counts") {
  const Workspace here;
  here.run("render scenes/a.toml -o captures/a.png", 0);
  const Image picture = here.image("captures/a.png");
  std::string pixels;
  for (const Rgba8& pixel : picture.pixels()) pixels.append(pixel.begin(), pixel.begin() + 3);
  here.write("captures/sub/b.PPM", "P6 8 8 255\n" + pixels);
  here.write("captures/a.jpg", "a preview");
  CHECK(here.json("verify scenes captures", 0).at("passed") == 2);
  here.write("captures/a.ppm", "P6 8 8 255\n" + std::string(pixels.size(), 'x'));
  CHECK_THAT(here.run("verify scenes captures", 1).out, Contains("FAILED   a.ppm"));
}
