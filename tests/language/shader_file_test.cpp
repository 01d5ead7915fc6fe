#include "tests/language/read_text.hpp"

namespace plumbline::test::reading {
namespace {

TEST_CASE("shader files: the language is told by the extension, or else by the text", "[files]") {
  const auto language_of = [](const std::string& name, const std::string& text) {
    return ReadText(name, text, {.vertex = name}).shader.description.language;
  };
  const std::string hlsl = "float4 main(float4 p : POSITION) : SV_Position { return p; }";
  CHECK(language_of("a.HLSL", "") == "hlsl");
  CHECK(language_of("a.fx", hlsl) == "hlsl");
  CHECK(language_of("a.vert", hlsl) == "hlsl");
  CHECK(language_of("a.vs", "#define float4 vec4\nvoid main() { gl_Position = a ? b : color; }") ==
        "glsl");
  CHECK(language_of("a.shader", "#shader vertex\n#version 330\n#shader fragment\n") == "glsl");
  CHECK_THROWS_WITH(language_of("a.shader", "shader_type spatial;"), Contains("Godot"));
  CHECK_THROWS_WITH(language_of("a.shadergraph", "{}"), StartsWith("a.shadergraph: Shader Graph"));
  CHECK_THROWS_WITH(language_of("a.geom", ""), Contains("geometry shaders are not supported"));
  CHECK_THROWS_WITH(ReadText("a.hlsl", "[maxvertexcount(4)] void g() {}"), Contains("geometry"));
  CHECK_THROWS_WITH(ReadText("a.hlsl", hlsl, {.technique = "T"}), Contains("has no techniques"));
}

TEST_CASE("shader files: GLSL's version and macros", "[files]") {
  const std::string tail = "\n#ifdef GL_ES\nes\n#endif\n__VERSION__ COUNT";
  const auto read = [&](const std::string& head) {
    return ReadText("a.frag", head + tail, {.fragment = "a.frag", .keywords = {"COUNT=2 + 1"}});
  };
  CHECK(own_code(read("").pass().fragment) == "es 100 2 + 1");
  CHECK(own_code(read("// a\n#version 330 core").pass().fragment) == "330 2 + 1");
  CHECK(read("#version 300 es\n#extension GL_X : enable").pass().fragment->is_es);
  CHECK(read("#version 450").pass().origin.glsl_files == std::array<std::string, 2>{"", "a.frag"});
  CHECK_THROWS_WITH(read("#version es"), Contains("#version needs a number"));
  CHECK_THROWS_WITH(ReadText("a.hlsl", "", {.keywords = {"A B"}}), Contains("keyword 'A B'"));
}

TEST_CASE("shader files: one GLSL file may hold both stages", "[files]") {
  const std::string text =
      GENERATE(as<std::string>{}, "#if defined(VERTEX)\nv\n#elif defined(FRAGMENT)\nf\n#endif",
               "#ifdef VERTEX_SHADER\nv\n#else\nf\n#endif", "#type fragment\nf\n#type vertex\nv");
  const ReadText read("a.glsl", text);
  CHECK(own_code(read.pass().vertex) + own_code(read.pass().fragment) == "vf");
  CHECK_THROWS_WITH(ReadText("a.glsl", "void main() {}"), Contains("a GLSL file holds one stage"));
}

TEST_CASE("shader files: the state of an effect holds when it gives one stage", "[files]") {
  const TempDir folder;
  const auto vertex = folder.write("a.vert", "v");
  const auto effect = folder.write(
      "b.fx", "f; technique { pass { PixelShader = compile ps_2_0 F(); CullMode = None; } }");
  const ReadText read("", "", {vertex, effect});
  CHECK(own_code(read.pass().vertex) + own_code(read.pass().fragment) == "vf ;");
  CHECK(read.pass().info.state.cull == Cull::Off);
}

}  // namespace
}  // namespace plumbline::test::reading
