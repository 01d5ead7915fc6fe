#include "verdict/failures.hpp"

#include <map>
#include <numeric>

#include "rasterizer/validate.hpp"

namespace plumbline::detail::oracle {
namespace {

/// Failing pixels in touching cells of this size are one region.
constexpr int kRegionCell = 8;
constexpr std::size_t kRegionsListed = 10;
constexpr std::size_t kDrawsListed = 8;
constexpr std::size_t kTrianglesListed = 8;

/// Numbers the groups of touching cells that hold failing pixels.
class CellGroups {
 public:
  CellGroups(const Target& target, std::span<const glm::ivec2> failing)
      : stride_(target.width / kRegionCell + 3),
        groups_(static_cast<std::size_t>(stride_) * (target.height / kRegionCell + 3), kEmpty) {
    for (const glm::ivec2& pixel : failing) groups_[cell_of(pixel)] = kUnnumbered;
    for (const glm::ivec2& pixel : failing) {
      if (groups_[cell_of(pixel)] == kUnnumbered) flood(cell_of(pixel), count_++);
    }
  }

  int count() const { return count_; }
  int group_of(const glm::ivec2& pixel) const { return groups_[cell_of(pixel)]; }

 private:
  static constexpr int kEmpty = -2;
  static constexpr int kUnnumbered = -1;

  /// The grid has an empty border.
  int cell_of(const glm::ivec2& pixel) const {
    return (pixel.y / kRegionCell + 1) * stride_ + pixel.x / kRegionCell + 1;
  }

  void flood(int start, int group) {
    std::vector<int> pending = {start};
    groups_[start] = group;
    while (!pending.empty()) {
      const int cell = pending.back();
      pending.pop_back();
      for (int i = 0; i < 9; ++i) {
        const int neighbour = cell + (i / 3 - 1) * stride_ + i % 3 - 1;
        if (groups_[neighbour] != kUnnumbered) continue;
        groups_[neighbour] = group;
        pending.push_back(neighbour);
      }
    }
  }

  int stride_;
  std::vector<int> groups_;
  int count_ = 0;
};

void add_to_region(Verdict::Region& region, const Verdict::Pixel& pixel) {
  if (region.failing_pixels++ == 0) {
    region.x = pixel.x;
    region.y = pixel.y;
  }
  const int right = std::max(region.x + region.width, pixel.x + 1);
  region.x = std::min(region.x, pixel.x);
  region.width = right - region.x;
  region.height = pixel.y + 1 - region.y;
  if (pixel.excess > region.worst.excess) region.worst = pixel;
}

/// Counts how many of one region's failing pixels each draw and triangle may reach.
class SuspectTally {
 public:
  SuspectTally(const Verdict::Region& region, int samples)
      : box_{region.x, region.y, region.x + region.width, region.y + region.height},
        samples_(samples),
        last_draw_(static_cast<std::size_t>(region.width) * region.height, kPasses) {}

  void mark_failing(const glm::ivec2& pixel) { last_draw_[index_of(pixel.x, pixel.y)] = kNoDraw; }

  void add(const TriangleRange& triangle) {
    const auto draw = static_cast<std::int32_t>(triangle.pass->pass.draw);
    std::int64_t reached = 0;
    std::int64_t new_for_draw = 0;
    if (triangle.pixels.left >= box_.right || triangle.pixels.right <= box_.left) return;
    const int bottom = std::min(box_.bottom, triangle.pixels.bottom);
    for (int y = std::max(box_.top, triangle.pixels.top); y < bottom; ++y) {
      const auto [first, end] = triangle.columns(y, samples_);
      for (int x = std::max(first, box_.left); x < std::min(end, box_.right); ++x) {
        std::int32_t& last = last_draw_[index_of(x, y)];
        if (last == kPasses) continue;
        ++reached;
        new_for_draw += std::exchange(last, draw) != draw ? 1 : 0;
      }
    }
    if (reached == 0) return;
    Tally& tally = tallies_[draw];
    tally.pixels += new_for_draw;
    tally.triangles.emplace_back(-reached, triangle.index);
  }

