// One pass of a shader file, between the reader of its kind of file and the compiler.
#pragma once

#include <map>
#include <optional>
#include <plumbline/shader.hpp>
#include <set>
#include <string>
#include <vector>

#include "language/type.hpp"

namespace plumbline::detail::language {

struct StageSource {
  Dialect dialect = Dialect::Hlsl;
  /// Preprocessed, and with no technique or state block left. Two stages may share one list.
  std::shared_ptr<const std::vector<Token>> tokens;
  /// The function to run: the first of these that exists.
  std::vector<std::string> entries{"main"};
  std::vector<Token> arguments{};  ///< for its uniform parameters, with the commas between them
  Location named_at{};             ///< blamed if there is no such function
  int glsl_version = 0;            ///< 0 if the file has no #version
  bool is_es = false;
};

/// A ShaderLab property. It is a parameter or a texture even where no code declares it.
struct Property {
  std::string name;
  std::string label{};
  std::vector<float> value{};  ///< one number or four; none for a texture
  bool is_color = false;
  std::optional<std::array<float, 2>> range{};
  bool is_main_texture = false;
  Rgba8 fallback{255, 255, 255, 255};  ///< of a texture
};

/// What an effect's `sampler_state` says of a sampler.
struct SamplerDeclaration {
  std::string texture;  ///< empty if it names none
  SamplerState state;
};

/// Fragments pass where `alpha test reference` holds.
struct AlphaTest {
  DepthTest test = DepthTest::Always;
  float reference = 0;
  std::string property{};  ///< if set, it holds the reference
  Location location{};
};

/// What a draw says about the shader's uniforms.
struct UniformChoices {
  std::map<std::string, std::string> bindings{};  ///< a uniform's name, and a built-in's
  std::set<std::string> given{};  ///< those that get a value, and so are not bound by their names
};

struct PassSource {
  ShaderInfo info;
  /// One may be left out: the shader then serves to run or to compare the other alone.
  std::optional<StageSource> vertex{};
  std::optional<StageSource> fragment{};
  bool is_effect = false;          ///< XNA's names then get matrices for row vectors
  bool has_point_sprites = false;  ///< an effect's PointSpriteEnable
  std::vector<Property> properties{};
  std::map<std::string, SamplerDeclaration> samplers{};
  std::vector<std::string> grab_textures{};  ///< these read the colour target
  std::optional<AlphaTest> alpha_test{};
  std::vector<std::string> warnings{};
  ShaderOrigin origin{};
};

/// A uniform that a draw may set, whether or not the pass reads it.
struct DeclaredUniform {
  std::string name;
  Type type;
  /// What feeds it unless the draw gives a value. It is then not among the shader's parameters.
  std::string builtin{};
  bool is_read = false;
};

struct CompiledPass {
  Shader shader;
  std::vector<DeclaredUniform> uniforms;
  /// Every texture and sampler that the source declares, read or not, under each of its names.
  std::vector<std::string> texture_names;
};

/// Throws `Error`, with the place, for a mistake in the source or a feature that is not supported.
CompiledPass compile_pass(const PassSource& source, const UniformChoices& choices);

/// A parameter's value, as entries of `Draw::params`: the parameter itself, and its remainder twin
/// if `type` holds whole numbers. `numbers` are all of a value of `type`, or a buffer's elements.
std::map<std::string, std::vector<float>> parameter_entries(const std::string& name,
                                                            const Type& type,
                                                            const std::vector<double>& numbers);

}  // namespace plumbline::detail::language
