// The page's encoding of many similar JSON objects. web/unpack.js is the decoder.
//
// Objects that differ only in their numbers form a table. Its shape, the JSON with each number
// replaced by `32 * column + format`, is stored once. A column holds 32-bit words. Format 31 is
// an integer, 30 is in 256ths, 29 is unsigned, and any other is a float that has lost that many low
// bits. Each word is stored as its difference from a prediction, so the coding loses nothing, and
// the decoder knows no graphics.
//
//   packed  = text, table...                 all numbers are LEB128
//   text    = length, JSON: [{"shape": ..., "rows": n, "columns": m}, ...]
//   table   = column x (3 + m)               the first three are each row's distances a, b, c
//   column  = 0, word                        a constant
//           | 1 + predictor, partner, zigzag(residual) x n
//
// Predictor 0 is zero, 1 is word[i - a], and 2 is word[i - a] + word[i - b] - word[i - c]; a word
// before the first is zero. For the distances themselves, a is 1. If `partner` is not 0, the
// residual of the column `partner / 2` before is added to each residual, or for odd values taken
// from it.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "inspect/trace/data/data_sink.hpp"

namespace plumbline::detail {

class PackedRows {
 public:
  /// Where a row lies. Numbers are expected to change smoothly with x and y within a group.
  struct Place {
    std::uint64_t group;
    int y;
    int x;

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the generated 0 for a pointer
    auto operator<=>(const Place&) const = default;
  };

  /// Rounds the numbers that allow it, if `rounded`.
  explicit PackedRows(bool rounded) : rounded_(rounded) {}

  /// `describe` may be called twice. Rows come back in no particular order.
  void add(Place place, const std::function<void(DataSink&)>& describe);

  std::string bytes() const;

 private:
  struct Table {
    Json shape;
    std::vector<Place> places;
    std::vector<std::uint32_t> words;  ///< row after row
  };

  bool rounded_;
  std::map<std::uint64_t, Table> tables_;  ///< by the hash of the shape
  std::vector<std::uint32_t> row_;
};

}  // namespace plumbline::detail
