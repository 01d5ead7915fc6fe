#include <fmt/core.h>

#include "files/image/image_file.hpp"
#include "files/image/png_chunks.hpp"
#include "tests/cli/workspace.hpp"

using namespace plumbline;
using namespace plumbline::test;
using Catch::Contains;

namespace {

struct ApprovedSuite : Workspace {
  ApprovedSuite() { run("check scenes --update", 0); }

  void spoil_golden(const std::string& name) const {
    Image golden = image("golden/images/" + name + ".png");
    golden.at(4, 3)[3] = 254;
    save_png(*this / ("golden/images/" + name + ".png"), golden);
  }
};

}  // namespace

TEST_CASE("a missing golden fails, and only --update writes it") {
  const Workspace here;
  CHECK_THAT(here.run("check scenes", 1).out, Contains("missing golden golden/images/sub/b.png"));
  CHECK_FALSE(here.has("golden"));
  CHECK(here.has("plumbline-failures/sub/b.actual.png"));
  CHECK(here.json("check scenes --update", 0).at("updated") == 2);
  CHECK(here.run("check scenes", 0).out == "ok       a\nok       sub/b\n2 passed, 0 failed\n");
  CHECK_FALSE(here.has("plumbline-failures"));
  here.run("render scenes/a.toml -o a.png", 0);
  CHECK(here.read("a.png") == here.read("golden/images/a.png"));
}

TEST_CASE("a failure names the worst pixel, leaves two pictures, and keeps the golden") {
  const ApprovedSuite here;
  const std::string good = here.read("golden/images/a.png");
  here.spoil_golden("a");
  const std::string spoilt = here.read("golden/images/a.png");
  CHECK_THAT(
      here.run("check scenes --failures out", 1).out,
      Contains("worst pixel 4,3: golden (255, 255, 255, 254), rendered (255, 255, 255, 255)") &&
          Contains("plumbline trace scenes/a.toml --pixel 4,3\n") && Contains("out/a.diff.png") &&
          Contains("1 passed, 1 failed"));
  CHECK(here.read("out/a.actual.png") == good);
  CHECK(here.image("out/a.diff.png").at(4, 3) == Rgba8{255, 224, 0, 255});
  CHECK(here.read("golden/images/a.png") == spoilt);
}

TEST_CASE("the printed command traces the failing pixel, with the run's settings") {
  const ApprovedSuite here;
  here.write("scenes/it's 光.toml", kSquareScene);
  here.run("check scenes --update", 0);
  const nlohmann::json scene =
      here.json("check scenes --filter 光 --time 2 --set 'image.clear=[1, 0, 0]'", 1)
          .at("scenes")[0];
  const std::string command = scene.at("trace");
  CHECK_THAT(command, Contains("--time 2"));
  const Run trace = run_shell(command + " --json", here.path());
  REQUIRE(trace.status == 0);
  CHECK(nlohmann::json::parse(trace.out).at("final") == scene.at("worst").at("rendered"));
}

TEST_CASE("check --update rewrites only goldens whose pixels differ") {
  const ApprovedSuite here;
  const std::string stored_otherwise =
      detail::encode_png(here.image("golden/images/sub/b.png"), detail::Stamp::None);
  here.write("golden/images/sub/b.png", stored_otherwise);
  here.spoil_golden("a");
  const nlohmann::json result = here.json("check scenes --update", 0);
  CHECK(result.at("updated") == 1);
  CHECK(result.at("scenes")[0].at("status") == "updated");
  CHECK(here.read("golden/images/sub/b.png") == stored_otherwise);
  here.run("check scenes", 0);
}

TEST_CASE("a bad scene gives exit 2, and the others are still checked and reported") {
  const ApprovedSuite here;
  here.write("scenes/broken.toml", "[image\n");
  here.spoil_golden("sub/b");
  const Run run = here.run("check scenes --json --junit out/junit.xml", 2);
  CHECK_THAT(run.err, Catch::StartsWith("error: scenes/broken.toml:1"));
  const nlohmann::json result = nlohmann::json::parse(run.out);
  CHECK(result.at("passed") == 1);
  CHECK(result.at("failed") == 2);
  CHECK(result.at("errors") == 1);
  CHECK_THAT(here.read("out/junit.xml"), Contains(R"(tests="3" failures="1" errors="1")"));
}

TEST_CASE("a golden of another size or arithmetic version is named as such") {
  const ApprovedSuite here;
  save_png(here / "golden/images/a.png", Image(8, 4));
  std::string future = detail::encode_png(Image(8, 8), detail::Stamp::None);
  constexpr std::size_t kEndOfHeader = 33;
  future.insert(kEndOfHeader,
                detail::png_chunk("tEXt", std::string(detail::kArithmeticKeyword) + '\0' + "99"));
  here.write("golden/images/sub/b.png", future);
  CHECK_THAT(here.run("check scenes", 1).out,
             Contains("the sizes differ: 8x4 and 8x8") && Contains("arithmetic version 99"));
}

