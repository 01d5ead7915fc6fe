#include "scenes/mesh/gltf/gltf_json.hpp"

#include <fmt/core.h>

#include <cmath>
#include <cstdint>
#include <limits>
#include <nlohmann/json.hpp>
#include <plumbline/error.hpp>

#include "files/limits.hpp"
#include "files/text.hpp"

namespace plumbline::detail {
namespace {

void check_json_limits(std::string_view text) {
  std::size_t values = 0;
  std::size_t depth = 0;
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '\\') ++i;
    if (c == '"') quoted = !quoted;
    if (quoted) continue;
    const bool opens = c == '[' || c == '{';
    if ((c == ']' || c == '}') && depth > 0) --depth;
    if (opens && ++depth > kMaxNesting) {
      throw Error(
          fmt::format("the JSON is nested too deeply: the limit is {} levels", kMaxNesting));
    }
    if ((opens || c == ',') && ++values > kMaxValues) {
      throw Error(fmt::format("the JSON has too many values: the limit is {}", kMaxValues));
    }
  }
}

/// The library's message, without its code, and without the token, which may be megabytes long.
std::string describe_json_error(std::string_view message, std::string_view text) {
  message.remove_prefix(message.find("] ") + 2);
  const std::string_view cause = message.substr(0, message.find("; last read"));
  const std::size_t split = std::min(cause.find(": "), cause.size());
  const bool curly = text.find("\u201C") != std::string_view::npos;
  return fmt::format("not valid JSON: {}{}{}", printable(cause.substr(0, split)),
                     printable(cause.substr(split)),
                     curly ? "; it has curly quotes, and JSON needs straight ones" : "");
}

}  // namespace

GltfValue GltfValue::parse(std::string_view text) {
  check_json_limits(text);
  try {
    return {std::make_shared<const nlohmann::json>(nlohmann::json::parse(text)), ""};
  } catch (const nlohmann::json::exception& error) {
    throw Error(describe_json_error(error.what(), text));
  }
}

void GltfValue::fail(std::string_view cause) const {
  throw Error(fmt::format("{}{}{}", path_, path_.empty() ? "" : ": ", cause));
}

void GltfValue::expect(bool right_type, std::string_view expected) const {
  if (right_type) return;
  const std::string found = !json_               ? "nothing"
                            : json_->is_array()  ? fmt::format("a list of {}", json_->size())
                            : json_->is_object() ? "an object"
                                                 : printable(json_->dump());
  fail(fmt::format("expected {}, but found {}", expected, found));
}

GltfValue GltfValue::operator[](const std::string& key) const {
  expect(!json_ || json_->is_object(), "an object");
  std::string path = path_.empty() ? key : path_ + '.' + printable(key);
  if (!json_ || !json_->contains(key)) return {nullptr, std::move(path)};
  return {{json_, &json_->at(key)}, std::move(path)};
}

std::vector<std::string> GltfValue::keys() const {
  expect(!json_ || json_->is_object(), "an object");
  std::vector<std::string> keys;
  if (!json_) return keys;
  for (const auto& member : json_->items()) keys.push_back(member.key());
  return keys;
}

std::size_t GltfValue::size() const {
  expect(!json_ || json_->is_array(), "a list");
  return json_ ? json_->size() : 0;
}

GltfValue GltfValue::at(std::size_t index) const {
  if (index >= size()) fail(fmt::format("has no entry {}", index));
  return {{json_, &(*json_)[index]}, fmt::format("{}[{}]", path_, index)};
}

std::size_t GltfValue::index_in(const GltfValue& list) const {
  const std::size_t index = whole();
  if (index >= list.size()) {
    fail(fmt::format("the index {} is out of range: there are {} {}", index, list.size(),
                     list.path_));
  }
  return index;
}

std::size_t GltfValue::whole() const {
  const double value = json_ && json_->is_number() ? json_->get<double>() : -1;
  expect(value >= 0 && value == std::floor(value), "a whole number, 0 or more");
  if (value > std::numeric_limits<std::uint32_t>::max()) {
    fail(fmt::format("{} is too large: the limit is 2^32 - 1", value));
  }
  return static_cast<std::size_t>(value);
}

double GltfValue::number_or(double fallback) const {
  expect(!json_ || json_->is_number(), "a number");
  return json_ ? json_->get<double>() : fallback;
}

bool GltfValue::is_object() const { return json_ && json_->is_object(); }

bool GltfValue::is_true() const {
  expect(!json_ || json_->is_boolean(), "true or false");
  return json_ && json_->get<bool>();
}

const std::string& GltfValue::text() const {
  expect(json_ && json_->is_string(), "a string");
  return json_->get_ref<const std::string&>();
}

void GltfValue::read_numbers(std::span<double> values) const {
  if (!json_) return;
  expect(size() == values.size(), fmt::format("{} numbers", values.size()));
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!(*json_)[i].is_number()) at(i).expect(false, "a number");
    values[i] = (*json_)[i].get<double>();
  }
}

}  // namespace plumbline::detail
