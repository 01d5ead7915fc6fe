// Traces, plots and views of shader files, and of the wider pipeline.
#include <fmt/format.h>

#include <cmath>
#include <plumbline/render.hpp>

#include "inspect/view/view_parts.hpp"
#include "tests/cli/workspace.hpp"
#include "tests/inspect/fixtures.hpp"

namespace plumbline::test {
namespace {

using Catch::Contains;
using Numbers = std::vector<float>;
using Words = std::vector<std::string>;

/// A quad on pixels 2 to 5 of 8, in "s.toml". The file's lines count from 1 in `text`.
struct ShaderUnderTrace : Workspace {
  explicit ShaderUnderTrace(const std::string& text, const std::string& more = "",
                            const std::string& file = "t.hlsl") {
    write(file, text);
    write("s.toml", R"(image = { size = [8, 8] }
camera = { position = [0, 0, -5], target = [0, 0, 0], ortho_height = 2, near = 1, far = 11 }
)" + quad("q", more, file));
  }

  Scene scene(const Words& settings = {}) const {
    return load_scene(*this / "s.toml", builtin_catalog(), settings);
  }
  FragmentTrace fragment(int x, const Words& settings = {},
                         const TraceOptions& options = {}) const {
    return trace_pixel(scene(settings), x, 3, options).fragments.at(0);
  }
};

const std::string kPassesUv = R"(
struct V { float4 pos : SV_Position; float2 uv : TEXCOORD0; };
V vert(float4 p : POSITION, float2 uv : TEXCOORD0) {
  V o; o.pos = mul(object_to_clip, p); o.uv = uv; return o;
})";

/// `body` starts at line 2, and has `u`: 0.125, 0.375, 0.625 and 0.875 at pixels 2 to 5.
std::string fragment_with(const std::string& body, const std::string& globals = "") {
  return "float4x4 object_to_clip; " + globals +
         " float4 frag(float2 uv : TEXCOORD0) : SV_Target { float u = uv.x;\n" + body + "\n}" +
         kPassesUv;
}

Words lines_run(const ShaderTrace& trace) {
  Words lines;
  for (const Step& step : trace.steps) {
    if (step.source.line > 1) lines.push_back(fmt::format("{}:{}", step.name, step.source.line));
  }
  return lines;
}

/// Each as its depth, then its name or its iteration.
std::string outline_of(const ShaderTrace& trace) {
  Words words;
  for (const Scope& scope : trace.scopes) {
    std::string word;
    for (int up = scope.step.moment.scope; up >= 0; up = trace.scopes[up].step.moment.scope)
      word += '.';
    words.push_back(word + (scope.kind == Scope::Kind::Call ? scope.step.name
                            : scope.kind == Scope::Kind::Gap
                                ? fmt::format("{}+{}", scope.iteration, scope.rounds)
                                : std::to_string(scope.iteration)));
  }
  return fmt::format("{}", fmt::join(words, " "));
}

TEST_CASE("a file's trace has only the side of a branch that ran, with the condition's text") {
  const ShaderUnderTrace here(fragment_with(R"(float a = 0;
if (u > 0.5)
  a = 2 * u;
else
  a = sqrt(0.5 - u);
return a;)"));
  const FragmentTrace left = here.fragment(2);
  const FragmentTrace right = here.fragment(5);
  CHECK(lines_run(left) == Words{"a:2", "a:6", "return:7"});
  CHECK(lines_run(right) == Words{"a:2", "a:4", "return:7"});
  CHECK(right.step("a") == Numbers{1.75});
  CHECK(right.step("a#1") == Numbers{0});
  REQUIRE(right.branches.size() == 1);
  CHECK(right.branches[0].formula == "u > 0.5");
  CHECK(right.branches[0].taken);
  CHECK(right.branches[0].comparisons.at(0).margin == 0.375F);
  CHECK_FALSE(left.branches.at(0).taken);
  CHECK_FALSE(right.first_non_finite);
}

TEST_CASE("unrolled and real loops count their iterations, also nested on one line and in calls") {
  const ShaderUnderTrace here(fragment_with(R"(float sum = 0;
for (int i = 0; i < 2; i++) for (int k = 0; k < u * 4; k++) sum += twice(k);
for (int never = 0; never < 0; never++) sum = 9;
return sum;)",
                                            "float twice(float x) { return 2 * x; }"));
  CHECK(outline_of(here.fragment(2)) == "0 .0 ..twice 1 .0 ..twice");
  const FragmentTrace trace = here.fragment(4);
  CHECK(outline_of(trace) ==
        "0 .0 ..twice .1 ..twice .2 ..twice 1 .0 ..twice .1 ..twice .2 ..twice");
  CHECK(trace.step("sum#4") == Numbers{6});
  CHECK(trace.step("sum") == Numbers{12});
  CHECK(trace.steps.back().moment.scope == -1);
}

TEST_CASE("a return from within a loop closes the loop and the call") {
  const ShaderUnderTrace here(fragment_with("float found = first_above(u);\nreturn found;",
                                            "float first_above(float x) { for (float t = 0; t < 9; "
                                            "t += 0.25) if (t > x) return t; return -1; }"));
  const FragmentTrace trace = here.fragment(3);
  CHECK(outline_of(trace) == "first_above .0 .1 .2");
  CHECK(trace.scopes[0].step.value == Numbers{0.5});
  CHECK(trace.step("found") == Numbers{0.5});
  CHECK(trace.steps.back().moment.scope == -1);
}

TEST_CASE("a long trace keeps a loop's first rounds, its last, and that of the first NaN") {
  const ShaderUnderTrace here(fragment_with(R"(float root = 0;
for (int i = 0; i < u * 8000; i++)
  root = sqrt(499.5 - i);
return root;)"));
  const FragmentTrace trace = here.fragment(2, {}, {.most_steps = 20});
  CHECK(outline_of(trace) == "0 1 2 3+497 500 501+498 999");
  CHECK(trace.step("i") == Numbers{1000});
  CHECK(std::isnan(trace.step("root#502")[0]));
  CHECK_THROWS_WITH(trace.step("root#100"), Contains("left out"));
  REQUIRE(trace.first_non_finite);
  CHECK(trace.first_non_finite->numbers == "sqrt(-0.5)");
  CHECK(trace.first_non_finite->formula == "sqrt(499.5 - float(i))");
  CHECK(trace.first_non_finite->source.line == 4);
  CHECK_THAT(here.run("trace s.toml --pixel 2,3", 0).out, Contains("to 998 left out"));
  CHECK(here.json("trace s.toml --pixel 2,3", 0)["fragments"][0]["scopes"].size() == 1000);
}

TEST_CASE("nothing is traced after a discard") {
  const ShaderUnderTrace here(
      fragment_with("clip(u - 0.5);\nfloat root = sqrt(u - 0.5);\nreturn root;"));
  const FragmentTrace trace = here.fragment(2);
  CHECK(trace.outcome == FragmentOutcome::Discarded);
  CHECK(lines_run(trace).empty());
  CHECK(trace.branches.at(0).discards);
  CHECK_FALSE(trace.first_non_finite);
  CHECK(here.fragment(5).outcome == FragmentOutcome::Written);
}

TEST_CASE("whole numbers are exact, are no NaN, and have no twins") {
  const ShaderUnderTrace here(R"(float4x4 object_to_clip; uint seed;
struct V { float4 pos : SV_Position; nointerpolation uint id : ID; };
V vert(float4 p : POSITION, uint instance : SV_InstanceID) {
  V o; o.pos = mul(object_to_clip, p); int minus = -1 - int(instance); o.id = seed + instance; return o;
}
float4 frag(V i) : SV_Target { uint low = i.id & 255u; return low / 255.0; })",
                              "instances = 2\nparams.seed = 4000000001");
  const nlohmann::json trace = here.json("trace s.toml --vertex 0 --instance 1", 0);
  CHECK(trace["output"]["id"] == 4000000002U);
  CHECK(trace["uniforms"][0]["value"] == 4000000001U);
  CHECK(trace["first_non_finite"].is_null());
  CHECK(trace["non_finite_origin"].is_null());
  CHECK(trace_vertex(here.scene(), "q", 0, 1).step("minus") == Numbers{-2});
  const nlohmann::json vertices = here.json("vertices s.toml", 0);
  REQUIRE(vertices.size() == 8);
  CHECK(vertices[4]["instance"] == 1);
  CHECK(vertices[4]["id"] == 4000000002U);
  CHECK(here.json("vertices s.toml --instance 1", 0)[0] == vertices[4]);
  for (const char* words :
       {"trace s.toml --pixel 3,3", "trace s.toml --vertex 0", "vertices s.toml"}) {
    CHECK_THAT(here.run(words, 0).out, Contains("4000000001") && !Contains("remainder"));
  }
  here.refuses("trace s.toml --vertex 0 --instance 2", "its instances are 0 to 1");
}

TEST_CASE("the library's functions are stepped over unless they are asked for") {
  const ShaderUnderTrace here(R"(#include "UnityCG.cginc"
float4 vert(float4 p : POSITION) : SV_Position {
  float3 normal = UnityObjectToWorldNormal(p.xyz * 0);
  return UnityObjectToClipPos(p);
}
float4 frag() : SV_Target { return 1; })");
  const auto is_in_library = [](const Step& step) {
    return step.source.file.starts_with("<library>/");
  };
  const VertexTrace over = trace_vertex(here.scene(), "q", 0);
  CHECK(std::ranges::none_of(over.steps, is_in_library));
  CHECK(outline_of(over) == "UnityObjectToWorldNormal UnityObjectToClipPos");
  CHECK(over.scopes.at(1).step.value == over.step("clip"));
  CHECK(over.first_non_finite.value().source.line == 3);
  const VertexTrace into = trace_vertex(here.scene(), "q", 0, 0, {.enter_library = true});
  CHECK(std::ranges::any_of(into.steps, is_in_library));
  CHECK_THAT(into.first_non_finite.value().source.file, Catch::StartsWith("<library>/"));
}

TEST_CASE("in a file, only what is declared half is rounded") {
  const ShaderUnderTrace here(fragment_with(R"(float wide = u + 2048;
half narrow = wide;
float wrapped = frac(time);
half blink = wrapped;
return narrow - 2048 + blink;)",
                                            "float time;"));
  const nlohmann::json report = here.json("trace s.toml --pixel 2,3 --precision --time 100.01",
                                          0)["fragments"][0]["precision"];
  const auto in_half = [&](const std::string& name) {
    for (const nlohmann::json& step : report["steps"]) {
      if (step["name"] == name) return step["half"]["value"].get<float>();
    }
    return NAN;
  };
  CHECK(in_half("wide") == 2048.125F);
  CHECK(in_half("narrow") == 2048);
  CHECK(in_half("blink") == Approx(0.01).margin(1e-4));
  CHECK(report["time_tick"].is_null());
}

