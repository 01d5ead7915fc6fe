#version 330
// A square that faces the camera. planet.frag paints a ball on it.

uniform mat4 modelViewMatrix, projectionMatrix;
uniform float size = 1.3;

in vec3 position;
out vec2 offset;

void main() {
  vec4 centre = modelViewMatrix * vec4(0.0, 0.0, 0.0, 1.0);
  gl_Position = projectionMatrix * (centre + vec4(position.xy * size, 0.0, 0.0));
  offset = position.xy * 2.0;
}
