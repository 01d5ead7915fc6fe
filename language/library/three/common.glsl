// three.js's constants and small helpers.
#pragma once

#define PI 3.141592653589793
#define PI2 6.283185307179586
#define PI_HALF 1.5707963267948966
#define RECIPROCAL_PI 0.3183098861837907
#define RECIPROCAL_PI2 0.15915494309189535
#define EPSILON 1e-6

#ifndef saturate
#define saturate(x) clamp(x, 0.0, 1.0)
#endif
#define whiteComplement(x) (1.0 - saturate(x))

float pow2(float x) { return x * x; }
vec3 pow2(vec3 x) { return x * x; }
float pow3(float x) { return x * x * x; }
float pow4(float x) { return pow2(pow2(x)); }
float max3(vec3 v) { return max(max(v.x, v.y), v.z); }
float average(vec3 v) { return dot(v, vec3(0.3333333)); }
float luminance(vec3 color) { return dot(vec3(0.2126, 0.7152, 0.0722), color); }
float precisionSafeLength(vec3 v) { return length(v); }

highp float rand(vec2 uv) {
  return fract(sin(mod(dot(uv, vec2(12.9898, 78.233)), PI)) * 43758.5453);
}

vec3 transformDirection(vec3 direction, mat4 m) { return normalize((m * vec4(direction, 0.0)).xyz); }
vec3 inverseTransformDirection(vec3 direction, mat4 m) {
  return normalize((vec4(direction, 0.0) * m).xyz);
}
mat3 transposeMat3(mat3 m) { return transpose(m); }
bool isPerspectiveMatrix(mat4 m) { return m[2][3] == -1.0; }

vec2 equirectUv(vec3 direction) {
  return vec2(atan(direction.z, direction.x) * RECIPROCAL_PI2,
              asin(clamp(direction.y, -1.0, 1.0)) * RECIPROCAL_PI) + 0.5;
}
