// The stages of Sprites/Default, whose result is premultiplied.
#ifndef UNITY_SPRITES_INCLUDED
#define UNITY_SPRITES_INCLUDED

#include "UnityCG.cginc"

sampler2D _MainTex;
sampler2D _AlphaTex;
fixed4 _Color;
fixed4 _RendererColor;
fixed2 _Flip = 1;
float _EnableExternalAlpha = 0;

struct appdata_t {
  float4 vertex : POSITION;
  float4 color : COLOR;
  float2 texcoord : TEXCOORD0;
  UNITY_VERTEX_INPUT_INSTANCE_ID
};

struct v2f {
  float4 vertex : SV_POSITION;
  fixed4 color : COLOR;
  float2 texcoord : TEXCOORD0;
};

float4 UnityFlipSprite(float3 position, fixed2 flip) { return float4(position * float3(flip, 1), 1); }

fixed4 SampleSpriteTexture(float2 uv) {
  fixed4 texel = tex2D(_MainTex, uv);
#ifdef ETC1_EXTERNAL_ALPHA
  texel.a = lerp(texel.a, tex2D(_AlphaTex, uv).r, _EnableExternalAlpha);
#endif
  return texel;
}

v2f SpriteVert(appdata_t corner) {
  UNITY_SETUP_INSTANCE_ID(corner);
  float4 position = UnityObjectToClipPos(UnityFlipSprite(corner.vertex.xyz, _Flip));
#ifdef PIXELSNAP_ON
  position = UnityPixelSnap(position);
#endif
  v2f output = {position, corner.color * _Color * _RendererColor, corner.texcoord};
  return output;
}

fixed4 SpriteFrag(v2f fragment) : SV_Target {
  fixed4 straight = SampleSpriteTexture(fragment.texcoord) * fragment.color;
  return fixed4(straight.rgb * straight.a, straight.a);
}

#endif
