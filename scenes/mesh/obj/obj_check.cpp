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

constexpr auto kObjCurveStatements =
    word_list("cstype", "deg", "bmat", "step", "curv", "curv2", "surf", "parm", "trim", "hole",
              "scrv", "sp", "end", "con", "ctech", "stech");

/// As C libraries print NaN and infinity: "nan", "-nan(ind)", "inf", "1.#QNAN0" or "-1.#IND00".
bool spells_no_number(std::string_view word) {
  if (word.starts_with('-') || word.starts_with('+')) word.remove_prefix(1);
  if (word.empty() || (is_digit(word[0]) && !word.starts_with("1.#"))) return false;
  const std::string lower = lower_case(std::string(word));
  return lower == "nan" || lower.starts_with("nan(") || lower == "inf" || lower == "infinity" ||
         lower.starts_with("1.#");
}

/// Where a line's comment starts, or its size. "1.#IND" starts none.
std::size_t obj_comment_start(std::string_view line) {
  for (std::size_t at = line.find('#'); at < line.size(); at = line.find('#', at + 1)) {
    constexpr auto kSpellings = word_list("IND", "INF", "QNAN", "SNAN", "IO", "QO", "J");
    const auto follows = [&](std::string_view word) {
      return line.substr(at + 1).starts_with(word);
    };
    if (!line.substr(0, at).ends_with("1.") ||
        std::none_of(kSpellings.begin(), kSpellings.end(), follows)) {
      return at;
    }
  }
  return line.size();
}

/// Counts one kind of statement that is not drawn as it stands.
struct ObjTally {
  std::size_t count = 0;
  std::size_t first_line = 0;

