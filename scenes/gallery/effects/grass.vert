#version 330
// One blade an instance. The mesh is a strip from its root, at y = 0, to its tip, at y = 1.
#include "random.glsl"

uniform mat4 view, projection;
uniform float time;
uniform float blades = 9000.0;

in vec3 position;
out vec3 color;

float ground(vec2 at) { return 0.22 * sin(0.6 * at.x + 0.5) * cos(0.35 * at.y) + 0.03 * at.x; }

void main() {
  vec4 random = random4(gl_InstanceID);
  float farness = float(gl_InstanceID) / blades;
  float away = 1.5 + farness * (4.0 + 16.0 * farness * farness);
  vec2 root = vec2((random.x - 0.5) * (1.5 * away + 1.0), -away);

  float up = position.y;
  float gust = 0.5 + 0.5 * sin(1.3 * root.x + 0.9 * root.y - 2.0 * time);
  vec2 lean = (random.zw - 0.5) * 1.1 + vec2(0.55 * gust, 0.0);
  float height = mix(0.3, 0.7, random.y * random.y);
  vec3 at = vec3(root.x, ground(root), root.y) +
            height * up * vec3(lean.x * up, 1.0 - 0.3 * dot(lean, lean) * up, lean.y * up);
  at.x += position.x * (0.014 + 0.0035 * away);
  gl_Position = projection * view * vec4(at, 1.0);

  // The low sun shines through the tips.
  vec3 tip = mix(vec3(0.3, 0.52, 0.1), vec3(0.95, 0.85, 0.3), random.w * (0.4 + 0.6 * gust));
  vec3 lit = mix(vec3(0.01, 0.05, 0.03), tip, up * up) * (1.0 + 0.35 * position.x);
  color = mix(lit, vec3(0.92, 0.72, 0.45), 0.75 * farness * farness * farness);
}
