// Decides what a page of limited size holds.
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <cstdlib>
#include <set>

#include "inspect/page/page.hpp"
#include "rasterizer/shader/shader_code.hpp"

namespace plumbline::detail {
namespace {

// The most that each part may take of the page, in percent. The frame's pixels get all the rest.
constexpr std::size_t kOwnPictureShare = 25;
constexpr std::size_t kLongTracesShare = 10;
constexpr std::size_t kOwnVerticesShare = 15;
constexpr std::size_t kOtherPicturesShare = 15;
constexpr std::size_t kOtherVerticesShare = 15;
constexpr std::size_t kOutlinesShare = 50;
constexpr std::size_t kOtherPixelsShare = 20;

/// Each run of the plain path shades every vertex again, so it covers many tiles: this many
/// squared. Where traces are long, as many would take too much memory.
int patch_tiles(const Scene& scene) {
  constexpr std::size_t kMostMarksOfShortTrace = 40;
  const bool are_short = std::ranges::all_of(scene.draws, [](const Draw& draw) {
    const Program& program = ShaderCode::of(draw.shader).fragment;
    return program.loops.empty() && program.marks.size() <= kMostMarksOfShortTrace;
  });
  return are_short ? 4 : 2;
}

using ChunkJob = std::function<std::vector<Chunk>(std::size_t index)>;

class ContentChooser {
 public:
  ContentChooser(const PageData& data, std::size_t most_bytes,
                 const std::function<void(std::size_t, std::size_t)>& progress)
      : data_(data),
        progress_(progress),
        most_bytes_(most_bytes),
        used_(page_html(data, {}).size()) {
    for (int i = 1; i < data.request().steps; ++i) {
      if (i < data.time_steps()) other_frames_.push_back({i, 0});
      other_frames_.push_back({0, i});
    }
  }

  PageContent choose() {
    for (Chunk& chunk : data_.overview({}, share(kOwnPictureShare) * 3 / 4)) keep(std::move(chunk));
    if (data_.has_loops()) add_long_traces();
    add_own_vertices(share(kOwnVerticesShare));
    add_other_pictures();
    add_other_vertices();
    const std::size_t before = used_;
    add_own_pixels();
    const bool pixels_are_few = (used_ - before) * other_frames_.size() <= share(kOtherPixelsShare);
    add_own_vertices(most_bytes_);
    if (pixels_are_few) add_other_pixels();
    return std::move(content_);
  }

 private:
  struct Block {
    std::size_t draw;
    int index;
  };

  std::size_t share(std::size_t percent) const { return most_bytes_ / 100 * percent; }

  void keep(Chunk chunk) {
    used_ += size_in_page(chunk);
    content_.chunks.push_back(std::move(chunk));
  }

  /// Keeps the results of the first jobs, as many as fit in `allowance`, and returns their number.
  /// That does not depend on the number of threads.
  std::size_t run(std::size_t jobs, std::size_t allowance, const ChunkJob& job) {
    const std::size_t limit = std::min(most_bytes_, used_ + allowance);
    const auto batch = static_cast<std::size_t>(tbb::this_task_arena::max_concurrency());
    std::size_t kept = 0;
    while (kept < jobs) {
      std::vector<std::vector<Chunk>> results(std::min(batch, jobs - kept));
      tbb::parallel_for(std::size_t{0}, results.size(),
                        [&](std::size_t i) { results[i] = job(kept + i); });
      for (std::vector<Chunk>& chunks : results) {
        std::size_t size = 0;
        for (const Chunk& chunk : chunks) size += size_in_page(chunk);
        if (used_ + size > limit) jobs = kept;
        if (kept == jobs) break;
        for (Chunk& chunk : chunks) keep(std::move(chunk));
        ++kept;
      }
      if (progress_) progress_(kept, jobs);
    }
    return kept;
  }

  /// The block that was asked for, then the first block of each draw, then the second, and so on.
  std::vector<Block> blocks_in_order() const {
    std::vector<Block> blocks;
    for (std::size_t draw = 0; draw < data_.scene().draws.size(); ++draw) {
      for (int i = 0; i < data_.vertex_blocks(draw); ++i) blocks.push_back({draw, i});
    }
    const PageRequest& request = data_.request();
    std::ranges::stable_sort(blocks, {}, [&](const Block& block) {
      const bool asked =
          block.draw == request.draw &&
          block.index == static_cast<int>(request.vertex.value_or(0) / kBlockVertices);
      return asked ? -1 : block.index;
    });
    return blocks;
  }

  std::array<int, 2> focus() const {
    const Target& image = data_.scene().image;
    return data_.request().pixel.value_or(std::array{image.width / 2, image.height / 2});
  }

  /// Of the vertex and the pixel that the page opens at.
  void add_long_traces() {
    const PageRequest& request = data_.request();
    run(data_.vertex_count(request.draw) > 0 ? 2 : 1, share(kLongTracesShare), [&](std::size_t i) {
      return std::vector{i == 0 ? data_.one_pixel({}, focus()[0], focus()[1])
                                : data_.one_vertex({}, request.draw,
                                                   static_cast<int>(request.vertex.value_or(0)))};
    });
  }

