#include "inspect/view/legend.hpp"

#include <cstdlib>  // stb_easy_font.h needs it first
// clang-format off
#include <stb_easy_font.h>
// clang-format on

#include <algorithm>
#include <array>

namespace plumbline::detail {
namespace {

// Lengths are in the font's units, each of which is one or more pixels.
constexpr int kLegendMargin = 6;
constexpr int kLegendLine = 13;
constexpr int kSwatchSide = 8;
constexpr int kRampLength = 128;
constexpr int kLegendGap = 5;
constexpr int kLongestLegendLine = 1024;

constexpr Rgba8 kLegendPaper{24, 26, 31, 255};
constexpr Rgba8 kLegendInk{230, 232, 236, 255};

/// Lays a legend out as coloured boxes, since its size must be known before it is drawn.
class LegendLayout {
 public:
  struct Box {
    int x;
    int y;
    int width;
    int height;
    Rgba8 color;
  };

  LegendLayout(const Legend& legend, int room) {
    text(legend.title);
    for (const Legend::Ramp& ramp : legend.ramps) {
      new_line();
      for (int i = 0; i < kRampLength; ++i) {
        boxes_.push_back(
            {x_++, y_, 1, kSwatchSide, ramp.color(static_cast<float>(i) / (kRampLength - 1))});
      }
      x_ += kLegendGap;
      text(ramp.low + " to " + ramp.high);
    }
    if (!legend.keys.empty()) new_line();
    for (const Legend::Key& key : legend.keys) {
      const int needed = kSwatchSide + kLegendGap + stb_easy_font_width(ascii(key.meaning).data());
      if (x_ > kLegendMargin && x_ + needed + kLegendMargin > std::max(room, width_)) new_line();
      boxes_.push_back({x_, y_, kSwatchSide, kSwatchSide, key.color});
      x_ += kSwatchSide + kLegendGap;
      text(key.meaning);
      x_ += 2 * kLegendGap;
    }
  }

  int width() const { return std::min(width_, kLongestLegendLine); }
  int height() const { return y_ + kSwatchSide + kLegendMargin; }
  const std::vector<Box>& boxes() const { return boxes_; }

 private:
  /// The font has nothing else, and does not check.
  static std::string ascii(std::string text) {
    std::ranges::replace_if(
        text, [](char c) { return c < ' ' || c > '~'; }, '?');
    return text;
  }

  void new_line() {
    x_ = kLegendMargin;
    y_ += kLegendLine;
  }

  void text(const std::string& words) {
    struct Corner {
      float x, y, z;
      Rgba8 color;
    };
    constexpr std::size_t kMostStrokesInALetter = 16;
    std::string letters = ascii(words);
    std::vector<std::array<Corner, 4>> strokes(kMostStrokesInALetter * letters.size());
    strokes.resize(stb_easy_font_print(0, 0, letters.data(), nullptr, strokes.data(),
                                       static_cast<int>(strokes.size() * sizeof(strokes[0]))));
    for (const auto& [first, second, third, fourth] : strokes) {
      boxes_.push_back({x_ + static_cast<int>(first.x), y_ + static_cast<int>(first.y),
                        static_cast<int>(third.x - first.x), static_cast<int>(third.y - first.y),
                        kLegendInk});
    }
    x_ += stb_easy_font_width(letters.data());
    width_ = std::max(width_, x_ + kLegendMargin);
  }

  std::vector<Box> boxes_;
  int x_ = kLegendMargin;
  int y_ = kLegendMargin;
  int width_ = 0;
};

}  // namespace

Image with_legend(const Image& picture, const Legend& legend) {
  const int scale = std::clamp(picture.width() / 300, 1, 2) * std::max(1, picture.width() / 1600);
  const LegendLayout layout(legend, picture.width() / scale);
  const int height = std::min(picture.height() + layout.height() * scale, kMaxImageSide);
  Image result(std::clamp(layout.width() * scale, picture.width(), kMaxImageSide), height,
               kLegendPaper);
  for (int y = 0; y < picture.height(); ++y) {
    std::copy_n(&picture.at(0, y), picture.width(), &result.at(0, y));
  }
  // At the largest size there is no room below, and the legend covers the picture's last rows.
  const int top = height - layout.height() * scale;
  std::ranges::fill(result.pixels().subspan(static_cast<std::size_t>(top) * result.width()),
                    kLegendPaper);
  for (const LegendLayout::Box& box : layout.boxes()) {
    const int right = std::min((box.x + box.width) * scale, result.width());
    for (int y = box.y * scale; y < (box.y + box.height) * scale; ++y) {
      for (int x = box.x * scale; x < right; ++x) result.at(x, top + y) = box.color;
    }
  }
  return result;
}

}  // namespace plumbline::detail
