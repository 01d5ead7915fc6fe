#include "gpu/export/export.hpp"

#include <catch2/catch.hpp>
#include <map>
#include <nlohmann/json.hpp>
#include <plumbline/catalog.hpp>
#include <plumbline/error.hpp>
#include <plumbline/files.hpp>

#include "gpu/export/version.hpp"
#include "rasterizer/names.hpp"
#include "rasterizer/pixels/texture.hpp"
#include "rasterizer/shader/evaluator.hpp"
#include "rasterizer/shader/shader_code.hpp"
#include "rasterizer/shader/vertex_inputs.hpp"
#include "tests/cli/run.hpp"
#include "tests/support/random_scene.hpp"

namespace plumbline::test {
namespace {

namespace fs = std::filesystem;
using detail::ports::export_scene;
using Manifest = nlohmann::json;

template <class Item>
std::vector<Item> items_in(const fs::path& file) {
  const std::string bytes = content_of(file);
  std::vector<Item> items(bytes.size() / sizeof(Item));
  std::copy_n(bytes.data(), items.size() * sizeof(Item), reinterpret_cast<char*>(items.data()));
  return items;
}

template <class Enum>
Enum enum_in(const Manifest& word) {
  return detail::enum_named<Enum>(word.get<std::string>()).value();
}

/// Stands for an engine, which has the shaders but knows of no scene: it is given its matrices.
class Harness final : detail::Host<detail::Real> {
 public:
  using Real = detail::Real;

  explicit Harness(fs::path folder)
      : folder_(std::move(folder)),
        manifest_(Manifest::parse(content_of(folder_ / "manifest.json"))) {}

  const Manifest& manifest() const { return manifest_; }
  fs::path file(const Manifest& name) const { return folder_ / name.get<std::string>(); }

  /// Runs the catalog's vertex functor on the exported vertices, uniforms and parameters.
  std::vector<float> shade(const Manifest& draw) {
    params_ = draw["params"];
    const Uniforms<Real> uniforms = uniforms_of(draw["uniforms"]);
    const Shader shader =
        builtin_catalog().at(entry("shaders", draw["shader"])["name"].get<std::string>());
    std::vector<float> outputs;
    for (const auto& in : items_in<std::array<float, detail::kVertexInputs>>(
             file(entry("meshes", draw["mesh"])["vertices"]))) {
      std::array<Real, 10> out{};
      detail::ShaderCode::of(shader).plain->vertex(detail::make_vertex<Real>(in), uniforms,
                                                   out.data());
      for (const Real number : out) outputs.push_back(number.value);
    }
    return outputs;
  }

  /// Draws the vertices that `shade` gives. The scene's own camera and convention play no part.
  Image draw() {
    const Manifest& image = manifest_["image"];
    const std::array<float, 4> clear = image["clear"];
    Scene scene{.convention = Convention::Xna,  // so that a texture's first row is at v = 0
                .image = {image["size"][0],
                          image["size"][1],
                          {clear[0], clear[1], clear[2], clear[3]},
                          enum_in<ColorSpace>(image["color_space"]),
                          image["samples"],
                          enum_in<PixelCenter>(image["pixel_center"])}};
    for (const Manifest& each : manifest_["draws"]) {
      Draw& added = scene.draws.emplace_back(Shader({"shaded"}, Shaded{}), shaded_mesh(each));
      added.state = state_of(each["state"]);
      if (each["texture"].is_null()) continue;
      const std::vector<Image> levels = levels_of(entry("textures", each["texture"]));
      added.texture = Texture(levels[0]);
      CHECK((detail::mip_chain(scene, added) == levels));
    }
    return render(scene).image;
  }

 private:
  /// Passes on a vertex that is already shaded, with its w in the normal.
  struct Shaded {
    template <class T>
    VertexOutput<T> operator()(const Vertex<T>& v, const Uniforms<T>& /*uniforms*/) const {
      return {Vec4<T>(v.position, v.normal.x), {v.uv, v.color}};
    }
  };

