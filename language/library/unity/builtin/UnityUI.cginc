#ifndef UNITY_UI_INCLUDED
#define UNITY_UI_INCLUDED

// 1 inside the rectangle (left, bottom, right, top), and 0 outside.
float UnityGet2DClipping(float2 position, float4 rectangle) {
  return all(position >= rectangle.xy) && all(position <= rectangle.zw) ? 1 : 0;
}

fixed4 UnityGetUIDiffuseColor(float2 uv, sampler2D color, sampler2D alpha, fixed4 added) {
  return fixed4(tex2D(color, uv).rgb + added.rgb, tex2D(alpha, uv).r + added.a);
}

half3 UIGammaToLinear(half3 color) {
  return color <= 0.04045 ? color / 12.92 : pow((color + 0.055) / 1.055, 2.4);
}

#endif
