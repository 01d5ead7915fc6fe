// Typed access to a scene file's values, with errors that give the place.
#pragma once

#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <initializer_list>
#include <plumbline/error.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "files/text.hpp"
#include "rasterizer/names.hpp"
#include "scenes/toml/settings.hpp"

namespace plumbline::detail {

/// One key of a scene, present or not: the file's value with the settings laid over it. Each reader
/// throws `Error` if the value is absent or of another type.
class Field {
 public:
  /// The whole scene. All three arguments must outlive every field made from this one.
  Field(const toml::table& document, const Patch& settings, std::string_view file);

  [[noreturn]] void fail(std::string_view cause) const;
  /// Calls `function`, and puts this field's place before the message of any `Error`.
  template <class Function>
  decltype(auto) blame(const Function& function) const {
    try {
      return function();
    } catch (const Error& error) {
      fail(error.what());
    }
  }

  /// Whether the file or a setting gives this key, or a part of it.
  explicit operator bool() const { return node_ != nullptr || patch_ != nullptr; }
  /// The file's own value, if no setting changes it; else null.
  const toml::node* unchanged() const;
  /// As messages give it: "draw.halo.params".
  std::string_view path() const { return path_; }
  /// The latest setting at or below this key; else empty.
  std::string_view setting() const;

  /// Whether errors name a setting as the place, and not a line.
  bool is_from_setting() const {
    return !origin_.empty() || (node_ == nullptr && patch_ != nullptr);
  }

  bool is_text() const { return node_ != nullptr && node_->is_string(); }
  bool is_number() const { return node_ != nullptr && node_->is_number(); }
  bool is_table() const { return node_ != nullptr && node_->is_table(); }
  bool is_list() const { return node_ != nullptr && node_->is_array(); }
  bool is_boolean() const { return node_ != nullptr && node_->is_boolean(); }
  /// False where settings give only parts of this key.
  bool has_value() const { return node_ != nullptr; }
  [[noreturn]] void fail_for_type(std::string_view expected) const;

  // Tables. An absent one reads as empty.
  Field operator[](std::string_view key) const;
  Field required(std::string_view key) const;
  std::vector<std::string_view> keys() const;
  void allow_only(std::span<const std::string_view> valid) const;

  // Lists.
  std::size_t size(std::string_view expected = "a list") const;
  Field element(std::size_t index) const;
  /// Those of a list. A single value counts as a list of one, and an absent key as an empty one.
  std::vector<Field> one_or_more() const;
  /// The same field, going by `name` in messages where it went by its index.
  Field renamed(std::string_view name) const;

  // Single values.
  double number() const;
  /// Refuses infinity, NaN and what is too large for a float.
  double finite() const;
  /// Takes 3.0 as 3.
  std::int64_t integer(std::int64_t least, std::int64_t most) const;
  bool boolean() const;
  const std::string& text() const;

  /// Ignores letter case. `word` is this field's text, or one word of it.
  template <class Enum>
  Enum choice(std::string_view kind, std::string_view word) const {
    if (const auto value = enum_named<Enum>(word)) return *value;
    fail(unknown_name(kind, printable(word), names(Enum{})));
  }

  // Short lists of numbers, whose parts a setting can name as x, y, z, w or r, g, b, a or by index.
  // Where the list is absent, `fallback` stands in for it.
  using Numbers = std::vector<double>;
  Numbers numbers(std::size_t least, std::size_t most, Numbers fallback = {}) const;
  /// Three or four numbers, "#rrggbb" or "#rrggbbaa".
  glm::vec4 color(const glm::vec4& fallback) const;
  /// `values`, changed by the settings that name parts of this key.
  Numbers with_parts(Numbers values) const;
  /// This key's value, without those settings.
  Field whole() const;
  /// Those settings alone.
  Field parts() const;
  /// Refuses a setting that names a part which a list of `size` lacks.
  void check_parts(std::size_t size) const;
  void require_finite(std::span<const double> values) const;

 private:
  Field child(const toml::node* node, const Patch* patch, std::string path) const;
  std::string path_to(std::string_view key) const;
  const toml::node& single(bool right_type, std::string_view expected) const;
  Numbers listed_numbers(std::size_t least, std::size_t most) const;

  const toml::node* node_;
  const Patch* patch_;
  std::string_view file_;
  std::string path_;
  toml::source_position position_{1, 1};  ///< of an absent key: that of the table that lacks it
  std::string_view origin_;               ///< the setting that `node_` is from, if any
};

}  // namespace plumbline::detail
