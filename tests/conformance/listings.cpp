// Shader files as the reference for the pictures that real drivers drew.
#include <algorithm>
#include <catch2/catch.hpp>
#include <plumbline/catalog.hpp>
#include <plumbline/files.hpp>
#include <plumbline/verify.hpp>

#include "tests/support/paths.hpp"
#include "tests/support/ported.hpp"

namespace plumbline::test {
namespace {

/// Each shader has seven scenes. A sanitized build takes one of them, in turn.
#ifdef __has_feature
constexpr int kListingStride = __has_feature(address_sanitizer) ? 7 : 1;
#else
constexpr int kListingStride = 1;
#endif

std::vector<std::filesystem::path> conformance_scenes_of(const std::string& shader) {
  std::vector<std::filesystem::path> scenes;
  for (int i = static_cast<int>(shader.size()) % kListingStride; i < 7; i += kListingStride) {
    scenes.push_back(conformance_dir() / "scenes" / (shader + "." + std::to_string(i) + ".toml"));
  }
  return scenes;
}

bool lies_between(const Image& image, const RangeImages& range) {
  const auto is_nowhere_above = [](const Image& lower, const Image& upper) {
    const std::uint8_t* const first = lower.pixels()[0].data();
    const std::uint8_t* const second = upper.pixels()[0].data();
    for (std::size_t i = 0, end = lower.pixels().size_bytes(); i < end; ++i) {
      if (first[i] > second[i]) return false;
    }
    return true;
  };
  return is_nowhere_above(range.low, image) && is_nowhere_above(image, range.high);
}

/// `scene` stands for the one in `file`.
void check_sorts_the_pictures(const Scene& scene, const std::filesystem::path& file) {
  static const auto kPictures = files_in(conformance_dir(), ".png");
  const RangeImages range = permitted_range(scene);
  int judged = 0;
  for (const std::filesystem::path& picture : kPictures) {
    if (!picture.filename().string().starts_with(file.stem().string() + ".")) continue;
    CAPTURE(picture);
    CHECK(lies_between(load_image(picture), range) == (picture.parent_path().stem() == "correct"));
    ++judged;
  }
  CHECK(judged >= 2);
}

void check_ports_as_reference(PortLanguage language) {
  for (const Shader& shader : builtin_catalog().shaders()) {
    const std::string& name = shader.info().name;
    if (name == "unlit" || name == "vertex-color") continue;  // backdrops of the others' scenes
    for (const std::filesystem::path& file : conformance_scenes_of(name)) {
      check_sorts_the_pictures(with_shipped_ports(load_scene(file, builtin_catalog()), language),
                               file);
    }
  }
}

}  // namespace

TEST_CASE("the GLSL ports, as the reference, pass the correct pictures and fail the wrong ones") {
  check_ports_as_reference(PortLanguage::Glsl);
}

TEST_CASE("the HLSL ports, as the reference, pass the correct pictures and fail the wrong ones") {
  check_ports_as_reference(PortLanguage::Hlsl);
}

TEST_CASE("the published listings pass the correct pictures and fail the wrong ones") {
  const auto others = public_data_or_skip();
  if (!others) return;
  const auto check_listing = [&](const std::string& shader, const std::string& listing,
                                 std::vector<std::string> keys) {
    keys.push_back("shader='" + (others->parent_path() / "originals" / listing).string() + "'");
    for (std::string& key : keys) key.insert(0, "draw.subject.");
    for (const std::filesystem::path& file : conformance_scenes_of(shader)) {
      Scene scene = load_scene(file, builtin_catalog(), keys);
      // The effect's game sets this, and the scenes count on the functor's default.
      if (shader == "xna-cylindrical")
        scene.draws.back().params.insert({"xAllowedRotDir", {0, 1, 0}});
      check_sorts_the_pictures(scene, file);
    }
  };
  for (const std::string shader : {"godrays", "godrays-blinking", "godrays-billboard",
                                   "shadowgun-halo", "rune-billboard", "urp-billboard"}) {
    check_listing(shader, shader + ".shader", {});
  }
  for (const auto& [shader, technique] : {std::pair{"xna-cylindrical", "technique='CylBillboard'"},
                                          {"xna-spherical", "technique='SpheBillboard'"}}) {
    check_listing(
        shader, "xna.fx",
        {technique, "params.xWorld='object_to_world'", "params.xView='view'",
         "params.xProjection='projection'", "params.xCamPos='eye'", "params.xCamUp='camera_up'"});
  }
}

}  // namespace plumbline::test
