// What a shader declares.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gpu/spirv/compile.hpp"
#include "gpu/translate.hpp"

namespace plumbline::detail::ports {

inline constexpr int kMatrixFloats = 16;

struct ValueType {
  Id id = 0;
  int floats = 0;    ///< 1 to 4 or `kMatrixFloats`; 0 for any other type
  std::string name;  ///< as the source's language spells it
  int wholes = 0;    ///< 1 to 4 for 32-bit whole numbers
  NumberKind kind = NumberKind::Float;
  Word locations = 1;
  int column_size = 0;  ///< of a matrix

  /// Of a number or a vector; else 0.
  int size() const { return floats == kMatrixFloats ? 0 : floats + wholes; }
};

/// "vec3" or "float3", and so on.
std::string float_type_name(int floats, bool hlsl);

/// An input or output of a stage: a variable, or a member of a block.
struct Connector {
  Id variable = 0;
  std::optional<Word> member;
  ValueType type;
  std::string name;      ///< with no block or struct before it; empty if the module is stripped
  std::string semantic;  ///< HLSL's
  Word location = 0;
  bool used = false;
};

struct StoredNumber {
  Word offset;  ///< bytes into the block
  NumberKind kind;
};

struct UniformMember {
  std::string name;
  ValueType type;
  /// In the order of a parameter's numbers. Of an array with no length: those of its first element.
  /// Empty if it holds what no parameter can.
  std::vector<StoredNumber> numbers{};
  Word element_step = 0;                ///< bytes, if it is an array with no length
  std::optional<UniformShape> shape{};  ///< unless it is an array or a struct
};

struct Resource {
  enum class Kind { Block, Buffer, Texture, Sampler, TextureAndSampler, Unsupported };

  Id variable = 0;
  Kind kind = Kind::Unsupported;
  std::string name;
  Word binding = 0;
  std::vector<UniformMember> members{};  ///< those that the shader reads
  std::optional<UniformMember> whole{};  ///< a block with a name of its own, as one struct
  TextureShape shape = TextureShape::Flat;
  std::vector<Id> textures{};  ///< those that a sampler is seen to read
};

struct Reflection {
  std::vector<Connector> inputs;   ///< none that is built in
  std::vector<Connector> outputs;  ///< likewise
  std::optional<Connector> position;
  std::optional<Connector> point_size;  ///< written or not
  std::vector<Resource> resources;      ///< those that the shader uses
};

/// The varyings of generated GLSL go by the names and semantics of their shader.
Reflection reflect(const CompiledStage& compiled, Stage stage);

}  // namespace plumbline::detail::ports
