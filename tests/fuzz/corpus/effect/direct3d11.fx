Texture2D T;
SamplerState S { Filter = MIN_MAG_LINEAR_MIP_POINT; AddressV = MIRROR; };
BlendState B { BlendEnable[0] = TRUE; DestBlend = INV_SRC_ALPHA; RenderTargetWriteMask[0] = 0x0F; };
DepthStencilState D { DepthWriteMask = ZERO; BackFaceStencilFunc = NEVER; };
RasterizerState R { CullMode = NONE; };
float4 VS(float3 p : POSITION) : SV_Position { return float4(p, 1); }
float4 PS(float4 p : SV_Position) : SV_Target { return T.Sample(S, p.xy); }
technique11 Main { pass P {
  SetVertexShader(CompileShader(vs_5_0, VS())); SetGeometryShader(NULL);
  SetPixelShader(CompileShader(ps_5_0, PS()));
  SetBlendState(B, float4(0, 0, 0, 0), 0xffffffff); SetDepthStencilState(D, 0); SetRasterizerState(R);
} }
