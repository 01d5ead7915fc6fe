#include "verdict/range/geometry/geometry.hpp"

#include <tbb/parallel_for.h>

#include <memory>
#include <mutex>

#include "rasterizer/machine/float_environment.hpp"
#include "verdict/interval/culprit.hpp"
#include "verdict/range/geometry/sprite_range.hpp"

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

  std::array<ShadedCorner, 3> corners(const glm::uvec3& triangle, std::size_t instance) {
    if (std::exchange(instance_, instance) != instance) vertices_.fill(PassDoubts::kNoVertex);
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
    RunDoubts met;
    vertices_[slot] = vertex;
    keys_[slot] = pass_.shade_vertex(vertex, instance_, registers_, outputs(slot), met);
    doubts_.vertex.merge(met);
    const auto note = [&](std::uint32_t& first) { first = std::min(first, vertex); };
    const auto is_unsettled = [](const Interval& value) {
      return value.nan || !value.is_bounded();
    };
    const std::span<Interval> position = outputs(slot).first(4);
    bool is_noted = met.fork != RunDoubts::kNone;
    if (is_noted) note(doubts_.forked_vertex);
    if (std::ranges::any_of(position, is_unsettled)) {
      const bool is_nan = std::ranges::any_of(position, &Interval::is_only_nan);
      note(is_nan ? doubts_.nan_vertex : doubts_.unsettled_vertex);
      is_noted = true;
    }
    if (!pass_.vertex.may_lose_range() || (is_noted && !pass_.vertex.is_refined())) return;
    ++doubts_.vertices.runs;
    const auto is_loose = [](const Interval& value) {
      return value.high - value.low > kNotableShare && looseness(value) > kNotableShare;
    };
    if (std::ranges::any_of(outputs(slot), is_loose)) {
      doubts_.vertices.count_lost([&] { return pass_.vertex_culprit(registers_); });
    }
  }

  const BoundPass& pass_;
  PassDoubts& doubts_;
  std::vector<Interval> registers_;
  std::size_t width_;
  std::vector<Interval> outputs_;
  std::array<std::uint32_t, kSlots> vertices_{};
  std::array<std::uint64_t, kSlots> keys_{};
  std::size_t next_ = 0;
  std::size_t instance_ = 0;
};

/// Bound by the first of its chunks to start.
struct SharedPass {
  std::once_flag once;
  std::optional<BoundPass> bound;
};

/// Some triangles or points of one pass, which one task sets up.
struct GeometryChunk {
  std::size_t pass = 0;
  std::size_t first = 0;
  std::size_t end = 0;
  std::shared_ptr<SharedPass> shared;
  std::vector<TriangleRange> triangles;
  std::vector<VaryingRange> varyings;
  PassDoubts doubts;

  void set_up(const Plan& plan, const Region& window) {
    const StandardFloats standard_floats;
    std::call_once(shared->once, [&] { shared->bound.emplace(plan, plan.passes[pass]); });
    const BoundPass& bound = *shared->bound;
    const Mesh& mesh = *bound.draw.mesh;
    doubts = {.vertex = bound.vertex.doubts(), .fragment = bound.fragment.doubts()};
    const int count = bound.code.varying_count;
    triangles.clear();
    varyings.clear();
    // So that pointers into it stay valid.
    varyings.reserve((end - first) * (mesh.points ? 2 * (count + 2) : count));
    CornerCache cache(bound, doubts);
    const auto each = static_cast<std::uint32_t>(primitive_count(mesh));
    for (std::size_t i = first; i < end; ++i) {
      const std::uint32_t index = bound.pass.triangle(i);
      const std::array<ShadedCorner, 3> corners = cache.corners(
          mesh.points ? glm::uvec3(index % each) : mesh.triangles[index % each], index / each);
      const auto add = [&](const std::array<ShadedCorner, 3>& positions) {
        std::optional<TriangleRange> triangle = set_up_range(positions, bound, plan.target, window);
        if (!triangle) return false;
        triangle->index = index;
        triangle->varyings = varyings.data() + varyings.size();
        for (int number = 0; number < count; ++number) {
          varyings.push_back(varying_range(corners, number, bound.assembly));
        }
        triangles.push_back(*triangle);
        return true;
      };
      if (!mesh.points) {
        add(corners);
        continue;
      }
      const SpriteRange sprite(corners[0], plan.target, bound.precision);
      for (int half = 0; half < 2; ++half) {
        if (!add(sprite.corners(half))) continue;
        if (sprite.may_be_dropped()) triangles.back().is_solid = false;
        for (int axis = 0; axis < 2; ++axis)
          varyings.push_back(SpriteRange::coordinate(half, axis));
      }
    }
  }
};

}  // namespace

std::vector<PassDoubts> for_each_batch(const Plan& plan, const Region& window,
                                       const BatchVisitor& visit, std::size_t first_draw,
                                       std::size_t end_draw) {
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
    if (pass.draw < first_draw || pass.draw >= end_draw) continue;
    if (pass.state.ztest == DepthTest::Never && pass.state.stencil == Stencil{}) continue;
    const auto shared = std::make_shared<SharedPass>();
    for (std::size_t first = pass.first; first < pass.end; first += kChunkTriangles) {
      if (chunk_count == kBatchChunks || triangle_count >= kBatchTriangles) flush(false);
      if (chunk_count == chunks.size()) chunks.emplace_back();
      GeometryChunk& chunk = chunks[chunk_count++];
      chunk.pass = i;
      chunk.shared = shared;
      chunk.first = first;
      chunk.end = std::min(first + kChunkTriangles, pass.end);
      triangle_count += chunk.end - first;
    }
  }
  flush(true);
  return doubts;
}

}  // namespace plumbline::detail::oracle
