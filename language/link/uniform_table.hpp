// The uniforms of a pass. Its two stages share them by name.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "language/pass.hpp"

namespace plumbline::detail::language::link {

struct UniformEntry {
  DeclaredUniform declared;
  int first_slot = -1;  ///< if it is a parameter
  int twin_slot = -1;   ///< of its remainder, if it holds whole numbers
  bool has_default = false;
};

class UniformTable {
 public:
  /// Starts with the pass's properties.
  UniformTable(const PassSource& source, ShaderCode& code);

  /// Null unless `name` is a property that holds numbers.
  UniformEntry* property(std::string_view name);

  /// Declares a parameter, or finds the one that the other stage declared.
  UniformEntry& parameter(const std::string& name, const Type& type, const Location& location,
                          const std::optional<std::vector<double>>& default_value);

  /// Lists a uniform that needs no parameter: a built-in, or a constant that no draw replaces.
  UniformEntry& supplied(const std::string& name, const Type& type, std::string builtin);

  /// Also tells the shader which of its parameters have no value. Call it when the programs are
  /// done.
  std::vector<DeclaredUniform> finish();

 private:
  UniformEntry& add_parameter(UniformEntry& entry, const std::vector<double>& numbers,
                              const std::string& meaning);

  ShaderCode& code_;
  std::deque<UniformEntry> entries_;
  std::map<std::string, UniformEntry*, std::less<>> named_;
  std::map<std::string, UniformEntry*, std::less<>> properties_;
  int next_slot_;
};

}  // namespace plumbline::detail::language::link
