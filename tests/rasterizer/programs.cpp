#include <limits>

#include "rasterizer/shader/shader_code.hpp"
#include "tests/rasterizer/probe.hpp"
#include "tests/support/random.hpp"

namespace plumbline::test {
namespace {

/// Its four bytes, the lowest in red.
template <class T>
Vec4<T> as_bytes(Uint<T> bits) {
  Vec4<T> bytes;
  for (int i = 0; i < 4; ++i) bytes[i] = to_float(bits >> 8 * i & 255) / 255;
  return bytes;
}

std::uint32_t word_in(Rgba8 pixel) { return std::bit_cast<std::uint32_t>(pixel); }

template <class T>
std::vector<Uint<T>> whole_operations(Uint<T> a, Uint<T> b) {
  using U = Uint<T>;
  const Int<T> i(a);
  const Int<T> j(b);
  const auto bit = [](Condition<T> condition) { return select(condition, U(1), U(0)); };
  return {a + b,
          a - b,
          a * b,
          a / b,
          a % b,
          U(i / j),
          U(i % j),
          a & b,
          a | b,
          a ^ b,
          a << b,
          a >> b,
          U(i >> j),
          bit(a < b),
          bit(i < j),
          bit(a == b),
          U(asfloat(a)),
          U(Int<T>(asfloat(a))),
          U::with_bits_of(to_float(a)),
          U::with_bits_of(to_float(i))};
}

std::vector<std::uint32_t> whole_answers(std::uint32_t a, std::uint32_t b) {
  const std::int64_t i = static_cast<std::int32_t>(a);
  const std::int64_t j = static_cast<std::int32_t>(b);
  const auto low = [](std::int64_t x) { return static_cast<std::uint32_t>(x); };
  const auto truncated = [&](double least, double most) {
    const double x = std::bit_cast<float>(a);
    return std::isnan(x) ? 0 : low(static_cast<std::int64_t>(std::clamp(x, least, most)));
  };
  const auto bits = [](auto x) { return std::bit_cast<std::uint32_t>(static_cast<float>(x)); };
  return {a + b,
          a - b,
          a * b,
          b == 0 ? ~0U : a / b,
          b == 0 ? ~0U : a % b,
          b == 0 ? ~0U : low(i / j),
          b == 0 ? ~0U : low(i % j),
          a & b,
          a | b,
          a ^ b,
          a << (b & 31),
          a >> (b & 31),
          low(i >> (b & 31)),
          low(a < b ? 1 : 0),
          low(i < j ? 1 : 0),
          low(a == b ? 1 : 0),
          truncated(0, 0x1p32 - 1),
          truncated(-0x1p31, 0x1p31 - 1),
          bits(a),
          bits(i)};
}

/// Seeded statements on four variables, with loops, lookups and derivatives among them.
struct Tangle {
  std::uint32_t seed;

  template <class T>
  Vec4<T> operator()(const UvColor<T>& in, const Fragment<T>& f) const {
    Vec4<T> v(in.uv, f.time, 0.3);
    statements(seed, 0, v, in.uv.x * in.uv.y, f);
    return frac(v * 7);
  }

