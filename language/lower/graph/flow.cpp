#include "language/lower/graph/flow.hpp"

namespace plumbline::detail::language::lower {
namespace {

/// Copying and comparing cells is far cheaper than making a node.
constexpr std::size_t kCellsPerWork = 64;

}  // namespace

Path Flow::fork(NodeId condition) const {
  graph_->spend(1 + path.cells.size() / kCellsPerWork);
  return {path.cells, graph_->apply(Op::And, path.is_taken, condition)};
}

void Flow::leave(std::vector<Path>& exits) {
  if (is_reached()) exits.push_back(fork(graph_->truth(true)));
  path.is_taken = graph_->truth(false);
}

void Flow::join(std::vector<Path> others, std::size_t cell_count) {
  path.cells.resize(cell_count);
  for (; !others.empty(); others.pop_back()) {
    join_where(others.back().is_taken, others.back(), cell_count);
  }
}

void Flow::join_where(NodeId is_other, Path& other, std::size_t cell_count) {
  path.cells.resize(cell_count);
  if (graph_->is_false(other.is_taken)) return;
  // A path that jumps over a declaration lacks its cells.
  for (std::size_t i = other.cells.size(); i < cell_count; ++i)
    other.cells.push_back(path.cells[i]);
  if (!is_reached()) {
    path = std::move(other);
    path.cells.resize(cell_count);
    return;
  }
  for (std::size_t i = 0; i < cell_count; ++i) {
    if (path.cells[i] != other.cells[i])
      path.cells[i] = graph_->apply(Op::Select, is_other, other.cells[i], path.cells[i]);
  }
  path.is_taken = graph_->apply(Op::Or, other.is_taken, path.is_taken);
}

}  // namespace plumbline::detail::language::lower
