#version 330
uniform sampler2D uSprite, uClouds, uDepth;
uniform vec4 uTint;
uniform float uAlphaTest, uSoftness, uFresnel, cameraNear, cameraFar;
in vec2 spriteUv, cloudUv;
in vec4 paint, clipPos;
in vec3 n, v;
in float eyeDepth;
out vec4 result;

#define STEP vec2(0.03, 0.07)

float march(vec2 start) {
  float sum = 0.0;
  int taken = 0;
  while (taken < 8 && sum <= 0.9) {
    sum += 0.3 * textureLod(uClouds, start + float(taken) * STEP, 0.0).x;
    taken += 1;
  }
  return sum;
}

float distanceAt(vec2 place) {
  float stored = texture(uDepth, place).x;
  return cameraNear * cameraFar / (cameraFar - stored * (cameraFar - cameraNear));
}

void main() {
  vec4 base = uTint * paint * texture(uSprite, spriteUv);
  if (base.a < uAlphaTest) discard;
  vec2 place = clipPos.xy / clipPos.w * 0.5 + 0.5;
  float soft = clamp((distanceAt(place) - eyeDepth) * uSoftness, 0.0, 1.0);
  float facing = abs(dot(normalize(v), normalize(n)));
  float rim = pow(1.0 - facing, uFresnel);
  vec3 rgb = rim + (1.0 - rim) * march(cloudUv) * base.rgb;
  float edge = smoothstep(0.0, 8.0 * fwidth(spriteUv.x), spriteUv.x);
  vec2 fromCentre = spriteUv - vec2(0.5);
  if (dot(fromCentre, fromCentre) < 0.0004) rgb = vec3(1.0, 0.0, 0.0);
#ifdef GRAIN
  rgb *= fract(43758.5453 * sin(spriteUv.y * 78.233 + spriteUv.x * 12.9898));
#endif
  result = vec4(rgb, base.a * soft * edge);
}
