#version 330
in vec3 position;
in vec2 uv;
uniform mat4 object_to_clip;
uniform vec4 _Color, _MainTex_ST;
out vec2 v_uv;
out vec4 v_color;

void main() {
  gl_Position = object_to_clip * vec4(position, 1);
  v_uv = uv * _MainTex_ST.xy + _MainTex_ST.zw;
  v_color = _Color;
}
