// A light that faces the camera, blinks, and fades close up.
Shader "Example/Beacon" {
  Properties {
    _MainTex ("Glow", 2D) = "white" {}
    _Tint ("Tint", Color) = (1, 0.6, 0.2, 1)
    _Period ("Seconds for each blink", Range(0.2, 5)) = 1.5
    _FadeDistance ("Fades when nearer than", Float) = 2
  }
  SubShader {
    Tags { "Queue" = "Transparent" }
    Blend SrcAlpha One
    Cull Off
    ZWrite Off
    Pass {
      CGPROGRAM
      #pragma vertex vert
      #pragma fragment frag
      #include "UnityCG.cginc"

      sampler2D _MainTex;
      fixed4 _Tint;
      float _Period;
      float _FadeDistance;

      struct v2f {
        float4 pos : SV_POSITION;
        float2 uv : TEXCOORD0;
        float brightness : TEXCOORD1;
      };

      v2f vert(appdata_base v) {
        float3 viewer = mul(unity_WorldToObject, float4(_WorldSpaceCameraPos, 1)).xyz;
        float3 facing = normalize(viewer);
        float3 up = abs(facing.y) > 0.999 ? float3(0, 0, 1) : float3(0, 1, 0);
        float3 right = normalize(cross(facing, up));
        up = cross(right, facing);

        float phase = fmod(_Time.y, _Period) / _Period;
        float blink = 1 - smoothstep(0.2, 0.8, phase);

        v2f o;
        o.pos = UnityObjectToClipPos(right * v.vertex.x + up * v.vertex.y);
        o.uv = v.texcoord.xy;
        o.brightness = blink * saturate(length(viewer) / _FadeDistance);
        return o;
      }

      fixed4 frag(v2f i) : SV_Target {
        fixed4 glow = tex2D(_MainTex, i.uv) * _Tint;
        return fixed4(glow.rgb, glow.a * i.brightness);
      }
      ENDCG
    }
  }
}
