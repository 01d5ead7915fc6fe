// A lens flare, one element an instance. The vertex stage looks at the depth buffer round the light,
// and dims every element by the share that is hidden.

cbuffer Frame {
  float4x4 world_to_clip;
  float4x4 projection;
};
float3 LightPosition;
float LightRadius = 0.05;  // in halves of the picture's height

Texture2D SceneDepth;
SamplerState DepthSampler;

struct Element {
  float2 corner : POSITION;
  float4 shape : SHAPE;  // how far from the light towards the centre, width, height, and 1 for a ghost
  float3 tint : TINT;
};

struct Fragment {
  float4 position : SV_Position;
  float2 offset : TEXCOORD0;
  nointerpolation float4 look : TEXCOORD1;
};

float Visibility(float3 light, float2 radius) {
  static const int kTaps = 24;
  float seen = 0;
  for (int i = 0; i < kTaps; ++i) {
    float2 direction;
    sincos(frac(i * 0.381966) * 6.283185 - 3.141593, direction.y, direction.x);  // the golden angle
    float2 at = light.xy + direction * radius * sqrt((i + 0.5) / kTaps);
    seen += SceneDepth.SampleLevel(DepthSampler, at * float2(0.5, -0.5) + 0.5, 0).r >= light.z;
  }
  return seen / kTaps;
}

Fragment VSMain(Element element) {
  float4 projected = mul(world_to_clip, float4(LightPosition, 1));
  float3 light = projected.xyz / projected.w;
  float2 square = float2(projection._11 / projection._22, 1);

  Fragment output;
  float2 centre = light.xy * (1 - element.shape.x);
  output.position = float4(centre + element.corner * element.shape.yz * square, 0, 1);
  output.offset = element.corner * 2;
  output.look = float4(element.tint * Visibility(light, LightRadius * square), element.shape.w);
  return output;
}

float4 PSMain(Fragment input) : SV_Target {
  float radius = length(input.offset);
  float edge = saturate(1 - radius);
  float glow = edge * edge / (0.4 + 9 * radius);

  // A ghost is a picture of the six-bladed aperture, with a brighter rim.
  float2 folded = abs(input.offset);
  float hexagon = max(folded.y, dot(folded, float2(0.866, 0.5))) / 0.85;
  float3 ghost = smoothstep(1, 0.88, hexagon * float3(1, 1.03, 1.06)) *
                 (0.55 + 0.6 * hexagon * hexagon);
  return float4(input.look.rgb * lerp(glow, ghost, input.look.a), 0);
}
