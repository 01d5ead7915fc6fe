// Puffs that rise and spread, one an instance. Each thins out where something is close behind it, so
// no edge shows where it cuts the floor.
Shader "Gallery/Smoke" {
  Properties {
    _MainTex ("Billows", 2D) = "gray" {}
    _GlowColor ("Colour at the source", Color) = (1, 0.6, 0.25, 1)
    _Color ("Colour far from it", Color) = (0.42, 0.46, 0.62, 1)
    _Softness ("Depth of the fade", Range(0.001, 3)) = 0.9
    _Count ("Instances", Float) = 28
  }
  SubShader {
    Tags { "RenderPipeline" = "UniversalPipeline" "Queue" = "Transparent" }
    Blend SrcAlpha OneMinusSrcAlpha, Zero One
    ZWrite Off
    Cull Off

    Pass {
      HLSLPROGRAM
      #pragma vertex Place
      #pragma fragment Shade
      #include "Packages/com.unity.render-pipelines.universal/ShaderLibrary/Core.hlsl"
      #include "Packages/com.unity.render-pipelines.universal/ShaderLibrary/DeclareDepthTexture.hlsl"
      #include "random.hlsli"

      TEXTURE2D(_MainTex);
      SAMPLER(sampler_MainTex);
      CBUFFER_START(UnityPerMaterial)
      half4 _GlowColor, _Color;
      float _Softness, _Count;
      CBUFFER_END

      struct Puff {
        float4 position : SV_POSITION;
        float4 uv : TEXCOORD0;  // from the puff's centre, and in the texture
        float3 world : TEXCOORD1;
        half opacity : TEXCOORD2;
      };

      Puff Place(float2 corner : POSITION, uint instance : SV_InstanceID) {
        float4 random = Random4(instance);
        float age = frac(random.x + 0.05 * _Time.y);
        // One puff in three joins the column, and the others creep along the floor.
        float3 spread = float3(random.y - 0.5, 0, 0.5 - instance / _Count);
        float3 centre = instance % 3 == 0 ? spread * (0.5 + 2 * age) + float3(age * age, 4 * age, 0)
                                          : spread * float3(11, 0, 6) * sqrt(age);
        float2 offset = corner * lerp(2, 4, age);

        Puff puff;
        puff.world = TransformObjectToWorld(centre) + mul(float3(offset, 0), (float3x3)UNITY_MATRIX_V);
        puff.position = TransformWorldToHClip(puff.world);
        puff.uv = float4(corner * 2, corner * 0.7 + random.zw);
        puff.opacity = 0.9 * smoothstep(1, 0.6, age);
        return puff;
      }

      half4 Shade(Puff puff) : SV_Target {
        float depth = SampleSceneDepth(GetNormalizedScreenSpaceUV(puff.position));
        float gap = LinearEyeDepth(depth, _ZBufferParams) - LinearEyeDepth(puff.world, UNITY_MATRIX_V);

        half billow = SAMPLE_TEXTURE2D(_MainTex, sampler_MainTex, puff.uv.zw).r;
        half above = SAMPLE_TEXTURE2D(_MainTex, sampler_MainTex, puff.uv.zw + float2(0, 0.03)).r;
        half body = saturate(1 - dot(puff.uv.xy, puff.uv.xy));
        half density = saturate(body * body * (0.2 + 1.3 * billow) - 0.1 * (1 - billow));

        float3 away = puff.world - TransformObjectToWorld(float3(0, 0.3, 0));
        half3 light = lerp(_Color.rgb, 1.4 * _GlowColor.rgb, 1 / (1 + 0.5 * dot(away, away)));
        return half4(light * (0.85 + 0.6 * (billow - above)),
                     density * puff.opacity * saturate(gap / _Softness));
      }
      ENDHLSL
    }
  }
}
