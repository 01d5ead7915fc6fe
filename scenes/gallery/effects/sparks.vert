// A fountain of sparks, as for a three.js ShaderMaterial. The mesh has no attributes: each run of
// TRAIL points follows one spark, a moment apart.
#include "random.glsl"

#define TRAIL 20
const float GRAVITY = 9.8;

uniform float time;
uniform float pixelsPerUnit;  // at a distance of 1

varying vec3 heat;

// A spark keeps a third of its speed upwards at each bounce.
float heightAt(float age, float speed) {
  for (int bounce = 0; bounce < 3 && age > 2.0 * speed / GRAVITY; ++bounce) {
    age -= 2.0 * speed / GRAVITY;
    speed /= 3.0;
  }
  return max(age * (speed - 0.5 * GRAVITY * age), 0.0);
}

void main() {
  vec4 random = random4(gl_VertexID / TRAIL);
  float behind = float(gl_VertexID % TRAIL) / float(TRAIL);
  float life = fract(random.x + 0.5 * time);
  float age = max(1.9 * life - 0.1 * behind, 0.0);

  float angle = 6.2832 * (random.y - 0.5);
  vec2 across = vec2(cos(angle), sin(angle)) * (0.2 + 2.4 * random.z) * age;
  vec3 at = vec3(across.x, 0.03 + heightAt(age, 3.5 + 4.0 * random.w), across.y);

  vec4 seen = modelViewMatrix * vec4(at, 1.0);
  gl_Position = projectionMatrix * seen;
  gl_PointSize = mix(0.07, 0.035, behind) * pixelsPerUnit / -seen.z;

  float warmth = (1.0 - 0.75 * life) * (1.0 - 0.6 * behind);
  heat = vec3(0.9, 0.55 * warmth, 0.3 * warmth * warmth) * warmth;
}
