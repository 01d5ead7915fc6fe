#version 330
in vec3 aPos;
in vec3 aNormal;
in vec4 aColor;
in vec2 aTexCoord;
in vec2 aWind;
uniform mat4 model, view, projection;
uniform vec3 viewPos;
uniform float uTime;
uniform vec2 uTiling, uOffset, uDrift;
out vec2 spriteUv, cloudUv;
out vec4 paint, clipPos;
out vec3 n, v;
out float eyeDepth;

const float PI = 3.14159;
const float REACH = 0.25;

vec3 swayed(vec3 p, float amount, float phase) {
  float angle = phase + PI * uTime;
  return p + vec3(REACH * amount * sin(angle), 0.0, 0.0);
}

void main() {
  vec4 placed = model * vec4(aPos, 1.0);
  vec3 p = swayed(placed.xyz, aWind.x, aWind.y);
  vec4 seen = view * vec4(p, 1.0);
  gl_Position = projection * seen;
  clipPos = gl_Position;
  eyeDepth = -seen.z;
  spriteUv = uOffset + aTexCoord * uTiling;
  cloudUv = uTime * uDrift + 2.0 * aTexCoord;
  paint = aColor;
  n = normalize(transpose(inverse(mat3(model))) * aNormal);
  v = viewPos - p;
}
