#include "verdict/range/frame_range.hpp"

#include <fmt/core.h>
#include <tbb/parallel_for.h>
#include <tbb/partitioner.h>

#include <mutex>
#include <optional>
#include <plumbline/error.hpp>

#include "rasterizer/frame_inputs.hpp"
#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/validate.hpp"
#include "verdict/range/target/painter.hpp"
#include "verdict/sharpness.hpp"

namespace plumbline::detail::oracle {
namespace {

/// A strip is one task's share of the picture.
constexpr int kStripRows = 4;

/// A larger picture is worked out in bands, and its vertices are shaded again for each.
constexpr int kMostBandSamples = 1 << 22;

/// A frame that reads itself is one band. This many samples take 2 GiB.
constexpr std::int64_t kMostReadSamples = 1 << 25;

class Band {
 public:
  Band(const Plan& plan, const Region& window, FrameRange& frame)
      : plan_(plan),
        window_(window),
        frame_(frame),
        strips_((window.bottom - window.top + kStripRows - 1) / kStripRows) {}

  /// Paints the draws up to `end`, or all that are left, and then writes the ranges.
  void run(std::size_t end = SIZE_MAX) {
    const auto visit = [&](auto triangles, bool is_last) {
      bin(triangles);
      tbb::parallel_for(
          std::size_t{0}, strips_.size(),
          [&](std::size_t i) { run_strip(i, is_last, is_last && end == SIZE_MAX); },
          tbb::simple_partitioner());
    };
    const std::vector<PassDoubts> doubts = for_each_batch(plan_, window_, visit, done_, end);
    done_ = end;
    for (std::size_t i = 0; i < doubts.size(); ++i) frame_.doubts[i].merge(doubts[i]);
  }

