#include "verdict/range/frame_range.hpp"

#include <tbb/parallel_for.h>
#include <tbb/partitioner.h>

#include <mutex>
#include <optional>

#include "rasterizer/machine/float_environment.hpp"
#include "verdict/range/painter.hpp"

namespace plumbline::detail::oracle {
namespace {

/// A strip is one task's share of the picture.
constexpr int kStripRows = 4;

/// A larger picture is worked out in bands, and its vertices are shaded again for each.
constexpr int kMostBandSamples = 1 << 22;

class Band {
 public:
  Band(const Plan& plan, const Region& window, FrameRange& frame)
      : plan_(plan),
        window_(window),
        frame_(frame),
        strips_((window.bottom - window.top + kStripRows - 1) / kStripRows) {}

  void run() {
    const std::vector<PassDoubts> doubts =
        for_each_batch(plan_, window_, [&](auto triangles, bool is_last) {
          bin(triangles);
          tbb::parallel_for(
              std::size_t{0}, strips_.size(), [&](std::size_t i) { run_strip(i, is_last); },
              tbb::simple_partitioner());
        });
    for (std::size_t i = 0; i < doubts.size(); ++i) frame_.doubts[i].merge(doubts[i]);
  }

 private:
  struct Strip {
    std::vector<const TriangleRange*> triangles;
    std::optional<Painter> painter;
  };

  void bin(std::span<const TriangleRange* const> triangles) {
    for (const TriangleRange* triangle : triangles) {
      const int last = (triangle->pixels.bottom - 1 - window_.top) / kStripRows;
      for (int i = (triangle->pixels.top - window_.top) / kStripRows; i <= last; ++i) {
        strips_[i].triangles.push_back(triangle);
      }
    }
  }

  void run_strip(std::size_t index, bool is_last) {
    const StandardFloats standard_floats;
    Strip& strip = strips_[index];
    const int top = window_.top + static_cast<int>(index) * kStripRows;
    const int bottom = std::min(top + kStripRows, window_.bottom);
    if (!strip.painter) strip.painter.emplace(plan_, (bottom - top) * window_.right);
    paint(strip, top, bottom);
    strip.triangles.clear();
    if (!is_last) return;
    write(*strip.painter, top, bottom);
    strip.painter.reset();
  }

  void paint(Strip& strip, int top, int bottom) {
    strip.painter->begin_batch();
    PassDoubts doubts;
    for (std::size_t i = 0; i < strip.triangles.size(); ++i) {
      const TriangleRange& triangle = *strip.triangles[i];
      const int end_row = std::min(bottom, triangle.pixels.bottom);
      for (int y = std::max(top, triangle.pixels.top); y < end_row; ++y) {
        const auto [first, end] = triangle.columns(y, plan_.target.samples);
        const int row = (y - top) * window_.right;
        for (int x = first; x < end; ++x) strip.painter->paint(triangle, x, y, row + x, doubts);
      }
      const Pass* pass = &triangle.pass->pass;
      if (i + 1 < strip.triangles.size() && &strip.triangles[i + 1]->pass->pass == pass) continue;
      const std::lock_guard lock(doubts_mutex_);
      frame_.doubts[pass - plan_.passes.data()].merge(std::exchange(doubts, {}));
    }
  }

  void write(const Painter& painter, int top, int bottom) {
    const std::size_t first = static_cast<std::size_t>(top) * window_.right;
    const std::size_t count = static_cast<std::size_t>(bottom - top) * window_.right;
    for (std::size_t i = 0; i < count; ++i) {
      const ColorRange range = painter.range(i);
      frame_.images.low.pixels()[first + i] = bytes_of(range.low);
      frame_.images.high.pixels()[first + i] = bytes_of(range.high);
      frame_.is_drawn[first + i] = painter.is_drawn(i) ? 1 : 0;
    }
  }

  const Plan& plan_;
  Region window_;
  FrameRange& frame_;
  std::vector<Strip> strips_;
  std::mutex doubts_mutex_;
};

}  // namespace

FrameRange frame_range(const Plan& plan) {
  const int width = plan.target.width;
  const int height = plan.target.height;
  FrameRange frame = {{Image(width, height), Image(width, height)},
                      std::vector<std::uint8_t>(static_cast<std::size_t>(width) * height),
                      std::vector<PassDoubts>(plan.passes.size())};
  const int rows = kMostBandSamples / (width * plan.target.samples);
  for (int top = 0; top < height; top += rows) {
    Band(plan, {0, top, width, std::min(top + rows, height)}, frame).run();
  }
  return frame;
}

std::vector<PixelRange> pixel_ranges(const Plan& plan, std::span<const glm::ivec2> pixels) {
  const StandardFloats standard_floats;
  Painter painter(plan, pixels.size());
  PassDoubts ignored;
  for_each_batch(plan, whole_picture(plan.target), [&](auto triangles, bool /*is_last*/) {
    painter.begin_batch();
    for (const TriangleRange* triangle : triangles) {
      for (std::size_t i = 0; i < pixels.size(); ++i) {
        if (holds(triangle->pixels, pixels[i])) {
          painter.paint(*triangle, pixels[i].x, pixels[i].y, i, ignored);
        }
      }
    }
  });
  std::vector<PixelRange> ranges;
  for (std::size_t i = 0; i < pixels.size(); ++i) {
    const ColorRange range = painter.range(i);
    ranges.push_back({bytes_of(range.low), bytes_of(range.high)});
  }
  return ranges;
}

}  // namespace plumbline::detail::oracle
