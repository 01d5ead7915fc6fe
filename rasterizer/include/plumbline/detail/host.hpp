#pragma once

#include <array>
#include <cstdint>
#include <plumbline/math.hpp>
#include <plumbline/state.hpp>
#include <span>
#include <string_view>

namespace plumbline::detail {

/// A `Parameter` of any length, an array or a buffer.
struct ParameterDeclaration {
  std::string_view name;
  std::span<const float> default_value;
  std::string_view meaning;
  int element_size = 0;  ///< of a buffer
};

struct TextureDeclaration {
  std::string_view name;
  TextureShape shape;
  SamplerState sampler;
  TextureSource source;
};

enum class LookupKind : std::uint8_t {
  Implicit,   ///< the level comes from the quad; in the vertex stage it is 0
  Bias,       ///< that level, plus the one argument
  Level,      ///< the one argument is the level
  Gradients,  ///< the arguments are each coordinate's step along x, then each one's along y
  Fetch,      ///< one texel, or zero outside: coordinates and the one argument, the level, are Int
};

template <class T>
struct LookupCall {
  LookupKind kind;
  std::span<const T> coordinates;
  std::span<const T> arguments;
  std::array<int, 3> offset;
  SourcePlace place;
};

/// What a fragment knows besides its varyings. Like `ddy`, `PixelY` runs as v does in the scene's
/// convention.
enum class FragmentValue : std::uint8_t {
  PixelX,  ///< centres are at halves
  PixelY,
  Depth,        ///< at the pixel's centre, from 0 to 1
  InverseW,     ///< 1 / the clip position's w
  FrontFacing,  ///< 1 or 0
  PointU,       ///< from 0 to 1 across a point sprite
  PointV,       ///< from 0 to 1 down it, in every convention
};

/// The uniforms that are worked out only for a shader that reads them.
enum class ExtraUniform { ViewToWorld, ClipToView, PictureSize, NearAndFar };

/// What a running functor asks of the pipeline.
template <class T>
class Host {
 public:
  virtual ~Host() = default;

  virtual Vec4<T> parameter(const ParameterDeclaration& declaration) = 0;
  virtual void step(std::string_view name, std::span<const T> value, SourcePlace place) = 0;
  virtual Vec4<T> sample(const Vec2<T>& uv, SourcePlace place) = 0;
  virtual void discard_if(T condition, SourcePlace place) = 0;

  // A host that runs only functors which use none of the rest need not override it.
  virtual int first_slot(const ParameterDeclaration& /*declaration*/) { return 0; }
  /// `slot` is an Int, whose possible values lie a multiple of `stride` apart.
  virtual T uniform_at(T /*slot*/, int /*stride*/) { return {}; }
  virtual T extra_uniform(ExtraUniform /*which*/, int /*component*/) { return {}; }
  virtual Vec4<T> attribute(std::string_view /*name*/, int /*size*/) { return {}; }
  virtual Vec4<T> look_up(const TextureDeclaration& /*texture*/, const LookupCall<T>& /*call*/) {
    return {};
  }
  /// Width, height, depth and levels.
  virtual Vec4<T> texture_size(const TextureDeclaration& /*texture*/) { return {}; }
  virtual T builtin(FragmentValue /*which*/) { return {}; }
  virtual T derivative(Op /*op*/, T /*value*/) { return {}; }
  virtual void write_depth(T /*depth*/) {}
  virtual void write_point_size(T /*size*/) {}
  virtual void begin_loop(std::span<T* const> /*variables*/, SourcePlace /*place*/) {}
  /// Returns whether to call the body again.
  virtual bool end_round(std::span<T* const> /*variables*/, T /*goes_on*/) { return false; }
};

}  // namespace plumbline::detail
