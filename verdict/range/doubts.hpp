// Where a pass left more open than its author would expect.
#pragma once

#include <map>

#include "verdict/interval/interval_program.hpp"

namespace plumbline::detail::oracle {

/// The runs of one stage that gave no useful range, and the nodes to blame.
struct LostRanges {
  std::int64_t runs = 0;
  std::int64_t lost = 0;
  std::map<NodeId, std::int64_t> blame;

  /// Asks `find()` for the culprit of ever fewer of them, and weights its answers to match.
  void count_lost(auto&& find) {
    if (!std::has_single_bit(static_cast<std::uint64_t>(++lost))) return;
    blame[find()] += lost;
  }

  void merge(const LostRanges& other) {
    runs += other.runs;
    lost += other.lost;
    for (const auto& [node, weight] : other.blame) blame[node] += weight;
  }
};

struct PassDoubts {
  static constexpr std::uint32_t kNoVertex = ~std::uint32_t{0};

  RunDoubts vertex;
  RunDoubts fragment;
  std::uint32_t forked_vertex = kNoVertex;     ///< the first at which a branch goes either way
  std::uint32_t nan_vertex = kNoVertex;        ///< the first whose position is NaN
  std::uint32_t unsettled_vertex = kNoVertex;  ///< the first whose position may not be finite
  std::int64_t depth_ties = 0;  ///< samples, surely covered, whose depth test may go either way
  std::int64_t samples = 0;     ///< that it may cover
  LostRanges vertices{};
  LostRanges fragments{};

  void merge(const PassDoubts& other) {
    vertex.merge(other.vertex);
    fragment.merge(other.fragment);
    forked_vertex = std::min(forked_vertex, other.forked_vertex);
    nan_vertex = std::min(nan_vertex, other.nan_vertex);
    unsettled_vertex = std::min(unsettled_vertex, other.unsettled_vertex);
    depth_ties += other.depth_ties;
    samples += other.samples;
    vertices.merge(other.vertices);
    fragments.merge(other.fragments);
  }
};

}  // namespace plumbline::detail::oracle