  /// Between runs.
  std::shared_ptr<const DrawnTexture> depths() const {
    std::vector<float> nearest;
    std::vector<float> farthest;
    for (int y = window_.top; y < window_.bottom; ++y) {
      const int row = y - window_.top;
      for (int x = 0; x < window_.right; ++x) {
        const Interval depth =
            strips_[row / kStripRows].painter->depth(row % kStripRows * window_.right + x);
        nearest.push_back(static_cast<float>(depth.low));
        farthest.push_back(static_cast<float>(depth.high));
      }
    }
    return drawn_depths(window_.right, nearest, farthest, plan_.scene->convention);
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

  void run_strip(std::size_t index, bool writes, bool is_last) {
    const StandardFloats standard_floats;
    Strip& strip = strips_[index];
    const int top = window_.top + static_cast<int>(index) * kStripRows;
    const int bottom = std::min(top + kStripRows, window_.bottom);
    if (!strip.painter) strip.painter.emplace(plan_, (bottom - top) * window_.right);
    paint(strip, top, bottom);
    strip.triangles.clear();
    strip.painter->end_batch();
    if (writes) write(*strip.painter, top, bottom);
    if (is_last) strip.painter.reset();
  }

  void paint(Strip& strip, int top, int bottom) {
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
  std::size_t done_ = 0;  ///< draws
  std::mutex doubts_mutex_;
};

/// Who reads a drawn texture.
struct DrawnReaders {
  std::size_t last_draw = 0;
  std::size_t texture = 0;  ///< its index there
  bool in_vertices = false;
};

std::map<DrawnKey, DrawnReaders> drawn_readers(const Plan& plan) {
  std::map<DrawnKey, DrawnReaders> readers;
  for (const Pass& pass : plan.passes) {
    const Draw& draw = plan.scene->draws[pass.draw];
    if (!reads_drawn_textures(draw)) continue;
    const ShaderCode& code = ShaderCode::of(draw.shader);
    for (std::size_t i = 0; i < code.textures.size(); ++i) {
      const BoundTexture bound = bind_texture(draw, i);
      if (bound.source == TextureSource::Image || !code.looks_up(i)) continue;
      DrawnReaders& entry = readers[{*plan.scene, pass.draw, bound}];
      entry = {pass.draw, i, entry.in_vertices || !code.vertex.lookups.empty()};
    }
  }
  return readers;
}

void add_scene_picture(const DrawnKey& key, const DrawnReaders& readers, Plan& plan,
                       std::vector<std::string>& warnings) {
  const auto is_of_frame = [](const auto& entry) { return entry.first.scene == nullptr; };
  Plan other = Plan::of(*key.scene, *plan.precision);
  other.drawn = plan.drawn;
  std::erase_if(other.drawn, is_of_frame);
  FrameRange picture = frame_range(other);
  std::erase_if(picture.drawn, is_of_frame);
  plan.drawn.merge(picture.drawn);
  plan.drawn[key] = drawn_colors(picture.images, key.use());
  const ShaderCode& code = ShaderCode::of(plan.scene->draws[readers.last_draw].shader);
  for (const std::string& warning : draw_warnings(other, picture)) {
    warnings.push_back(fmt::format("in the scene of texture '{}': {}",
                                   code.textures[readers.texture].name, warning));
  }
}

/// Stops at each moment that a draw reads.
void paint_in_stages(Plan& plan, const std::map<DrawnKey, DrawnReaders>& readers,
                     FrameRange& frame) {
  const Target& target = plan.target;
  if (std::int64_t{target.width} * target.height * target.samples > kMostReadSamples) {
    throw Error(fmt::format(
        "verify follows at most {} samples in a scene that reads its own depth or colour",
        kMostReadSamples));
  }
  Band band(plan, whole_picture(target), frame);
  std::optional<std::size_t> done;
  std::shared_ptr<const DrawnTexture> depths;
  for (const auto& [key, unused] : readers) {
    if (key.scene != nullptr) continue;
    if (const std::size_t moment = key.moment; done != moment) {
      const auto writes_depth = [&](const Pass& pass) {
        return pass.state.zwrite && pass.draw >= done && pass.draw < moment;
      };
      if (std::ranges::any_of(plan.passes, writes_depth)) depths.reset();
      band.run(moment);
      done = moment;
      std::erase_if(plan.drawn, [&](const auto& entry) {
        const auto read = readers.find(entry.first);
        return !plan.keeps_drawn && entry.first.scene == nullptr && read != readers.end() &&
               !read->second.in_vertices && read->second.last_draw < moment;
      });
    }
    if (key.source == TextureSource::Depth && !depths) depths = band.depths();
    plan.drawn[key] =
        key.source == TextureSource::Depth ? depths : drawn_colors(frame.images, key.use());
  }
  band.run();
}

void paint_in_bands(const Plan& plan, FrameRange& frame) {
  const int width = plan.target.width;
  const int height = plan.target.height;
  const int rows = kMostBandSamples / (width * plan.target.samples);
  for (int top = 0; top < height; top += rows) {
    Band(plan, {0, top, width, std::min(top + rows, height)}, frame).run();
  }
}

}  // namespace

FrameRange frame_range(const Plan& plan) {
  const int width = plan.target.width;
  const int height = plan.target.height;
  FrameRange frame = {{Image(width, height), Image(width, height)},
                      std::vector<std::uint8_t>(static_cast<std::size_t>(width) * height),
                      std::vector<PassDoubts>(plan.passes.size())};
  const std::map<DrawnKey, DrawnReaders> readers = drawn_readers(plan);
  if (readers.empty()) {
    paint_in_bands(plan, frame);
    return frame;
  }
  scenes_read_by(*plan.scene);  // refuses a cycle
  Plan filled = plan;
  bool reads_itself = false;
  for (const auto& [key, of_key] : readers) {
    reads_itself = reads_itself || key.scene == nullptr;
    if (key.scene == nullptr || filled.drawn.contains(key)) continue;
    add_scene_picture(key, of_key, filled, frame.warnings);
  }
  if (reads_itself) {
    paint_in_stages(filled, readers, frame);
  } else {
    paint_in_bands(filled, frame);
  }
  frame.drawn = std::move(filled.drawn);
  return frame;
}

std::vector<PixelRange> pixel_ranges(const Plan& plan, std::span<const glm::ivec2> pixels) {
  const StandardFloats standard_floats;
  Painter painter(plan, pixels.size());
  PassDoubts ignored;
  for_each_batch(plan, whole_picture(plan.target), [&](auto triangles, bool /*is_last*/) {
    for (const TriangleRange* triangle : triangles) {
      for (std::size_t i = 0; i < pixels.size(); ++i) {
        if (holds(triangle->pixels, pixels[i])) {
          painter.paint(*triangle, pixels[i].x, pixels[i].y, i, ignored);
        }
      }
    }
    painter.end_batch();
  });
  std::vector<PixelRange> ranges;
  for (std::size_t i = 0; i < pixels.size(); ++i) {
    const ColorRange range = painter.range(i);
    ranges.push_back({bytes_of(range.low), bytes_of(range.high)});
  }
  return ranges;
}

}  // namespace plumbline::detail::oracle