TEST_CASE("half's rounding is carried from round to round, so a count stops at 2048") {
  const ShaderUnderTrace here(fragment_with(R"(half count = 0;
for (int i = 0; i < u * 4000; i++) count += 1;
return count;)"));
  const nlohmann::json trace = here.json("trace s.toml --pixel 4,3 --precision --max-steps 9", 0);
  const nlohmann::json color = trace["fragments"][0]["precision"]["steps"].back();
  CHECK(color["double"][0] == 2500);
  CHECK(color["half"]["value"][0] == 2048);
}

TEST_CASE("plots and views have gaps where a step does not run") {
  const ShaderUnderTrace here(fragment_with(R"(float sum = 0;
for (int i = 0; i < u * reach; i++) sum += 1;
if (u * reach > 2) { float far = u; }
return sum / 8;)",
                                            "float reach = 4;"));
  const Run plot = here.run(
      "plot s.toml --pixel 4,3 --step sum --step 'sum#4' --step far --over draw.q.params.reach=1:4 "
      "--points 2",
      0);
  CHECK(plot.out == "draw.q.params.reach,sum,sum#4,far\n1,1,,\n4,3,3,0.625\n");
  CHECK_THAT(plot.err, Contains("far is not reached at 1 of 2 points"));

  here.run("render s.toml --view far=0:1 -o far.png", 0);
  here.run("render s.toml --view sum=0:4 -o sum.png", 0);
  here.run("render s.toml --view vertex:o.uv.x=0:1 -o u.png", 0);
  const Image far = here.image("far.png");
  CHECK(far.at(3, 3)[0] == far.at(3, 3)[2]);
  CHECK(far.at(4, 3) == here.image("u.png").at(4, 3));
  CHECK(here.image("sum.png").at(3, 3) == Rgba8{33, 145, 140, 255});
  here.refuses("render s.toml --view fat -o x.png", "the steps are in.p, in.uv, o.pos");
}

