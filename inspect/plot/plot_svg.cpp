#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "files/markup.hpp"
#include "inspect/plot/plot.hpp"
#include "inspect/text_table.hpp"

namespace plumbline::detail {
namespace {

// The page, and the frame of the axes in it, in pixels.
constexpr double kSvgWidth = 720;
constexpr double kFrameLeft = 76;
constexpr double kFrameRight = 692;
constexpr double kFrameTop = 72;
constexpr double kFrameBottom = 312;
constexpr double kLegendTop = 378;
constexpr double kLegendLineHeight = 20;
constexpr double kLetterWidth = 7.2;

/// From Okabe and Ito's palette, whose colours stay apart under colour blindness.
constexpr std::array kCurveColors = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                     "#e69f00", "#56b4e9", "#000000"};
constexpr const char* kNonFiniteColor = "#e6007e";

struct Axis {
  double low;
  double high;
  double from_pixel;
  double to_pixel;

  double pixel(double value) const {
    return std::lerp(from_pixel, to_pixel, (value - low) / (high - low));
  }

  /// The multiples of 1, 2 or 5 times a power of ten, with as many digits as tell them apart.
  std::vector<std::pair<double, std::string>> ticks(int most) const {
    const double power = std::pow(10, std::floor(std::log10((high - low) / most)));
    double interval = power;
    for (const int factor : {2, 5, 10}) {
      if ((high - low) / interval > most) interval = power * factor;
    }
    const double size = std::max(std::fabs(low), std::fabs(high));
    const int digits = std::max(6, 2 + static_cast<int>(std::log10(size / interval)));
    constexpr double kSlack = 1e-6;
    std::vector<std::pair<double, std::string>> result;
    for (int i = 0; i <= most; ++i) {
      const double value = (std::ceil(low / interval - kSlack) + i) * interval;
      if (value > high + kSlack * interval) break;
      result.emplace_back(pixel(value), short_number(value, digits));
    }
    return result;
  }
};

Axis value_axis(const Plot& plot) {
  double low = std::numeric_limits<double>::infinity();
  double high = -low;
  for (const Curve& curve : plot.curves) {
    for (const std::optional<float> value : curve.values) {
      if (!value || !std::isfinite(*value)) continue;
      low = std::min<double>(low, *value);
      high = std::max<double>(high, *value);
    }
  }
  if (low > high) low = high = 0;
  const double margin = low < high ? (high - low) / 16 : std::max(std::fabs(low) / 8, 0.5);
  return {low - margin, high + margin, kFrameBottom, kFrameTop};
}

class SvgPlot {
 public:
  explicit SvgPlot(const Plot& plot)
      : plot_(plot),
        x_{std::ranges::min(plot.range), std::ranges::max(plot.range), kFrameLeft, kFrameRight},
        y_(value_axis(plot)),
        starts_anew_(plot.positions.size()) {
    for (const std::size_t index : plot.breaks) starts_anew_[index] = true;
    for (const BranchFlip& flip : plot.flips) starts_anew_[flip.index] = true;
  }

  std::string document() {
    label(kFrameLeft, 28, plot_.title, R"(font-size="16" font-weight="600" fill="#111")");
    label(kFrameLeft, 47, plot_.subject, R"(fill="#666")");
    axes();
    non_finite_bands();
    flips();
    for (std::size_t i = 0; i < plot_.curves.size(); ++i) curve(i);
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}")"
        R"( font-family="system-ui, sans-serif" font-size="12" fill="#333">)"
        "\n<title>{2}</title>\n"
        R"(<rect width="{0}" height="{1}" fill="#fff"/>)"
        "\n{3}</svg>\n",
        kSvgWidth, legend_y_ + kLegendLineHeight, escape_markup(plot_.title), body_);
  }

 private:
  void label(double x, double y, std::string_view text, std::string_view style = "") {
    body_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", x, y, style,
                         escape_markup(text));
  }

  void path(std::string_view data, std::string_view style) {
    body_ += fmt::format("<path d=\"{}\" fill=\"none\" {}/>\n", data, style);
  }