  const Manifest& entry(const char* list, std::size_t index) const {
    return manifest_[list][index];
  }

  Uniforms<Real> uniforms_of(const Manifest& given) {
    Uniforms<Real> u(*this);
    for (const auto& [name, matrix] :
         std::map<std::string, Mat4<Real>*>{{"object_to_world", &u.object_to_world},
                                            {"world_to_object", &u.world_to_object},
                                            {"view", &u.view},
                                            {"projection", &u.projection},
                                            {"object_to_view", &u.object_to_view},
                                            {"world_to_clip", &u.world_to_clip},
                                            {"object_to_clip", &u.object_to_clip}}) {
      for (int row = 0; row < 4; ++row) (*matrix)[row] = vector_of(given[name][row]);
    }
    u.eye = vector_of(given["eye"]).xyz();
    u.camera_up = vector_of(given["camera_up"]).xyz();
    u.camera_forward = vector_of(given["camera_forward"]).xyz();
    u.time = vector_of(given["time"]).x;
    return u;
  }

  static Vec4<Real> vector_of(const Manifest& numbers) {
    Vec4<Real> vector;
    int next = 0;
    for (const float number : numbers) vector[next++] = number;
    return vector;
  }

  Mesh shaded_mesh(const Manifest& draw) {
    Mesh mesh{.triangles = items_in<glm::uvec3>(file(entry("meshes", draw["mesh"])["indices"]))};
    const std::vector<float> outputs = shade(draw);
    for (const float* v = outputs.data(); v != outputs.data() + outputs.size(); v += 10) {
      mesh.positions.emplace_back(v[0], v[1], v[2]);
      mesh.normals.emplace_back(v[3], 0, 0);
      mesh.uv.emplace_back(v[4], v[5]);
      mesh.colors.emplace_back(v[6], v[7], v[8], v[9]);
    }
    return mesh;
  }

  static DrawState state_of(const Manifest& state) {
    const auto factors = [&](const char* part) {
      return BlendFactors{enum_in<BlendFactor>(state["blend"][part]["source"]),
                          enum_in<BlendFactor>(state["blend"][part]["destination"])};
    };
    return {{factors("color"), factors("alpha")},
            enum_in<Cull>(state["cull"]),
            enum_in<DepthTest>(state["ztest"]),
            state["zwrite"],
            state["alpha_cutoff"],
            enum_in<Filter>(state["filter"]),
            enum_in<Wrap>(state["wrap"])};
  }

  std::vector<Image> levels_of(const Manifest& texture) const {
    std::vector<Image> levels;
    for (const Manifest& level : texture["levels"]) {
      levels.push_back(load_image(file(level["png"])));
      CHECK(level["size"] == Manifest{levels.back().width(), levels.back().height()});
      CHECK(std::ranges::equal(levels.back().pixels(), items_in<Rgba8>(file(level["rgba"]))));
    }
    return levels;
  }

  Vec4<Real> parameter(const detail::ParameterDeclaration& declaration) override {
    return vector_of(params_.at(std::string(declaration.name)));
  }
  void step(std::string_view, std::span<const Real>, detail::SourcePlace) override {}
  Vec4<Real> sample(const Vec2<Real>&, detail::SourcePlace) override { return {}; }
  void discard_if(Real, detail::SourcePlace) override {}

