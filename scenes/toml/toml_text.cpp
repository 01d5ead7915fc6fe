#include "scenes/toml/toml_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <plumbline/error.hpp>

#include "files/text.hpp"
#include "scenes/toml/toml_scanner.hpp"

namespace plumbline::detail {
namespace {

std::string_view line_of(std::string_view text, std::size_t line) {
  for (; line > 1; --line) text.remove_prefix(text.find('\n') + 1);
  return text.substr(0, text.find('\n'));
}

/// The usual reasons for a syntax error at this byte of the line.
std::string_view syntax_hint(std::string_view line, std::size_t column) {
  if (line.starts_with("<<<<<<<") || line.starts_with("=======")) {
    return "this is the marker of an unresolved merge conflict";
  }
  const auto at = [&](std::size_t i) { return i < line.size() ? line[i] : '\n'; };
  std::size_t start = std::min(column, line.size());
  while (start > 0 && line[start - 1] == ' ') --start;
  while (start > 0 && is_digit(line[start - 1])) --start;
  for (const std::size_t comma : {column, column - 1, start - 1}) {
    if (at(comma) == ',' && is_digit(at(comma - 1)) && is_digit(at(comma + 1))) {
      return kDecimalCommaHint;
    }
  }
  if (at(column) == ';') return "separate values with commas, and start comments with #";
  if (at(column) == '/') return "comments start with #";
  if (at(column) == '.' || at(column - 1) == '.') return "write 0.5 and 1.0, not .5 and 1.";
  if (at(column) == 'f' && is_digit(at(column - 1))) return "write 0.5, not 0.5f";

  const std::size_t equals = line.rfind('=', column);
  if (equals == std::string_view::npos) return "";
  const char first = at(line.find_first_not_of(" \t", equals + 1));
  if (first == '\n') return "the value is missing; a colour needs quotes, as in \"#ff8000\"";
  if (is_letter(first)) {
    return "a word needs quotes, but for true and false, which are lower case";
  }
  return "";
}

}  // namespace

toml::table parse_toml(std::string text, std::string_view name) {
  prepare_toml(text, name);
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    const toml::source_position where = error.source().begin;
    std::string_view cause = error.description();
    if (cause.starts_with("Error while parsing ")) cause.remove_prefix(cause.find("while"));
    const std::string_view hint = syntax_hint(line_of(text, where.line), where.column - 1);
    throw Error(fmt::format("{}:{}:{}: syntax error {}{}{}", name, where.line, where.column, cause,
                            hint.empty() ? "" : "; ", hint));
  }
}

}  // namespace plumbline::detail
