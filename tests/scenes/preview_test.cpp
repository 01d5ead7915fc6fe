// Scenes for shader files that come with none.
#include "scenes/preview/preview.hpp"

#include <plumbline/render.hpp>

#include "scenes/preview/name_words.hpp"
#include "scenes/preview/shader_paths.hpp"
#include "scenes/preview/trial.hpp"
#include "tests/scenes/helpers.hpp"

namespace plumbline::test {
namespace {

constexpr std::string_view kTexturedFragment =
    "uniform sampler2D map; varying vec2 at; void main() { gl_FragColor = texture2D(map, at); }";

detail::Preview preview_of_glsl(const std::string& vertex,
                                std::string_view fragment = kTexturedFragment) {
  const TempDir folder;
  const std::array files{folder.write("a.vert", "varying vec2 at;\n" + vertex),
                         folder.write("a.frag", fragment)};
  detail::ShaderCache shaders;
  detail::Preview preview =
      detail::choose_preview(detail::request_for_files(files), builtin_catalog(), shaders);
  CHECK(preview.shows_shader);
  return preview;
}

Image with_block(const glm::ivec4& block, bool is_flat) {
  Image image(40, 40);
  for (int y = block.y; y < block.w; ++y) {
    for (int x = block.x; x < block.z; ++x) {
      image.at(x, y) = {static_cast<std::uint8_t>(is_flat ? 0 : 16 * x), 200, 0, 255};
    }
  }
  return image;
}

}  // namespace

TEST_CASE("a name is split into words however it is spelt") {
  using Words = std::vector<std::string>;
  CHECK(detail::name_words("u_MVPMatrix2") == Words{"u", "mvp", "matrix", "2"});
  CHECK(detail::name_words("xCamPos") == Words{"x", "cam", "pos"});
  CHECK(detail::name_fits("CameraUp_worldspace", "cam camera + up"));
  CHECK(detail::name_fits("g_view_proj", "*viewproj"));
  CHECK_FALSE(detail::name_fits("CameraSetup", "cam camera + up"));
  CHECK_FALSE(detail::name_fits("up", "cam camera + up"));
}

TEST_CASE("a stage's partner is the file beside it that differs in the word for the stage") {
  const TempDir folder;
  for (const char* name :
       {"a.vert", "a.frag", "a2.frag", "rays_vs.glsl", "rays_fs.glsl", "lone.frag",
        "glowVertex.glsl", "glowFragment.glsl", "b.vs", "b.fs", "b.frag"}) {
    folder.write(name, "");
  }
  const auto stages = [&](const std::vector<std::filesystem::path>& names) {
    std::vector<std::filesystem::path> files;
    files.reserve(names.size());
    for (const auto& name : names) files.push_back(folder / name);
    const auto request = detail::request_for_files(files);
    return request.vertex.filename().string() + '+' + request.fragment.filename().string();
  };
  CHECK(stages({"a.vert"}) == "a.vert+a.frag");
  CHECK(stages({"rays_fs.glsl"}) == "rays_vs.glsl+rays_fs.glsl");
  CHECK(stages({"glowVertex.glsl"}) == "glowVertex.glsl+glowFragment.glsl");
  CHECK(stages({"a2.frag", "a.vert"}) == "a.vert+a2.frag");
  CHECK(stages({"lone.frag"}) == "+lone.frag");
  CHECK(stages({"Vertex Lit.shader"}) == "Vertex Lit.shader+Vertex Lit.shader");
  CHECK_THAT(error_from([&] { stages({"b.vs"}); }), Contains("name both files"));
}

TEST_CASE("a picture scores for being seen whole, large enough and in many colours") {
  const auto score = [](const glm::ivec4& block, bool is_flat = false) {
    return detail::showing_score(with_block(block, is_flat), Image(40, 40), detail::Layout::Quad);
  };
  CHECK(score({0, 0, 0, 0}) == 0);
  CHECK(score({10, 10, 30, 30}) > 0.99);
  CHECK(score({10, 10, 30, 30}, true) < detail::kGoodShowing);
  CHECK(score({10, 10, 11, 11}) >= detail::kLeastShowing);
  CHECK(score({10, 10, 13, 13}) < 0.3);
  CHECK(score({0, 0, 40, 40}) < 0.3);
}

TEST_CASE("the mesh of a preview suits what the vertex stage does") {
  using detail::Layout;
  const auto layout = [](const std::string& body, std::string_view fragment = kTexturedFragment) {
    return *preview_of_glsl("void main() { at = uv; " + body + " }", fragment).plan.layout;
  };
  const std::string in_view = "vec4 p = modelViewMatrix * vec4(position, 1); ";
  const std::string project = "gl_Position = projectionMatrix * p;";
  CHECK(layout(in_view + project) == Layout::Quad);
  CHECK(layout(in_view + "p.xy += uv - 0.5; " + project) == Layout::Collapsed);
  CHECK(layout("gl_Position = vec4(position, 1);",
               replaced(std::string(kTexturedFragment), "(map, at)", "(map, at).bgra")) ==
        Layout::ClipQuad);
  CHECK(layout(in_view + "gl_PointSize = 40.0; " + project,
               replaced(std::string(kTexturedFragment), "(map, at)", "(map, gl_PointCoord)")) ==
        Layout::Points);
}

TEST_CASE("a preview binds what is named as the camera's, and backs away from a large object") {
  const detail::Preview preview = preview_of_glsl(R"(
      uniform mat4 gCamVP; uniform vec3 camUp, camRight; uniform float elapsed;
      attribute vec2 corner; attribute vec3 centre;
      void main() {
        at = corner * 0.5 + 0.5;
        gl_Position = gCamVP * vec4(centre + (camRight * corner.x + camUp * corner.y) * (5.0 + elapsed), 1);
      })");
  CHECK_THAT(detail::scene_text(preview.plan, "."),
             Contains(R"(gCamVP = "world_to_clip"  # a guess)") &&
                 Contains(R"(camUp = "camera_up")") && Contains(R"(camRight = "camera_right")") &&
                 Contains(R"(elapsed = "time")"));
  CHECK(*preview.plan.distance > 10);
  CHECK(preview.reads_time);
  CHECK_THAT(preview.warning_of_guesses(), Contains("gCamVP, camUp, camRight, elapsed"));
}

TEST_CASE("a preview changes a default of zero only where that hides the shader") {
  const detail::Preview preview = preview_of_glsl(
      "void main() { at = uv; gl_Position = projectionMatrix * modelViewMatrix * vec4(position, "
      "1); }",
      "uniform sampler2D map; uniform float lift = 0.0, gain = 0.0; varying vec2 at;"
      "void main() { gl_FragColor = texture2D(map, at + lift) * gain; }");
  CHECK_THAT(detail::scene_text(preview.plan, "."), Contains("gain = 1") && !Contains("lift"));
}

TEST_CASE("each shader file of the test data is shown with no scene") {
  int shown = 0;
  for (const char* extension : {".shader", ".fx", ".vert"}) {
    for (const auto& file : files_in(source_dir() / "tests/data/shader-files", extension)) {
      if (file.filename() == "Window.shader") continue;  // it writes the stencil alone
      CAPTURE(file);
      const Scene scene = load_scene(file, builtin_catalog(), {"image.size=[160, 90]"});
      Scene without = scene;
      std::erase_if(without.draws,
                    [](const Draw& draw) { return !draw.name.starts_with("backdrop"); });
      const Image picture = render(scene).image;
      const Image before = render(without).image;
      std::size_t changed = 0;
      for (std::size_t i = 0; i < picture.pixels().size(); ++i) {
        changed += std::abs(picture.pixels()[i][0] - before.pixels()[i][0]) > 16 ? 1 : 0;
      }
      CHECK(changed > picture.pixels().size() / 50);
      ++shown;
    }
  }
  CHECK(shown == 14);
}

}  // namespace plumbline::test