  template <class T>
  static void statements(std::uint32_t seed, int depth, Vec4<T>& v, T outer, const Fragment<T>& f) {
    Random random(seed);
    for (int count = random.integer(2, 6); count > 0; --count) {
      T& target = v[random.integer(0, 3)];
      T& other = v[random.integer(0, 3)];
      const T third = random.one_in(3) ? outer : v[random.integer(0, 3)];
      const auto inner_seed = static_cast<std::uint32_t>(random.integer(0, 1 << 30));
      switch (random.integer(0, depth < 3 ? 8 : 6)) {
        case 0: target = frac(other * third + target); break;
        case 1: std::swap(target, other); break;
        case 2: target = random.one_in(2) ? f.pixel().y * third : f.time; break;
        case 3: target += f.sample({other, third}).g; break;
        case 4: target += random.one_in(2) ? f.ddx(third) : f.ddy(third); break;
        case 5: target = select(f.time * random.real(0, 4) < 1, other, third * 0.7); break;
        case 6: target = select(other < third, target, 0.1); break;
        default: {
          T left = saturate(other) * 3;
          const T product = third * target;
          f.repeat(std::tie(v, left), [&] {
            statements(inner_seed, depth + 1, v, product, f);
            left -= 1;
            return left > 0;
          });
        }
      }
    }
  }
};

}  // namespace

TEST_CASE("each operation on whole numbers gives what C++ does, and all bits for a zero divisor") {
  // The last seven are floats: -1.5, 2^31, 2^32, -2^31, 3e9, infinity and a signalling NaN.
  static constexpr std::array<std::uint32_t, 16> kWords{
      0,           1,           7,           33,          0x0100'0001, 0x7FFF'FFFF,
      0x8000'0000, 0xFFFF'FFF9, 0xFFFF'FFFF, 0xBFC0'0000, 0x4F00'0000, 0x4F80'0000,
      0xCF00'0000, 0x4F32'D05E, 0x7F80'0000, 0x7F80'0001};
  const int count = static_cast<int>(whole_answers(0, 0).size());
  Scene scene = stage(256, count);
  add_probe(scene, []<class T>(const UvColor<T>&, const Fragment<T>& f) {
    const auto pick = [](Uint<T> index, const auto& list) {
      Uint<T> picked;
      for (std::size_t i = 0; i < list.size(); ++i) {
        picked = select(index == i, Uint<T>(list[i]), picked);
      }
      return picked;
    };
    const Uint<T> x(f.pixel().x);
    return as_bytes(
        pick(Uint<T>(f.pixel().y), whole_operations(pick(x & 15, kWords), pick(x >> 4, kWords))));
  });
  const Image image = picture_of(scene);
  for (int x = 0; x < 256; ++x) {
    std::vector<std::uint32_t> found(count);
    for (int y = 0; y < count; ++y) found[y] = word_in(image.at(x, y));
    CAPTURE(kWords[x & 15], kWords[x >> 4]);
    REQUIRE(found == whole_answers(kWords[x & 15], kWords[x >> 4]));
  }
}

TEST_CASE("an array is read at a varying index, and is zero outside") {
  Scene scene = stage(5, 1);
  Draw& draw = add_probe(scene, []<class T>(const UvColor<T>&, const Fragment<T>& f) {
    const auto pairs = f[ArrayParameter<2, 3>{"pairs", {1, 2, 3, 4, 5, 6}}];
    return as_level(pairs[Int<T>(f.pixel().x) - 1].y + pairs[2].x * 10);
  });
  CHECK(reds_of(scene) == Levels{50, 52, 54, 56, 50});
  draw.params["pairs"] = {0, 7, 0, 8, 1, 9};
  CHECK(reds_of(scene) == Levels{10, 17, 18, 19, 10});
}

TEST_CASE("each pixel leaves a loop in its own round") {
  Scene scene = stage(100, 1);
  add_probe(scene, []<class T>(const UvColor<T>&, const Fragment<T>& f) {
    Int<T> number = Int<T>(f.pixel().x) + 2;
    T steps = 0;
    f.repeat(std::tie(number, steps), [&] {
      number = select((number & 1) == 0, number / 2, 3 * number + 1);
      steps += 1;
      return number != 1;
    });
    return as_level(steps);
  });
  Levels collatz(100);
  for (int x = 0; x < 100; ++x) {
    for (int n = x + 2; n != 1; n = n % 2 == 0 ? n / 2 : 3 * n + 1) ++collatz[x];
  }
  CHECK(reds_of(scene) == collatz);
}

TEST_CASE("a pixel that has left a loop keeps its values for its neighbour's derivatives") {
  Scene scene = stage(2, 2);
  add_probe(scene, []<class T>(const UvColor<T>&, const Fragment<T>& f) {
    T count = 0;
    T slope = 0;
    f.repeat(std::tie(count, slope), [&] {
      count += 1;
      slope = f.ddx(count);
      return count < f.pixel().x * 4;
    });
    return as_level(count * 10 + slope);
  });
  CHECK(reds_of(scene) == Levels{20, 64, 20, 64});
}

TEST_CASE("a loop may run 65536 rounds, and one more is an error that gives its line") {
  Scene scene = stage(1, 1);
  const int line = __LINE__ + 3;
  Draw& draw = add_probe(scene, []<class T>(const UvColor<T>&, const Fragment<T>& f) {
    T left = f[Parameter<1>{"rounds", {32768}}];
    f.repeat(std::tie(left), [&] {
      f.repeat(std::tie(left), [&] { return (left -= 1) != left; });
      return left > 0;
    });
    return Vec4<T>(1 - left);
  });
  if (GENERATE(false, true)) {
    detail::ShaderCode code = detail::ShaderCode::of(draw.shader);
    code.plain.reset();
    draw.shader = detail::ShaderCode::finish(std::move(code));
  }
  CHECK(reds_of(scene) == Levels{255});
  draw.params["rounds"] = {32769};
  for (const Simd level : simd_levels()) {
    CHECK_THROWS_WITH(render(scene, {2, level}),
                      Catch::Contains(".cpp:" + std::to_string(line) + ": this loop does not end"));
  }
}

TEST_CASE("a loop that would not end outside its triangle does no harm") {
  Scene scene = stage(8, 8);
  shaded_by(
      add_triangles(scene, {at_pixel(scene, 1, 0), at_pixel(scene, 8, 0), at_pixel(scene, 1, 7)}),
      []<class T>(const UvColor<T>&, const Fragment<T>& f) {
        T sum = 0;
        f.repeat(std::tie(sum), [&] { return (sum += floor(f.pixel().x)) < 10; });
        return as_level(sum);
      });
  CHECK(picture_of(scene).at(3, 0)[0] == 12);
}

TEST_CASE("a functor's loop must name what it changes, and cannot discard") {
  Scene scene = stage(1, 1);
  const auto leaks = []<class T>(const UvColor<T>& in, const Fragment<T>& f) {
    T forgotten = 0;
    f.repeat(std::tie(), [&] { return (forgotten = in.uv.x * 2) < 0; });
    return Vec4<T>(forgotten);
  };
  CHECK_THROWS_WITH(add_probe(scene, leaks), Catch::Contains("not among its variables"));
  const auto discards = []<class T>(const UvColor<T>& in, const Fragment<T>& f) {
    f.repeat(std::tie(), [&] {
      f.discard_if(in.uv.x < 0);
      return in.uv.x < 0;
    });
    return in.color;
  };
  CHECK_THROWS_WITH(add_probe(scene, discards), Catch::Contains("this loop calls discard_if"));
}

TEST_CASE("seeded programs with nested loops give the same bytes on every path") {
  for (std::uint32_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    Scene scene = stage(9, 5);
    scene.time = 0.45F;
    Draw& draw = add_probe(scene, Tangle{seed});
    draw.texture = Texture(grey_image(4, {9, 200, 31, 77, 140, 3, 255, 99}));
    draw.state.filter = seed % 2 == 0 ? Filter::Trilinear : Filter::Bilinear;
    render_all_ways(scene, {1});
  }
}

TEST_CASE("a shader follows its uniform branches in more ways than it keeps forms for") {
  Scene scene = stage(1, 1);
  add_probe(scene, []<class T>(const UvColor<T>& in, const Fragment<T>& f) {
    const Int<T> switches(f.time);
    T sum = in.uv.x - 0.5;
    for (int bit = 1; bit < 64; bit *= 2) sum = select((switches & bit) != 0, sum + bit, sum);
    return as_level(sum);
  });
  for (int switches = 1; switches < 64; ++switches) {
    scene.time = static_cast<float>(switches);
    REQUIRE(reds_of(scene) == Levels{switches});
  }
}

}  // namespace plumbline::test
