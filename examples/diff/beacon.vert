// Beacon.shader for three.js, with two mistakes.
uniform float uTime;
uniform float uPeriod;
uniform float uNear;
varying vec2 vUv;
varying float vLevel;

void main() {
  vec3 toCamera = (inverse(modelMatrix) * vec4(cameraPosition, 1.0)).xyz;
  vec3 front = normalize(toCamera);
  vec3 hint = abs(front.y) > 0.99 ? vec3(0.0, 0.0, 1.0) : vec3(0.0, 1.0, 0.0);
  vec3 side = normalize(cross(front, hint));
  vec3 corner = position.y * cross(side, front) + position.x * side;
  gl_Position = projectionMatrix * (modelViewMatrix * vec4(corner, 1.0));

  float cycle = mod(uTime, uPeriod) / uPeriod;
  float nearness = min(length(toCamera) / uNear, 1.0);
  vLevel = nearness * smoothstep(0.2, 0.8, 1.0 - cycle);
  vUv = uv;
}
