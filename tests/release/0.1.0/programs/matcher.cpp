// catch2.hpp, and the variable PLUMBLINE_UPDATE.
#include <plumbline/catch2.hpp>
#include <plumbline/error.hpp>

#include "scratch.hpp"

TEST_CASE("MatchesGolden approves, matches and leaves evidence") {
  const pinned::Scratch scratch;
  const plumbline::Image image(3, 2, {1, 2, 3, 4});
  const plumbline::MatchesGolden matcher("golden/a.png");

  unsetenv("PLUMBLINE_UPDATE");
  CHECK_FALSE(matcher.match(image));
  setenv("PLUMBLINE_UPDATE", "1", 1);
  CHECK_THAT(image, matcher);
  unsetenv("PLUMBLINE_UPDATE");
  CHECK_THAT(image, matcher);

  CHECK_THAT(plumbline::Image(3, 2), !matcher);
  CHECK(matcher.describe().find("golden/a.png") != std::string::npos);
  CHECK(std::filesystem::exists("plumbline-failures/a.actual.png"));
  CHECK(std::filesystem::exists("plumbline-failures/a.diff.png"));
  CHECK_THROWS_AS(plumbline::MatchesGolden("golden").match(image), plumbline::Error);
  CHECK(Catch::StringMaker<plumbline::Image>::convert(image).find("3x2") != std::string::npos);
}
