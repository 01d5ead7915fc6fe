#include "inspect/page/packed_rows.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>

namespace plumbline::detail {
namespace {

using Word = std::uint32_t;
using Column = std::vector<Word>;
using Distances = std::array<Column, 3>;

constexpr int kIntegerFormat = 31;
constexpr int kWeightFormat = 30;
constexpr int kUnsignedFormat = 29;

int integer_format(std::int64_t value) {
  return value > INT32_MAX ? kUnsignedFormat : kIntegerFormat;
}

int format_of(DataSink::Digits digits, bool rounded) {
  constexpr int kDroppedBits = 9;  // leaves 15, which is more than four digits
  if (!rounded || digits == DataSink::Digits::Exact) return 0;
  return digits == DataSink::Digits::Weight ? kWeightFormat : kDroppedBits;
}

Word word_of(float value, int format) {
  constexpr Word kQuietNan = 0x7FC00000;
  if (format == kWeightFormat) return static_cast<Word>(std::lrint(value * 256));
  const Word bits = std::isnan(value) ? kQuietNan : std::bit_cast<Word>(value);
  return (bits + (Word{1} << format) / 2) >> format;
}

/// Collects a row's numbers, and hashes all else.
class WordSink : public DataSink {
 public:
  WordSink(Column& words, bool rounded) : words_(words), rounded_(rounded) {}

  std::uint64_t hash() const { return hash_; }

  // Rows that agree in all else have the same keys, so a key adds only its length.
  void open(std::string_view key, Container /*container*/) override { mix(key.size() + 16); }
  void close() override { mix(1); }
  void number(std::string_view /*key*/, float value, Digits digits) override {
    words_.push_back(word_of(value, format_of(digits, rounded_)));
    mix(2);
  }
  void wide_number(std::string_view key, double value) override {
    number(key, static_cast<float>(value), Digits::Some);
  }
  void integer(std::string_view /*key*/, std::int64_t value) override {
    words_.push_back(static_cast<Word>(value));
    mix(integer_format(value));
  }
  void flag(std::string_view /*key*/, bool value) override { mix(value ? 4 : 5); }
  void text(std::string_view /*key*/, std::string_view value) override {
    mix(std::hash<std::string_view>{}(value));
  }
  void null(std::string_view /*key*/) override { mix(6); }

 private:
  void mix(std::uint64_t value) { hash_ = std::rotl((hash_ ^ value) * 0x9E3779B97F4A7C15U, 29); }

  Column& words_;
  bool rounded_;
  std::uint64_t hash_ = 0;
};

class ShapeSink : public JsonSink {
 public:
  explicit ShapeSink(bool rounded) : rounded_(rounded) {}

  void number(std::string_view key, float /*value*/, Digits digits) override {
    hole(key, format_of(digits, rounded_));
  }
  void wide_number(std::string_view key, double /*value*/) override {
    hole(key, format_of(Digits::Some, rounded_));
  }
  void integer(std::string_view key, std::int64_t value) override {
    hole(key, integer_format(value));
  }

 private:
  void hole(std::string_view key, int format) { add(key, 32 * columns_++ + format); }

  bool rounded_;
  int columns_ = 0;
};

void append_leb128(std::string& bytes, std::size_t value) {
  for (; value >= 0x80; value >>= 7) bytes += static_cast<char>(value | 0x80);
  bytes += static_cast<char>(value);
}

Word zigzag(Word difference) { return (difference << 1) ^ (0 - (difference >> 31)); }

/// For each of the sorted `places`: a plane through three neighbours, or a line through two.
Distances distances_to_neighbors(std::span<const PackedRows::Place> places) {
  Distances distances;
  for (std::size_t i = 0; i < places.size(); ++i) {
    const auto back = [&](int dx, int dy) -> Word {
      const PackedRows::Place wanted{places[i].group, places[i].y - dy, places[i].x - dx};
      const auto here = places.begin() + static_cast<std::ptrdiff_t>(i);
      const auto found = std::lower_bound(places.begin(), here, wanted);
      return found != here && *found == wanted ? static_cast<Word>(here - found) : 0;
    };
    const auto line = [&](Word near, Word far) {
      return std::array{near, near, far != 0 ? far : near};
    };
    const Word left = back(1, 0);
    const Word up = back(0, 1);
    std::array<Word, 3> three{left, up, left != 0 && up != 0 ? back(1, 1) : 0};
    if (three[2] == 0)
      three = up != 0 ? line(up, back(0, 2)) : line(std::max(left, 1U), back(2, 0));
    for (std::size_t k = 0; k < 3; ++k) distances[k].push_back(three[k]);
  }
  return distances;
}

class ColumnWriter {
 public:
  explicit ColumnWriter(std::string& bytes) : bytes_(bytes) {}

