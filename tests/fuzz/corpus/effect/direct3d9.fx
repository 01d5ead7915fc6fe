float4x4 WorldViewProjection : WORLDVIEWPROJECTION < string UIName = "M"; >;
int Index = 1; int Table[2] = { 1, 0 };
texture T;
sampler S : register(s0) = sampler_state { Texture = <T>; MinFilter = Point; AddressU = Border; BorderColor = 0xFF00FF00; };
float4 VS(float4 p : POSITION, uniform float by) : POSITION { return mul(p * by, WorldViewProjection); }
float4 PS(float2 uv : TEXCOORD0) : COLOR { return tex2D(S, uv); }
float4 White() : COLOR { return 1; }
VertexShader Array[2] = { compile vs_2_0 VS(1), compile vs_2_0 VS(2) };
technique Main < int order = 1; > {
  pass Sprite { PixelShader = compile ps_2_0 PS(); MagFilter[0] = Point; SrcBlend = SrcAlpha; }
  pass {
    VertexShader = (Array[Table[Index]]); PixelShader = compile ps_2_0 White();
    ZEnable = <Index>; ColorWriteEnable = RED | BLUE; AlphaTestEnable = true; AlphaFunc = Less;
    AlphaRef = 8; StencilEnable = true; CCW_StencilPass = Incr; DepthBias = -0.001;
  }
}
