#include "language/plain/supplied_stage.hpp"

#include "language/source/generated_code.hpp"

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

}  // namespace plumbline::detail::language
