#include "files/image/image_file.hpp"
#include "tests/cli/workspace.hpp"

using namespace plumbline;
using namespace plumbline::test;
using Catch::Contains;

TEST_CASE("render writes the picture and says nothing") {
  const Workspace here;
  const Run run = here.run("render scenes/a.toml -o new/out.png", 0);
  CHECK((run.out + run.err).empty());
  CHECK(here.image("new/out.png").at(2, 2) == Rgba8{255, 255, 255, 255});
  CHECK(here.image("new/out.png").at(1, 2) == Rgba8{0, 0, 0, 255});
  CHECK(here.run("render scenes/a.toml -o -", 0).out == here.read("new/out.png"));
}

TEST_CASE("settings may come before the scene, and hold lists") {
  const Workspace here;
  here.run("render --set 'image.size=[4, 2]' --set=image.clear=[1,0,0] scenes/a.toml -o out.png",
           0);
  CHECK(here.image("out.png").width() == 4);
  CHECK(here.image("out.png").at(0, 0) == Rgba8{255, 0, 0, 255});
}

TEST_CASE("warnings go to standard error, and once for a whole sequence") {
  const Workspace here;
  const std::string culled = "render scenes/a.toml -o out.png --set camera.position.z=5";
  CHECK_THAT(here.run(culled, 0).err, Catch::StartsWith("warning: ") && Contains("cull"));
  CHECK(here.json(culled + " --frames 3 --duration 1", 0).at("warnings").size() == 1);
}

TEST_CASE("render refuses an output that would do harm or mislead") {
  const Workspace here;
  here.refuses("render scenes/a.toml -o scenes/../scenes/a.toml", "would overwrite");
  CHECK(here.read("scenes/a.toml") == kSquareScene);
  here.refuses("render scenes/a.toml -o scenes", "is a folder");
  here.refuses("render scenes/a.toml -o out.JPG", "only PNG");
  here.refuses("render scenes/a.toml -o scenes/a.toml/out.png", "cannot write");
  here.refuses("render scenes/a.toml -o out.png --frames 3", "--duration");
  here.refuses("render scenes/a.toml -o out.png --orbit 90", "--frames");
}

TEST_CASE("a view has a legend below the picture, and does not pass for a reference image") {
  const Workspace here;
  here.run("render scenes/a.toml -o out.png --view overdraw", 0);
  CHECK(here.image("out.png").height() > 8);
  CHECK_FALSE(detail::read_image(here / "out.png").arithmetic_version);
  here.refuses("render scenes/a.toml -o other.png --view overdrow", "overdraw");
  CHECK_FALSE(here.has("other.png"));
}

TEST_CASE("a sequence steps through time and round the target, and stops one step short") {
  const Workspace here;
  const nlohmann::json frames =
      here.json(
              "render scenes/a.toml -o f.png --time -1 --frames 4 --duration 2 --orbit 360"
              " --set 'camera.position=[1, 2, -5]' --set camera.target.x=1",
              0)
          .at("frames");
  const double expected[4][3] = {{1, 2, -5}, {-4, 2, 0}, {1, 2, 5}, {6, 2, 0}};
  REQUIRE(frames.size() == 4);
  for (int i = 0; i < 4; ++i) {
    CHECK(frames[i].at("time") == -1 + 0.5 * i);
    for (int axis = 0; axis < 3; ++axis) {
      CHECK(frames[i].at("camera_position")[axis].get<double>() ==
            Approx(expected[i][axis]).margin(1e-5));
    }
  }
}

TEST_CASE("a frame of a sequence is the picture of its time and camera") {
  const Workspace here;
  const std::string render =
      "render scenes/a.toml --set 'draw.square.shader=\"godrays-blinking\"'"
      " --set draw.square.params._FadeOutDistNear=1 --set draw.square.params._TimeOnDuration=4";
  const nlohmann::json frame =
      here.json(render + " -o f.png --frames 2 --duration 1 --orbit 80", 0).at("frames").at(1);
  here.run(render + " -o one.png --time .5 --set camera.position=" +
               detail::shell_quote(frame.at("camera_position").dump()),
           0);
  CHECK(here.read("one.png") == here.read("f-0001.png"));
  CHECK(here.read("one.png") != here.read("f-0000.png"));
}

TEST_CASE("the frame's number goes where the name asks for it") {
  const Workspace here;
  for (const auto& [pattern, second] : {std::pair{"#1/a##.png", "#1/a01.png"},
                                        {"b%03d.png", "b001.png"},
                                        {"c%d.png", "c1.png"},
                                        {"d50%.png", "d50%-0001.png"}}) {
    here.run(std::string("render scenes/a.toml --frames 2 --duration 1 -o '") + pattern + "'", 0);
    CHECK(here.has(second));
  }
}

TEST_CASE("the progress bar is only for a terminal") {
  const Workspace here;
  const std::string words = "render scenes/a.toml -o f.png --frames 3 --duration 1";
  CHECK(here.run(words, 0).err.empty());
  if (run_shell("command -v script").status != 0) return skip("needs script, of util-linux");
  const std::string line = detail::shell_quote(plumbline_line({}) + ' ' + words);
  CHECK_THAT(run_shell("script -qec " + line + " /dev/null", here.path()).out,
             Contains("...] 2/3"));
}
