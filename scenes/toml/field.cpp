#include "scenes/toml/field.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>

namespace plumbline::detail {
namespace {

std::optional<std::size_t> index_of_part(std::string_view key) {
  for (const std::string_view letters : {"xyzw", "rgba"}) {
    if (key.size() == 1 && letters.find(key) < letters.size()) return letters.find(key);
  }
  if (key == "width") return 0;
  if (key == "height") return 1;
  return parse_index(key);
}

double number_in(const toml::node& node) {
  return node.is_integer() ? static_cast<double>(node.as_integer()->get())
                           : node.as_floating_point()->get();
}

std::string describe_value(const toml::node* node) {
  if (node == nullptr) return "nothing";
  if (node->is_number()) return fmt::format("the number {}", number_in(*node));
  if (node->is_boolean()) return node->as_boolean()->get() ? "true" : "false";
  if (node->is_table()) return "a table";
  if (node->is_array()) return fmt::format("a list of {}", node->as_array()->size());
  if (!node->is_string()) return "a date or time";
  return fmt::format("the string \"{}\"", printable(node->as_string()->get()));
}

/// Whether this is a number with a decimal comma, such as "0,5".
bool has_decimal_comma(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  const std::size_t comma = text.find(',');
  return comma != std::string_view::npos && parse_index(text.substr(0, comma)) &&
         parse_index(text.substr(comma + 1));
}

/// How many of the list's commas may be decimal: between digits, with no space, in a list that
/// has no decimal point.
std::size_t possible_decimal_commas(const toml::array& list) {
  if (!list.is_homogeneous(toml::node_type::integer)) return 0;
  std::size_t count = 0;
  for (std::size_t i = 1; i < list.size(); ++i) {
    const toml::source_position end = list[i - 1].source().end;
    const toml::source_position next = list[i].source().begin;
    if (next.line == end.line && next.column == end.column + 1 && number_in(list[i]) >= 0) ++count;
  }
  return count;
}

std::optional<Field::Numbers> parse_hex_color(std::string_view text) {
  if (!text.starts_with('#') || (text.size() != 7 && text.size() != 9)) return std::nullopt;
  Field::Numbers channels;
  for (const char* digits = text.data() + 1; digits != text.data() + text.size(); digits += 2) {
    unsigned level = 0;
    if (std::from_chars(digits, digits + 2, level, 16).ptr != digits + 2) return std::nullopt;
    channels.push_back(level / 255.0);
  }
  return channels;
}

}  // namespace

Field::Field(const toml::table& document, const Patch& settings, std::string_view file)
    : node_(&document), patch_(&settings), file_(file) {}

Field Field::child(const toml::node* node, const Patch* patch, std::string path) const {
  Field field = *this;
  field.node_ = node;
  field.patch_ = patch;
  field.path_ = std::move(path);
  if (patch != nullptr && patch->value) {
    field.node_ = patch->value.get();
    field.origin_ = patch->value_setting;
  } else if (node != nullptr && origin_.empty()) {
    field.position_ = node->source().begin;
  }
  return field;
}

std::string Field::path_to(std::string_view key) const {
  return path_.empty() ? printable(key) : path_ + '.' + printable(key);
}

void Field::fail(std::string_view cause) const {
  // A value that the file gives is at fault itself, whatever is set within it.
  const std::string_view culprit = node_ != nullptr || setting().empty() ? origin_ : setting();
  const std::string place = culprit.empty()
                                ? fmt::format("{}:{}:{}", file_, position_.line, position_.column)
                                : place_of_setting(file_, culprit);
  const bool path_is_plain = path_.empty() || culprit.starts_with(path_ + '=');
  throw Error(fmt::format("{}: {}{}", place, path_is_plain ? "" : path_ + ": ", cause));
}

void Field::fail_for_type(std::string_view expected) const {
  const bool comma = is_text() && has_decimal_comma(node_->as_string()->get());
  fail(fmt::format("expected {}, but found {}{}{}", expected, describe_value(node_),
                   comma ? "; " : "", comma ? kDecimalCommaHint : ""));
}

const toml::node* Field::unchanged() const {
  return patch_ == nullptr && origin_.empty() ? node_ : nullptr;
}

std::string_view Field::setting() const {
  return patch_ == nullptr ? std::string_view() : patch_->setting;
}

Field Field::operator[](std::string_view key) const {
  if (node_ != nullptr && !is_table()) fail_for_type("a table");
  const Patch* found = nullptr;
  if (patch_ != nullptr) {
    for (const Patch& part : patch_->parts) {
      if (part.key == key) found = &part;
    }
  }
  return child(is_table() ? node_->as_table()->get(key) : nullptr, found, path_to(key));
}

Field Field::required(std::string_view key) const {
  Field field = (*this)[key];
  if (!field) fail(fmt::format("the key '{}' is missing", key));
  return field;
}

std::vector<std::string_view> Field::keys() const {
  std::vector<std::string_view> keys;
  if (node_ != nullptr) {
    if (!is_table()) fail_for_type("a table");
    for (const auto& [key, value] : *node_->as_table()) keys.push_back(key.str());
  }
  if (patch_ != nullptr) {
    for (const Patch& part : patch_->parts) {
      if (std::find(keys.begin(), keys.end(), part.key) == keys.end()) keys.emplace_back(part.key);
    }
  }
  return keys;
}

void Field::allow_only(std::span<const std::string_view> valid) const {
  for (const std::string_view key : keys()) {
    if (std::find(valid.begin(), valid.end(), key) == valid.end()) {
      (*this)[key].fail(unknown_name("key", printable(key), valid));
    }
  }
}

void Field::check_parts(std::size_t size) const {
  if (patch_ == nullptr) return;
  for (const Patch& part : patch_->parts) {
    if (index_of_part(part.key).value_or(size) < size) continue;
    constexpr std::string_view kLetters = "x, y, z, w";
    std::string valid = size == 0 ? "" : fmt::format("; it has 0 to {}", size - 1);
    if (size >= 1 && size <= 4) valid += fmt::format(", or {}", kLetters.substr(0, 3 * size - 2));
    throw Error(fmt::format("{}: {} has no part '{}'{}", place_of_setting(file_, part.setting),
                            path_, printable(part.key), valid));
  }
}

std::size_t Field::size(std::string_view expected) const {
  if (!is_list()) fail_for_type(expected);
  check_parts(node_->as_array()->size());
  return node_->as_array()->size();
}

Field Field::element(std::size_t index) const {
  const Patch* found = nullptr;
  if (patch_ != nullptr) {
    for (const Patch& part : patch_->parts) {
      if (index_of_part(part.key) == index) found = &part;
    }
  }
  return child(is_list() ? node_->as_array()->get(index) : nullptr, found,
               path_ + '.' + std::to_string(index));
}

std::vector<Field> Field::one_or_more() const {
  if (!is_list()) return *this ? std::vector{*this} : std::vector<Field>();
  std::vector<Field> fields;
  for (std::size_t i = 0, count = size(); i < count; ++i) fields.push_back(element(i));
  return fields;
}

Field Field::renamed(std::string_view name) const {
  Field field = *this;
  field.path_ = path_.substr(0, path_.rfind('.') + 1) + printable(name);
  return field;
}

const toml::node& Field::single(bool right_type, std::string_view expected) const {
  check_parts(0);
  if (!right_type) fail_for_type(expected);
  return *node_;
}

double Field::number() const { return number_in(single(is_number(), "a number")); }

void Field::require_finite(std::span<const double> values) const {
  for (const double value : values) {
    if (std::isfinite(static_cast<float>(value))) continue;
    fail(std::isfinite(value) ? fmt::format("{} is too large for a 32-bit float", value)
                              : fmt::format("must be finite, not {}", value));
  }
}

double Field::finite() const {
  const double value = number();
  require_finite({&value, 1});
  return value;
}

std::int64_t Field::integer(std::int64_t least, std::int64_t most) const {
  const double value = number();
  if (value != std::floor(value)) fail_for_type("a whole number");
  if (value < static_cast<double>(least) || value > static_cast<double>(most)) {
    fail(fmt::format("{} is out of range: the limit is {} to {}", value, least, most));
  }
  return static_cast<std::int64_t>(value);
}

bool Field::boolean() const { return single(is_boolean(), "true or false").as_boolean()->get(); }

const std::string& Field::text() const { return single(is_text(), "a string").as_string()->get(); }

Field::Numbers Field::listed_numbers(std::size_t least, std::size_t most) const {
  const toml::array* list = node_ == nullptr ? nullptr : node_->as_array();
  const auto expected = [&] {
    return least == most ? fmt::format("a list of {} numbers", least)
                         : fmt::format("a list of {} or {} numbers", least, most);
  };
  if (list == nullptr) fail_for_type(expected());

  // [1, 0,5, 0] is a valid colour either way, and only its spacing gives it away.
  const std::size_t size = list->size();
  const std::size_t commas = size > least ? possible_decimal_commas(*list) : 0;
  const bool fits_otherwise = commas > 0 && size - commas >= least && size - commas <= most;
  if (fits_otherwise && size <= most) {
    fail(fmt::format("ambiguous: {}, or put a space after every comma", kDecimalCommaHint));
  }
  if (size < least || size > most) {
    fail(fmt::format("expected {}, but found {}{}{}", expected(), size, commas > 0 ? "; " : "",
                     commas > 0 ? kDecimalCommaHint : ""));
  }

  Numbers values(size);
  for (std::size_t i = 0; i < size; ++i) {
    values[i] = (*list)[i].is_number() ? number_in((*list)[i]) : element(i).number();
  }
  return values;
}

Field::Numbers Field::with_parts(Numbers values) const {
  if (patch_ == nullptr) return values;
  check_parts(values.size());
  for (const Patch& part : patch_->parts) {
    values[*index_of_part(part.key)] = child(nullptr, &part, path_to(part.key)).number();
  }
  return values;
}

Field Field::whole() const {
  Field field = *this;
  field.patch_ = nullptr;
  return field;
}

Field Field::parts() const {
  Field field = *this;
  field.node_ = nullptr;
  return field;
}

Field::Numbers Field::numbers(std::size_t least, std::size_t most, Numbers fallback) const {
  const bool use_fallback = node_ == nullptr && !fallback.empty();
  return with_parts(use_fallback ? std::move(fallback) : listed_numbers(least, most));
}

glm::vec4 Field::color(const glm::vec4& fallback) const {
  Numbers channels{fallback.r, fallback.g, fallback.b, fallback.a};
  if (is_text()) {
    const auto parsed = parse_hex_color(node_->as_string()->get());
    if (!parsed) fail_for_type(R"(a colour: 3 or 4 numbers, "#rrggbb" or "#rrggbbaa")");
    channels = *parsed;
  } else if (node_ != nullptr) {
    channels = listed_numbers(3, 4);
  }
  channels.resize(4, 1.0);
  channels = with_parts(std::move(channels));
  return {channels[0], channels[1], channels[2], channels[3]};
}

}  // namespace plumbline::detail