  /// Goes on from where it last stopped.
  void add_own_vertices(std::size_t allowance) {
    constexpr std::size_t kMostVerticesInFull = 8 * kBlockVertices;
    const std::vector<Block> blocks = blocks_in_order();
    std::vector<std::size_t> vertices_before{0};
    for (const Block& block : blocks) {
      const std::size_t count = data_.vertex_count(block.draw);
      vertices_before.push_back(
          vertices_before.back() +
          std::min<std::size_t>(count - block.index * kBlockVertices, kBlockVertices));
    }
    const std::size_t first = own_blocks_;
    own_blocks_ += run(blocks.size() - first, allowance, [&](std::size_t job) {
      const std::size_t i = first + job;
      const Fidelity fidelity =
          vertices_before[i] < kMostVerticesInFull ? Fidelity::Full : Fidelity::Brief;
      return std::vector{data_.vertices({}, blocks[i].draw, blocks[i].index, fidelity)};
    });
    content_.coverage.vertices_held = vertices_before[own_blocks_];
    content_.coverage.vertices = vertices_before.back();
  }

  void add_other_pictures() {
    if (other_frames_.empty()) return;
    const std::size_t each = share(kOtherPicturesShare) / other_frames_.size() * 3 / 4;
    run(other_frames_.size(), most_bytes_, [&](std::size_t i) {
      const std::array<Chunk, 2> chunks = data_.overview(other_frames_[i], each);
      return std::vector(chunks.begin(), chunks.end());
    });
  }

  void add_other_vertices() {
    constexpr std::size_t kMostVerticesInFull = kBlockVertices / 8;
    const Fidelity fidelity =
        content_.coverage.vertices <= kMostVerticesInFull ? Fidelity::Full : Fidelity::Brief;
    // The shaders with the most steps are those worth scrubbing; a backdrop's has few.
    std::vector<Block> blocks = blocks_in_order();
    if (blocks.empty()) return;
    std::ranges::stable_sort(blocks.begin() + 1, blocks.end(), {}, [&](const Block& block) {
      const Program& program = ShaderCode::of(data_.scene().draws[block.draw].shader).vertex;
      return (block.index + 1.0) / static_cast<double>(program.marks.size() + 1);
    });
    const std::size_t frames = other_frames_.size();
    run(blocks.size() * frames, share(kOtherVerticesShare), [&](std::size_t i) {
      const Block& block = blocks[i / frames];
      return std::vector{
          data_.vertices(other_frames_[i % frames], block.draw, block.index, fidelity)};
    });
  }

  /// In tiles, from the pixel that was asked for, or else the centre, outwards.
  std::vector<Region> patches_in_order() const {
    const Target& image = data_.scene().image;
    const int side = patch_tiles(data_.scene());
    std::vector<Region> patches;
    for (int top = 0; top * kPageTileSide < image.height; top += side) {
      for (int left = 0; left * kPageTileSide < image.width; left += side) {
        patches.push_back({left, top, left + side, top + side});
      }
    }
    std::ranges::stable_sort(patches, {}, [&](const Region& patch) {
      const auto apart = [](int first, int end, int pixel) {
        return std::abs((first + end) * kPageTileSide - (2 * pixel + 1));
      };
      return std::max(apart(patch.left, patch.right, focus()[0]),
                      apart(patch.top, patch.bottom, focus()[1]));
    });
    return patches;
  }

  std::size_t pixels_in(std::span<const Region> patches) const {
    const Target& image = data_.scene().image;
    std::size_t count = 0;
    for (const Region& patch : patches) {
      count += (std::min(patch.right * kPageTileSide, image.width) - patch.left * kPageTileSide) *
               (std::min(patch.bottom * kPageTileSide, image.height) - patch.top * kPageTileSide);
    }
    return count;
  }

  /// The first patch in full, then all others in outline, and then in full as far as they fit.
  void add_own_pixels() {
    const std::vector<Region> patches = patches_in_order();
    const auto add = [&](std::size_t first, std::size_t end, std::size_t allowance,
                         Fidelity fidelity) {
      return first + run(end - first, allowance, [&](std::size_t i) {
               return data_.pixels({}, patches[first + i], fidelity);
             });
    };
    std::size_t whole = add(0, 1, most_bytes_, Fidelity::Brief);
    const std::size_t outlined =
        add(whole, patches.size(), share(kOutlinesShare), Fidelity::Outline);
    if (whole > 0) whole = add(whole, outlined, most_bytes_, Fidelity::Brief);
    drop_needless_outlines();
    content_.coverage.pixels = pixels_in(patches);
    content_.coverage.pixels_held = pixels_in(std::span(patches).first(whole));
    content_.coverage.pixels_outlined = pixels_in(std::span(patches).first(outlined));
  }

  void drop_needless_outlines() {
    std::set<std::string> needless;
    for (const Chunk& chunk : content_.chunks) {
      if (chunk.name.starts_with("pixels/"))
        needless.insert("outlines" + chunk.name.substr(chunk.name.find('/')));
    }
    for (const Chunk& chunk : content_.chunks) {
      if (needless.contains(chunk.name)) used_ -= size_in_page(chunk);
    }
    std::erase_if(content_.chunks,
                  [&](const Chunk& chunk) { return needless.contains(chunk.name); });
  }

  void add_other_pixels() {
    if (content_.coverage.pixels_held < content_.coverage.pixels) return;
    const std::vector<Region> patches = patches_in_order();
    run(other_frames_.size() * patches.size(), 2 * share(kOtherPixelsShare), [&](std::size_t i) {
      return data_.pixels(other_frames_[i / patches.size()], patches[i % patches.size()],
                          Fidelity::Brief);
    });
  }

  const PageData& data_;
  const std::function<void(std::size_t, std::size_t)>& progress_;
  std::size_t most_bytes_;
  std::size_t used_;
  std::size_t own_blocks_ = 0;
  std::vector<FrameIndex> other_frames_;
  PageContent content_;
};

}  // namespace

PageContent choose_page_content(const PageData& data, std::size_t most_bytes,
                                const std::function<void(std::size_t, std::size_t)>& progress) {
  return ContentChooser(data, most_bytes, progress).choose();
}

}  // namespace plumbline::detail
