#include "tests/support/wide_shader.hpp"

#include <vector>

namespace plumbline::test {
namespace {

using Feature = WideFeature;

constexpr VertexAttribute<3> kShift{"shift"};
constexpr VertexAttribute<1> kSize{"size"};
constexpr BufferParameter<5> kSparks{"Sparks", "an offset, a brightness and an alpha"};
constexpr ArrayParameter<3, 4> kPalette{"Palette", {1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 0}};
constexpr Parameter<1> kMode{"Mode", {0}};
constexpr Texture2D kSecond{"Second"};
constexpr TextureCube kSky{"Sky"};
constexpr Texture3D kFog{"Fog"};
constexpr Texture2D kDepth{"Depth", {}, TextureSource::Depth};
constexpr Texture2D kBehind{"Behind", {}, TextureSource::Color};
constexpr Texture2D kMask{"Mask"};

template <class T>
struct WideVaryings {
  Vec2<T> uv;
  Vec4<T> color;
  T flat;
  T on_screen;
  T inside;
  T on_screen_inside;

  void fields(auto&& field) {
    field("uv", uv);
    field("color", color);
    field("flat", flat, Interpolation::Flat);
    field("on_screen", on_screen, Interpolation::NoPerspective);
    field("inside", inside, Interpolation::Smooth, true);
    field("on_screen_inside", on_screen_inside, Interpolation::NoPerspective, true);
  }
};

struct WideVertex : WideFeatures {
  template <class T>
  VertexOutput<T, WideVaryings> operator()(const Vertex<T>& v, const Uniforms<T>& u) const {
    Vec3<T> position = v.position;
    Vec4<T> color = v.color;
    if (has(Feature::InstanceAttribute)) position += u[kShift];
    if (has(Feature::Buffer)) {
      const std::array<T, 5> spark = u[kSparks][Int<T>(u[kInstanceIndex])];
      position += Vec3<T>(spark[0], spark[1], spark[2]);
      color *= 1 - 0.5 * Vec4<T>(Vec3<T>(spark[3]), spark[4]);
    }
    if (has(Feature::NamedAttribute)) position += u[kVertexTangent].xyz() * u[kSize] * 0.3;
    if (has(Feature::VertexIndex)) color.g = to_float(Uint<T>(u[kVertexIndex]) * 5 % 7) / 7;
    if (has(Feature::VertexLookup)) {
      color = lerp(color, u[kSecond].sample_level(v.uv * 0.7 + 0.13, v.color.b * 2), 0.5);
    }
    if (has(Feature::VertexDepthLookup)) color.r = u[kDepth].sample(v.uv * 0.31 + 0.337).r;
    if (has(Feature::VertexLoop)) {
      T reach = v.color.a + 0.1;
      u.repeat(std::tie(reach, color), [&] {
        color.b *= 0.8;
        reach *= 1.7;
        return reach < 1;
      });
    }
    if (has(Feature::PointSize)) u.write_point_size(v.uv1.x * 9 - 2);
    return {mul(u.object_to_clip, Vec4<T>(position, 1)),
            {v.uv, color, v.uv.x * 0.3 + v.color.a * 0.7, v.uv.x, v.uv.y, v.color.a}};
  }
};

struct WideFragment : WideFeatures {
  template <class T>
  using Terms = std::vector<Vec4<T>>;

  template <class T>
  Vec4<T> operator()(const WideVaryings<T>& in, const Fragment<T>& f) const {
    Vec2<T> uv = in.uv;
    if (has(Feature::PointCoord)) uv = uv * 0.1 + f.point_coord();
    Terms<T> terms{f.sample(uv) * in.color};
    add_lookups(uv, in.color, f, terms);
    add_drawn_textures(uv, f, terms);
    add_fragment_values(uv, in, f, terms);
    add_whole_numbers(uv, f, terms);
    add_loops(uv, f, terms);
    Vec4<T> sum;
    for (const Vec4<T>& term : terms) sum += term;
    if (has(Feature::WrittenDepth)) f.write_depth(f.pixel().z + (uv.x - 0.5) * 0.1);
    if (has(Feature::Discard)) f.discard_if(length(uv - 0.5) < 0.2);
    return f.step("mean", sum / terms.size());
  }