  static std::string upright(double x) {
    return fmt::format("M{:.1f} {}V{}", x, kFrameTop, kFrameBottom);
  }

  void axes() {
    constexpr std::string_view kGrid = R"(stroke="#e6e6e6")";
    for (const auto& [x, text] : x_.ticks(10)) {
      path(upright(x), kGrid);
      label(x, kFrameBottom + 18, text, R"(text-anchor="middle")");
    }
    for (const auto& [y, text] : y_.ticks(7)) {
      path(fmt::format("M{} {:.1f}H{}", kFrameLeft, y, kFrameRight), kGrid);
      label(kFrameLeft - 8, y + 4, text, R"(text-anchor="end")");
    }
    path(fmt::format("M{} {}V{}H{}", kFrameLeft, kFrameTop, kFrameBottom, kFrameRight),
         R"(stroke="#555")");
    label((kFrameLeft + kFrameRight) / 2, kFrameBottom + 40, plot_.key,
          R"(text-anchor="middle" font-size="13")");
  }

  void legend_entry(std::string_view text, std::string_view style) {
    const double width = 48 + kLetterWidth * static_cast<double>(text.size());
    if (legend_x_ > kFrameLeft && legend_x_ + width > kSvgWidth) {
      legend_x_ = kFrameLeft;
      legend_y_ += kLegendLineHeight;
    }
    path(fmt::format("M{:.1f} {}h20", legend_x_, legend_y_ - 4), style);
    label(legend_x_ + 27, legend_y_, text);
    legend_x_ += width;
  }

  void non_finite_bands() {
    std::string data;
    for (std::size_t i = 0; i < plot_.positions.size(); ++i) {
      const auto is_bad = [&](const Curve& curve) {
        return !std::isfinite(curve.values[i].value_or(0));
      };
      if (std::ranges::any_of(plot_.curves, is_bad)) data += upright(x_.pixel(plot_.positions[i]));
    }
    if (data.empty()) return;
    const std::string style =
        fmt::format(R"(stroke="{}" stroke-opacity="0.45" stroke-width="4")", kNonFiniteColor);
    path(data, style);
    legend_entry("NaN or infinite", style);
  }

  void flips() {
    constexpr std::string_view kStyle = R"(stroke="#888" stroke-dasharray="4 3")";
    std::vector<std::string_view> named;
    for (const BranchFlip& flip : plot_.flips) {
      const double before = x_.pixel(plot_.positions[flip.index - 1]);
      path(upright((before + x_.pixel(plot_.positions[flip.index])) / 2), kStyle);
      if (std::ranges::count(named, flip.formula) > 0) continue;
      named.push_back(flip.formula);
      legend_entry("branch: " + flip.formula, kStyle);
    }
  }

  void curve(std::size_t index) {
    const Curve& curve = plot_.curves[index];
    std::string data;
    const auto is_drawn = [&](std::size_t i) {
      return curve.values[i] && std::isfinite(*curve.values[i]);
    };
    for (std::size_t i = 0; i < curve.values.size(); ++i) {
      if (!is_drawn(i)) continue;
      const bool joins = i > 0 && !starts_anew_[i] && is_drawn(i - 1);
      // "h0" with a round cap shows a point that stands alone.
      data += fmt::format("{}{:.1f} {:.1f}{}", joins ? 'L' : 'M', x_.pixel(plot_.positions[i]),
                          y_.pixel(*curve.values[i]), joins ? "" : "h0");
    }
    const std::string style = fmt::format(
        R"(stroke="{}" stroke-width="{}" stroke-linecap="round" stroke-linejoin="round")",
        kCurveColors[index % kCurveColors.size()], curve.in_half ? 1.5 : 2.0);
    path(data, style);
    legend_entry(curve.name, style);
  }

  const Plot& plot_;
  Axis x_;
  Axis y_;
  std::vector<bool> starts_anew_;
  std::string body_;
  double legend_x_ = kFrameLeft;
  double legend_y_ = kLegendTop;
};

}  // namespace

std::string plot_svg(const Plot& plot) { return SvgPlot(plot).document(); }

}  // namespace plumbline::detail
