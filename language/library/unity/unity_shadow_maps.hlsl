// A shadow map is a plain texture, whose red is depth.
#pragma once

// The share of light at `at`: its z is compared with four texels, and the results are filtered.
float CompareWithShadowMap(Texture2D map, float3 at) {
  float2 size;
  map.GetDimensions(size.x, size.y);
  float2 texel = at.xy * size - 0.5;
  int4 sides = clamp(floor(texel).xyxy + float4(0, 0, 1, 1), 0, size.xyxy - 1);
  float4 lit = at.z <= float4(map.Load(int3(sides.xy, 0)).r, map.Load(int3(sides.zy, 0)).r,
                              map.Load(int3(sides.xw, 0)).r, map.Load(int3(sides.zw, 0)).r);
  float2 rows = lerp(lit.xz, lit.yw, frac(texel.x));
  return lerp(rows.x, rows.y, frac(texel.y));
}