  void write(const Column& words, const Distances& distances) {
    Column& residuals = residuals_.emplace_back();
    if (std::ranges::adjacent_find(words, std::not_equal_to{}) == words.end()) {
      append_leb128(bytes_, 0);
      append_leb128(bytes_, words.front());
      return;
    }
    std::size_t predictor = 0;
    residuals = words;
    for (const std::size_t candidate : {1, 2}) {
      Column other = predict(words, distances, candidate);
      if (cost(other, 0) >= cost(residuals, 0)) continue;
      residuals = std::move(other);
      predictor = candidate;
    }
    const std::size_t partner = best_partner(residuals);
    append_leb128(bytes_, 1 + predictor);
    append_leb128(bytes_, partner);
    for (std::size_t i = 0; i < words.size(); ++i) {
      append_leb128(bytes_, zigzag(residuals[i] - share(partner, i)));
    }
  }

 private:
  static Column predict(const Column& words, const Distances& distances, std::size_t predictor) {
    Column residuals(words.size());
    for (std::size_t i = 0; i < words.size(); ++i) {
      const auto before = [&](int k) {
        return distances[k][i] <= i ? words[i - distances[k][i]] : 0;
      };
      residuals[i] = words[i] - (predictor == 1 ? before(0) : before(0) + before(1) - before(2));
    }
    return residuals;
  }

  Word share(std::size_t partner, std::size_t row) const {
    if (partner == 0) return 0;
    const Word residual = residuals_[residuals_.size() - 1 - partner / 2][row];
    return partner % 2 == 0 ? residual : 0 - residual;
  }

  /// In bits, roughly, over a sample of the rows. Stops counting at `enough`.
  std::size_t cost(const Column& residuals, std::size_t partner,
                   std::size_t enough = SIZE_MAX) const {
    constexpr std::size_t kSampledRows = 32;
    const std::size_t stride = (residuals.size() / kSampledRows) | 1;
    std::size_t bits = 0;
    for (std::size_t i = 0; i < residuals.size() && bits < enough; i += stride) {
      bits += std::bit_width(zigzag(residuals[i] - share(partner, i)));
    }
    return bits;
  }

  std::size_t best_partner(const Column& residuals) const {
    constexpr std::size_t kFarthestPartner = 64;
    std::size_t best = 0;
    std::size_t least = cost(residuals, 0);
    const std::size_t end = 2 * std::min(residuals_.size(), kFarthestPartner);
    for (std::size_t partner = 2; partner < end && least > 0; ++partner) {
      if (residuals_[residuals_.size() - 1 - partner / 2].empty()) continue;
      if (const std::size_t bits = cost(residuals, partner, least); bits < least) {
        best = partner;
        least = bits;
      }
    }
    return best;
  }

  std::string& bytes_;
  std::vector<Column> residuals_;  ///< of each column so far; empty for a constant
};

void append_table(std::string& bytes, std::vector<PackedRows::Place> places, const Column& words) {
  const std::size_t rows = places.size();
  const std::size_t columns = words.size() / rows;
  std::vector<std::size_t> order(rows);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t row) { return places[row]; });
  std::ranges::sort(places);

  ColumnWriter writer(bytes);
  const Distances distances = distances_to_neighbors(places);
  const Column ones(rows, 1);
  for (const Column& column : distances) writer.write(column, {ones, ones, ones});
  std::vector<Column> table(columns, Column(rows));
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t c = 0; c < columns; ++c) table[c][row] = words[order[row] * columns + c];
  }
  for (const Column& column : table) writer.write(column, distances);
}

}  // namespace

void PackedRows::add(Place place, const std::function<void(DataSink&)>& describe) {
  row_.clear();
  WordSink words(row_, rounded_);
  describe(words);
  Table& table = tables_[words.hash()];
  if (table.places.empty()) {
    ShapeSink shape(rounded_);
    describe(shape);
    table.shape = shape.json();
  }
  table.places.push_back(place);
  table.words.insert(table.words.end(), row_.begin(), row_.end());
}

std::string PackedRows::bytes() const {
  Json header = Json::array();
  for (const auto& [hash, table] : tables_) {
    header.push(Json::object({{"shape", table.shape},
                              {"rows", table.places.size()},
                              {"columns", table.words.size() / table.places.size()}}));
  }
  std::string bytes;
  append_leb128(bytes, header.text().size());
  bytes += header.text();
  for (const auto& [hash, table] : tables_) append_table(bytes, table.places, table.words);
  return bytes;
}

}  // namespace plumbline::detail
