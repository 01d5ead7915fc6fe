// shader.hpp and functor.hpp.
#include <plumbline/functor.hpp>
#include <plumbline/render.hpp>
#include <plumbline/shader.hpp>
#include <plumbline/trace.hpp>

#include "expect.hpp"
#include "square.hpp"

namespace {

using namespace plumbline;
using namespace pinned;
using Numbers = std::vector<float>;

constexpr Parameter<1> kCut{"_Cut", {0.5F}, "where the square ends"};
constexpr Parameter<2> kPair{.name = "_Pair", .default_value = {1, 2}, .meaning = "two numbers"};
constexpr Parameter<3> kTint{"_Tint", {1, 0, 1}};
constexpr Parameter<4> kFour{"_Four", {1, 2, 3, 4}};
static_assert(kCut.name == "_Cut" && kPair.default_value[1] == 2 && kTint.meaning.empty());

template <class T>
struct Across {
  T place;
  Vec3<T> tint;

  void fields(auto&& field) {
    field("place", place);
    field("tint", tint);
  }
};

struct ReadEverything {
  template <class T>
  VertexOutput<T, Across> operator()(const Vertex<T>& in, const Uniforms<T>& u) const {
    const Vertex<T> copy{in.position, in.normal, in.color, in.uv, in.uv1};
    const Vertex<T> v{.position = copy.position,
                      .normal = copy.normal,
                      .color = copy.color,
                      .uv = copy.uv,
                      .uv1 = copy.uv1};
    u.step("attributes", Vec4<T>(v.normal.z, v.color.g, v.uv.x, v.uv1.y));
    const Vec4<T> position(v.position, 1);
    u.step("object_to_world", mul(u.object_to_world, position));
    u.step("world_to_object", mul(u.world_to_object, position));
    u.step("view", mul(u.view, position));
    u.step("projection", mul(u.projection, position));
    u.step("object_to_view", mul(u.object_to_view, position));
    u.step("world_to_clip", mul(u.world_to_clip, position));
    u.step("eye", u.eye);
    u.step("camera_up", u.camera_up);
    u.step("camera_forward", u.camera_forward);
    const T time = u.step("time", u.time);
    const Vec2<T> pair = u[kPair];
    const Vec4<T> four = u[kFour];
    u.step("parameters", four + Vec4<T>(pair, time, 0));
    return {.clip = mul(u.object_to_clip, position), .varyings = {v.uv.x, u[kTint]}};
  }
};

struct CutAndTint {
  template <class T>
  Vec4<T> operator()(const Across<T>& in, const Fragment<T>& f) const {
    const Uniforms<T>& uniforms = f;
    const T cut = uniforms[kCut];
    f.discard_if(in.place > cut);
    return f.step("tinted", f.sample(Vec2<T>(in.place, f.time)) * Vec4<T>(in.tint, 1));
  }
};

struct Green {
  template <class T>
  VertexOutput<T> operator()(const Vertex<T>& v, const Uniforms<T>& u) const {
    const UvColor<T> by_position{v.uv, {0, 1, 0, 1}};
    return {mul(u.object_to_clip, Vec4<T>(v.position, 1)),
            {.uv = by_position.uv, .color = by_position.color}};
  }
};

void descriptions() {
  const std::vector<std::string> odd{"odd"};
  for (const ShaderInfo& given :
       {ShaderInfo{"name", "summary", {.cull = Cull::Off}, odd},
        ShaderInfo{
            .name = "name", .summary = "summary", .state = {.cull = Cull::Off}, .oddities = odd}}) {
    const ShaderInfo info = Shader(given, Green{}).info();
    EXPECT(info.name == "name" && info.summary == "summary" && info.state.cull == Cull::Off);
    EXPECT(same(info.oddities, odd));
  }
  for (const ParameterInfo& info :
       {ParameterInfo{"a", {1}, "b"},
        ParameterInfo{.name = "a", .default_value = {1}, .meaning = "b"}}) {
    EXPECT(info.name == "a" && same(info.default_value, Numbers{1}) && info.meaning == "b");
  }
  for (const VaryingInfo& info : {VaryingInfo{"a", 2}, VaryingInfo{.name = "a", .size = 2}}) {
    EXPECT(info.name == "a" && same(info.size, 2));
  }

  const Shader shader({"all"}, ReadEverything{}, CutAndTint{});
  const std::vector<ParameterInfo>& parameters = shader.parameters();
  EXPECT(parameters.size() == 4 && parameters[0].name == "_Pair" && parameters[3].name == "_Cut");
  EXPECT(parameters[0].default_value == Numbers{1, 2} && parameters[0].meaning == "two numbers");
  const std::vector<VaryingInfo>& varyings = shader.varyings();
  EXPECT(varyings.size() == 2 && varyings[1].name == "tint" && varyings[1].size == 3);
}

void inputs() {
  Scene scene = square_scene({{"all"}, ReadEverything{}, CutAndTint{}});
  scene.time = 7;
  scene.draws[0].position = {2, 0, 0};
  scene.draws[0].params["_Pair"] = {10, 20};
  const VertexTrace trace = trace_vertex(scene, "square", 3);
  EXPECT(trace.step("attributes") == Numbers{0, 1, 1, 0});
  EXPECT(trace.step("object_to_world") == Numbers{3, 1, 0, 1});
  EXPECT(trace.step("world_to_object") == Numbers{-1, 1, 0, 1});
  EXPECT(trace.step("view") == Numbers{1, 1, -5, 1});
  EXPECT(trace.step("projection") == Numbers{0.5, 0.5, -0.125, 1});
  EXPECT(trace.step("object_to_view") == Numbers{3, 1, -5, 1});
  EXPECT(trace.step("world_to_clip") == Numbers{0.5, 0.5, 0.5, 1});
  EXPECT(trace.step("clip") == Numbers{1.5, 0.5, 0.5, 1});
  EXPECT(trace.step("eye") == Numbers{0, 0, -5});
  EXPECT(trace.step("camera_up") == Numbers{0, 1, 0});
  EXPECT(trace.step("camera_forward") == Numbers{0, 0, 1});
  EXPECT(trace.step("parameters") == Numbers{11, 22, 10, 4});
}

void pictures() {
  Scene scene = square_scene({{"all"}, ReadEverything{}, CutAndTint{}});
  scene.draws[0].texture = Texture(Image(1, 1, {10, 20, 30, 255}));
  for (const Simd level : simd_levels()) {
    const Image image = render(scene, {.simd = level}).image;
    EXPECT(image.at(3, 3) == Rgba8{10, 0, 30, 255} && image.at(4, 3) == Rgba8{0, 0, 0, 255});
  }
  for (const Shader& shader :
       {Shader({"green"}, Green{}), Shader({"green"}, Green{}, TextureTimesColor{})}) {
    scene.draws[0].shader = shader;
    EXPECT(render(scene).image.at(4, 3) == Rgba8{0, 20, 0, 255});
  }
}

void catalogs() {
  Catalog catalog;
  catalog.add({{"green"}, Green{}});
  const std::vector<Shader>& shaders = catalog.shaders();
  EXPECT(shaders.size() == 1 && &catalog.at("GREEN") == shaders.data());
  EXPECT_ERROR(catalog.add({{"green"}, Green{}}));
  EXPECT_ERROR(catalog.at("red"));
}

}  // namespace

int main() { return run({descriptions, inputs, pictures, catalogs}); }
