#pragma once

#include <concepts>
#include <filesystem>
#include <glm/detail/qualifier.hpp>
#include <initializer_list>
#include <iterator>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace plumbline::detail {

/// A JSON value to write, held as its text, so that a million vertices cost no more than their
/// digits. Floats take the shortest form that reads back to the same bits, or "nan", "inf" or
/// "-inf". Bytes that are not UTF-8 become U+FFFD. Members keep their order.
///
///     Json result = Json::object({{"name", name}, {"clip", a_vec4}, {"tags", a_vector}});
///     result.set("worst", an_optional);
class Json {
 public:
  Json() = default;  ///< null
  Json(std::nullopt_t /*none*/) {}
  Json(std::nullptr_t) {}
  Json(float value);
  Json(double value);
  Json(std::string_view text);
  Json(const std::string& text) : Json(std::string_view(text)) {}
  Json(const char* text) : Json(std::string_view(text)) {}
  Json(const std::filesystem::path& path) : Json(path.generic_string()) {}

  template <std::integral Integer>
  Json(Integer value)
      : text_(!std::same_as<Integer, bool> ? std::to_string(value)
              : value                      ? "true"
                                           : "false") {}

  template <class Value>
  Json(const std::optional<Value>& value) : Json(value ? Json(*value) : Json()) {}

  template <glm::length_t kLength, class Number, glm::qualifier kQualifier>
  Json(const glm::vec<kLength, Number, kQualifier>& vector) : Json(array()) {
    for (glm::length_t i = 0; i < kLength; ++i) push(vector[i]);
  }

  /// A vector, array or span of anything above.
  template <class Range>
  requires requires(const Range& range) { std::begin(range); }
  Json(const Range& range) : Json(array()) {
    for (const auto& element : range) push(element);
  }

  static Json array(std::initializer_list<Json> elements = {});
  static Json object(std::initializer_list<std::pair<std::string_view, Json>> members = {});

  /// Appends to an array.
  Json& push(const Json& element);
  /// Appends to an object, which must not have the key yet.
  Json& set(std::string_view key, const Json& value);

  /// With no white space.
  const std::string& text() const { return text_; }
  /// One member a line, lists of numbers on one line, and a final line feed.
  std::string indented() const;

 private:
  void append(char closer, std::string_view prefix, const Json& value);

  std::string text_ = "null";
};

}  // namespace plumbline::detail
