#include "verdict/diff/diff.hpp"

#include <algorithm>
#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <plumbline/catalog.hpp>
#include <plumbline/files.hpp>
#include <plumbline/render.hpp>

#include "tests/cli/run.hpp"
#include "tests/support/bad_input.hpp"

namespace plumbline::test {
namespace {

namespace diff = detail::diff;

/// A copy of the shipped ports, the example and the test data, in one folder, to make mistakes in.
class DiffFolder : public TempDir {
 public:
  DiffFolder() {
    for (const char* folder : {"ports/glsl", "ports/hlsl", "examples/diff", "tests/data/diff"})
      std::filesystem::copy(source_dir() / folder, path());
  }

  /// Returns the line.
  int change(const std::string& file, const std::string& right, const std::string& wrong) const {
    std::string text = content_of(*this / file);
    const std::size_t at = text.find(right);
    REQUIRE(at != std::string::npos);
    write(file, text.replace(at, right.size(), wrong));
    return 1 + static_cast<int>(
                   std::count(text.begin(), text.begin() + static_cast<std::ptrdiff_t>(at), '\n'));
  }

  nlohmann::json diff(std::vector<std::string> arguments, int status) const {
    arguments.insert(arguments.begin(), {"diff", "--json"});
    const Run run = run_plumbline(arguments, path());
    INFO(run.out << run.err);
    REQUIRE(run.status == status);
    return nlohmann::json::parse(run.out);
  }

