#include "verdict/range/geometry.hpp"

#include <tbb/parallel_for.h>

#include <memory>

#include "rasterizer/machine/float_environment.hpp"

namespace plumbline::detail::oracle {
namespace {

constexpr std::size_t kChunkTriangles = 1024;
constexpr std::size_t kBatchTriangles = 64 * kChunkTriangles;
constexpr std::size_t kBatchChunks = 512;

/// Remembers the last few vertices, as a GPU does.
class CornerCache {
 public:
  CornerCache(const BoundPass& pass, PassDoubts& doubts)
      : pass_(pass),
        doubts_(doubts),
        registers_(pass.vertex.registers()),
        width_(pass.vertex.outputs().size()),
        outputs_(kSlots * width_) {
    vertices_.fill(PassDoubts::kNoVertex);
  }

  std::array<ShadedCorner, 3> corners(const glm::uvec3& triangle) {
    std::array<ShadedCorner, 3> result;
    std::array<std::size_t, 3> slots = {kSlots, kSlots, kSlots};
    for (int i = 0; i < 3; ++i) {
      slots[i] = std::find(vertices_.begin(), vertices_.end(), triangle[i]) - vertices_.begin();
      if (slots[i] == kSlots) {
        while (next_ == slots[0] || next_ == slots[1]) next_ = (next_ + 1) % kSlots;
        shade(triangle[i], slots[i] = next_);
        next_ = (next_ + 1) % kSlots;
      }
      result[i] = {outputs(slots[i]), keys_[slots[i]]};
    }
    return result;
  }

 private:
  static constexpr std::size_t kSlots = 16;

  std::span<Interval> outputs(std::size_t slot) { return {&outputs_[slot * width_], width_}; }

  void shade(std::uint32_t vertex, std::size_t slot) {
    PassDoubts met;
    vertices_[slot] = vertex;
    keys_[slot] = pass_.shade_vertex(vertex, registers_, outputs(slot), met.vertex);
    if (met.vertex.fork != RunDoubts::kNone) met.forked_vertex = vertex;
    for (const Interval& number : outputs(slot).first(4)) {
      if (number.is_only_nan()) met.nan_vertex = vertex;
      if (number.nan || !number.is_bounded()) met.unsettled_vertex = vertex;
    }
    if (met.nan_vertex == vertex) met.unsettled_vertex = PassDoubts::kNoVertex;
    doubts_.merge(met);
  }

  const BoundPass& pass_;
  PassDoubts& doubts_;
  std::vector<Interval> registers_;
  std::size_t width_;
  std::vector<Interval> outputs_;
  std::array<std::uint32_t, kSlots> vertices_{};
  std::array<std::uint64_t, kSlots> keys_{};
  std::size_t next_ = 0;
};

/// Some triangles of one pass, which one task sets up.
struct GeometryChunk {
  std::size_t pass = 0;
  std::size_t first = 0;
  std::size_t end = 0;
  std::unique_ptr<BoundPass> bound;
  std::vector<TriangleRange> triangles;
  std::vector<VaryingRange> varyings;
  PassDoubts doubts;

  void set_up(const Plan& plan, const Region& window) {
    const StandardFloats standard_floats;
    bound = std::make_unique<BoundPass>(plan, plan.passes[pass]);
    doubts = {.vertex = bound->vertex.doubts(), .fragment = bound->fragment.doubts()};
    const int varying_count = bound->code.varying_count;
    triangles.clear();
    varyings.clear();
    varyings.reserve((end - first) * varying_count);  // so that pointers into it stay valid
    CornerCache cache(*bound, doubts);
    for (std::size_t i = first; i < end; ++i) {
      const std::uint32_t index = bound->pass.triangle(i);
      const std::array<ShadedCorner, 3> corners = cache.corners(bound->draw.mesh->triangles[index]);
      std::optional<TriangleRange> triangle = set_up_range(corners, *bound, plan.target, window);
      if (!triangle) continue;
      triangle->index = index;
      triangle->varyings = varyings.data() + varyings.size();
      for (int number = 0; number < varying_count; ++number) {
        varyings.push_back(varying_range(corners, number));
      }
      triangles.push_back(*triangle);
    }
  }
};

}  // namespace

void PassDoubts::merge(const PassDoubts& other) {
  vertex.merge(other.vertex);
  fragment.merge(other.fragment);
  forked_vertex = std::min(forked_vertex, other.forked_vertex);
  nan_vertex = std::min(nan_vertex, other.nan_vertex);
  unsettled_vertex = std::min(unsettled_vertex, other.unsettled_vertex);
  depth_ties += other.depth_ties;
  samples += other.samples;
}

std::vector<PassDoubts> for_each_batch(const Plan& plan, const Region& window,
                                       const BatchVisitor& visit) {
  std::vector<PassDoubts> doubts(plan.passes.size());
  std::vector<GeometryChunk> chunks;
  std::vector<const TriangleRange*> triangles;
  std::size_t chunk_count = 0;
  std::size_t triangle_count = 0;
  const auto flush = [&](bool is_last) {
    tbb::parallel_for(std::size_t{0}, chunk_count,
                      [&](std::size_t i) { chunks[i].set_up(plan, window); });
    triangles.clear();
    for (const GeometryChunk& chunk : std::span(chunks).first(chunk_count)) {
      doubts[chunk.pass].merge(chunk.doubts);
      for (const TriangleRange& triangle : chunk.triangles) triangles.push_back(&triangle);
    }
    visit(triangles, is_last);
    chunk_count = triangle_count = 0;
  };

  for (std::size_t i = 0; i < plan.passes.size(); ++i) {
    const Pass& pass = plan.passes[i];
    if (pass.state.ztest == DepthTest::Never) continue;
    for (std::size_t first = pass.first; first < pass.end; first += kChunkTriangles) {
      if (chunk_count == kBatchChunks || triangle_count >= kBatchTriangles) flush(false);
      if (chunk_count == chunks.size()) chunks.emplace_back();
      GeometryChunk& chunk = chunks[chunk_count++];
      chunk.pass = i;
      chunk.first = first;
      chunk.end = std::min(first + kChunkTriangles, pass.end);
      triangle_count += chunk.end - first;
    }
  }
  flush(true);
  return doubts;
}

}  // namespace plumbline::detail::oracle
