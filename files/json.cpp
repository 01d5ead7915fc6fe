#include "files/json.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <stdexcept>

#include "files/markup.hpp"

namespace plumbline::detail {
namespace {

template <class Float>
std::string json_number(Float value) {
  if (std::isnan(value)) return "\"nan\"";
  if (std::isinf(value)) return value > 0 ? "\"inf\"" : "\"-inf\"";
  std::string text = fmt::format("{}", value);
  // Many readers take "-0" for an integer, and lose the sign.
  return text == "-0" ? "-0.0" : text;
}

// Most readers parse a double and then narrow it, and rounding twice can give the next float.
bool survives_double_rounding(float value, std::string_view text) {
  double parsed = 0;
  std::from_chars(text.data(), text.data() + text.size(), parsed);
  return static_cast<float>(parsed) == value;
}

// The length of the token that starts `json`: a string, a container that stays on one line
// because it is empty or holds only numbers, or else one character.
std::size_t json_token_length(std::string_view json) {
  if (json[0] == '"') {
    std::size_t end = 1;
    while (json[end] != '"') end += json[end] == '\\' ? 2 : 1;
    return end + 1;
  }
  if (json.starts_with("{}")) return 2;
  if (json[0] != '[') return 1;
  const std::size_t end = json.find_first_of("[]{\"", 1);
  return json[end] == ']' ? end + 1 : 1;
}

}  // namespace

Json::Json(double value) : text_(json_number(value)) {}

Json::Json(float value) : text_(json_number(value)) {
  if (std::isfinite(value) && !survives_double_rounding(value, text_)) {
    text_ = json_number(double{value});
  }
}

Json::Json(std::string_view text) : text_(1, '"') {
  for (const char c : valid_utf8(text)) {
    if (c == '\n') {
      text_ += "\\n";
    } else if (static_cast<unsigned char>(c) < ' ') {
      text_ += fmt::format("\\u{:04x}", int{c});
    } else {
      if (c == '"' || c == '\\') text_ += '\\';
      text_ += c;
    }
  }
  text_ += '"';
}

Json Json::array(std::initializer_list<Json> elements) {
  Json result;
  result.text_ = std::string("[]");
  for (const Json& element : elements) result.push(element);
  return result;
}

Json Json::object(std::initializer_list<std::pair<std::string_view, Json>> members) {
  Json result;
  result.text_ = std::string("{}");
  for (const auto& [key, value] : members) result.set(key, value);
  return result;
}

Json& Json::push(const Json& element) {
  append(']', "", element);
  return *this;
}

Json& Json::set(std::string_view key, const Json& value) {
  append('}', Json(key).text_ + ':', value);
  return *this;
}

void Json::append(char closer, std::string_view prefix, const Json& value) {
  if (text_.back() != closer) throw std::logic_error("Json: push needs an array, set an object");
  text_.pop_back();
  if (text_.size() > 1) text_ += ',';
  text_.append(prefix).append(value.text_) += closer;
}

std::string Json::indented() const {
  std::string result;
  std::size_t depth = 0;
  const auto new_line = [&] { result.append(1, '\n').append(2 * depth, ' '); };
  for (std::string_view rest = text_; !rest.empty();) {
    const std::string_view token = rest.substr(0, json_token_length(rest));
    rest.remove_prefix(token.size());
    const bool opens = token == "[" || token == "{";
    if (token == "]" || token == "}") {
      --depth;
      new_line();
    }
    for (const char c : token) {
      result += c;
      if (c == ',' && token[0] == '[') result += ' ';
    }
    if (opens) ++depth;
    if (opens || token == ",") new_line();
    if (token == ":") result += ' ';
  }
  return result += '\n';
}

}  // namespace plumbline::detail