TEST_CASE("each lookup names its texture, and its texels their face, slice or border") {
  const ShaderUnderTrace here(
      fragment_with(R"(return tex2D(edged, float2(0, 0.5)) + texCUBE(sky, float3(0, -1, 0.1))
  + tex3D(fog, 0.5) + tex2D(behind, 0.5);)",
                    "sampler2D edged, behind; samplerCUBE sky; sampler3D fog;"),
      R"(textures.edged = { file = "a.png", wrap = "border" }
textures.sky = { cube = ["a.png", "a.png", "a.png", "a.png", "a.png", "a.png"] }
textures.fog = { volume = ["a.png", "a.png"] }
textures.behind = { source = "depth" })");
  save_png(here / "a.png", Image(2, 2, {255, 0, 0, 255}));
  const std::vector<TextureLookup> lookups = here.fragment(3).lookups;
  REQUIRE(lookups.size() == 4);
  CHECK(lookups[0].texture == "edged");
  CHECK(std::ranges::count_if(lookups[0].texels, &Texel::is_border) == 2);
  CHECK(lookups[1].texels.at(0).layer == 3);
  CHECK(lookups[2].texels.at(7).layer == 1);
  CHECK(lookups[2].texels.at(7).weight == 0.125F);
  CHECK(lookups[3].reads == TextureSource::Depth);
  CHECK(lookups[3].texels.at(0).depth == 1);
  CHECK_THAT(here.run("trace s.toml --pixel 3,3", 0).out,
             Contains("the border") && Contains("on face -y") && Contains("in slice 1") &&
                 Contains("behind (the depth buffer)"));
}

