// A value in a scene file, as a value of one of a shader file's types.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "language/pass.hpp"
#include "scenes/toml/field.hpp"

namespace plumbline::detail {

/// Whether a name says that its four numbers are a colour, so that three of them will do.
bool is_color_name(std::string_view name);

class ValueReader {
 public:
  /// As language/type.hpp lays them out. What a value leaves out stays as it was here, or is zero.
  std::vector<double> numbers;
  std::vector<std::string> warnings;

  /// `name` is the uniform's.
  void read(const Field& field, const language::Type& type, std::string_view name);
  /// A `Color` or a `Vector`, which has four numbers however few the code reads.
  void read_property(const Field& field, const language::Property& property);

 private:
  void read_at(std::size_t first, const Field& field, const language::Type& type,
               std::string_view name);
  void read_vector(std::size_t first, const Field& field, const language::Type& type,
                   bool is_color);
  void read_matrix(std::size_t first, const Field& field, const language::Type& type);
  void read_array(std::size_t first, const Field& field, const language::Type& type,
                  std::string_view name);
  void read_struct(std::size_t first, const Field& field, const language::StructType& type);
};

}  // namespace plumbline::detail
