#include <fmt/format.h>

#include "rasterizer/shader/shader_code.hpp"
#include "rasterizer/validate.hpp"
#include "tests/rasterizer/probe.hpp"

namespace plumbline::test {
namespace {

std::string warnings_of(const Scene& scene) {
  return fmt::format("{}", fmt::join(render_all_ways(scene).warnings, "\n"));
}

void change_mesh(Draw& draw, const auto& change) {
  Mesh mesh = *draw.mesh;
  change(mesh);
  draw.mesh = std::make_shared<Mesh>(std::move(mesh));
}

Shader reading_everything() {
  return {{"reader"}, []<class T>(const Vertex<T>& v, const Uniforms<T>& u) {
            const T sum = v.normal.x + u[kVertexTangent].x + u[VertexAttribute<1>{"size"}] +
                          u[BufferParameter<3>{"sparks"}][0].x +
                          u[TextureCube{"sky"}].sample({1, 0, 0}).r;
            return VertexOutput<T>{{v.position, 1}, {v.uv, v.color + sum}};
          }};
}

}  // namespace

TEST_CASE("an attribute that is read and missing gets a warning, but colour and idle uv do not") {
  Scene scene = stage(2, 2);
  Draw& draw = add_layer(scene, glm::vec4(1));
  change_mesh(draw, [](Mesh& mesh) { mesh.colors = {}, mesh.uv = {}; });
  CHECK(warnings_of(scene).empty());
  draw.texture = Texture(grey_image(2, {10, 20}));
  CHECK_THAT(warnings_of(scene), Catch::Contains("reads the attribute uv,"));
  draw.texture = {};
  draw.shader = reading_everything();
  CHECK_THAT(warnings_of(scene), Catch::Contains("attribute normal,") &&
                                     Catch::Contains("attribute tangent,") &&
                                     Catch::Contains("attribute size,"));
  change_mesh(draw, [](Mesh& mesh) {
    mesh.normals.resize(6, glm::vec3(0));
    mesh.tangents.resize(6, glm::vec4(0));
    mesh.attributes["_SIZE"].numbers.resize(6);
  });
  CHECK(warnings_of(scene).empty());
}

TEST_CASE("a shader's own warnings, and what it has no value for, reach the frame once") {
  Scene scene = stage(1, 1);
  Draw draw = add_probe(scene, []<class T>(const UvColor<T>& in, const Fragment<T>& f) {
    return f[Texture2D{"noise"}].sample(in.uv) + f[Parameter<1>{"count", {0}}];
  });
  detail::ShaderCode code = detail::ShaderCode::of(draw.shader);
  code.warnings = {"a remark"};
  code.unset = {"count", "count#remainder", "noise"};
  draw.shader = detail::ShaderCode::finish(std::move(code));
  scene.draws = {draw, draw};
  CHECK(
      warnings_of(scene) ==
      "draw '0': a remark\n"
      "draw '0': shader 'probe' reads count, which has no value, so it is zero; set params.count\n"
      "draw '0': shader 'probe' reads the texture noise, which is not given, so it is "
      "(255, 255, 255, 255); set textures.noise");
  draw.params["count"] = {1};
  draw.textures["noise"].texture = Texture();
  scene.draws = {draw};
  CHECK(warnings_of(scene) == "draw '0': a remark");
}

TEST_CASE("where the draws change no pixel, a warning says why") {
  Scene scene = stage(150, 90);
  scene.image.samples = GENERATE(1, 4);
  const auto says = [&](const std::string& reason) {
    CHECK_THAT(warnings_of(scene), Catch::Contains("changes no pixel: " + reason));
    scene.draws.clear();
  };
  const auto layer = [&](float value = 1) -> Draw& { return add_layer(scene, glm::vec4(value)); };
  add_triangles(scene, {{{0, 0, -2, -1}}, {{1, 0, -2, -1}}, {{0, 1, -2, -1}}});
  says("its triangles lie behind the camera");
  add_layer(scene, glm::vec4(1), -0.1F);
  says("its triangles lie before the near plane");
  add_layer(scene, glm::vec4(1), 1.1F);
  says("its triangles lie past the far plane");
  add_triangles(scene, {{{2, 0, 0, 1}}, {{3, 0, 0, 1}}, {{2, 1, 0, 1}}});
  says("its triangles lie outside the view");
  add_triangles(scene, {{{0, 0, 0, 1}}, {{1, 1, 0, 1}}, {{-1, -1, 0, 1}}});
  says("its triangles cover no sample");
  add_triangles(scene, {});
  says("its mesh has no triangles");
  layer().instances = 0;
  says("it has no instances");
  shaded_by(layer(), []<class T>(const UvColor<T>& in, const Fragment<T>& f) {
    f.discard_if(in.uv.x < 2);
    return in.color;
  });
  says("its fragments are discarded by the shader");
  layer(0.25F).state.alpha_cutoff = 0.5F;
  says("its fragments have an alpha of at most 0.25, under the alpha_cutoff of 0.5");
  layer(0.1F).state.alpha_to_coverage = true;
  says("its fragments have too little alpha");
  layer().state.stencil = {1, 255, 255, {DepthTest::Equal}};
  says("its fragments fail the stencil test");
  add_layer(scene, glm::vec4(0), 0.1F);
  layer();
  says("its fragments fail the depth test (LEqual)");
  layer(0).state.blend = kAdditive;
  says("its fragments change nothing under blend \"One One\"");
  layer().state.color_mask = {};
  says("its fragments write no colour");
  layer(std::nanf(""));
  says("its fragments have NaN in their colour");
  layer(0);
  says("its fragments have the colour that is there already");
}

TEST_CASE("one changed pixel, or a warning that says why, spares that warning") {
  Scene scene = stage(150, 90);
  CHECK(warnings_of(scene).empty());
  add_layer(scene, glm::vec4(1)).state.cull = Cull::Front;
  CHECK(render_all_ways(scene).warnings.size() == 1);
  scene.draws[0].state = {.alpha_cutoff = 2};
  add_triangles(
      scene, {at_pixel(scene, 149, 89), at_pixel(scene, 150.4F, 89), at_pixel(scene, 149, 90.4F)});
  CHECK(warnings_of(scene).empty());
}

TEST_CASE("a draw that does not fit its shader or the limits is refused, with the key to blame") {
  Scene scene = stage(1, 1);
  Draw good = add_layer(scene, glm::vec4(1));
  good.shader = reading_everything();
  REQUIRE(!detail::find_problem(good));
  const auto problem = [&](const std::function<void(Draw&)>& spoil) {
    Draw draw = good;
    spoil(draw);
    const detail::Problem found = detail::find_problem(draw).value_or(detail::Problem{});
    return found.key + ": " + found.cause;
  };
  const auto with_rows = [&](const std::string& name, const AttributeValues& values) {
    return problem([&](Draw& draw) {
      draw.instance_attributes = std::make_shared<NamedAttributes>(NamedAttributes{{name, values}});
    });
  };
  using Catch::StartsWith;
  CHECK_THAT(problem([](Draw& draw) { draw.textures["ski"] = {}; }),
             StartsWith("textures.ski: unknown reader texture 'ski'; did you mean 'sky'?"));
  CHECK(problem([](Draw& draw) { draw.textures["sky"].texture = Texture(); }) ==
        "textures.sky: the shader reads sky as a cube texture, but is given a flat one");
  CHECK_THAT(problem([](Draw& draw) { draw.textures["sky"].source = TextureSource::Depth; }),
             StartsWith("textures.sky: the shader reads sky as a cube"));
  CHECK_THAT(problem([](Draw& draw) {
               draw.texture = {TextureShape::Volume, {{Image(1, 1)}}};
             }),
             StartsWith("texture: the shader reads texture as a flat"));
  CHECK_THAT(problem([](Draw& draw) { draw.textures["texture"].source = TextureSource::Scene; }),
             StartsWith("textures.texture: texture texture is to read a scene"));
  CHECK_THAT(problem([](Draw& draw) { draw.params["sparks"].resize(4); }),
             StartsWith("params.sparks: sparks has 4 numbers"));
  CHECK(problem([](Draw& draw) { draw.instances = -1; }) ==
        "instances: instances is -1, but must be from 0 to 16777216");
  CHECK_THAT(problem([](Draw& draw) {
               draw.instances = 1 << 24;
               change_mesh(draw, [](Mesh& mesh) { mesh.triangles.resize(17, glm::uvec3(0)); });
             }),
             Catch::Contains("more than the 268435456"));
  CHECK(with_rows("size", {1, {1, 2}}) ==
        "instance_attributes.size: there are 1 instances but 2 rows of size");
  CHECK_THAT(with_rows("size", {5, {1, 2, 3, 4, 5}}), Catch::Contains("from 1 to 4"));
  CHECK_THAT(with_rows("sise", {1, {1}}), Catch::Contains("did you mean 'size'?"));
  CHECK(problem([](Draw& draw) {
          change_mesh(draw, [](Mesh& mesh) { mesh.attributes["size"] = {2, {1, 2}}; });
        }) == "mesh.attributes.size: there are 6 positions but 1 rows of size");
  CHECK_THAT(problem([](Draw& draw) { change_mesh(draw, [](Mesh& mesh) { mesh.points = true; }); }),
             StartsWith("mesh.points"));
  CHECK_THROWS_WITH(Texture(TextureShape::Flat, {{Image(4, 4)}, {Image(3, 2)}}),
                    Catch::Contains("mip level 1 is 3 x 2, but should be 2 x 2"));
}

}  // namespace plumbline::test
