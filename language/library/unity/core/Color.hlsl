#ifndef UNITY_COLOR_INCLUDED
#define UNITY_COLOR_INCLUDED

#include "core/Common.hlsl"

// A fourth number is alpha, and is kept.
#define PLUMBLINE_CURVE(name, formula)   \
  real name(real c) { return formula; }  \
  real3 name(real3 c) { return formula; } \
  real4 name(real4 c) { return real4(name(c.rgb), c.a); }
PLUMBLINE_CURVE(SRGBToLinear, c <= 0.04045 ? c / 12.92 : pow(abs((c + 0.055) / 1.055), 2.4))
PLUMBLINE_CURVE(LinearToSRGB, c <= 0.0031308 ? c * 12.92 : 1.055 * pow(abs(c), 1 / 2.4) - 0.055)
PLUMBLINE_CURVE(FastSRGBToLinear, c * (c * (c * 0.305306011 + 0.682171111) + 0.012522878))
PLUMBLINE_CURVE(FastLinearToSRGB, saturate(1.055 * pow(abs(c), 0.416666667) - 0.055))
PLUMBLINE_CURVE(Gamma22ToLinear, pow(abs(c), 2.2))
PLUMBLINE_CURVE(LinearToGamma22, pow(abs(c), 1 / 2.2))
#undef PLUMBLINE_CURVE

real Luminance(real3 color) { return dot(color, real3(0.2126729, 0.7151522, 0.072175)); }
real Luminance(real4 color) { return Luminance(color.rgb); }

// Hue runs from 0 to 1. Unity adds 1e-4 to each divisor.
real3 RgbToHsv(real3 c) {
  real value = Max3(c.r, c.g, c.b);
  real chroma = value - Min3(c.r, c.g, c.b);
  real3 hues = real3(0, 1.0 / 3, 2.0 / 3) + (c.gbr - c.brg) / (6 * chroma + 1e-4);
  real hue = value == c.r ? frac(hues.r) : value == c.g ? hues.g : hues.b;
  return real3(hue, chroma / (value + 1e-4), value);
}
real3 HsvToRgb(real3 hsv) {
  real3 pure = saturate(abs(frac(hsv.x + real3(1, 2.0 / 3, 1.0 / 3)) * 6 - 3) - 1);
  return hsv.z * lerp(1, pure, hsv.y);
}
real RotateHue(real hue, real low, real high) {
  return hue < low ? hue + high : hue > high ? hue - high : hue;
}

#endif