TEST_CASE("a history shows stencil, written depth, alpha to coverage and the blend's state") {
  const ShaderUnderTrace here(
      "float4x4 object_to_clip;\n"
      "float4 frag(out float depth : SV_Depth) : SV_Target { depth = 0.25; return 0.5; }" +
          kPassesUv,
      R"(instances = 2
stencil = { ref = 0, test = "Equal", pass = "IncrSat" }
alpha_to_coverage = true
blend = "One One"
blend_op = "Max"
color_mask = "RG")");
  const PixelHistory history = trace_pixel(here.scene({"image.samples=4"}), 5, 4);
  REQUIRE(history.fragments.size() == 2);
  const FragmentTrace& first = history.fragments[0];
  CHECK(first.step("out.depth") == Numbers{0.25});
  CHECK(first.samples.at(0).depth == 0.25F);
  CHECK(first.samples.at(0).stencil.value().after == 1);
  CHECK(first.samples.at(3).outcome == FragmentOutcome::NotCovered);
  CHECK(history.fragments[1].instance == 1);
  CHECK(history.fragments[1].outcome == FragmentOutcome::FailedStencil);
  CHECK_THAT(here.run("trace s.toml --pixel 5,4 --set image.samples=4", 0).out,
             Contains("One One; op Max; color mask RG") && Contains("0 -> 1: passes") &&
                 Contains("instance 1, triangle") && Contains("rejected by the stencil test") &&
                 Contains("removed by alpha"));
}

TEST_CASE("every scene with shader files has histories that end in its picture, and a page") {
  const Workspace here;
  std::size_t steps = 0;
  for (const auto& folder :
       std::filesystem::directory_iterator(source_dir() / "tests/data/shader-files")) {
    CAPTURE(folder.path());
    const Scene scene =
        load_scene(folder.path() / "scene.toml", builtin_catalog(), {"image.size=[16, 12]"});
    const Image image = render(scene).image;
    for (int i = 0; i < 5; ++i) {
      const PixelHistory history = trace_pixel(scene, 4 + 2 * i, 4 + i);
      CHECK(history.final == image.at(4 + 2 * i, 4 + i));
      for (const FragmentTrace& fragment : history.fragments) steps += fragment.steps.size();
    }
    const std::string words =
        detail::shell_quote((folder.path() / "scene.toml").string()) + " --set 'image.size=[6, 4]'";
    const nlohmann::json page = here.json("inspect -o page.html --frames 1 " + words, 0);
    CHECK(page["pixels_with_shading"] == 24);
    CHECK(page["vertices_with_trace"] == page["vertices"]);
    here.run("render -o wires.png --view wireframe " + words, 0);
  }
  CHECK(steps > 100);
}

}  // namespace
}  // namespace plumbline::test
