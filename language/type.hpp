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
  bool is_1d = false;                     ///< a flat texture that takes one coordinate
  std::string_view unsupported{};         ///< the name of a type that may be declared, but not used
  int length = 0;                         ///< of an array
  std::shared_ptr<const Type> element{};  ///< of an array or a buffer; what a texture returns
  std::shared_ptr<const StructType> structure{};

  bool is_numeric() const { return kind >= Kind::Number && kind <= Kind::Matrix; }
  bool is_resource() const { return kind >= Kind::Texture; }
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
  bool is_row_major = false;
};

struct StructType {
  std::string name;
  std::vector<Member> members;
  int size = 0;   ///< the sum of its members'
  int depth = 1;  ///< of structs within structs
};

/// A number, or a vector if `length` is more than 1.
Type numeric_type(Scalar scalar, int length = 1,
                  DeclaredPrecision precision = DeclaredPrecision::Full);
Type matrix_type(int rows, int columns, Scalar scalar = Scalar::Float);
Type array_type(const Type& element, int length);

/// Precision does not count.
bool same_type(const Type& a, const Type& b);

/// The type of each of a value's numbers.
struct NumberType {
  Scalar scalar;
  DeclaredPrecision precision;
};
std::vector<NumberType> number_types(const Type& type);

/// Whether a texture, a sampler or a buffer is in it, at any depth.
bool holds_resource(const Type& type);

/// As the dialect spells it: "float3x4", "vec2[8]".
std::string type_name(const Type& type, Dialect dialect);

}  // namespace plumbline::detail::language
