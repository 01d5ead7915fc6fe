#include "golden/report/describe.hpp"

#include <fmt/format.h>

#include "verdict/failures.hpp"
#include "verdict/profile_names.hpp"
#include "verdict/sharpness.hpp"

namespace plumbline::detail {
namespace {

constexpr std::size_t kRegionsInText = 5;
constexpr std::size_t kDrawsInText = 4;

std::string so_many(std::int64_t count, std::string_view thing) {
  return fmt::format("{} {}{}", count, thing, count == 1 ? "" : "s");
}

std::string worst_text(const Verdict::Pixel& pixel, int channels) {
  std::vector<std::string> ranges;
  ranges.reserve(channels);
  for (int i = 0; i < channels; ++i) {
    ranges.push_back(pixel.low[i] == pixel.high[i]
                         ? std::to_string(pixel.low[i])
                         : fmt::format("{}..{}", pixel.low[i], pixel.high[i]));
  }
  return fmt::format("worst pixel {},{}: ({}), permitted ({})", pixel.x, pixel.y,
                     fmt::join(pixel.actual.begin(), pixel.actual.begin() + channels, ", "),
                     fmt::join(ranges, ", "));
}

void add_region_lines(const Verdict::Region& region, std::vector<std::string>& lines) {
  lines.push_back(fmt::format(
      "region {}x{} at {},{}: {}, by up to {}{}", region.width, region.height, region.x, region.y,
      so_many(region.failing_pixels, "pixel"), so_many(region.worst.excess, "level"),
      region.draws.empty() ? "; nothing should be drawn there" : ""));
  for (std::size_t i = 0; i < std::min(region.draws.size(), kDrawsInText); ++i) {
    const Verdict::Suspect& suspect = region.draws[i];
    const std::int64_t unlisted = suspect.triangle_count - std::ssize(suspect.triangles);
    lines.push_back(fmt::format("  draw '{}' reaches {} of them: triangle{} {}{}", suspect.draw,
                                suspect.pixels, suspect.triangle_count == 1 ? "" : "s",
                                fmt::join(suspect.triangles, ", "),
                                unlisted > 0 ? fmt::format(" and {} more", unlisted) : ""));
  }
}

void add_explanation_lines(const Verdict& verdict, std::vector<std::string>& lines) {
  if (verdict.explanations.empty()) {
    lines.emplace_back("explanation: none of the usual mistakes accounts for this picture");
  }
  for (const Verdict::Explanation& explanation : verdict.explanations) {
    lines.push_back(fmt::format("{} [{}]: {}",
                                &explanation == verdict.explanations.data() ? "explanation" : "or",
                                explanation.mistake, explanation.description));
  }
}

std::string sharpness_text(const Verdict::Sharpness& sharpness) {
  if (sharpness.drawn_pixels == 0) return "sharpness: no pixel is drawn";
  return fmt::format(
      "sharpness: the median range of {} is {} wide, the mean {:.1f}; {:.1f}% are wider than {}",
      so_many(sharpness.drawn_pixels, "drawn pixel"), so_many(sharpness.median_width, "level"),
      sharpness.mean_width,
      100.0 * static_cast<double>(sharpness.wide_pixels) /
          static_cast<double>(sharpness.drawn_pixels),
      Verdict::kWideRange);
}

Json failing_pixel_json(const Verdict::Pixel& pixel) {
  return Json::object({{"x", pixel.x},
                       {"y", pixel.y},
                       {"actual", pixel.actual},
                       {"low", pixel.low},
                       {"high", pixel.high},
                       {"excess", pixel.excess}});
}

Json region_json(const Verdict::Region& region) {
  Json draws = Json::array();
  for (const Verdict::Suspect& suspect : region.draws) {
    draws.push(Json::object({{"draw", suspect.draw},
                             {"pixels", suspect.pixels},
                             {"triangle_count", suspect.triangle_count},
                             {"triangles", suspect.triangles}}));
  }
  return Json::object({{"x", region.x},
                       {"y", region.y},
                       {"width", region.width},
                       {"height", region.height},
                       {"failing_pixels", region.failing_pixels},
                       {"worst", failing_pixel_json(region.worst)},
                       {"draws", draws}});
}

}  // namespace

Outcome verdict_outcome(const Verdict& verdict, const VerifyOptions& options) {
  const std::int64_t pixels = std::ssize(verdict.range.low.pixels());
  const std::string terms = fmt::format("{} profile{}", profile_name(options.profile),
                                        options.ignore_alpha ? ", colour alone" : "");
  Outcome outcome;
  outcome.warnings = verdict.warnings;
  outcome.summary = fmt::format("all {} pixels lie in their ranges ({})", pixels, terms);
  if (verdict.worst) {
    outcome.status = Outcome::Status::Failed;
    outcome.summary =
        fmt::format("{} of {} pixels {} outside {}, by up to {} ({})", verdict.failing_pixels,
                    pixels, verdict.failing_pixels == 1 ? "lies" : "lie",
                    verdict.failing_pixels == 1 ? "its range" : "their ranges",
                    so_many(verdict.worst->excess, "level"), terms);
    outcome.worst_pixel = glm::ivec2(verdict.worst->x, verdict.worst->y);
    if (options.explain) add_explanation_lines(verdict, outcome.details);
    outcome.details.push_back(worst_text(*verdict.worst, options.ignore_alpha ? 3 : 4));
  }
  for (const Verdict::Region& region : verdict.regions) {
    if (outcome.highlights.size() < kRegionsInText) add_region_lines(region, outcome.details);
    outcome.highlights.push_back(
        {region.x, region.y, region.width, region.height, so_many(region.failing_pixels, "pixel")});
  }
  if (const std::int64_t more = verdict.region_count - std::int64_t{kRegionsInText}; more > 0) {
    outcome.details.push_back("and " + so_many(more, "smaller region"));
  }
  outcome.details.push_back(sharpness_text(verdict.sharpness));
  return outcome;
}

void add_verdict_json(Json& object, const Verdict& verdict, const VerifyOptions& options) {
  Json regions = Json::array();
  for (const Verdict::Region& region : verdict.regions) regions.push(region_json(region));
  const Verdict::Sharpness& sharpness = verdict.sharpness;
  object.set("failing_pixels", verdict.failing_pixels)
      .set("profile", profile_name(options.profile))
      .set("alpha_checked", !options.ignore_alpha)
      .set("worst", verdict.worst ? failing_pixel_json(*verdict.worst) : Json())
      .set("region_count", verdict.region_count)
      .set("regions", regions)
      .set("sharpness", Json::object({{"drawn_pixels", sharpness.drawn_pixels},
                                      {"wide_pixels", sharpness.wide_pixels},
                                      {"median_width", sharpness.median_width},
                                      {"mean_width", sharpness.mean_width}}))
      .set("warnings", verdict.warnings);
  if (!options.explain) return;
  Json explanations = Json::array();
  for (const Verdict::Explanation& explanation : verdict.explanations) {
    explanations.push(Json::object({{"mistake", explanation.mistake},
                                    {"draw", explanation.draw.empty() ? Json() : explanation.draw},
                                    {"description", explanation.description}}));
  }
  object.set("explanations", explanations);
}

Image heat_map(const Image& image, const RangeImages& range, bool ignore_alpha) {
  const oracle::Capture capture = {image, ignore_alpha ? 3 : 4};
  Image map(image.width(), image.height());
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      const Rgba8& pixel = image.at(x, y);
      const auto grey = static_cast<std::uint8_t>((pixel[0] + 2 * pixel[1] + pixel[2]) / 12);
      const bool is_wide =
          oracle::range_width(range.low.at(x, y), range.high.at(x, y)) > Verdict::kWideRange;
      map.at(x, y) = {grey, grey, static_cast<std::uint8_t>(is_wide ? grey + 128 : grey), 255};
      if (const auto excess = static_cast<unsigned>(capture.excess_at(range, x, y))) {
        map.at(x, y) = {255, static_cast<std::uint8_t>(256 - 32 * std::bit_width(excess)), 0, 255};
      }
    }
  }
  return map;
}

}  // namespace plumbline::detail
