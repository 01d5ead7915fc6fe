// The keys that a shader of the catalog takes as well as a file.
#include <fmt/core.h>

#include <plumbline/render.hpp>

#include "rasterizer/frame_inputs.hpp"
#include "rasterizer/pixels/texture.hpp"
#include "scenes/state_json.hpp"
#include "tests/scenes/helpers.hpp"

namespace plumbline::test {
namespace {

const std::string kEveryStateKey = R"(
blend = "ConstantColor One"
blend_op = "RevSub, max"
blend_color = "#ff000080"
color_mask = "ra"
depth_offset = [-1, 2]
front_face = "ccw"
mirror_flips_faces = true
alpha_to_coverage = true
[draw.stencil]
ref = 3
read_mask = 7
write_mask = 15
test = "Equal"
pass = "IncrWrap"
fail = "Invert"
zfail = "Zero"
back.pass = "DecrWrap"
)";

detail::ResolvedSampler main_sampler_of(const std::string& keys, const Settings& settings = {}) {
  return detail::bind_texture(scene_from(kQuad + keys, settings).draws[0], 0).sampler;
}

/// A scene whose one draw shows the picture of another.
std::string showing_scene(const std::string& other) {
  return kQuad + "scale = [50, 50, 1]\ntexture.scene = '" + other + "'\n";
}

}  // namespace

TEST_CASE("every key of the wider state reaches its field") {
  const DrawState state = scene_from(kQuad + kEveryStateKey).draws[0].state;
  const BlendFactors factors{BlendFactor::ConstantColor, BlendFactor::One};
  CHECK(state.blend == Blend{factors, factors, BlendOp::ReverseSubtract, BlendOp::Max});
  CHECK(state.blend_color == std::array<float, 4>{1, 0, 0, 128 / 255.0F});
  CHECK(state.color_mask == std::array{true, false, false, true});
  CHECK(state.depth_offset == DepthOffset{-1, 2});
  CHECK(state.front_face == FrontFace::CounterClockwise);
  CHECK(state.mirror_flips_faces);
  CHECK(state.alpha_to_coverage);
  StencilFace face{DepthTest::Equal, StencilOp::IncrWrap, StencilOp::Invert, StencilOp::Zero};
  Stencil stencil{3, 7, 15, face};
  stencil.back.pass = StencilOp::DecrWrap;
  CHECK(state.stencil == stencil);

  const Settings off{"draw.0.stencil=off", "draw.0.color_mask=0"};
  const DrawState reset = scene_from(kQuad + kEveryStateKey, off).draws[0].state;
  CHECK(reset.stencil == Stencil{});
  CHECK(reset.color_mask == std::array<bool, 4>{});
}

TEST_CASE("a state's JSON reads back as its keys, and has the later ones only where they are set") {
  CHECK(detail::state_members({}).size() == 7);
  const DrawState state = scene_from(kQuad + kEveryStateKey).draws[0].state;
  Settings settings;
  for (const auto& [key, value] : detail::state_members(state)) {
    std::string text = value.text();
    std::replace(text.begin(), text.end(), ':', '=');
    settings.push_back(fmt::format("draw.0.{}={}", key, text));
  }
  CHECK(settings.size() == 15);
  CHECK(scene_from(kQuad, settings).draws[0].state == state);
}

TEST_CASE("a texture's own sampler keys win over the draw's") {
  using Wraps = std::array<Wrap, 3>;
  CHECK(scene_from(kQuad + "wrap = 'clamp'\nfilter = 'nearest'").draws[0].textures.empty());
  CHECK(main_sampler_of("wrap = ['mirror', 'border']").wrap ==
        Wraps{Wrap::Mirror, Wrap::Border, Wrap::Mirror});
  CHECK(main_sampler_of("border = [1, 0, 0]").border == std::array<float, 4>{1, 0, 0, 1});
  const auto own = main_sampler_of(
      "wrap = ['mirror', 'border']\nfilter = 'nearest'\n"
      "texture = { pattern = 'glow', wrap = 'clamp', filter = 'bilinear-mip-nearest' }");
  CHECK(own.wrap == Wraps{Wrap::Clamp, Wrap::Clamp, Wrap::Clamp});
  CHECK(own.filter == Filter::BilinearMipNearest);
  const auto of_frame = main_sampler_of("wrap = ['mirror', 'border']\ntexture.source = 'depth'");
  CHECK(of_frame.wrap == own.wrap);
  CHECK(of_frame.filter == Filter::Nearest);
}

