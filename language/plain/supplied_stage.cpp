#include "language/plain/supplied_stage.hpp"

#include <fmt/core.h>

#include "language/source/generated_code.hpp"
#include "language/suggestion.hpp"

namespace plumbline::detail::language {
namespace {

StageSource generated_stage(Sources& sources, GeneratedCode& code, Dialect dialect,
                            const Location& origin) {
  const Excerpt text = code.open(sources);
  std::vector<Token> tokens = preprocess(sources, {&text, 1}).tokens;
  code.relocate(tokens);
  return {.dialect = dialect,
          .tokens = std::make_shared<std::vector<Token>>(std::move(tokens)),
          .named_at = origin};
}

/// Empty if the input's type and name suggest nothing of the mesh.
std::string_view mesh_value_for(std::string_view type, std::string_view name) {
  const std::string words = lower_case(std::string(name));
  const auto mentions = [&](std::string_view word) {
    return words.find(word) != std::string::npos;
  };
  if (type == "vec2") return "uv";
  if (type == "vec4" && (mentions("col") || mentions("tint"))) return "color";
  if (type == "vec3" && mentions("col")) return "color.rgb";
  if (type == "vec3" && mentions("normal")) return "normal";
  return "";
}

}  // namespace

StageSource sprite_vertex_stage(Sources& sources, const Location& origin) {
  GeneratedCode code;
  code.add(origin,
           "float4x4 object_to_clip; struct Sprite { float4 position : SV_Position; float4 color : "
           "COLOR0; float2 uv : TEXCOORD0; };");
  code.add(origin,
           "Sprite main(float4 position : POSITION0, float4 color : COLOR0, float2 uv : TEXCOORD0) "
           "{ Sprite o; o.position = mul(object_to_clip, position); o.color = color; o.uv = uv; "
           "return o; }");
  return generated_stage(sources, code, Dialect::Hlsl, origin);
}

StageSource vertex_stage_for(Sources& sources, const StageSource& fragment,
                             const Location& origin) {
  if (fragment.dialect == Dialect::Hlsl) return sprite_vertex_stage(sources, origin);
  GeneratedCode code;
  std::string body;
  const std::vector<Token>& tokens = *fragment.tokens;
  for (std::size_t i = 0; i + 4 < tokens.size(); ++i) {
    if (tokens[i].text != "varying" && tokens[i].text != "in") continue;
    const std::size_t type =
        i + (is_among(tokens[i + 1].text, word_list("lowp", "mediump", "highp")) ? 2 : 1);
    const Token& name = tokens[type + 1];
    const std::string_view value = mesh_value_for(tokens[type].text, name.text);
    if (tokens[type + 2].text != ";" || name.kind != Token::Kind::Name || value.empty()) continue;
    code.add(name.location, fmt::format("out {} {};", tokens[type].text, name.text));
    body += fmt::format(" {} = a_{};", name.text, value);
    sources.warn(name.location, fmt::format("with no vertex shader, '{}' gets the mesh's {}",
                                            name.text, value.substr(0, value.find('.'))));
  }
  code.add(origin,
           "uniform mat4 object_to_clip; in vec3 a_position; in vec3 a_normal; in vec4 a_color; in "
           "vec2 a_uv; void main() { gl_Position = object_to_clip * vec4(a_position, 1.0);" +
               body + " }");
  StageSource stage = generated_stage(sources, code, Dialect::Glsl, origin);
  stage.glsl_version = 330;
  return stage;
}

}  // namespace plumbline::detail::language
