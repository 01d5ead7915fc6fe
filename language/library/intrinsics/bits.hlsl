// The intrinsics that work on bits. maths.hlsl explains the types.

[glsl] auto floatBitsToInt(floats x) { return asint(x); }
[glsl] auto floatBitsToUint(floats x) { return asuint(x); }
[glsl] auto intBitsToFloat(wholes x) { return asfloat(x); }
[glsl] auto uintBitsToFloat(wholes x) { return asfloat(x); }

[hlsl] auto countbits(wholes x) {
  auto sums = asuint(x) - (asuint(x) >> 1 & 0x55555555);
  sums = (sums & 0x33333333) + (sums >> 2 & 0x33333333);
  return (sums + (sums >> 4) & 0x0F0F0F0F) * 0x01010101 >> 24;
}
[glsl] auto bitCount(wholes x) { return asint(countbits(x)); }

[glsl] auto bitfieldReverse(wholes x) {
  x = (x >> 1 & 0x55555555) | (x & 0x55555555) << 1;
  x = (x >> 2 & 0x33333333) | (x & 0x33333333) << 2;
  x = (x >> 4 & 0x0F0F0F0F) | (x & 0x0F0F0F0F) << 4;
  x = (x >> 8 & 0x00FF00FF) | (x & 0x00FF00FF) << 8;
  return (x >> 16 & 0xFFFF) | x << 16;
}
[hlsl] auto reversebits(wholes x) { return bitfieldReverse(asuint(x)); }

// These give -1 where there is no such bit. The highest of a negative number is its highest 0.
[glsl] auto findLSB(wholes x) { return x == 0 ? -1 : bitCount((x & -x) - 1); }
[glsl] auto findMSB(wholes x) {
  auto smeared = asuint(x < 0 ? ~x : x);
  for (int shift = 1; shift < 32; shift *= 2) smeared |= smeared >> shift;
  return bitCount(smeared) - 1;
}
[hlsl] auto firstbitlow(wholes x) { return (x & 0) + findLSB(x); }
[hlsl] auto firstbithigh(wholes x) { return (x & 0) + findMSB(x); }

[glsl] auto bitfieldExtract(wholes x, int offset, int count) {
  return count == 0 ? x & 0 : x << (32 - offset - count) >> (32 - count);
}

[glsl] auto bitfieldInsert(wholes base, wholes inserted, int offset, int count) {
  int mask = count == 32 ? -1 : (1 << count) - 1 << offset;
  return base & ~mask | inserted << offset & mask;
}

[glsl] auto uaddCarry(wholes a, wholes b, out wholes carry) {
  carry = a + b < a;
  return a + b;
}

[glsl] auto usubBorrow(wholes a, wholes b, out wholes borrow) {
  borrow = a < b;
  return a - b;
}

[glsl] void umulExtended(wholes a, wholes b, out wholes high, out wholes low) {
  auto lower = (a >> 16) * (b & 0xFFFF) + ((a & 0xFFFF) * (b & 0xFFFF) >> 16);
  auto upper = (a & 0xFFFF) * (b >> 16) + (lower & 0xFFFF);
  high = (a >> 16) * (b >> 16) + (lower >> 16) + (upper >> 16);
  low = a * b;
}

[glsl] void imulExtended(wholes a, wholes b, out wholes high, out wholes low) {
  umulExtended(asuint(a), asuint(b), high, low);
  high -= (a < 0 ? b : 0) + (b < 0 ? a : 0);
}

// In two steps, since the power itself may not fit a float.
auto ldexp(floats x, floats exponent) {
  auto first = __trunc(exponent * 0.5);
  return x * __exp2(first) * __exp2(exponent - first);
}

// A denormal counts as zero, as on most GPUs.
auto frexp(floats x, out auto exponent) {
  auto biased = asint(x) >> 23 & 255;
  exponent = biased == 0 ? 0 : biased - 126;
  return biased == 0 ? 0 : asfloat(asint(x) & 0x807FFFFF | 0x3F000000);
}

// Rounds to the nearest half, ties to even.
[hlsl] auto f32tof16(floats x) {
  auto bits = asuint(x) & 0x7FFFFFFF;
  auto normal = bits - 0x38000000 + 0xFFF + (bits >> 13 & 1) >> 13;
  auto finite = bits < 0x38800000 ? __uint(__round(asfloat(bits) * 16777216)) : min(normal, 0x7C00);
  return (bits > 0x7F800000 ? 0x7E00 : finite) | (asuint(x) >> 16 & 0x8000);
}

[hlsl] auto f16tof32(wholes x) {
  auto bits = asuint(x) & 0x7FFF;
  auto widened = (bits << 13) + (bits >= 0x7C00 ? 0x70000000 : 0x38000000);
  auto magnitude = bits < 0x400 ? bits / 16777216.0 : asfloat(widened);
  return (x & 0x8000) != 0 ? -magnitude : magnitude;
}

uint __pack2(uint2 v) { return v.x & 0xFFFF | v.y << 16; }
uint __pack4(uint4 v) { return v.x & 255 | (v.y & 255) << 8 | (v.z & 255) << 16 | v.w << 24; }

[glsl] uint packHalf2x16(float2 v) { return __pack2(f32tof16(v)); }
[glsl] uint packUnorm2x16(float2 v) { return __pack2(round(saturate(v) * 65535)); }
[glsl] uint packSnorm2x16(float2 v) { return __pack2(int2(round(clamp(v, -1, 1) * 32767))); }
[glsl] uint packUnorm4x8(float4 v) { return __pack4(round(saturate(v) * 255)); }
[glsl] uint packSnorm4x8(float4 v) { return __pack4(int4(round(clamp(v, -1, 1) * 127))); }

[glsl] float2 unpackHalf2x16(uint x) { return f16tof32(x >> uint2(0, 16)); }
[glsl] float2 unpackUnorm2x16(uint x) { return (x >> uint2(0, 16) & 0xFFFF) / 65535.0; }
[glsl] float2 unpackSnorm2x16(uint x) { return max((asint(x << uint2(16, 0)) >> 16) / 32767.0, -1); }
[glsl] float4 unpackUnorm4x8(uint x) { return (x >> uint4(0, 8, 16, 24) & 255) / 255.0; }
[glsl] float4 unpackSnorm4x8(uint x) { return max((asint(x << uint4(24, 16, 8, 0)) >> 24) / 127.0, -1); }