TEST_CASE("mip levels come from files, and one of the wrong size is blamed") {
  const TempDir folder;
  for (const int side : {1, 2, 4}) {
    const auto level = static_cast<std::uint8_t>(side);
    save_png(folder / fmt::format("art/{}.png", side), Image(side, side, {level, 0, 0, 255}));
  }
  const auto file = folder.write("s.toml", kQuad + R"(texture = "art\4.png"
      mipmaps = ["art\2.png",
                 "art\1.png"])");
  const auto levels = [&](const Settings& settings) {
    const Texture texture = load_scene(file, builtin_catalog(), settings).draws[0].texture;
    return detail::PreparedTextures::of(texture).given_levels();
  };
  CHECK(levels({}).at(2).at(0).at(0, 0)[0] == 1);
  CHECK(levels({"draw.0.mipmaps=['art/2.png']"}).size() == 2);
  CHECK(levels({"draw.*.mipmaps=box"}).size() == 1);
  CHECK(levels({"draw.0.texture.mipmaps=box"}).size() == 1);
  CHECK_THAT(error_from([&] { levels({"draw.0.texture=art/2.png"}); }),
             Contains("s.toml:10:18: draw.0.mipmaps.0: art/2.png is 2 x 2, but mip level 1 of this "
                      "texture is 1 x 1"));
  CHECK_THAT(error_from([&] {
               levels({"draw.0.texture=art/1.png", "draw.0.mipmaps=['art/1.png']"});
             }),
             Contains("no level can follow"));
}

TEST_CASE("each pattern differs from the others") {
  std::vector<Image> images;
  for (const char* name : {"white", "glow", "sprite", "noise", "checker", "ramp", "bumps", "sun"}) {
    const Image image =
        scene_from(kQuad + fmt::format("texture.pattern = '{}'", name)).draws[0].texture.image();
    CHECK(std::count(images.begin(), images.end(), image) == 0);
    images.push_back(image);
  }
  CHECK(images[1].at(64, 64) == Rgba8{255, 255, 255, 255});
  CHECK(images[1].at(0, 64) == Rgba8{});
}

TEST_CASE("a setting for every draw applies in its turn") {
  const std::string two = kQuad + "[[draw]]\nshader = 'unlit'\nmesh = 'quad'\n";
  const Scene scene =
      scene_from(two, {"draw.0.position.x=1", "draw.*.position.x=2", "draw.1.position.x=3"});
  CHECK(scene.draws[0].position.x == 2);
  CHECK(scene.draws[1].position.x == 3);
  CHECK(scene_from(kHead, {"draw.*.cull=off"}).draws.empty());
  CHECK(scene_from(two + "name = '*'", {"draw.*.position.x=2"}).draws[0].position.x == 0);
  CHECK_THAT(scene_error(two, {"draw.*.cul=off"}), StartsWith("s.toml: --set draw.*.cul=off:"));
}

TEST_CASE("instances are counted by their key, or else by their lists") {
  const std::string lists = "instance_attributes.color = [[1, 0, 0], [0, 1, 0]]\n";
  const Draw draw = scene_from(replaced(kQuad, "unlit", "vertex-color") + lists).draws[0];
  CHECK(draw.instances == 2);
  CHECK(draw.instance_attributes->at("color") == AttributeValues{3, {1, 0, 0, 0, 1, 0}});
  CHECK(scene_from(kQuad + "instances = 5").draws[0].instances == 5);
  CHECK_THAT(scene_error(kQuad + lists + "instances = 3"),
             StartsWith("s.toml:9:") && Contains("has 2 rows, but instances has 3"));
  CHECK_THAT(scene_error(kQuad + lists + "instance_attributes.uv = [[0, 0]]"),
             StartsWith("s.toml:10:") && Contains("has 1 rows, but color has 2"));
}

TEST_CASE("what a mesh file's reader warns of reaches the frame, once") {
  const TempDir folder;
  folder.write("m.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\nl 1 2\n");
  const std::string draw = "[[draw]]\nshader = 'unlit'\nmesh = 'm.obj'\ncull = 'off'\n";
  const Scene scene = load_scene(folder.write("s.toml", kHead + draw + draw), builtin_catalog());
  const std::vector<std::string> warnings = render(scene).warnings;
  CHECK(std::count_if(warnings.begin(), warnings.end(), [](const std::string& warning) {
          return warning.find("m.obj") != std::string::npos;
        }) == 1);
}

