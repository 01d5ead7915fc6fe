// Control flow without branches. Every side of a branch is lowered, each on its own copy of the
// variables, and selections join the copies where the paths meet.
#pragma once

#include <vector>

#include "language/lower/graph/graph.hpp"

namespace plumbline::detail::language::lower {

/// One way through the code.
struct Path {
  std::vector<NodeId> cells;  ///< each number of each variable in scope
  NodeId is_taken;            ///< a condition, given `Flow::entered`
};

/// The cell that tells whether the fragment has been discarded.
inline constexpr std::size_t kDiscardCell = 0;

class Flow {
 public:
  explicit Flow(Graph& graph)
      : path{{graph.truth(false)}, graph.truth(true)}, entered(graph.truth(true)), graph_(&graph) {}

  Path path;
  /// Where the function, or the round of a real loop, runs at all.
  NodeId entered;
  // The paths that have left, and wait to be joined.
  std::vector<Path> returns;
  std::vector<Path> breaks;
  std::vector<Path> continues;

  /// Where the code that is being lowered runs.
  NodeId guard() const { return graph_->apply(Op::And, entered, path.is_taken); }
  bool is_reached() const { return !graph_->is_false(path.is_taken); }

  /// A copy of the path, taken only where `condition` holds too.
  Path fork(NodeId condition) const;

  /// Ends the path, and keeps it among `exits`.
  void leave(std::vector<Path>& exits);

  /// Makes the path the union of itself and `others`, no two of which are taken at once. Only the
  /// first `cell_count` cells are kept.
  void join(std::vector<Path> others, std::size_t cell_count);

  /// Lowers `if (condition) if_true(); else if_false();`. Both are called, reached or not.
  void branch(NodeId condition, const auto& if_true, const auto& if_false) {
    const NodeId before = path.is_taken;
    const std::size_t cell_count = path.cells.size();
    Path other = fork(graph_->apply(Op::Not, condition));
    const NodeId first_taken = path.is_taken = graph_->apply(Op::And, before, condition);
    const NodeId second_taken = other.is_taken;
    if_true();
    std::swap(path, other);
    if_false();
    const bool none_left = other.is_taken == first_taken && path.is_taken == second_taken;
    join_where(condition, other, cell_count);
    if (none_left) path.is_taken = before;
  }

 private:
  /// `is_other` holds where `other` is taken, and not where the path is.
  void join_where(NodeId is_other, Path& other, std::size_t cell_count);

  Graph* graph_;
};

}  // namespace plumbline::detail::language::lower
