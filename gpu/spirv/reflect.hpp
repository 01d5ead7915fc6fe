// What a shader declares.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gpu/spirv/compile.hpp"

namespace plumbline::detail::ports {

inline constexpr int kMatrixFloats = 16;

struct ValueType {
  Id id = 0;
  int floats = 0;    ///< 1 to 4 or `kMatrixFloats`; 0 for any other type
  std::string name;  ///< as the source's language spells it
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

struct UniformMember {
  std::string name;
  ValueType type;
  Word offset = 0;       ///< bytes
  Word row_step = 0;     ///< bytes, in the matrix as the source's language sees it
  Word column_step = 0;  ///< likewise
};

struct Resource {
  enum class Kind { Block, Texture, Sampler, TextureAndSampler, Unsupported };

  Id variable = 0;
  Kind kind = Kind::Unsupported;
  std::string name;
  std::vector<UniformMember> members{};  ///< those that the shader reads
};

struct Reflection {
  std::vector<Connector> inputs;   ///< none that is built in
  std::vector<Connector> outputs;  ///< likewise
  std::optional<Connector> position;
  std::vector<Resource> resources;  ///< those that the shader uses
};

Reflection reflect(const CompiledStage& compiled);

}  // namespace plumbline::detail::ports