  template <class T>
  void add_lookups(const Vec2<T>& uv, const Vec4<T>& color, const Fragment<T>& f,
                   Terms<T>& terms) const {
    const Vec2<T> wide = uv * 1.9 - 0.43;
    const T level = color.a * 4 - 0.5;
    if (has(Feature::SecondTexture)) terms.push_back(f[kSecond].sample(wide));
    if (has(Feature::Bias)) terms.push_back(f[kSecond].sample_bias(wide, level - 1));
    if (has(Feature::Level)) terms.push_back(f[kMainTexture].sample_level(wide, level));
    if (has(Feature::Gradients)) {
      terms.push_back(f[kSecond].sample_grad(wide, color.xy() * 0.2, color.zw() * -0.1));
    }
    if (has(Feature::Fetch)) {
      const Vec2<T> texel = (uv * 1.2 - 0.1) * f[kSecond].size();
      terms.push_back(f[kSecond].fetch({Int<T>(texel.x), Int<T>(texel.y)}, Int<T>(color.b * 1.5)));
    }
    if (has(Feature::Offset)) terms.push_back(f[kSecond].offset(2, -1).sample(wide));
    if (has(Feature::Cube)) {
      const Vec3<T> direction(uv * 4 - 2, color.b * 2 - 1);
      terms.push_back(has(Feature::Level) ? f[kSky].sample_level(direction, level)
                                          : f[kSky].sample(direction));
    }
    if (has(Feature::Volume)) {
      terms.push_back(f[kFog].sample({wide, color.a * 1.6 - 0.3}));
      if (has(Feature::Fetch)) {
        terms.push_back(f[kFog].fetch({Int<T>(uv.x * 5), 1, Int<T>(uv.y * 5)}));
      }
    }
  }

  template <class T>
  void add_drawn_textures(const Vec2<T>& uv, const Fragment<T>& f, Terms<T>& terms) const {
    const Vec2<T> on_screen = f.pixel().xy() / f.picture_size();
    if (has(Feature::FrameDepth)) {
      const T behind = f[kDepth].sample(on_screen).r;
      terms.emplace_back(Vec3<T>(saturate((behind - f.pixel().z) * 8)), 1);
    }
    if (has(Feature::FrameColor)) terms.push_back(f[kBehind].sample(on_screen + (uv - 0.5) * 0.2));
    if (has(Feature::OtherScene)) terms.push_back(f[kMask].sample(uv));
  }

  template <class T>
  void add_fragment_values(const Vec2<T>& uv, const WideVaryings<T>& in, const Fragment<T>& f,
                           Terms<T>& terms) const {
    if (has(Feature::Derivatives)) {
      terms.push_back(saturate(Vec4<T>(f.ddx(uv.x), f.ddy(uv * uv), f.fwidth(uv.y)) * 6 + 0.5));
    }
    if (has(Feature::PixelPosition)) {
      terms.emplace_back(f.pixel().xy() / f.picture_size(), saturate(f.pixel().w * 2),
                         select(f.front_facing(), 1, 0.3));
    }
    if (has(Feature::Interpolations)) {
      terms.emplace_back(in.flat, in.on_screen, in.inside, in.on_screen_inside);
    }
    if (has(Feature::UniformChoice)) {
      terms.push_back(select(f[kMode] > 0.5, Vec4<T>(sin(uv * 3), uv), Vec4<T>(uv, uv * uv)));
    }
  }

  template <class T>
  void add_whole_numbers(const Vec2<T>& uv, const Fragment<T>& f, Terms<T>& terms) const {
    const Int<T> column(uv.x * 7 - 3);
    const Int<T> row(floor(uv.y * 5 - 2));
    if (has(Feature::WholeNumbers)) {
      Uint<T> hash = Uint<T>(column) * 0x9E37'79B9U + Uint<T>(row << 7);
      hash ^= hash >> 15;
      const Int<T> mixed = max(column * 5 / (row | 1), -row) + (column >> 1) + (row + 9) % 3;
      terms.emplace_back(to_float(hash & 255) / 255, to_float(hash / 77 % 10) / 10,
                         saturate(to_float(mixed) / 16 + 0.3),
                         select(hash < 1U << 31 || column == row, 1, 0.4));
    }
    if (has(Feature::Array)) terms.emplace_back(f[kPalette][column + 2], 1);
  }

  template <class T>
  void add_loops(const Vec2<T>& uv, const Fragment<T>& f, Terms<T>& terms) const {
    if (has(Feature::Loop)) {
      Vec4<T> sum;
      T along = saturate(uv.x);
      f.repeat(std::tie(sum, along), [&] {
        sum += f[kMainTexture].sample_level({along, uv.y}, 0) * 0.2;
        along += 0.23;
        return along < 1;
      });
      terms.push_back(sum);
    }
    if (has(Feature::NestedLoops)) {
      const Int<T> rounds(saturate(uv.y) * 3.5);
      Int<T> outer;
      T first = uv.x;
      T second = 0.25;
      f.repeat(std::tie(outer, first, second), [&] {
        Int<T> inner;
        f.repeat(std::tie(inner, first), [&] {
          first = first * 0.6 + uv.y * 0.3;
          inner += 1;
          return inner <= outer;
        });
        std::swap(first, second);
        outer += 1;
        return outer < rounds;
      });
      terms.emplace_back(first, second, to_float(outer) / 4, 1);
    }
  }
};

}  // namespace

Shader wide_shader(const WideFeatures& features) {
  return {{"wide-" + std::to_string(features.bits.to_ulong())},
          WideVertex{features},
          WideFragment{features}};
}

}  // namespace plumbline::test
