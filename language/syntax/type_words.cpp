#include "language/syntax/type_words.hpp"

#include <fmt/core.h>

#include <map>

#include "files/text.hpp"

namespace plumbline::detail::language::syntax {
namespace {

using TypeTable = std::map<std::string, Type, std::less<>>;

void add_words(TypeTable& table, std::string_view words, const Type& type) {
  for (const std::string_view word : split_words(words)) table.emplace(word, type);
}

void add_unsupported(TypeTable& table, const std::string& words) {
  for (const std::string_view word : split_words(words)) {
    const auto [entry, is_new] = table.emplace(word, Type{.kind = Type::Kind::Texture});
    if (is_new) entry->second.unsupported = entry->first;
  }
}

Type resource(Type::Kind kind, TextureShape shape = TextureShape::Flat, bool is_1d = false) {
  return {.kind = kind, .shape = shape, .is_1d = is_1d};
}

void add_hlsl_numbers(TypeTable& table, std::string_view words, Scalar scalar,
                      DeclaredPrecision precision = DeclaredPrecision::Full) {
  for (const std::string_view word : split_words(words)) {
    table.emplace(word, numeric_type(scalar, 1, precision));
    for (int columns = 1; columns <= 4; ++columns) {
      table.emplace(fmt::format("{}{}", word, columns), numeric_type(scalar, columns, precision));
      for (int rows = 1; rows <= 4; ++rows) {
        Type matrix = matrix_type(rows, columns, scalar);
        matrix.precision = precision;
        table.emplace(fmt::format("{}{}x{}", word, rows, columns), matrix);
      }
    }
  }
}

TypeTable hlsl_types() {
  using Kind = Type::Kind;
  TypeTable table{{"void", Type{}}};
  add_hlsl_numbers(table, "float", Scalar::Float);
  add_hlsl_numbers(table, "half min16float", Scalar::Float, DeclaredPrecision::Half);
  add_hlsl_numbers(table, "fixed min10float", Scalar::Float, DeclaredPrecision::Fixed);
  add_hlsl_numbers(table, "int min16int min12int", Scalar::Int);
  add_hlsl_numbers(table, "uint min16uint", Scalar::Uint);
  add_hlsl_numbers(table, "bool", Scalar::Bool);
  add_words(table, "FLOAT", numeric_type(Scalar::Float));
  add_words(table, "dword DWORD", numeric_type(Scalar::Uint));
  add_words(table, "vector VECTOR", numeric_type(Scalar::Float, 4));
  add_words(table, "matrix Matrix MATRIX", matrix_type(4, 4));
  add_words(table, "texture Texture TEXTURE texture2D Texture2D", resource(Kind::Texture));
  add_words(table, "texture1D Texture1D", resource(Kind::Texture, TextureShape::Flat, true));
  add_words(table, "texture3D Texture3D", resource(Kind::Texture, TextureShape::Volume));
  add_words(table, "textureCUBE TextureCube", resource(Kind::Texture, TextureShape::Cube));
  add_words(table, "sampler Sampler SamplerState sampler2D sampler2D_float sampler2D_half",
            resource(Kind::Sampler));
  add_words(table, "sampler1D", resource(Kind::Sampler, TextureShape::Flat, true));
  add_words(table, "sampler3D sampler3D_float sampler3D_half",
            resource(Kind::Sampler, TextureShape::Volume));
  add_words(table, "samplerCUBE samplerCUBE_float samplerCUBE_half",
            resource(Kind::Sampler, TextureShape::Cube));
  add_words(table, "StructuredBuffer Buffer", resource(Kind::Buffer));
  add_unsupported(table,
                  "double double2 double3 double4 double4x4 int64_t uint64_t string STRING "
                  "Texture1DArray Texture2DArray TextureCubeArray Texture2DMS Texture2DMSArray "
                  "samplerRECT sampler2DShadow SamplerComparisonState ByteAddressBuffer RWBuffer "
                  "RWByteAddressBuffer RWStructuredBuffer AppendStructuredBuffer "
                  "ConsumeStructuredBuffer RWTexture1D RWTexture2D RWTexture2DArray RWTexture3D "
                  "PointStream LineStream TriangleStream InputPatch OutputPatch");
  return table;
}

TypeTable glsl_types() {
  using Kind = Type::Kind;
  TypeTable table{{"void", Type{}}};
  for (const auto& [word, prefix, scalar] : {std::tuple{"float", "", Scalar::Float},
                                             {"int", "i", Scalar::Int},
                                             {"uint", "u", Scalar::Uint},
                                             {"bool", "b", Scalar::Bool}}) {
    table.emplace(word, numeric_type(scalar));
    for (int size = 2; size <= 4; ++size) {
      table.emplace(fmt::format("{}vec{}", prefix, size), numeric_type(scalar, size));
    }
  }
  for (int columns = 2; columns <= 4; ++columns) {
    table.emplace(fmt::format("mat{}", columns), matrix_type(columns, columns));
    add_unsupported(table, fmt::format("dvec{0} dmat{0} f16vec{0}", columns));
    for (int rows = 2; rows <= 4; ++rows) {
      table.emplace(fmt::format("mat{}x{}", columns, rows), matrix_type(rows, columns));
    }
  }
  add_words(table, "sampler sampler2D", resource(Kind::Sampler));
  add_words(table, "sampler1D", resource(Kind::Sampler, TextureShape::Flat, true));
  add_words(table, "sampler3D", resource(Kind::Sampler, TextureShape::Volume));
  add_words(table, "samplerCube", resource(Kind::Sampler, TextureShape::Cube));
  add_words(table, "texture2D", resource(Kind::Texture));
  add_words(table, "texture3D", resource(Kind::Texture, TextureShape::Volume));
  add_words(table, "textureCube", resource(Kind::Texture, TextureShape::Cube));
  for (const std::string_view shape :
       split_words("1D 2D 3D Cube 1DArray 2DArray CubeArray 2DRect 2DMS 2DMSArray Buffer")) {
    add_unsupported(table, fmt::format("sampler{0} isampler{0} usampler{0} sampler{0}Shadow "
                                       "image{0} iimage{0} uimage{0}",
                                       shape));
  }
  add_unsupported(table, "double float16_t atomic_uint samplerExternalOES subpassInput");
  return table;
}

const TypeTable& types_of(Dialect dialect) {
  static const TypeTable kHlsl = hlsl_types();
  static const TypeTable kGlsl = glsl_types();
  return dialect == Dialect::Hlsl ? kHlsl : kGlsl;
}

}  // namespace

const Type* builtin_type(std::string_view word, Dialect dialect) {
  const TypeTable& table = types_of(dialect);
  const auto found = table.find(word);
  return found == table.end() ? nullptr : &found->second;
}

std::vector<std::string_view> builtin_type_names(Dialect dialect) {
  std::vector<std::string_view> words;
  for (const auto& [word, type] : types_of(dialect)) words.emplace_back(word);
  return words;
}

}  // namespace plumbline::detail::language::syntax
