float f(float x) { return f(x); }
float4 main() : SV_Target { return f(1); }
