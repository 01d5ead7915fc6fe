// The fixed-function state of a draw. docs/arithmetic.md says what each setting computes.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

namespace plumbline {

/// The first two read level 0 alone, and `Trilinear` blends two bilinear levels. The others name
/// the filter within a level, then that between levels.
enum class Filter {
  Nearest,
  Bilinear,
  Trilinear,
  BilinearMipNearest,
  NearestMipNearest,
  NearestMipLinear,
};
enum class Wrap { Repeat, Clamp, Mirror, Border };

/// A cube's layers are its faces +x, -x, +y, -y, +z and -z. A volume's are its slices, from w = 0.
enum class TextureShape { Flat, Cube, Volume };

/// `Depth` and `Color` are the frame's own, as they stood before the draw.
enum class TextureSource { Image, Depth, Color, Scene };

/// `Flat` takes the value of a triangle's first vertex, or under OpenGl of its last.
enum class Interpolation { Smooth, NoPerspective, Flat };

/// How one texture is read. What is unset is left to the shader, and then to the draw's state.
struct SamplerState {
  std::optional<Filter> filter{};
  std::array<std::optional<Wrap>, 3> wrap{};     ///< along u, v and w
  std::optional<std::array<float, 4>> border{};  ///< as a texel would store it; else all zero

  bool operator==(const SamplerState&) const = default;
};

enum class Cull { Off, Back, Front };

/// How front faces run in the picture. By convention: clockwise, but the other way under OpenGl.
enum class FrontFace { ByConvention, Clockwise, CounterClockwise };

enum class DepthTest { Never, Less, Equal, LEqual, Greater, NotEqual, GEqual, Always };

enum class BlendFactor {
  Zero,
  One,
  SrcColor,
  OneMinusSrcColor,
  SrcAlpha,
  OneMinusSrcAlpha,
  DstColor,
  OneMinusDstColor,
  DstAlpha,
  OneMinusDstAlpha,
  SrcAlphaSaturate,
  ConstantColor,
  OneMinusConstantColor,
  ConstantAlpha,
  OneMinusConstantAlpha,
};

/// `Subtract` takes the target's term from the fragment's. `Min` and `Max` ignore the factors.
enum class BlendOp { Add, Subtract, ReverseSubtract, Min, Max };

/// result = fragment * source + target * destination. The default, One Zero, is "off".
struct BlendFactors {
  BlendFactor source = BlendFactor::One;
  BlendFactor destination = BlendFactor::Zero;

  bool operator==(const BlendFactors&) const = default;
};

struct Blend {
  BlendFactors color{};
  BlendFactors alpha = color;
  BlendOp color_op = BlendOp::Add;
  BlendOp alpha_op = color_op;

  bool operator==(const Blend&) const = default;
};

enum class StencilOp { Keep, Zero, Replace, IncrSat, DecrSat, Invert, IncrWrap, DecrWrap };

struct StencilFace {
  DepthTest test = DepthTest::Always;  ///< of the reference against the stored value, both masked
  StencilOp pass = StencilOp::Keep;
  StencilOp fail = StencilOp::Keep;
  StencilOp zfail = StencilOp::Keep;  ///< where the stencil test passes and the depth test fails

  bool operator==(const StencilFace&) const = default;
};

/// The stencil buffer has 8 bits a sample, and starts at 0.
struct Stencil {
  std::uint8_t ref = 0;
  std::uint8_t read_mask = 255;
  std::uint8_t write_mask = 255;
  StencilFace front{};
  StencilFace back = front;

  bool operator==(const Stencil&) const = default;
};

/// Added to depth: `factor` times its steepest slope for each pixel, and `units` times 2^-24.
struct DepthOffset {
  float factor = 0;
  float units = 0;

  bool operator==(const DepthOffset&) const = default;
};

struct DrawState {
  Blend blend{};
  Cull cull = Cull::Back;
  DepthTest ztest = DepthTest::LEqual;
  bool zwrite = true;
  float alpha_cutoff = 0;  ///< fragments whose alpha, clamped to [0, 1], is less are discarded
  Filter filter = Filter::Bilinear;
  Wrap wrap = Wrap::Repeat;
  std::array<float, 4> blend_color{};  ///< of the constant blend factors
  std::array<bool, 4> color_mask{true, true, true, true};
  DepthOffset depth_offset{};
  Stencil stencil{};
  FrontFace front_face = FrontFace::ByConvention;
  /// As in Unity: front and back change places where the object's matrix mirrors.
  bool mirror_flips_faces = false;
  bool alpha_to_coverage = false;

  bool operator==(const DrawState&) const = default;
};

}  // namespace plumbline