  fs::path folder_;
  Manifest manifest_;
  Manifest params_;
};

std::map<fs::path, std::string> snapshot(const fs::path& folder) {
  std::map<fs::path, std::string> files;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    files[entry.path().lexically_relative(folder)] = entry.is_directory() ? "" : content_of(entry);
  }
  return files;
}

TEST_CASE("an export alone is enough to draw the same picture") {
  for (std::uint32_t seed = 0; seed < 30; ++seed) {
    INFO("seed " << seed);
    const TempDir folder;
    const Scene scene = random_scene(seed);
    export_scene(scene, folder.path());

    Harness harness(folder.path());
    const Manifest& manifest = harness.manifest();
    const Image reference = load_image(harness.file(manifest["reference"]));
    CHECK((reference == render(scene).image));
    CHECK((harness.draw() == reference));
    const RangeImages range = permitted_range(scene);
    CHECK((load_image(harness.file(manifest["range"]["low"])) == range.low));
    CHECK((load_image(harness.file(manifest["range"]["high"])) == range.high));

    for (const Manifest& draw : manifest["draws"]) {
      const auto part = [&](const char* name) {
        return items_in<float>(harness.file(draw["outputs"][name]));
      };
      const std::vector<float> shaded = harness.shade(draw);
      CHECK(shaded == part("expected"));
      CHECK(std::ranges::equal(part("low"), shaded, std::less_equal{}));
      CHECK(std::ranges::equal(part("high"), shaded, std::greater_equal{}));
    }
  }
}

TEST_CASE("an export is version 2 only if its scene needs something new") {
  const auto version = [](const std::string& name, const std::vector<std::string>& settings = {}) {
    return detail::ports::export_version(
        load_scene(source_dir() / "tests/data/shader-files" / name / "scene.toml",
                   builtin_catalog(), settings));
  };
  CHECK(version("lang-unity-keywords") == 1);
  for (const char* setting : {"convention='opengl'", "draw.0.instances=2", "draw.0.color_mask='RG'",
                              "draw.0.wrap='border'", "draw.0.blend='ConstantColor Zero'"}) {
    INFO(setting);
    CHECK(version("lang-unity-keywords", {setting}) == 2);
  }
  for (const char* name :
       {"pipe-god-rays", "pipe-derivatives", "pipe-stencil", "pipe-two-textures"}) {
    INFO(name);
    CHECK(version(name) == 2);
  }
}

/// Runs a draw's vertex program on nothing but the files of version 2.
std::vector<float> shaded_from_files(const Harness& harness, const Manifest& draw,
                                     const detail::ShaderCode& code) {
  const std::vector<float> slots = items_in<float>(harness.file(draw["slots"]));
  detail::Evaluator program(code.vertex, slots, {}, Convention::Unity, detail::Evaluated::Live);
  const std::size_t vertices =
      harness.manifest()["meshes"][draw["mesh"].get<std::size_t>()]["vertex_count"];
  std::vector<float> outputs;
  for (std::size_t i = 0; i < vertices * draw["instances"].get<std::size_t>(); ++i) {
    std::vector<float> inputs(code.input_count);
    for (const Manifest& attribute : draw["attributes"]) {
      const std::string rate = attribute["rate"];
      const std::size_t index = rate.starts_with("vertex") ? i % vertices
                                : rate == "constant"       ? 0
                                                           : i / vertices;
      auto place = inputs.begin();
      for (std::size_t k = 0; k < attribute["location"]; ++k) place += code.attributes[k].size;
      *place = static_cast<float>(index);
      if (attribute["data"].is_null()) continue;
      const std::size_t floats = attribute["floats"];
      std::copy_n(&items_in<float>(harness.file(attribute["data"])).at(index * floats), floats,
                  place);
    }
    program.run(std::array{detail::StageInputs{inputs.data()}});
    for (const detail::NodeId output : code.vertex.outputs)
      outputs.push_back(program.value(output));
  }
  return outputs;
}

TEST_CASE("version 2 holds instances, points and the textures that are drawn") {
  const TempDir folder;
  const auto cases = source_dir() / "tests/data/shader-files";
  for (const char* name : {"pipe-instancing", "pipe-points"}) {
    INFO(name);
    const Scene scene = load_scene(cases / name / "scene.toml", builtin_catalog());
    export_scene(scene, folder.path());
    const Harness harness(folder.path());
    const Manifest& draw = harness.manifest()["draws"][1];
    CHECK(harness.manifest()["rules"]["near_clip_z"] == -1);
    CHECK(shaded_from_files(harness, draw, detail::ShaderCode::of(scene.draws[1].shader)) ==
          items_in<float>(harness.file(draw["outputs"]["expected"])));
    CHECK(draw["point_sizes"].is_null() != scene.draws[1].mesh->points);
  }

  const Scene rays = load_scene(cases / "pipe-god-rays/scene.toml", builtin_catalog());
  export_scene(rays, folder.path());
  const Harness harness(folder.path());
  const Manifest& manifest = harness.manifest();
  Scene before = rays;
  before.draws.pop_back();
  CHECK(manifest["scenes"][0]["draws"].size() == 2);
  REQUIRE(manifest["draws"][2]["textures"].size() == 2);
  for (const Manifest& texture : manifest["draws"][2]["textures"]) {
    const bool is_mask = texture["name"] == "Mask";
    CHECK(texture[is_mask ? "scene" : "after_draws"] == (is_mask ? 0 : 2));
    const Manifest& level =
        manifest["textures"][texture["texture"].get<std::size_t>()]["levels"][0];
    const Scene drawn =
        is_mask ? load_scene(cases / "pipe-god-rays/mask.toml", builtin_catalog()) : before;
    CHECK((load_image(harness.file(level["png"])) == render(drawn).image));
  }

  // None of these files outlives its export.
  export_scene(random_scene(3), folder.path());
  const TempDir fresh;
  export_scene(random_scene(3), fresh.path());
  CHECK((snapshot(folder.path()) == snapshot(fresh.path())));
}

TEST_CASE("a draw's name never becomes a path") {
  const TempDir folder;
  Scene scene = random_scene(1);
  scene.draws[0].name = "../../\"out\"\n/..";
  export_scene(scene, folder / "a/b/c");
  CHECK(Harness(folder / "a/b/c").manifest()["draws"][0]["name"] == scene.draws[0].name);
  for (const auto& [path, content] : snapshot(folder.path())) {
    CHECK((content.empty() || path.parent_path() == "a/b/c"));
  }
}

TEST_CASE("a second export replaces the first's files, and no others") {
  const TempDir folder;
  Scene larger = random_scene(2);
  larger.draws.resize(7, Draw(larger.draws[0]));
  export_scene(larger, folder / "twice");
  export_scene(random_scene(3), folder / "once");
  for (const std::string name : {"once", "twice"}) {
    folder.write(name + "/reference.png.meta", "an engine's");
    folder.write(name + "/captures/reference.png", "a harness's");
  }
  export_scene(random_scene(3), folder / "twice/");
  CHECK((snapshot(folder / "twice") == snapshot(folder / "once")));
}

TEST_CASE("export leaves alone what is not an export") {
  const TempDir folder;
  folder.write("photos/reference.png", "precious");
  folder.write("app/manifest.json", R"({"name": "plumbline-export"})");
  folder.write("file", "precious");
  const auto before = snapshot(folder.path());
  for (const char* name : {"photos", "app", "file", "file/below", "photos/new/..", "."}) {
    INFO(name);
    CHECK_THROWS_AS(export_scene(random_scene(0), folder / name), Error);
    CHECK((snapshot(folder.path()) == before));
  }
}

TEST_CASE("an export that cannot be written whole changes nothing") {
  const TempDir folder;
  const auto line = [](const std::string& scene, const std::string& output) {
    return plumbline_line({"export", conformance_dir() / "scenes" / scene, "-o", output});
  };
  REQUIRE(run_shell(line("godrays.0.toml", "old"), folder.path()).status == 0);
  const auto before = snapshot(folder.path());
  for (const char* output : {"old", "new/below"}) {
    // Room for the first files, but not for a texture.
    const Run run = run_shell("ulimit -f 4; " + line("xna-sized.0.toml", output), folder.path());
    CHECK(run.status == 2);
    CHECK((snapshot(folder.path()) == before));
  }
}

}  // namespace
}  // namespace plumbline::test
