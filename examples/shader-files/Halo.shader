// A halo that faces the camera, with rays that turn slowly. It needs no texture.
Shader "Examples/Halo" {
  Properties {
    _Tint ("Tint", Color) = (1, 0.55, 0.2, 1)
    _Size ("Size", Float) = 1.6
    _Rays ("Rays", Range(0, 1)) = 0.6
  }
  SubShader {
    Tags { "Queue" = "Transparent" }
    Blend One One
    ZWrite Off

    Pass {
      CGPROGRAM
      #pragma vertex vert
      #pragma fragment frag
      #include "UnityCG.cginc"

      fixed4 _Tint;
      float _Size;
      half _Rays;

      struct v2f {
        float4 pos : SV_POSITION;
        float2 offset : TEXCOORD0;
      };

      v2f vert(appdata_base v) {
        float3 centre = UnityObjectToViewPos(float3(0, 0, 0));
        float3 corner = centre + float3(v.vertex.xy * _Size, 0);
        v2f o;
        o.pos = UnityViewToClipPos(corner);
        o.offset = v.texcoord.xy * 2 - 1;
        return o;
      }

      fixed4 frag(v2f i) : SV_Target {
        float radius = length(i.offset);
        float angle = atan2(i.offset.y, i.offset.x) + 0.1 * _Time.y;
        half rays = 1 + _Rays * sin(7 * angle) * sin(12 * angle + 1) * saturate(3 * radius);
        half glow = rays * smoothstep(1, 0, radius) / (0.15 + 4 * radius);
        half ring = 0.16 * smoothstep(0.07, 0, abs(radius - 0.68));
        return fixed4(_Tint.rgb * (glow + ring), 0);
      }
      ENDCG
    }
  }
}
