#include "scenes/mesh/obj/obj_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <plumbline/error.hpp>
#include <span>

#include "files/limits.hpp"
#include "files/text.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail {
namespace {

using ObjWords = std::span<const std::string_view>;

constexpr auto kObjStatementsWithoutShape =
    word_list("o", "g", "s", "mg", "usemtl", "mtllib", "usemap", "maplib", "vp", "vw", "t", "lod",
              "bevel", "c_interp", "d_interp", "shadow_obj", "trace_obj");

std::string_view without_plus(std::string_view word) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  return word;
}

double parse_obj_number(std::string_view word) {
  const std::string_view digits = without_plus(word);
  double value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error == std::errc() && end == digits.data() + digits.size() && std::isfinite(value)) {
    return value;
  }
  const bool comma = word.find(',') != std::string_view::npos;
  throw Error(fmt::format("'{}' is not a finite number{}{}", printable(word), comma ? "; " : "",
                          comma ? kDecimalCommaHint : ""));
}

/// One of the three lists that the corners of faces index.
struct ObjList {
  std::string_view statement;
  std::int64_t size = 0;
  std::int64_t highest_index = 0;  ///< which may name an entry that comes later
  std::size_t line_of_highest = 0;

  [[noreturn]] void fail_for_index(std::int64_t index) const {
    throw Error(fmt::format("the index {} is out of range: there are {} '{}' lines, counted from 1",
                            index, size, statement));
  }
};

class ObjChecker {
 public:
  /// Whether the statement is geometry, and so has to stay.
  bool check(ObjWords words) {
    const std::string_view statement = words[0];
    const ObjWords arguments = words.subspan(1);
    if (statement == "v") {
      check_position(arguments);
    } else if (statement == "vt") {
      check_numbers(lists_[1], arguments, arguments.size() <= 3 && !arguments.empty(), "1 to 3");
    } else if (statement == "vn") {
      check_numbers(lists_[2], arguments, arguments.size() == 3, "3");
    } else if (statement == "f") {
      check_face(arguments);
    } else {
      check_other(statement);
      return false;
    }
    return true;
  }

  ObjOutline finish() {
    for (const ObjList& list : lists_) {
      line = list.line_of_highest;
      if (list.highest_index > list.size) list.fail_for_index(list.highest_index);
    }
    if (triangles_ == 0) {
      throw Error("there are no faces; only triangles can be drawn, so export a mesh with faces");
    }
    return std::move(outline_);
  }

  std::size_t line = 0;  ///< that is being checked, or 0 for the whole file

 private:
  static void check_other(std::string_view statement) {
    const auto& harmless = kObjStatementsWithoutShape;
    if (std::find(harmless.begin(), harmless.end(), statement) != harmless.end()) return;
    if (statement == "p" || statement == "l") {
      throw Error(fmt::format("{} cannot be drawn; remove them or export only triangles",
                              statement == "p" ? "points" : "lines"));
    }
    if (statement == "cstype" || statement == "curv" || statement == "surf") {
      throw Error("curves and surfaces cannot be drawn; convert them to triangles on export");
    }
    throw Error(fmt::format("'{}' is not an OBJ statement", printable(statement)));
  }

  void check_numbers(ObjList& list, ObjWords words, bool right_count, std::string_view expected) {
    for (const std::string_view word : words) parse_obj_number(word);
    if (!right_count) {
      throw Error(
          fmt::format("'{}' takes {} numbers, not {}", list.statement, expected, words.size()));
    }
    check_mesh_size(static_cast<double>(++list.size), triangles_);
  }

  /// A position, then a weight or a colour.
  void check_position(ObjWords words) {
    const std::size_t count = words.size();
    check_numbers(lists_[0], words, count >= 3 && count <= 7 && count != 5, "3, 4, 6 or 7");
    outline_.has_colors = outline_.has_colors || count >= 6;
    if (count < 7) return;
    outline_.alphas.resize(lists_[0].size, 1);
    outline_.alphas.back() = static_cast<float>(parse_obj_number(words[6]));
  }

