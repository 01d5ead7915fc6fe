// Smears a texture towards a light: a shader with a call, a loop and a branch to step through.
Shader "Docs/Rays" {
  Properties {
    _MainTex ("Occluders", 2D) = "white" {}
    _Light ("Light's uv", Vector) = (0.5, 0.5, 0, 0)
    _Steps ("Steps", Integer) = 24
  }
  SubShader {
    Pass {
      CGPROGRAM
      #pragma vertex vert
      #pragma fragment frag
      #include "UnityCG.cginc"

      sampler2D _MainTex;
      float4 _Light;
      int _Steps;

      struct v2f {
        float4 pos : SV_POSITION;
        float2 uv : TEXCOORD0;
      };

      v2f vert(appdata_base v) {
        v2f o;
        o.pos = UnityObjectToClipPos(v.vertex);
        o.uv = v.texcoord.xy;
        return o;
      }

      half falloff(float reach) {
        half fade = 1 - reach * reach;
        return saturate(fade);
      }

      fixed4 frag(v2f i) : SV_Target {
        float2 toLight = _Light.xy - i.uv;
        float2 stride = normalize(toLight) / 64;
        half3 sum = 0;
        for (int n = 0; n < _Steps; n++) {
          if (n > 64 * length(toLight)) break;
          sum += tex2D(_MainTex, i.uv + n * stride).rgb / _Steps;
        }
        return fixed4(sum * falloff(length(toLight)), 1);
      }
      ENDCG
    }
  }
}
