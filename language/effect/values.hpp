// The values of an effect's states: words, numbers, and global variables that hold numbers.
#pragma once

#include "language/effect/outline.hpp"
#include "language/reading.hpp"

namespace plumbline::detail::language::effect {

/// Without the parentheses or angle brackets around all of it.
Words unwrapped(Words value);

/// The pieces between the commas that no bracket holds.
std::vector<Words> split_at_commas(Words list);

template <class Value>
struct NamedValue {
  std::string_view name;
  int number;  ///< Direct3D's
  Value value;
};

class Values {
 public:
  /// Notes in `description` each parameter of the draw that it seeks.
  Values(const FileRequest& request, const Outline& outline, LoadedShader& description)
      : request_(request), outline_(outline), description_(description) {}

  /// `value` is not empty.
  double number(Words value) { return evaluate(value, 0); }
  bool is_on(Words value) { return number(value) != 0; }
  /// The low 32 bits.
  std::uint32_t bits(Words value);
  /// From float4(r, g, b, a), {r, g, b, a} or 0xAARRGGBB.
  std::array<float, 4> color(Words value);

  /// Follows variables and elements of arrays to what they hold.
  Words resolved(Words value, int depth = 0);

  /// Ignores letter case, underscores, and a prefix such as D3DBLEND_.
  template <class Value>
  Value choice(const Setting& setting, std::initializer_list<NamedValue<Value>> choices) {
    std::vector<NamedValue<bool>> names;
    for (const NamedValue<Value>& each : choices) names.push_back({each.name, each.number, true});
    return choices.begin()[index_of_choice(setting, names)].value;
  }

  /// Holds words that may be read many times to the shader's limit.
  void count_reading(Words words) {
    if (!words.empty()) request_.sources.count_tokens(words.size(), words[0].location);
  }
  void warn(const Location& at, std::string_view cause) { request_.sources.warn(at, cause); }

 private:
  double evaluate(Words value, int depth);
  double whole_expression(Words value, int depth);
  std::size_t index_of_choice(const Setting& setting, std::span<const NamedValue<bool>> names);

  const FileRequest& request_;
  const Outline& outline_;
  LoadedShader& description_;
};

}  // namespace plumbline::detail::language::effect
