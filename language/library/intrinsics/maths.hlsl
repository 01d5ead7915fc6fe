// The intrinsics of both languages, each with the order of operations of <plumbline/math.hpp>.
//
// Only this folder may use these types:
//   floats    any shape, as floats          wholes   int or uint, of any shape
//   numbers   any shape, whole or not       bools    bool, of any shape
//   auto      whatever it is given
// All the floats, wholes and numbers of one call are brought to one shape. [hlsl] and [glsl] mark a
// name that one language has. Names with two underscores are the compiler's primitives.

auto abs(floats x) { return __abs(x); }
auto abs(wholes x) { return x < 0 ? -x : x; }
auto min(floats a, floats b) { return __min(a, b); }
auto min(wholes a, wholes b) { return b < a ? b : a; }
auto max(floats a, floats b) { return __max(a, b); }
auto max(wholes a, wholes b) { return b > a ? b : a; }
auto clamp(numbers x, numbers low, numbers high) { return min(max(x, low), high); }
auto step(floats edge, floats x) { return __step(edge, x); }
[hlsl] auto saturate(floats x) { return __saturate(x); }
[hlsl] auto lerp(floats a, floats b, floats t) { return a + (b - a) * t; }
[glsl] auto mix(floats a, floats b, floats t) { return a + (b - a) * t; }
[glsl] auto mix(numbers a, numbers b, bools t) { return t ? b : a; }
[hlsl] auto mad(numbers a, numbers b, numbers c) { return a * b + c; }
auto fma(floats a, floats b, floats c) { return a * b + c; }
[hlsl] auto rcp(floats x) { return 1 / x; }

// HLSL's gives an int for a float too.
[hlsl] auto sign(numbers x) { return (x > 0) - (x < 0); }
[glsl] auto sign(wholes x) { return (x > 0) - (x < 0); }
[glsl] auto sign(floats x) { return (x > 0 ? 1.0 : 0.0) - (x < 0 ? 1.0 : 0.0); }

auto smoothstep(floats from, floats to, floats x) {
  auto t = __saturate((x - from) / (to - from));
  return t * t * (3 - 2 * t);
}

auto floor(floats x) { return __floor(x); }
auto ceil(floats x) { return -__floor(-x); }
auto trunc(floats x) { return __trunc(x); }
auto round(floats x) { return __round(x); }  // ties to even
[glsl] auto roundEven(floats x) { return __round(x); }
[hlsl] auto frac(floats x) { return x - __floor(x); }
[glsl] auto fract(floats x) { return x - __floor(x); }
[hlsl] auto fmod(floats x, floats y) { return __fmod(x, y); }  // has the sign of x
[glsl] auto mod(floats x, floats y) { return x - y * __floor(x / y); }  // has the sign of y

auto modf(floats x, out floats whole) {
  whole = __trunc(x);
  return x - whole;
}

auto sqrt(floats x) { return __sqrt(x); }
[hlsl] auto rsqrt(floats x) { return 1 / __sqrt(x); }
[glsl] auto inversesqrt(floats x) { return 1 / __sqrt(x); }
auto exp2(floats x) { return __exp2(x); }
auto log2(floats x) { return __log2(x); }
auto exp(floats x) { return __exp2(x * 1.44269504); }
auto log(floats x) { return __log2(x) * 0.693147181; }
[hlsl] auto log10(floats x) { return __log2(x) * 0.301029996; }

// NaN for x < 0, unless y is a whole constant: compilers turn that into products, and shaders count
// on it.
auto pow(floats x, floats y) {
  bool is_whole = __is_constant(y) && all(y == __floor(y) && y > 0);
  auto power = __exp2(__log2(is_whole ? __abs(x) : x) * y);
  return is_whole && fmod(y, 2) == 1 && x < 0 ? -power : power;
}

auto radians(floats x) { return x * 0.0174532925; }
auto degrees(floats x) { return x * 57.2957795; }
auto sin(floats x) { return __sin(x); }
auto cos(floats x) { return __cos(x); }
auto tan(floats x) { return __sin(x) / __cos(x); }
[hlsl] auto atan2(floats y, floats x) { return __atan2(y, x); }
[glsl] auto atan(floats y, floats x) { return __atan2(y, x); }
auto atan(floats x) { return atan2(x, 1); }
auto asin(floats x) { return __atan2(x, __sqrt((1 - x) * (1 + x))); }
auto acos(floats x) { return __atan2(__sqrt((1 - x) * (1 + x)), x); }

[hlsl] void sincos(floats x, out floats sine, out floats cosine) {
  sine = __sin(x);
  cosine = __cos(x);
}

auto sinh(floats x) { return (exp(x) - exp(-x)) * 0.5; }
auto cosh(floats x) { return (exp(x) + exp(-x)) * 0.5; }
auto tanh(floats x) { return 1 - 2 / (exp(2 * x) + 1); }  // this form cannot divide two infinities
[glsl] auto asinh(floats x) { return (x < 0 ? -1 : 1) * log(__abs(x) + __sqrt(x * x + 1)); }
[glsl] auto acosh(floats x) { return log(x + __sqrt(x * x - 1)); }
[glsl] auto atanh(floats x) { return 0.5 * log((1 + x) / (1 - x)); }

auto isnan(floats x) { return x != x; }
auto isinf(floats x) { return __abs(x) > 3.40282347e38; }
[hlsl] auto isfinite(floats x) { return __abs(x) <= 3.40282347e38; }

[hlsl] auto ddx(floats x) { return __ddx(x); }
[hlsl] auto ddy(floats x) { return __ddy(x); }
[hlsl] auto ddx_fine(floats x) { return __ddx(x); }
[hlsl] auto ddy_fine(floats x) { return __ddy(x); }
[hlsl] auto ddx_coarse(floats x) { return __ddx(x); }
[hlsl] auto ddy_coarse(floats x) { return __ddy(x); }
[glsl] auto dFdx(floats x) { return __ddx(x); }
[glsl] auto dFdy(floats x) { return __ddy(x); }
[glsl] auto dFdxFine(floats x) { return __ddx(x); }
[glsl] auto dFdyFine(floats x) { return __ddy(x); }
[glsl] auto dFdxCoarse(floats x) { return __ddx(x); }
[glsl] auto dFdyCoarse(floats x) { return __ddy(x); }
auto fwidth(floats x) { return __abs(__ddx(x)) + __abs(__ddy(x)); }
[glsl] auto fwidthFine(floats x) { return fwidth(x); }
[glsl] auto fwidthCoarse(floats x) { return fwidth(x); }

[glsl] auto lessThan(numbers a, numbers b) { return a < b; }
[glsl] auto lessThanEqual(numbers a, numbers b) { return a <= b; }
[glsl] auto greaterThan(numbers a, numbers b) { return a > b; }
[glsl] auto greaterThanEqual(numbers a, numbers b) { return a >= b; }
[glsl] auto equal(numbers a, numbers b) { return a == b; }
[glsl] auto notEqual(numbers a, numbers b) { return a != b; }
[glsl] auto not(bools x) { return !x; }
[hlsl] auto select(auto test, numbers a, numbers b) { return test ? a : b; }
[hlsl] auto and(auto a, auto b) { return a && b; }
[hlsl] auto or(auto a, auto b) { return a || b; }
