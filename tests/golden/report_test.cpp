#include "golden/report/report.hpp"

#include <catch2/catch.hpp>

#include "files/image/image_file.hpp"
#include "files/markup.hpp"
#include "golden/report/junit.hpp"

using namespace plumbline;
using namespace plumbline::detail;

namespace {

Outcomes three_outcomes() {
  return {.title = "run",
          .notes = {"a <note>"},
          .scenes = {{.name = "good",
                      .warnings = {"culled"},
                      .seconds = 0.25,
                      .thumbnail = Picture(Image(2, 2, {1, 2, 3, 4}))},
                     {.name = "bad", .status = Outcome::Status::Error, .summary = "\x01\xFF"},
                     {.name = "a&b",
                      .status = Outcome::Status::Failed,
                      .summary = "\"x\"",
                      .details = {"]]>"},
                      .commands = {"trace"},
                      .seconds = 1,
                      .actual = Picture(Image(2, 2, {5, 6, 7, 8}))}}};
}

}  // namespace

TEST_CASE("JUnit tells failures from errors, and keeps users' text as text") {
  CHECK(junit_xml(three_outcomes()) == R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="run" tests="3" failures="1" errors="1" time="1.250">
  <testsuite name="run" tests="3" failures="1" errors="1" time="1.250" skipped="0">
    <testcase classname="run" name="good" time="0.250">
      <system-err>warning: culled
</system-err>
    </testcase>
    <testcase classname="run" name="bad" time="0.000">
      <error message="\x01�" type="input">\x01�
</error>
    </testcase>
    <testcase classname="run" name="a&amp;b" time="1.000">
      <failure message="&quot;x&quot;">&quot;x&quot;
]]&gt;
trace
</failure>
    </testcase>
    <system-out>a &lt;note&gt;
</system-out>
  </testsuite>
</testsuites>
)");
}

TEST_CASE("failures have first call on a report's room for pictures") {
  const Outcomes outcomes = three_outcomes();
  const std::string& passed = outcomes.scenes[0].thumbnail.png();
  const std::string& failed = outcomes.scenes[2].actual.png();
  CHECK_THAT(html_report(outcomes), Catch::Contains(base64(passed)));
  CHECK_THAT(html_report(outcomes, passed.size() + failed.size() - 1),
             Catch::Contains(base64(failed)) && !Catch::Contains(base64(passed)));
}

TEST_CASE("a thumbnail is small, opaque and averaged") {
  Image image(640, 3, {0, 0, 0, 0});
  image.at(1, 1) = {200, 100, 40, 0};
  const Image small = decode_image_8(Picture::thumbnail(image).png(), "thumbnail");
  CHECK(small.width() == 320);
  CHECK(small.height() == 2);
  CHECK(small.at(0, 0) == Rgba8{50, 25, 10, 255});
}
