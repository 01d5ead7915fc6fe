#version 330
// An impostor: a banded planet, lit as if the square were a ball.

uniform float time;
uniform vec3 toSun = vec3(-0.65, 0.45, 0.6);

in vec2 offset;
out vec4 color;

void main() {
  float depthSquared = 1.0 - dot(offset, offset);
  if (depthSquared < 0.0) discard;
  vec3 normal = vec3(offset, sqrt(depthSquared));

  float latitude = dot(normal, vec3(0.25, 0.94, 0.23));
  float swirl = 0.025 * sin(9.0 * normal.x + 14.0 * latitude + time);
  float band = 0.5 + 0.5 * sin(17.0 * (latitude + swirl)) * sin(5.0 * latitude + 1.0);
  vec3 clouds = mix(vec3(0.7, 0.32, 0.16), vec3(1.0, 0.9, 0.72), band);

  float sunlight = smoothstep(-0.15, 1.0, dot(normal, normalize(toSun)));
  float rim = pow(1.0 - normal.z, 3.0);
  color = vec4(clouds * (0.04 + sunlight) + vec3(0.25, 0.5, 1.0) * rim * (0.25 + sunlight), 1.0);
}
