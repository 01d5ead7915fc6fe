// Turns a plan into triangle ranges, a batch at a time, so that memory does not grow with the mesh.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "verdict/range/triangle_range.hpp"

namespace plumbline::detail::oracle {

/// Where one pass left more open than its author would expect.
struct PassDoubts {
  static constexpr std::uint32_t kNoVertex = ~std::uint32_t{0};

  RunDoubts vertex;
  RunDoubts fragment;
  std::uint32_t forked_vertex = kNoVertex;     ///< the first at which a branch goes either way
  std::uint32_t nan_vertex = kNoVertex;        ///< the first whose position is NaN
  std::uint32_t unsettled_vertex = kNoVertex;  ///< the first whose position may not be finite
  std::int64_t depth_ties = 0;  ///< samples, surely covered, whose depth test may go either way
  std::int64_t samples = 0;     ///< that it may cover

  void merge(const PassDoubts& other);
};

/// In submission order. The triangles live until the call returns.
using BatchVisitor = std::function<void(std::span<const TriangleRange* const>, bool is_last)>;

/// Visits the triangles that may reach `window`, in at least one batch. Returns the doubts of each
/// pass's vertex stage.
std::vector<PassDoubts> for_each_batch(const Plan& plan, const Region& window,
                                       const BatchVisitor& visit);

}  // namespace plumbline::detail::oracle
