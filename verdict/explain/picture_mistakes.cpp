#include <fmt/core.h>

#include "verdict/explain/mistakes.hpp"

namespace plumbline::detail::oracle {
namespace {

/// `expected(x, y)` gives the range that the mistake would leave there.
bool holds_everywhere(const Capture& capture, auto&& expected) {
  for (int y = 0; y < capture.image.height(); ++y) {
    for (int x = 0; x < capture.image.width(); ++x) {
      const PixelRange range = expected(x, y);
      if (excess(capture.image.at(x, y), range.low, range.high, capture.channels) > 0) return false;
    }
  }
  return true;
}

PixelRange range_at(const RangeImages& range, int x, int y) {
  return {range.low.at(x, y), range.high.at(x, y)};
}

bool is_turned(const Capture& capture, const RangeImages& range, bool across, bool down) {
  return holds_everywhere(capture, [&](int x, int y) {
    return range_at(range, across ? range.low.width() - 1 - x : x,
                    down ? range.low.height() - 1 - y : y);
  });
}

/// `convert` must never turn a greater channel into a lesser one.
bool is_converted(const Capture& capture, const RangeImages& range, auto&& convert) {
  return holds_everywhere(capture, [&](int x, int y) {
    return PixelRange{convert(range.low.at(x, y)), convert(range.high.at(x, y))};
  });
}

/// The curve may have been applied before the picture was rounded, or after.
bool is_curved(const Capture& capture, const RangeImages& range, double (*curve)(double)) {
  std::array<std::uint8_t, 256> lows{};
  std::array<std::uint8_t, 256> highs{};
  for (int level = 0; level < 256; ++level) {
    lows[level] = static_cast<std::uint8_t>(curve(std::max(level - 0.5, 0.0)));
    highs[level] = static_cast<std::uint8_t>(std::min(std::ceil(curve(level + 0.5)), 255.0));
  }
  return holds_everywhere(capture, [&](int x, int y) {
    PixelRange pixel = range_at(range, x, y);
    for (int i = 0; i < 3; ++i) {
      pixel.low[i] = lows[pixel.low[i]];
      pixel.high[i] = highs[pixel.high[i]];
    }
    return pixel;
  });
}

/// The factor by which all colours could have been scaled and then rounded either way, if any.
std::optional<double> common_gain(const Capture& capture, const RangeImages& range) {
  Interval gain = {0, kEndless};
  bool is_one_level_off = true;
  for (std::size_t i = 0; i < capture.image.pixels().size() && gain.low < gain.high; ++i) {
    const Rgba8& actual = capture.image.pixels()[i];
    const Rgba8& low = range.low.pixels()[i];
    const Rgba8& high = range.high.pixels()[i];
    if (capture.channels == 4 && (actual[3] < low[3] || actual[3] > high[3])) return std::nullopt;
    is_one_level_off = is_one_level_off && excess(actual, low, high, 3) <= 1;
    for (int c = 0; c < 3; ++c) {
      if (actual[c] > 0)
        gain.low = std::max(gain.low, high[c] > 0 ? (actual[c] - 1.0) / high[c] : kEndless);
      if (actual[c] < 255 && low[c] > 0)
        gain.high = std::min(gain.high, (actual[c] + 1.0) / low[c]);
    }
  }
  // The rounding alone would account for one level, and a factor of nothing for a black picture.
  if (gain.low >= gain.high || gain.low == 0 || is_one_level_off) return std::nullopt;
  return gain.is_bounded() ? gain.centre() : gain.low;
}

}  // namespace

std::vector<Verdict::Explanation> picture_mistakes(const Capture& capture,
                                                   const RangeImages& range) {
  std::vector<Verdict::Explanation> found;
  const auto note = [&](bool fits, std::string mistake, std::string description) {
    if (fits) found.push_back({std::move(mistake), "", std::move(description)});
  };
  note(is_turned(capture, range, false, true), "image-flipped",
       "the image is flipped: it is upside down");
  note(is_turned(capture, range, true, false), "image-mirrored",
       "the image is mirrored, left to right");
  note(found.empty() && is_turned(capture, range, true, true), "image-flipped",
       "the image is both flipped and mirrored");
  note(is_converted(capture, range,
                    [](Rgba8 c) {
                      return Rgba8{c[2], c[1], c[0], c[3]};
                    }),
       "red-blue-swapped", "the image's red and blue are swapped");
  note(is_curved(capture, range, linear_to_srgb), "color-space",
       "wrong colour space: the image is encoded to sRGB once too often");
  note(is_curved(capture, range, srgb_to_linear), "color-space",
       "wrong colour space: the image is decoded from sRGB once too often");
  note(is_converted(capture, range, premultiplied), "premultiplied",
       "the image's colours are premultiplied by its alpha");
  return found;
}

std::vector<Verdict::Explanation> last_resorts(const Capture& capture, const RangeImages& range) {
  if (holds_everywhere({capture.image, 3}, [&](int x, int y) { return range_at(range, x, y); })) {
    return {{"alpha-only", "",
             "only alpha is wrong: check the alpha blend factors, or ignore alpha if the capture "
             "does not keep it"}};
  }
  if (const std::optional<double> gain = common_gain(capture, range)) {
    return {{"brightness", "",
             fmt::format("brightness is scaled: the whole image is multiplied by about {:.3g}",
                         *gain)}};
  }
  return {};
}

}  // namespace plumbline::detail::oracle
