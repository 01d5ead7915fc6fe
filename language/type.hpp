// The types of both dialects. A value is a flat list of numbers: a struct's members, an array's
// elements and a matrix's mathematical rows lie one after another.
#pragma once

#include <memory>
#include <plumbline/scene.hpp>
#include <string>
#include <vector>

#include "language/source/token.hpp"

namespace plumbline::detail::language {

/// In the order in which operands are promoted.
enum class Scalar : std::uint8_t { Bool, Int, Uint, Float };

struct StructType;

struct Type {
  enum class Kind : std::uint8_t {
    Void,
    Number,
    Vector,
    Matrix,
    Array,
    Struct,
    Texture,  ///< has no sampler: Direct3D 11's Texture2D, or an effect's `texture`
    Sampler,  ///< a texture with its sampler, as sampler2D; or a SamplerState
    Buffer,   ///< a read-only list of `element`, as long as the draw makes it
  };

  Kind kind = Kind::Void;
  Scalar scalar = Scalar::Float;  ///< of a number, a vector or a matrix
  DeclaredPrecision precision = DeclaredPrecision::Full;
  std::uint8_t rows = 1;
  std::uint8_t columns = 1;  ///< also a vector's length
  TextureShape shape = TextureShape::Flat;
  int length = 0;                         ///< of an array
  std::shared_ptr<const Type> element{};  ///< of an array or a buffer; what a texture returns
  std::shared_ptr<const StructType> structure{};

  bool is_numeric() const { return kind >= Kind::Number && kind <= Kind::Matrix; }
  /// How many numbers a value has. A texture, a sampler or a buffer counts as one.
  int size() const;
};

struct Member {
  std::string name;
  Type type;
  std::string semantic{};
  Interpolation interpolation = Interpolation::Smooth;
  bool centroid = false;
  Location location{};
};

struct StructType {
  std::string name;
  std::vector<Member> members;
};

/// As the dialect spells it: "float3x4", "vec2[8]".
std::string type_name(const Type& type, Dialect dialect);

}  // namespace plumbline::detail::language