  Image picture(const std::string& scene, const std::vector<std::string>& settings = {}) const {
    return render(load_scene(*this / scene, builtin_catalog(), settings)).image;
  }
};

bool names_line(const nlohmann::json& result, const std::string& file, int line) {
  const nlohmann::json& suspects = result["suspects"];
  return std::any_of(
      suspects.begin(), suspects.begin() + std::min<std::ptrdiff_t>(3, std::ssize(suspects)),
      [&](const auto& suspect) {
        return std::filesystem::path(suspect["file"].template get<std::string>()).filename() ==
                   file &&
               std::abs(suspect["line"].template get<int>() - line) <= 1;
      });
}

bool equals_file(const std::string& shader, const std::filesystem::path& file) {
  const diff::Findings findings = diff::compare_shaders(
      {diff::Side(builtin_catalog().at(shader))},
      diff::load_sides({file, file.extension() == ".vert" ? "" : file}), {.effort = 0.1});
  return findings.equal();
}

TEST_CASE("diff: every shipped port equals its functor") {
  for (const auto& [folder, extension] :
       {std::pair{"ports/glsl", ".vert"}, {"ports/hlsl", ".hlsl"}}) {
    for (const std::filesystem::path& file : files_in(source_dir() / folder, extension)) {
      INFO(file);
      CHECK(equals_file(file.stem().string(), file));
    }
  }
}

TEST_CASE("diff: every published listing equals its functor") {
  const auto shared = public_data_or_skip();
  if (!shared) return;
  for (const std::filesystem::path& file : files_in(*shared / "../originals", ".shader")) {
    INFO(file);
    CHECK(equals_file(file.stem().string(), file));
  }
  for (const char* shader : {"xna-cylindrical", "xna-spherical"})
    CHECK(equals_file(shader, *shared / "../originals/xna.fx"));
}

TEST_CASE("diff: each kind of mistake in the conformance data is caught, placed and mended") {
  struct Mistake {
    std::string shader, file, right, wrong, condition;
  };
  const std::vector<Mistake> mistakes{
      {"rune-billboard", "rune-billboard.vert", "cross(normalDir, rightDir)",
       "cross(rightDir, normalDir)", ""},
      {"rune-billboard", "rune-billboard.vert", "0.999", "0.99", ""},
      {"rune-billboard", "rune-billboard.vert", "0.999", "0.9991", ""},
      {"rune-billboard", "rune-billboard.vert", "ViewerLocal()",
       "(object_to_world * vec4(eye, 1)).xyz", ""},
      {"rune-billboard", "rune-billboard.vert", "cross(normalDir, rightDir)",
       "cross(rightDir, rightDir)", ""},
      {"rune-billboard", "rune-billboard.vert", "uv * _MainTex_ST.xy",
       "vec2(uv.x, 1.0 - uv.y) * _MainTex_ST.xy", ""},
      {"rune-billboard", "rune-billboard.vert", "vec4(localPos, 1)", "vec4(localPos * 1.01, 1)",
       ""},
      {"rune-billboard", "rune-billboard.vert", "_Color.rgb,", "_Color.rgb * 0.97,", ""},
      {"xna-fixed", "xna.glsl", "mat3(object_to_world) * position",
       "position * mat3(object_to_world)", "only when the object is turned"},
      {"godrays", "shadowgun.glsl", "  nfadeout *= nfadeout;\n  return",
       "  nfadeout *= 1.0;\n  return", ""},
      {"shadowgun-halo", "shadowgun.glsl", "/ _SizeGrowEndDist,",
       "/ (_SizeGrowEndDist - _SizeGrowStartDist),", ""},
      {"godrays-blinking", "shadowgun.glsl", "trunc(x / y)", "floor(x / y)",
       "only for negative time"},
      {"godrays-blinking", "shadowgun.glsl", "smoothstep(0.0, 0.25 * _TimeOnDuration, fracTime)",
       "saturate(fracTime / (0.25 * _TimeOnDuration))", ""},
  };
  for (const Mistake& mistake : mistakes) {
    INFO(mistake.wrong);
    const DiffFolder folder;
    const int line = folder.change(mistake.file, mistake.right, mistake.wrong);
    const nlohmann::json result = folder.diff({mistake.shader, mistake.shader + ".vert"}, 1);
    INFO(result.dump(1));
    CHECK(names_line(result, mistake.file, line));
    const nlohmann::json& conditions = result["difference"]["conditions"];
    if (!mistake.condition.empty())
      CHECK(std::count(conditions.begin(), conditions.end(), mistake.condition) == 1);
    CHECK(result["edit"].is_object());
  }
}

TEST_CASE(
    "diff: a port with other names, formulas and loops is equal, until a narrow branch moves") {
  const DiffFolder folder;
  CHECK(folder.diff({"Mist.shader", "mist.vert"}, 0)["variant"] == "as it stands; keyword GRAIN");
  const int line = folder.change("mist.frag", "0.0004", "0.0005");
  CHECK(names_line(folder.diff({"Mist.shader", "mist.frag"}, 1), "mist.frag", line));
}

TEST_CASE("diff: the manual's two mistakes are found in turn, each with a scene that shows it") {
  const DiffFolder folder;
  const std::vector<std::string> arguments{"Beacon.shader", "beacon.vert", "-o", "out/found.toml"};
  const nlohmann::json first = folder.diff(arguments, 1);
  CHECK(first == folder.diff(arguments, 1));
  CHECK(folder.picture("out/found.toml") != folder.picture("out/found.port.toml"));
  CHECK(names_line(first, "beacon.vert",
                   folder.change("beacon.vert", "mod(uTime, uPeriod)",
                                 "(uTime - uPeriod * trunc(uTime / uPeriod))")));

  const nlohmann::json second = folder.diff(arguments, 1);
  CHECK(folder.picture("out/found.toml") != folder.picture("out/found.port.toml"));
  folder.change("beacon.vert", second["edit"]["before"], second["edit"]["after"]);
  CHECK(folder.diff({"Beacon.shader", "beacon.vert"}, 0)["suspects"].empty());

  // In a mirrored world, the cross products must change too.
  folder.diff({"Beacon.shader", "beacon.vert", "--conventions", "unity:three.js"}, 1);
  folder.change("beacon.vert", "vec3(0.0, 0.0, 1.0)", "vec3(0.0, 0.0, -1.0)");
  folder.change("beacon.vert", "cross(front, hint)", "cross(hint, front)");
  folder.change("beacon.vert", "cross(side, front)", "cross(front, side)");
  folder.diff({"Beacon.shader", "beacon.vert", "--conventions", "unity:three.js"}, 0);
}

TEST_CASE("diff: what differs only where the original is ill-conditioned or NaN is equal") {
  const DiffFolder folder;
  folder.change("rune-billboard.vert", "normalize(normalDir);",
                "normalDir / max(length(normalDir), 1e-5);");
  folder.diff({"rune-billboard", "rune-billboard.vert"}, 0);
  CHECK_THAT(folder.diff({"shadowgun-halo", "shadowgun-halo.vert"}, 0)["notes"].dump(),
             Contains("they differ, but the original is"));
}

TEST_CASE("diff: a scene keeps the search near real use") {
  const DiffFolder folder;
  folder.change("rune-billboard.vert", "0.999", "0.99");
  folder.write("level.toml",
               "image.size = [8, 8]\ncamera = { position = [0, 0, -5], target = [0, 0, 0] "
               "}\n[[draw]]\nshader = 'rune-billboard'\nmesh = 'quad'\n");
  const nlohmann::json result =
      folder.diff({"rune-billboard", "rune-billboard.vert", "--scene", "level.toml"}, 0);
  CHECK(result["unreached"].back()["condition"] == "abs(normalDir.y) > 0.99");
  CHECK(result["unreached"].back()["always"] == false);
}

TEST_CASE("diff: render state is compared where both sides have it") {
  const DiffFolder folder;
  folder.write("Port.shader", content_of(folder / "Beacon.shader"));
  const int line = folder.change("Port.shader", "ZWrite Off", "ZWrite On");
  const nlohmann::json result =
      folder.diff({"Beacon.shader", "Port.shader", "-o", "found.toml", "--junit", "found.xml"}, 1);
  CHECK(result["suspects"][0]["line"] == line);
  CHECK(folder.picture("found.toml") !=
        folder.picture("found.toml", {"draw.subject.shader=Port.shader"}));
  CHECK_THAT(content_of(folder / "found.xml"),
             Contains("<failure") && Contains("zwrite is false in the original"));
}

TEST_CASE("diff: a port with one stage is compared on that stage") {
  const DiffFolder folder;
  folder.diff({"unlit", "textured.frag"}, 0);
  const int line = folder.change("textured.frag", "* v_color;", "* v_color.bgra;");
  CHECK(names_line(folder.diff({"unlit", "textured.frag", "-o", "found.toml"}, 1), "textured.frag",
                   line));
  CHECK(folder.picture("found.toml") !=
        folder.picture("found.toml", {"draw.subject.params._Color=[0,0,0,0]"}));
}

TEST_CASE("diff: shaders that cannot be paired are refused, with what is left over") {
  const DiffFolder folder;
  folder.write("odd.vert",
               "uniform vec2 wobble; attribute vec3 position;\nvoid main() { gl_Position = "
               "vec4(position.xy * wobble, 0.0, 1.0); }\n");
  CHECK_THAT(folder.diff({"rune-billboard", "odd.vert"}, 2)["error"].get<std::string>(),
             Contains("parameter wobble") && Contains("parameter _VerticalBillboarding"));
  folder.diff({"rune-billboard", "odd.vert", "--pair", "_MainTex_ST=wobble"}, 1);
  CHECK_THAT(folder.diff({"rune-billboard", "odd.vert", "--pair", "_Nothing=wobble"}, 2)["error"]
                 .get<std::string>(),
             Contains("_Nothing"));
  CHECK_THAT(folder.diff({"unlit.vert", "textured.frag"}, 2)["error"].get<std::string>(),
             Contains("no stage in common"));
}

}  // namespace
}  // namespace plumbline::test