TEST_CASE("another scene is read from its own folder, once, and only time is set in it") {
  const TempDir folder;
  save_png(folder / "in/t.png", Image(1, 1, {10, 20, 30, 255}));
  folder.write("in/b.toml", "time = 1\n" + kQuad + "scale = [50, 50, 1]\ntexture = 't.png'");
  const auto file = folder.write(
      "a.toml", showing_scene("in/b.toml") +
                    "[[draw]]\nshader = 'unlit'\nmesh = 'quad'\ntexture.scene = './in/b.toml'");
  const auto other = [](const Scene& scene, int draw) {
    return scene.draws[draw].textures.at("texture").scene;
  };
  const Scene scene = load_scene(file, builtin_catalog());
  CHECK(other(scene, 0) == other(scene, 1));
  CHECK(other(scene, 0)->time == 1);
  CHECK(render(scene).image.at(0, 0) == Rgba8{10, 20, 30, 255});
  const Scene later = load_scene(file, builtin_catalog(), {" time = 4", "camera.fov=20"});
  CHECK(other(later, 0)->time == 4);
  CHECK(other(later, 0)->camera.fov == 60);
}

TEST_CASE("a cycle of scenes is shown, and a chain has a limit") {
  const TempDir folder;
  const auto error = [&](const std::string& name) {
    return replaced(error_from([&] { load_scene(folder / name, builtin_catalog()); }),
                    folder.path().string() + '/', "");
  };
  folder.write("a.toml", showing_scene("b.toml"));
  folder.write("b.toml", showing_scene("c.toml"));
  folder.write("c.toml", showing_scene("b.toml"));
  CHECK_THAT(error("a.toml"), StartsWith("a.toml:10:") && Contains("c.toml:10:") &&
                                  Contains("a cycle") &&
                                  Catch::EndsWith(": b.toml -> c.toml -> b.toml"));

  for (std::size_t i = 0; i < detail::kMaxSceneNesting; ++i) {
    folder.write(fmt::format("{}.toml", i), showing_scene(fmt::format("{}.toml", i + 1)));
  }
  folder.write(fmt::format("{}.toml", detail::kMaxSceneNesting), kQuad);
  CHECK_NOTHROW(render(load_scene(folder / "1.toml", builtin_catalog())));
  CHECK_THAT(error("0.toml"), Contains("nested too deeply"));
}

TEST_CASE("a bad key of the wider pipeline names the line and the cause") {
  const auto [keys, cause] = GENERATE(table<std::string, std::string>({
      {"blend_op = 'Subtract'", "did you mean 'Sub'?"},
      {"blend_op = 'Add Max'", "one or two operations"},
      {"blend_color = [1, inf, 0]", "must be finite"},
      {"color_mask = 'rgx'", "some of the letters"},
      {"color_mask = 15", "some of the letters"},
      {"depth_offset = 1", "a list of 2 numbers"},
      {"front_face = 'left'", "unknown front face"},
      {"alpha_to_coverage = 1", "true or false"},
      {"stencil.ref = 256", "the limit is 0 to 255"},
      {"stencil.pas = 'Keep'", "did you mean 'pass'?"},
      {"stencil.back.ref = 1", "unknown key 'ref'"},
      {"stencil = 'on'", "expected a table"},
      {"wrap = ['clamp']", "a list of two or three"},
      {"wrap = ['clamp', 'boarder']", "did you mean 'border'?"},
      {"mipmaps = 'engine'", "not supported yet"},
      {"mipmaps = 'a.png'", "a list of files"},
      {"mipmaps = []", "the list is empty"},
      {"mipmaps = ['a.png']", "the draw has no 'texture'"},
      {"texture = 3", "a path or a table"},
      {"texture = { pattern = 'glow', mipmaps = ['a.png'] }", "read from a file"},
      {"texture = { file = 'a.png', source = 'color' }", "cannot also have 'source'"},
      {"texture.source = 'colour'", "did you mean 'color'?"},
      {"texture.pattern = 'nois'", "did you mean 'noise'?"},
      {"texture.scene = 'none.toml'", "none.toml: no such file"},
      {"texture.cube = []", "as a flat texture, but this is a cube one"},
      {"textures.textur = 'a.png'", "did you mean 'texture'?"},
      {"textures.blend = 'One One'", "goes above [draw.textures]"},
      {"instances = -1", "out of range"},
      {"instances = 100000000", "must be from 0 to 16777216"},
      {"instance_attributes.colour = [1]", "did you mean 'color'?"},
      {"keywords = ['A']", "only for shader files"},
      {"color_set = 1", "read from a file"},
  }));
  CAPTURE(keys);
  CHECK_THAT(scene_error(kQuad + keys), StartsWith("s.toml:9:") && Contains(cause));
}

}  // namespace plumbline::test
