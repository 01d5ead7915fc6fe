// Depth as a buffer holds it and as view space has it, where z is negative; and numbers as colours.
#pragma once

vec3 packNormalToRGB(vec3 normal) { return normalize(normal) * 0.5 + 0.5; }
vec3 unpackRGBToNormal(vec3 color) { return 2.0 * color - 1.0; }

// Digits in base 256, the most significant in red, as from r167 on.
vec4 packDepthToRGBA(float depth) {
  if (depth <= 0.0 || depth >= 1.0) return vec4(depth <= 0.0 ? 0.0 : 1.0);
  vec4 shifted = depth * vec4(256.0, 65536.0, 16777216.0, 16777216.0);
  return vec4(mod(floor(shifted.rgb), 256.0) / 255.0, fract(shifted.a));
}
float unpackRGBAToDepth(vec4 digits) {
  return dot(digits, vec4(255.0 / 256.0, 255.0 / 65536.0, 255.0 / 16777216.0, 1.0 / 16777216.0));
}

float viewZToOrthographicDepth(float z, float near, float far) { return (z + near) / (near - far); }
float orthographicDepthToViewZ(float depth, float near, float far) {
  return depth * (near - far) - near;
}
float viewZToPerspectiveDepth(float z, float near, float far) {
  return (near + z) * far / ((far - near) * z);
}
float perspectiveDepthToViewZ(float depth, float near, float far) {
  return near * far / ((far - near) * depth - far);
}