  void add(std::size_t line) {
    if (count++ == 0) first_line = line;
  }
  void report(std::string_view what, MeshReading& reading) const {
    if (count == 0) return;
    reading.warn(fmt::format("{} (line {}{})", what, first_line,
                             count == 1 ? "" : fmt::format(" and {} more", count - 1)));
  }
};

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
  /// Leaves of `text`, one whole statement, only what tinyobjloader is to read.
  void check(std::span<char> text) {
    const std::vector<std::string_view> words = split_words({text.data(), text.size()});
    if (words.empty()) return;
    const std::string_view statement = words[0];
    const ObjWords arguments = ObjWords(words).subspan(1);
    if (statement == "v") {
      check_position(arguments);
    } else if (statement == "vt") {
      zero_if_no_number(text, arguments, bad_uv_);
      check_numbers(lists_[1], arguments, arguments.size() <= 3 && !arguments.empty(), "1 to 3");
    } else if (statement == "vn") {
      zero_if_no_number(text, arguments, bad_normals_);
      check_numbers(lists_[2], arguments, arguments.size() == 3, "3");
    } else if (statement == "f") {
      check_face(arguments);
    } else {
      check_other(statement, arguments);
      std::fill(text.begin(), text.end(), ' ');
    }
  }

  ObjOutline finish(MeshReading& reading) {
    for (const ObjList& list : lists_) {
      line = list.line_of_highest;
      if (list.highest_index > list.size) list.fail_for_index(list.highest_index);
    }
    if (triangles_ == 0 && outline.points.empty()) fail_for_no_faces();
    if (triangles_ > 0) points_.report("points are left out of a mesh that has faces", reading);
    lines_.report("lines cannot be drawn, and are left out", reading);
    curves_.report("curves and surfaces cannot be drawn, and are left out", reading);
    bad_normals_.report("normals that are not finite are taken as zero", reading);
    bad_uv_.report("uv that are not finite are taken as zero", reading);
    return std::move(outline);
  }

  std::size_t line = 0;  ///< that is being checked, or 0 for the whole file
  ObjOutline outline;

 private:
  [[noreturn]] void fail_for_no_faces() {
    line = lines_.count > 0 ? lines_.first_line : curves_.first_line;
    if (lines_.count > 0) throw Error("lines cannot be drawn, and there are no faces");
    if (curves_.count > 0) {
      throw Error("curves and surfaces cannot be drawn; convert them to triangles on export");
    }
    throw Error("there are no faces; export a mesh with faces, or name its points with 'p'");
  }

  void check_other(std::string_view statement, ObjWords arguments) {
    const auto among = [&](const auto& list) {
      return std::find(list.begin(), list.end(), statement) != list.end();
    };
    if (statement == "p") {
      check_points(arguments);
    } else if (statement == "l") {
      lines_.add(line);
    } else if (among(kObjCurveStatements)) {
      if (statement == "curv" || statement == "surf") curves_.add(line);
    } else if (!among(kObjStatementsWithoutShape)) {
      throw Error(fmt::format("'{}' is not an OBJ statement", printable(statement)));
    }
  }

  void check_points(ObjWords corners) {
    points_.add(line);
    for (const std::string_view corner : corners) {
      const std::int64_t index = check_index(lists_[0], corner.substr(0, corner.find('/')));
      if (index == 0)
        throw Error(fmt::format("'{}' is not the index of a point", printable(corner)));
      outline.points.push_back(
          static_cast<unsigned>(index > 0 ? index - 1 : lists_[0].size + index));
    }
    check_mesh_size(static_cast<double>(outline.points.size()), 0);
  }

  /// Exporters write NaN where a face has no area. `words` point into `text`.
  void zero_if_no_number(std::span<char> text, ObjWords words, ObjTally& tally) const {
    if (std::none_of(words.begin(), words.end(), spells_no_number)) return;
    tally.add(line);
    for (const std::string_view word : words) {
      std::fill_n(text.begin() + (word.data() - text.data()), word.size(), '0');
    }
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
    if (count < 6) return;
    outline.channels.resize(lists_[0].size);
    outline.channels.back() = static_cast<std::uint8_t>(count - 3);
    if (count < 7) return;
    outline.alphas.resize(lists_[0].size, 1);
    outline.alphas.back() = static_cast<float>(parse_obj_number(words[6]));
  }

  void check_face(ObjWords corners) {
    if (corners.size() < 3) throw Error("a face needs at least three corners");
    for (const std::string_view corner : corners) {
      if (!check_corner(corner)) {
        throw Error(fmt::format("'{}' is not a corner: expected v, v/vt, v//vn or v/vt/vn",
                                printable(corner)));
      }
    }
    outline.face_corners.push_back(static_cast<unsigned>(corners.size()));
    triangles_ += static_cast<double>(corners.size() - 2);
    check_mesh_size(0, triangles_);
  }

  bool check_corner(std::string_view rest) {
    for (ObjList& list : lists_) {
      const std::size_t slash = rest.find('/');
      const std::string_view word = without_plus(rest.substr(0, slash));
      const bool may_be_empty = list.statement == "vt" && rest.starts_with('/');
      if (!may_be_empty && check_index(list, word) == 0) return false;
      if (slash == std::string_view::npos) return true;
      rest.remove_prefix(slash + 1);
    }
    return false;
  }

  /// Returns it, or 0 if the word is no whole number.
  std::int64_t check_index(ObjList& list, std::string_view word) const {
    std::int64_t index = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), index);
    if (error != std::errc() || end != word.data() + word.size()) return 0;
    if (index == 0 || index < -list.size) list.fail_for_index(index);
    if (index > list.highest_index) {
      list.highest_index = index;
      list.line_of_highest = line;
    }
    return index;
  }

  std::array<ObjList, 3> lists_{{{"v"}, {"vt"}, {"vn"}}};
  double triangles_ = 0;
  ObjTally points_;
  ObjTally lines_;
  ObjTally curves_;
  ObjTally bad_normals_;
  ObjTally bad_uv_;
};

/// Returns the end of the statement that starts at `start`, with its comments and line breaks
/// blanked, and counts its lines.
std::size_t join_obj_statement(std::string& text, std::size_t start, std::size_t& lines,
                               ObjComments& comments) {
  while (true) {
    ++lines;
    const std::size_t end = std::min(text.find('\n', start), text.size());
    const std::span<char> line(text.data() + start, end - start);
    const std::span<char> comment = line.subspan(obj_comment_start({line.data(), line.size()}));
    if (!comment.empty()) comments.read({comment.data() + 1, comment.size() - 1});
    std::fill(comment.begin(), comment.end(), ' ');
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

ObjOutline check_obj(std::string& text, std::string_view name, MeshReading& reading) {
  ObjChecker checker;
  try {
    std::size_t lines = 0;
    for (std::size_t start = 0; start < text.size();) {
      checker.line = lines + 1;
      if (starts_with_obj_name(std::string_view(text).substr(start))) text[start] = '#';
      const std::size_t end = join_obj_statement(text, start, lines, checker.outline.comments);
      if (text[start] == 'f') blank_trailing_slashes({&text[start], end - start});
      checker.check({&text[start], end - start});
      start = end + 1;
    }
    checker.line = 0;
    return checker.finish(reading);
  } catch (const Error& error) {
    const std::string line = checker.line == 0 ? "" : fmt::format(":{}", checker.line);
    throw Error(fmt::format("{}{}: {}", name, line, error.what()));
  }
}

}  // namespace plumbline::detail
