// math.hpp. The functor is outside Plumbline's namespace, and finds its functions unqualified.
#include <plumbline/math.hpp>
#include <plumbline/shader.hpp>
#include <plumbline/trace.hpp>

#include "expect.hpp"
#include "square.hpp"

namespace {

using plumbline::Condition;
using plumbline::Mat4;
using plumbline::Vec;
using plumbline::Vec2;
using plumbline::Vec3;
using plumbline::Vec4;

/// Names each result after its expression.
#define SHOW(...) u.step(#__VA_ARGS__, __VA_ARGS__)

struct UseEverything {
  template <class T>
  plumbline::VertexOutput<T> operator()(const plumbline::Vertex<T>& /*vertex*/,
                                        const plumbline::Uniforms<T>& u) const {
    const T t = u.time;
    const Vec3<T> a(t, -2.5, 3);
    const Vec<3, T> b = {2, t, 3};
    Vec4<T> v(a, 4);
    v[1] = 7;
    SHOW(Vec2<T>());
    SHOW(Vec2<T>(t));
    SHOW(Vec4<T>(v.zw(), v.xy()));
    SHOW(v.xyz());
    SHOW(v.rgb());
    SHOW(Vec4<T>(v.w, v.z, v.y, v.x));
    SHOW(Vec4<T>(v.a, v.b, v.g, v.r));
    SHOW(a[2]);

    SHOW(-a);
    SHOW(a + b);
    SHOW(1 - a);
    SHOW(a * t);
    SHOW(a / 0.7);
    SHOW(v += 1);
    SHOW(v -= t);
    SHOW(v *= v);
    SHOW(v /= 3.0F);

    const Condition<T> yes = t < 1;
    const Condition<T> no{.truth = 0};
    const auto against = [&](const T& x) {
      return Vec3<T>(select(t < x, 1, 0), select(t <= x, 1, 0), select(t == x, 1, 0));
    };
    const auto reversed = [&](const T& x) {
      return Vec3<T>(select(t > x, 1, 0), select(t >= x, 1, 0), select(t != x, 1, 0));
    };
    SHOW(against(t));
    SHOW(against(1));
    SHOW(reversed(t));
    SHOW(reversed(0));
    SHOW(select(!yes, a, b));
    SHOW((yes && no).truth);
    SHOW((Condition<T>{1} || no).truth);

    SHOW(abs(a));
    SHOW(saturate(a));
    SHOW(min(a, b));
    SHOW(max(a, 1));
    SHOW(clamp(a, -1, 2));
    SHOW(lerp(a, b, t));
    SHOW(lerp(v, 100, t));
    SHOW(step(a, b));
    SHOW(sign(a));
    SHOW(smoothstep(0, 4, a));
    SHOW(floor(a));
    SHOW(ceil(a));
    SHOW(trunc(a));
    SHOW(round(a));
    SHOW(frac(a));
    SHOW(fmod(a, 2));
    SHOW(sqrt(b));
    SHOW(rsqrt(b));
    SHOW(exp2(a));
    SHOW(log2(b));
    SHOW(exp(a));
    SHOW(log(b));
    SHOW(pow(b, a));
    SHOW(radians(a));
    SHOW(degrees(a));
    SHOW(sin(a));
    SHOW(cos(a));
    SHOW(tan(a));
    SHOW(atan2(a, b));
    SHOW(atan(a));
    SHOW(asin(t));
    SHOW(acos(t));
    SHOW(dot(a, b));
    SHOW(cross(a, b));
    SHOW(length(a));
    SHOW(distance(a, b));
    SHOW(normalize(a));
    SHOW(reflect(a, b));

    Mat4<T> m{{Vec4<T>(a, 1), Vec4<T>(b, 2), v, Vec4<T>(t)}};
    m[3][0] = 5;
    const Mat4<T> n{.rows = {m[3], m[2], m[1], m.rows[0]}};
    SHOW(mul(m, v));
    SHOW(mul(m, a));
    SHOW(mul(v, m));
    SHOW(mul(m, n)[1]);
    SHOW(n[0]);
    return {};
  }
};

/// What the release computed at time 0.3, to the bit.
std::vector<plumbline::Step> released_results() {
  return {
#include "math_results.inc"
  };
}

void results() {
  plumbline::Scene scene = pinned::square_scene({{"math"}, UseEverything{}});
  scene.time = 0.3F;
  const std::vector<plumbline::Step> steps = plumbline::trace_vertex(scene, "square", 0).steps;
  const std::vector<plumbline::Step> released = released_results();
  EXPECT(steps.size() == released.size());
  for (std::size_t i = 0; i < steps.size(); ++i) {
    pinned::expect(steps[i].value == released.at(i).value, steps[i].name.c_str(), __LINE__);
  }
}

}  // namespace

int main() { return pinned::run({results}); }
