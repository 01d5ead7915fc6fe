// The compiler checks only the functions that are called, so this calls each one in the library.
#include <fmt/format.h>

#include <set>

#include "language/source/preprocessor.hpp"
#include "language/source/sources.hpp"
#include "tests/language/compiled.hpp"

namespace plumbline::test::compiled {
namespace {

using detail::language::Token;

/// A block that calls the function whose name is `tokens[at]`, with zeros and blank textures.
std::string call_with_blanks(const std::vector<Token>& tokens, std::size_t at) {
  std::string locals;
  std::vector<std::string> arguments;
  int depth = 0;
  for (std::size_t i = at + 1; i == at + 1 || depth > 0; ++i) {
    depth += (tokens[i].text == "(") - (tokens[i].text == ")");
    const bool is_parameter = tokens[i].kind == Token::Kind::Name &&
                              tokens[i - 1].kind == Token::Kind::Name &&
                              tokens[i + 1].kind != Token::Kind::Name;
    if (!is_parameter) continue;
    const std::string_view type = tokens[i - 1].text;
    if (type == "sampler2D" || type == "SamplerState" || type == "Texture2D") {
      arguments.push_back(fmt::format("blank_{}", type));
    } else {
      arguments.push_back(fmt::format("argument{}", i));
      locals += fmt::format("{} {}; ", type, arguments.back());
    }
  }
  return fmt::format("{{ {}{}({}); }}\n", locals, tokens[at].text, fmt::join(arguments, ", "));
}

/// Calls to the functions of `text`, leaving out those that `seen` holds from other headers.
std::string calls_to_new_functions(const std::string& text, std::set<std::string>& seen) {
  detail::language::Sources sources;
  const std::vector<Token> tokens = detail::language::preprocess_text(sources, "t", text);
  std::string calls;
  int depth = 0;
  for (std::size_t i = 1; i + 1 < tokens.size(); ++i) {
    depth += (tokens[i].text == "{") - (tokens[i].text == "}");
    if (depth > 0 || tokens[i + 1].text != "(" || tokens[i].kind != Token::Kind::Name ||
        tokens[i - 1].kind != Token::Kind::Name) {
      continue;
    }
    const auto& place = tokens[i].location;
    const std::string where = fmt::format("{} {} {} {}", place.file->source->name, place.line,
                                          tokens[i - 1].text, tokens[i].text);
    if (seen.insert(where).second) calls += call_with_blanks(tokens, i);
  }
  return calls;
}

TEST_CASE("every function of the engines' headers compiles") {
  const std::string keywords =
      GENERATE("",
               "#define FOG_EXP2\n#define INSTANCING_ON\n#define _NORMALMAP\n#define _EMISSION\n"
               "#define _FADING_ON\n#define SOFTPARTICLES_ON\n#define EFFECT_BUMP\n"
               "#define _REQUIRE_UV2\n#define _COLORCOLOR_ON\n#define _SPECULAR_SETUP\n");
  std::set<std::string> seen;
  for (const auto& file : detail::library_files()) {
    const std::filesystem::path path(file.name);
    const std::string name = path.filename();
    const bool is_glsl =
        name == "common.glsl" || name == "packing.glsl" || name == "UnityCG.glslinc";
    const bool is_part =
        name.starts_with("cg_") || name.starts_with("srp_") || name.starts_with("unity_");
    if (is_part || !(is_glsl || *path.begin() == "unity")) continue;
    CAPTURE(path);
    std::string text = fmt::format("{}#include \"com.unity./{}\"\n", keywords, path.string());
    if (path.extension() == ".cginc") text.insert(0, "#include \"unity_implicit.cginc\"\n");
    const std::string calls = calls_to_new_functions(text, seen);
    if (is_glsl) {
      CHECK_NOTHROW(pass_from(
          "t.vert", fmt::format("{}void main() {{\n{}gl_Position = vec4(0); }}", text, calls)));
    } else if (!calls.empty()) {
      text +=
          "sampler2D blank_sampler2D; Texture2D blank_Texture2D; SamplerState "
          "blank_SamplerState;\n";
      CHECK_NOTHROW(
          pass_from("", "", "t.hlsl",
                    fmt::format("{}float4 frag() : SV_Target {{\n{}return 0; }}", text, calls)));
    }
  }
  CHECK(seen.size() > 250);
}

}  // namespace
}  // namespace plumbline::test::compiled
