// Turns a plan into triangle ranges, a batch at a time, so that memory does not grow with the mesh.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "verdict/range/doubts.hpp"
#include "verdict/range/geometry/triangle_range.hpp"

namespace plumbline::detail::oracle {

/// In submission order. The triangles live until the call returns.
using BatchVisitor = std::function<void(std::span<const TriangleRange* const>, bool is_last)>;

/// Visits the triangles that may reach `window`, in at least one batch. Returns the doubts of each
/// pass's vertex stage. Only the draws from `first_draw` up to `end_draw` count.
std::vector<PassDoubts> for_each_batch(const Plan& plan, const Region& window,
                                       const BatchVisitor& visit, std::size_t first_draw = 0,
                                       std::size_t end_draw = SIZE_MAX);

}  // namespace plumbline::detail::oracle
