// A short loop whose count is known is unrolled, so that its counter and indices are constants.
// Any other becomes a real loop of the program.
#include <algorithm>

#include "language/lower/lowerer.hpp"

namespace plumbline::detail::language::lower {
namespace {

constexpr int kMostUnrolledRounds = 256;
/// Where the data decide when to leave, a real loop saves the rounds that nothing needs.
constexpr int kMostUnrolledRoundsWithExits = 8;
constexpr std::size_t kMostUnrolledWork = 100'000;

std::string loop_text(const Stmt& loop) {
  return loop.value != nullptr ? syntax::source_text(*loop.value) : "";
}

}  // namespace

void Lowerer::test_loop(const Stmt& loop) {
  if (loop.value == nullptr || !flow_.is_reached()) return;
  const Value value = evaluate(*loop.value);
  at(loop.value->location);
  const NodeId goes_on = values_.condition(value);
  if (graph_.known(goes_on) == 1.0) return;
  flow_.breaks.push_back(flow_.fork(graph_.apply(Op::Not, goes_on)));
  flow_.path.is_taken = graph_.apply(Op::And, flow_.path.is_taken, goes_on);
}

/// The body, the step and the test for another round.
void Lowerer::run_round(const Stmt& loop) {
  const NodeId before = flow_.path.is_taken;
  const std::size_t escapes = flow_.returns.size() + flow_.breaks.size();
  const std::size_t cell_count = flow_.path.cells.size();
  at(loop.location);
  if (frame_.is_traced) mark(Mark::Kind::Round, loop_text(loop));
  run_block(loop);
  flow_.join(std::exchange(flow_.continues, {}), cell_count);
  if (flow_.returns.size() + flow_.breaks.size() == escapes) flow_.path.is_taken = before;
  if (loop.step != nullptr && flow_.is_reached()) evaluate(*loop.step);
  test_loop(loop);
}

bool Lowerer::unroll(const Stmt& loop) {
  const std::size_t work_before = graph_.work();
  const NodeId entered = flow_.path.is_taken;
  for (int round = 0; flow_.is_reached(); ++round) {
    if (round >= kMostUnrolledRoundsWithExits && flow_.path.is_taken != entered) return false;
    if (round == kMostUnrolledRounds || graph_.work() - work_before > kMostUnrolledWork)
      return false;
    run_round(loop);
  }
  return true;
}

/// Ends the graph's loop, and brings what left it into `outer`, which becomes the flow again.
void Lowerer::leave_real_loop(Flow& outer, const std::vector<std::size_t>& carried_cells) {
  std::vector<NodeId> nexts;
  nexts.reserve(carried_cells.size());
  for (const std::size_t cell : carried_cells) nexts.push_back(flow_.path.cells[cell]);
  if (!carried_cells.empty() && carried_cells.front() == kDiscardCell) {
    const NodeId discarded = nexts.front();
    flow_.breaks.push_back(flow_.fork(discarded));
    flow_.path.is_taken =
        graph_.apply(Op::And, flow_.path.is_taken, graph_.apply(Op::Not, discarded));
  }
  if (flow_.breaks.empty() && flow_.returns.empty() && !graph_.is_false(flow_.entered))
    graph_.fail("this loop never ends");
  const NodeId again = flow_.guard();
  NodeId has_returned = graph_.truth(false);
  for (const Path& path : flow_.returns)
    has_returned = graph_.apply(Op::Or, has_returned, path.is_taken);
  if (flow_.breaks.empty()) has_returned = graph_.truth(true);
  flow_.path.is_taken = graph_.truth(false);
  flow_.join(std::move(flow_.breaks), outer.path.cells.size());
  flow_.join(std::move(flow_.returns), outer.path.cells.size());

  std::vector<NodeId> results = std::move(flow_.path.cells);
  results.push_back(has_returned);
  graph_.end_loop(again, nexts, results);
  has_returned = results.back();
  results.pop_back();
  flow_ = std::move(outer);
  flow_.path.cells = std::move(results);
  if (graph_.is_false(has_returned)) return;
  flow_.returns.push_back(flow_.fork(has_returned));
  flow_.path.is_taken =
      graph_.apply(Op::And, flow_.path.is_taken, graph_.apply(Op::Not, has_returned));
}

// Only the cells that a round changes are carried, so that the rest stay constants. Carrying one
// may open a branch that changes more, so the body is lowered until no more turn up.
void Lowerer::run_real_loop(const Stmt& loop) {
  const NodeId guard = flow_.guard();
  Flow outer = std::move(flow_);
  const std::vector<NodeId>& before = outer.path.cells;
  std::vector<bool> is_carried(before.size());
  for (const std::size_t mark_count = graph_.mark_count();; graph_.drop_marks_from(mark_count)) {
    at(loop.location);
    graph_.begin_loop();
    flow_ = Flow(graph_);
    flow_.entered = guard;
    flow_.path.cells = before;
    std::vector<std::size_t> carried_cells;
    for (std::size_t cell = 0; cell < before.size(); ++cell) {
      if (!is_carried[cell]) continue;
      carried_cells.push_back(cell);
      flow_.path.cells[cell] = graph_.carried(before[cell]);
    }
    run_round(loop);
    bool found_more = false;
    for (std::size_t cell = 0; cell < before.size() && flow_.is_reached(); ++cell) {
      if (is_carried[cell] || flow_.path.cells[cell] == before[cell]) continue;
      is_carried[cell] = true;
      found_more = true;
    }
    at(loop.location);
    if (!found_more) return leave_real_loop(outer, carried_cells);
    graph_.abandon_loop();
  }
}

void Lowerer::run_loop(const Stmt& loop) {
  const NodeId before = flow_.path.is_taken;
  const std::size_t cell_count = flow_.path.cells.size();
  const std::size_t return_count = flow_.returns.size();
  std::vector<Path> outer_breaks = std::exchange(flow_.breaks, {});
  std::vector<Path> outer_continues = std::exchange(flow_.continues, {});
  ++frame_.loop_depth;
  if (loop.tests_first) test_loop(loop);

  const Flow start = flow_;
  const std::size_t mark_count = graph_.mark_count();
  if (flow_.is_reached() && (long_loops_.contains(&loop) || !unroll(loop))) {
    long_loops_.insert(&loop);
    graph_.drop_marks_from(mark_count);
    flow_ = start;
    run_real_loop(loop);
  }
  --frame_.loop_depth;
  flow_.continues = std::move(outer_continues);
  flow_.join(std::exchange(flow_.breaks, std::move(outer_breaks)), cell_count);
  if (flow_.returns.size() == return_count) flow_.path.is_taken = before;
  at(loop.location);
  if (frame_.is_traced && graph_.mark_count() > mark_count)
    graph_.mark(Mark::Kind::LoopExit, loop_text(loop), {},
                graph_.apply(Op::And, flow_.entered, start.path.is_taken));
}

}  // namespace plumbline::detail::language::lower
