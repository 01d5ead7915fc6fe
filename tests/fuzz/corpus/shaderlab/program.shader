Shader "Seed/Program" {
  Properties {
    [MainTexture] _MainTex ("Texture", 2D) = "white" {}
    [HDR] _Tint ("Tint", Color) = (1, 0.5, 0, 1)
    [KeywordEnum(Add, Soft)] _Mode ("Mode", Float) = 1
    [Toggle] _Glow ("Glow", Range(0, 1)) = 1
  }
  CGINCLUDE
  sampler2D _MainTex, _Behind; fixed4 _Tint;
  ENDCG
  SubShader {
    Tags { "Queue" = "Transparent" }
    GrabPass { "_Behind" }
    Pass {
      Name "Main" Tags { "LightMode" = "ForwardBase" }
      Blend [_Glow] One, Zero One BlendOp Max Cull Off ZTest Less Offset -1, -1 ColorMask RGB
      Stencil { Ref 1 Comp Equal PassBack Invert }
      CGPROGRAM
      #pragma vertex v
      #pragma fragment f
      #pragma target 3.0
      #pragma shader_feature _MODE_ADD _MODE_SOFT
      #pragma multi_compile_local _ _GLOW_ON
      float4 v(float4 p : POSITION) : SV_POSITION { return UnityObjectToClipPos(p.xyz); }
      fixed4 f() : SV_Target { return _Tint * tex2D(_Behind, _Time.xy) + _GLOW_ON; }
      ENDCG
    }
    UsePass "Seed/Program/MAIN"
  }
  Fallback Off
}