  void check_face(ObjWords corners) {
    if (corners.size() < 3) throw Error("a face needs at least three corners");
    for (const std::string_view corner : corners) {
      if (!check_corner(corner)) {
        throw Error(fmt::format("'{}' is not a corner: expected v, v/vt, v//vn or v/vt/vn",
                                printable(corner)));
      }
    }
    outline_.face_corners.push_back(static_cast<unsigned>(corners.size()));
    triangles_ += static_cast<double>(corners.size() - 2);
    check_mesh_size(0, triangles_);
  }

  bool check_corner(std::string_view rest) {
    for (ObjList& list : lists_) {
      const std::size_t slash = rest.find('/');
      const std::string_view word = without_plus(rest.substr(0, slash));
      const bool may_be_empty = list.statement == "vt" && rest.starts_with('/');
      if (!may_be_empty && !check_index(list, word)) return false;
      if (slash == std::string_view::npos) return true;
      rest.remove_prefix(slash + 1);
    }
    return false;
  }

  bool check_index(ObjList& list, std::string_view word) const {
    std::int64_t index = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), index);
    if (error != std::errc() || end != word.data() + word.size()) return false;
    if (index == 0 || index < -list.size) list.fail_for_index(index);
    if (index > list.highest_index) {
      list.highest_index = index;
      list.line_of_highest = line;
    }
    return true;
  }

  std::array<ObjList, 3> lists_{{{"v"}, {"vt"}, {"vn"}}};
  double triangles_ = 0;
  ObjOutline outline_;
};

/// Returns the end of the statement that starts at `start`, with its comments and line breaks
/// blanked, and counts its lines.
std::size_t join_obj_statement(std::string& text, std::size_t start, std::size_t& lines) {
  while (true) {
    ++lines;
    const std::size_t end = std::min(text.find('\n', start), text.size());
    const std::span<char> line(text.data() + start, end - start);
    const auto comment = std::find(line.begin(), line.end(), '#');
    std::fill(comment, line.end(), ' ');
    if (end == text.size() || line.empty() || line.back() != '\\') return end;
    text[end - 1] = text[end] = ' ';
    start = end + 1;
  }
}

/// Some exporters write a corner without uv and normal as "1//".
void blank_trailing_slashes(std::span<char> line) {
  char after = ' ';
  for (auto c = line.rbegin(); c != line.rend(); after = *c++) {
    if (*c == '/' && (after == ' ' || after == '\t')) *c = ' ';
  }
}

/// A name may end in a backslash, also as the second byte of a Chinese or Japanese character.
bool starts_with_obj_name(std::string_view line) {
  return line.starts_with("o ") || line.starts_with("g ") || line.starts_with("usemtl ") ||
         line.starts_with("mtllib ");
}

}  // namespace

ObjOutline check_obj(std::string& text, std::string_view name) {
  ObjChecker checker;
  try {
    std::size_t lines = 0;
    for (std::size_t start = 0; start < text.size();) {
      checker.line = lines + 1;
      if (starts_with_obj_name(std::string_view(text).substr(start))) text[start] = '#';
      const std::size_t end = join_obj_statement(text, start, lines);
      if (text[start] == 'f') blank_trailing_slashes({&text[start], end - start});
      const auto words = split_words(std::string_view(text).substr(start, end - start));
      if (!words.empty() && !checker.check(words)) std::fill(&text[start], &text[end], ' ');
      start = end + 1;
    }
    checker.line = 0;
    return checker.finish();
  } catch (const Error& error) {
    const std::string line = checker.line == 0 ? "" : fmt::format(":{}", checker.line);
    throw Error(fmt::format("{}{}: {}", name, line, error.what()));
  }
}

}  // namespace plumbline::detail