TEST_CASE("a corrupt golden is bad input, which --update repairs") {
  const ApprovedSuite here;
  here.write("golden/images/a.png", here.read("golden/images/a.png").substr(0, 60));
  CHECK_THAT(here.run("check scenes", 2).err, Contains("golden/images/a.png"));
  here.run("check scenes --update", 0);
  here.run("check scenes", 0);
}

TEST_CASE("a Git LFS pointer is named as one, and is not overwritten") {
  const ApprovedSuite here;
  const std::string pointer =
      fmt::format("version https://git-lfs.github.com/spec/v1\noid sha256:{:064}\nsize 120\n", 0);
  here.write("golden/images/a.png", pointer);
  for (const char* words : {"check scenes", "check scenes --update"}) {
    CHECK_THAT(here.run(words, 2).err, Contains("a.png: is a Git LFS pointer"));
  }
  CHECK(here.read("golden/images/a.png") == pointer);
}

TEST_CASE("check --update does not take a scene's texture for its golden") {
  const Workspace here;
  here.write("rune.toml", std::string(kSquareScene) + "texture = 'rune.png'\n");
  const Image texture(2, 2, {1, 2, 3, 4});
  save_png(here / "rune.png", texture);
  CHECK_THAT(here.run("check rune.toml --golden . --update", 2).err, Contains("is a texture"));
  CHECK(here.image("rune.png") == texture);
}

TEST_CASE("orphans are listed and kept, and a filter or shard makes none") {
  const ApprovedSuite here;
  save_png(here / "golden/images/sub/old.png", Image(1, 1));
  CHECK_THAT(here.run("check scenes", 0).out, Contains("golden/images/sub/old.png has no scene"));
  for (const std::string option : {"--update", "--filter sub", "--shard 1/2"}) {
    CHECK(here.json("check scenes " + option, 0).at("orphans").dump() ==
          R"(["golden/images/sub/old.png"])");
  }
  CHECK(here.json("check scenes/a.toml", 0).at("orphans").empty());
}

TEST_CASE("a run that would check nothing by mistake is refused") {
  const ApprovedSuite here;
  here.refuses("check scenes --filter tree", "matches no scene");
  here.refuses("check golden", "no scene");
  here.refuses("check scenes scenez", "scenez: no such file");
  here.refuses("check scenes --golden scenes/a.toml", "needs a folder");
  here.refuses("check scenes --shard 0/2", "from 1 to N");
  here.refuses("check scenes --shard 3/2", "from 1 to N");
  here.refuses("check scenes --shard 2", "such as 2/3");
  here.refuses("check scenes --time x", "--time");
  CHECK_THAT(here.run("check scenes --shard 3/3", 0).err, Contains("this shard is empty"));
}

TEST_CASE("a mismatch stays a mismatch where its pictures cannot be written") {
  const ApprovedSuite here;
  here.spoil_golden("a");
  CHECK_THAT(here.run("check scenes --failures scenes/a.toml/out", 1).err,
             Contains("cannot write"));
  CHECK_THAT(here.run("check scenes --junit scenes/a.toml/x", 2).err, Contains("cannot write"));
}

TEST_CASE("an update that runs out of room leaves every golden whole") {
  const ApprovedSuite here;
  const std::string before = here.read("golden/images/a.png");
  const std::string update =
      plumbline_line({"check", "scenes", "--update", "--set", "image.size=[900, 900]"});
  const Run run = run_shell("ulimit -f 4; " + update + " --json --junit out.xml", here.path());
  CHECK(run.status == 2);
  CHECK(nlohmann::json::parse(run.out).at("scenes")[0].at("error_kind") == "write");
  CHECK_THAT(here.read("out.xml"), Contains("type=\"write\""));
  CHECK_THAT(run_shell("ulimit -f 4; " + update, here.path()).out,
             Contains("(2 for a failed write)") && !Contains("bad input"));
  CHECK(here.read("golden/images/a.png") == before);
  here.run("check scenes", 0);
}

TEST_CASE("any command tells a failed write from bad input") {
  const Workspace here;
  CHECK(here.json("render scenes/a.toml -o /dev/full", 2).at("error_kind") == "write");
  CHECK(here.json("render scenes/none.toml -o a.png", 2).at("error_kind") == "input");
}

TEST_CASE("the output is the same on any number of threads") {
  const Workspace here;
  for (int i = 0; i < 40; ++i) {
    std::string scene(kSquareScene);
    scene.replace(scene.find("8, 8"), 4, i % 7 == 0 ? "200, 200" : "8, 8");
    here.write(fmt::format("scenes/{}.toml", i), scene);
  }
  here.run("check scenes --update --shard 1/2 --threads 7", 0);
  CHECK(here.run("check scenes --threads 7", 1).out == here.run("check scenes --threads 1", 1).out);
}
