#pragma once

#include <map>
#include <memory>
#include <optional>
#include <plumbline/scene.hpp>
#include <plumbline/shader.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "rasterizer/shader/program.hpp"
#include "rasterizer/shader/varying_modes.hpp"

namespace plumbline::detail {

class LaneShaders;

// GCC 12 takes `Color` for a shadow of the type of that name.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wshadow"
/// What an attribute reads if no named attribute of the mesh or of the instances has its name.
enum class StandardAttribute {
  Position,
  Normal,
  Color,
  Uv,
  Uv1,
  Tangent,
  VertexIndex,
  InstanceIndex,
  None,
};
#pragma GCC diagnostic pop

/// A run of the vertex stage's inputs. They follow one another in the order of the list.
struct AttributeInfo {
  std::string name;      ///< as the source has it
  std::string semantic;  ///< in capitals and with its number, as in "TEXCOORD2"; may be empty
  StandardAttribute standard;
  int size;
};

/// How the picture depends on an attribute. `InLookups`: only through where textures are read.
enum class AttributeUse { None, InLookups, Directly };

/// A texture with one sampler. A texture that is read through two samplers is listed twice.
struct TextureInfo {
  std::string name;
  std::string sampler_name{};  ///< if the source has one; a draw may use it in place of `name`
  TextureShape shape = TextureShape::Flat;
  bool is_main = false;    ///< reads `Draw::texture`
  SamplerState sampler{};  ///< what the source says
  /// What it reads unless the draw says otherwise: the frame, or else this one texel.
  TextureSource source = TextureSource::Image;
  Rgba8 fallback{255, 255, 255, 255};
};

/// A file whose lines the programs' places name.
struct ShaderSource {
  std::string name;
  std::string text;
};

/// How a file was loaded, so that a port can be loaded alike.
struct ShaderOrigin {
  /// The paths of the vertex and of the fragment file; empty for a stage that is not GLSL.
  std::array<std::string, 2> glsl_files{};
  std::vector<std::string> keywords{};
  std::vector<std::string> include_folders{};
  std::map<std::string, std::string> bindings{};  ///< a uniform's name, and a built-in's
  int pass = 0;                                   ///< among those that are drawn
};

/// Inputs, uniforms and varyings are floats, which hold whole numbers only up to 2^24. So a file's
/// whole-number parameter or varying has a twin with this suffix, for what the float leaves out.
/// Twins are not shown to people.
inline constexpr std::string_view kRemainderSuffix = "#remainder";

/// What a `Shader` holds.
struct ShaderCode {
  static const ShaderCode& of(const Shader& shader) { return *shader.code_; }
  /// Works out the members below the programs. Throws `Error` if the code exceeds a limit.
  static Shader finish(ShaderCode code);

  /// Whether either stage has a lookup of `textures[index]`, live or not.
  bool looks_up(std::size_t index) const { return (looked_up >> index & 1) != 0; }

  ShaderInfo info;
  std::vector<ParameterInfo> parameters;
  std::vector<VaryingInfo> varyings;
  std::vector<std::string> varying_semantics;  ///< for each varying, if it is from an HLSL file
  std::vector<AttributeInfo> attributes;
  std::vector<TextureInfo> textures;
  std::vector<std::shared_ptr<const ShaderSource>> sources;  ///< they own the places' file names
  std::vector<std::string> warnings;                         ///< for every frame that draws with it
  /// The parameters and textures that it reads and has no value for. A draw that gives none either
  /// gets a warning.
  std::vector<std::string> unset;
  ShaderOrigin origin;

  std::optional<Stages<Real>> plain;  ///< the functors, if it has any
  Program vertex;                     ///< its inputs are the attributes' numbers
  Program fragment;                   ///< its inputs are the varyings' numbers

  int input_count = 0;                ///< of the vertex stage
  int varying_count = 0;              ///< numbers, not members
  std::vector<int> parameter_slots;   ///< where each starts (uniforms.hpp); then where they end
  bool reads_extra_uniforms = false;  ///< any slot from `slot::kViewToWorld` to the parameters
  bool reads_uv1 = false;
  VaryingModes varying_modes;
  std::vector<AttributeUse> attribute_uses;  ///< for each of `attributes`
  std::uint32_t looked_up = 0;
  std::shared_ptr<const LaneShaders> lanes;  ///< null if it lacks a stage
};

}  // namespace plumbline::detail
