#include "language/source/token.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <plumbline/error.hpp>

#include "files/text.hpp"

namespace plumbline::detail::language {
namespace {

std::string own_place_text(const Location& location) {
  if (location.file == nullptr) return "shader";
  if (location.line == 0) return location.file->source->name;
  return fmt::format("{}:{}:{}", location.file->source->name, location.line, location.column);
}

std::string_view source_line_at(const Location& location) {
  std::string_view text = location.file->source->text;
  for (std::uint32_t line = 1; line < location.line; ++line) {
    const std::size_t end = text.find('\n');
    if (end == std::string_view::npos) return "";
    text.remove_prefix(end + 1);
  }
  return text.substr(0, text.find('\n'));
}

/// The line, as valid UTF-8 and cut to the part around the column, and a caret below it.
std::string line_with_caret(const Location& location) {
  if (location.file == nullptr || location.line == 0) return "";
  constexpr std::size_t kReach = 100;
  constexpr char32_t kFirstWide = 0x2E80;
  const std::string_view line = source_line_at(location);
  const std::size_t column = std::min<std::size_t>(std::max(location.column, 1U) - 1, line.size());
  std::size_t at = column > kReach ? column - kReach : 0;
  std::string shown = at > 0 ? "..." : "";
  std::size_t indent = shown.size();
  while (at < std::min(line.size(), column + kReach)) {
    const auto c = first_code_point(line.substr(at));
    const bool is_plain = c && c->value >= ' ' && (c->value < 0x7F || c->value >= 0xA0);
    shown += is_plain ? line.substr(at, c->bytes) : line[at] == '\t' ? " " : "?";
    if (at < column) indent += is_plain && c->value >= kFirstWide ? 2 : 1;
    at += is_plain ? c->bytes : 1;
  }
  if (at < line.size()) shown += "...";
  return fmt::format("\n{:5} | {}\n      | {}^", location.line, shown, std::string(indent, ' '));
}

/// Long chains keep their two ends.
std::string chain_text(const std::vector<std::string>& links) {
  constexpr std::size_t kAtEachEnd = 4;
  std::string text;
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (i < kAtEachEnd || i + kAtEachEnd >= links.size()) {
      text += "\n  " + links[i];
    } else if (i == kAtEachEnd) {
      text += fmt::format("\n  ... and {} more", links.size() - 2 * kAtEachEnd);
    }
  }
  return text;
}

}  // namespace

std::string place_text(const Location& location) { return own_place_text(use_site(location)); }

void fail(const Location& location, std::string_view cause) {
  const Location site = use_site(location);
  std::vector<std::string> macros;
  for (Location in = location; in.expansion != nullptr; in = in.expansion->used_at) {
    macros.push_back(fmt::format("in the macro '{}', at {}{}", in.expansion->macro,
                                 own_place_text(in), macros.empty() ? line_with_caret(in) : ""));
  }
  std::reverse(macros.begin(), macros.end());
  std::vector<std::string> includes;
  for (const Inclusion* file = site.file; file != nullptr && file->included_at.file != nullptr;
       file = file->included_at.file) {
    includes.push_back("included from " + place_text(file->included_at));
  }
  throw Error(fmt::format("{}: {}{}{}{}", own_place_text(site), cause, line_with_caret(site),
                          chain_text(macros), chain_text(includes)));
}

}  // namespace plumbline::detail::language