  /// Those that reach most, in the reverse of their drawing order.
  std::vector<Verdict::Suspect> suspects(const Scene& scene) {
    std::vector<std::pair<std::int64_t, std::int32_t>> ranked;
    for (const auto& [draw, tally] : tallies_) ranked.emplace_back(tally.pixels, draw);
    std::sort(ranked.rbegin(), ranked.rend());
    ranked.resize(std::min(ranked.size(), kDrawsListed));
    std::sort(ranked.begin(), ranked.end(), [](auto a, auto b) { return a.second > b.second; });
    std::vector<Verdict::Suspect> result;
    for (const auto& [pixels, draw] : ranked) {
      auto& triangles = tallies_[draw].triangles;
      Verdict::Suspect suspect = {draw_name(scene, draw), pixels, std::ssize(triangles)};
      std::sort(triangles.begin(), triangles.end());
      triangles.resize(std::min(triangles.size(), kTrianglesListed));
      for (const auto& [reached, index] : triangles) suspect.triangles.push_back(index);
      result.push_back(std::move(suspect));
    }
    return result;
  }

 private:
  static constexpr std::int32_t kPasses = -2;
  static constexpr std::int32_t kNoDraw = -1;

  struct Tally {
    std::int64_t pixels = 0;
    std::vector<std::pair<std::int64_t, std::uint32_t>> triangles;  ///< minus its pixels; its index
  };

  std::size_t index_of(int x, int y) const {
    return static_cast<std::size_t>(y - box_.top) * (box_.right - box_.left) + (x - box_.left);
  }

  Region box_;
  int samples_;
  std::vector<std::int32_t> last_draw_;  ///< that reached each pixel of the box
  std::map<std::int32_t, Tally> tallies_;
};

}  // namespace

std::vector<glm::ivec2> failing_pixels(const Capture& capture, const RangeImages& range) {
  std::vector<glm::ivec2> failing;
  for (int y = 0; y < capture.image.height(); ++y) {
    for (int x = 0; x < capture.image.width(); ++x) {
      if (capture.excess_at(range, x, y) > 0) failing.emplace_back(x, y);
    }
  }
  return failing;
}

void find_regions(const Plan& plan, const Capture& capture, std::span<const glm::ivec2> failing,
                  Verdict& verdict) {
  const CellGroups groups(plan.target, failing);
  std::vector<Verdict::Region> regions(groups.count());
  for (const glm::ivec2& place : failing) {
    const Verdict::Pixel pixel = {place.x,
                                  place.y,
                                  capture.image.at(place.x, place.y),
                                  verdict.range.low.at(place.x, place.y),
                                  verdict.range.high.at(place.x, place.y),
                                  capture.excess_at(verdict.range, place.x, place.y)};
    add_to_region(regions[groups.group_of(place)], pixel);
    if (!verdict.worst || pixel.excess > verdict.worst->excess) verdict.worst = pixel;
  }
  verdict.region_count = groups.count();

  std::vector<int> listed(regions.size());
  std::iota(listed.begin(), listed.end(), 0);
  std::stable_sort(listed.begin(), listed.end(), [&](int a, int b) {
    return regions[a].failing_pixels > regions[b].failing_pixels;
  });
  listed.resize(std::min(listed.size(), kRegionsListed));
  std::vector<SuspectTally> tallies;
  tallies.reserve(listed.size());
  for (const int group : listed) tallies.emplace_back(regions[group], plan.target.samples);
  for (const glm::ivec2& pixel : failing) {
    const auto place = std::find(listed.begin(), listed.end(), groups.group_of(pixel));
    if (place != listed.end()) tallies[place - listed.begin()].mark_failing(pixel);
  }
  for_each_batch(plan, whole_picture(plan.target), [&](auto triangles, bool /*is_last*/) {
    for (SuspectTally& tally : tallies) {
      for (const TriangleRange* triangle : triangles) tally.add(*triangle);
    }
  });
  for (std::size_t i = 0; i < listed.size(); ++i) {
    verdict.regions.push_back(regions[listed[i]]);
    verdict.regions.back().draws = tallies[i].suspects(*plan.scene);
  }
}

}  // namespace plumbline::detail::oracle
