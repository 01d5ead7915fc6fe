#version 450
layout(std140, binding = 0) uniform Block { mat4 mvp; int count; } block;
struct Light { vec3 at; float power[2]; };
uniform Light lights[2];
#ifdef VERTEX
layout(location = 0) in vec3 position;
out Data { flat int id; vec2 uv; } o;
void main() {
  const float steps[] = float[](0.5, 1.0);
  o.id = gl_VertexID % steps.length();
  o.uv = mat2(block.mvp) * position.xy;
  gl_Position = block.mvp * vec4(position * steps[o.id], 1);
}
#else
in Data { flat int id; vec2 uv; } i;
out vec4 color;
uniform sampler2D map;
void main() {
  color = texelFetch(map, ivec2(gl_FragCoord.xy), 0);
  int n = 0;
  while (n++ < block.count) {
    if (color.a < 0.1 ^^ gl_FrontFacing) continue;
    color.rgb += normalize(lights[i.id].at) * lights[1].power[n & 1] * dFdx(i.uv.x);
  }
}
#endif
