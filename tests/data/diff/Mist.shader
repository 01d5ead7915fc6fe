// Textures, depth, a loop that ends on varying data, a discard, derivatives and a keyword.
Shader "Test/Mist" {
  Properties {
    _MainTex ("Sprite", 2D) = "white" {}
    _NoiseTex ("Noise", 2D) = "gray" {}
    _Color ("Colour", Color) = (1, 1, 1, 1)
    _Cutoff ("Cutoff", Range(0, 1)) = 0.1
    _InvFade ("Softness", Range(0.01, 3)) = 1
    _Scroll ("Scroll", Vector) = (0.1, 0.05, 0, 0)
    _RimPower ("Rim", Float) = 3
  }
  SubShader {
    Blend SrcAlpha OneMinusSrcAlpha
    ZWrite Off
    Cull Off
    Pass {
      CGPROGRAM
      #pragma vertex vert
      #pragma fragment frag
      #pragma shader_feature GRAIN
      #include "UnityCG.cginc"
      sampler2D _MainTex, _NoiseTex, _CameraDepthTexture;
      float4 _MainTex_ST, _Color, _Scroll;
      float _Cutoff, _InvFade, _RimPower;
      struct appdata { float4 vertex : POSITION; float3 normal : NORMAL; float4 color : COLOR; float2 uv : TEXCOORD0; float2 sway : TEXCOORD1; };
      struct v2f { float4 pos : SV_POSITION; float4 uv : TEXCOORD0; float4 color : COLOR; float4 screen : TEXCOORD1; float3 normal : TEXCOORD2; float3 toEye : TEXCOORD3; };

      v2f vert(appdata v) {
        v2f o;
        float3 world = mul(unity_ObjectToWorld, v.vertex).xyz;
        world.x += v.sway.x * sin(_Time.y * UNITY_PI + v.sway.y) * 0.25;
        o.pos = mul(UNITY_MATRIX_VP, float4(world, 1));
        o.uv.xy = TRANSFORM_TEX(v.uv, _MainTex);
        o.uv.zw = v.uv * 2 + _Scroll.xy * _Time.y;
        o.color = v.color * _Color;
        o.screen = ComputeScreenPos(o.pos);
        o.screen.z = -mul(UNITY_MATRIX_V, float4(world, 1)).z;
        o.normal = UnityObjectToWorldNormal(v.normal);
        o.toEye = _WorldSpaceCameraPos - world;
        return o;
      }

      fixed4 frag(v2f i) : SV_Target {
        fixed4 c = tex2D(_MainTex, i.uv.xy) * i.color;
        clip(c.a - _Cutoff);
        float density = 0;
        float2 at = i.uv.zw;
        for (int k = 0; k < 8; k++) {
          density += tex2Dlod(_NoiseTex, float4(at, 0, 0)).r * 0.3;
          if (density > 0.9) break;
          at += float2(0.03, 0.07);
        }
        float scene = LinearEyeDepth(tex2Dproj(_CameraDepthTexture, i.screen).r);
        c.a *= saturate(_InvFade * (scene - i.screen.z));
        float rim = pow(1 - abs(dot(normalize(i.normal), normalize(i.toEye))), _RimPower);
        c.rgb = lerp(c.rgb * density, 1, rim);
        c.a *= smoothstep(0, fwidth(i.uv.x) * 8, i.uv.x);
        if (length(i.uv.xy - 0.5) < 0.02) c.rgb = float3(1, 0, 0);
        #ifdef GRAIN
        c.rgb *= frac(sin(dot(i.uv.xy, float2(12.9898, 78.233))) * 43758.5453);
        #endif
        return c;
      }
      ENDCG
    }
  }
}
