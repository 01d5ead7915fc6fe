#version 330
uniform sampler2D wall;
in vec2 v_uv;
in vec4 v_color;
out vec4 result;

void main() { result = texture(wall, v_uv) * v_color; }
