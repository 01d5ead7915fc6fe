#include "inspect/trace/run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <plumbline/error.hpp>

namespace plumbline::detail {

StageRun::StageRun(const Program& program, bool is_from_file)
    : program_(&program),
      is_from_file_(is_from_file),
      latest_(program.nodes.size()),
      taken_over_(program.loops.empty() ? 0 : program.nodes.size()) {}

void StageRun::record(const std::function<void(const NodeObserver&)>& evaluate) {
  values_.clear();
  passages_.clear();
  marked_.clear();
  lookup_ids_.clear();
  lookups_.clear();
  next_mark_ = 0;
  has_stopped_ = false;
  evaluate([this](NodeId id, float bits, const Lookup* lookup) { add(id, bits, lookup); });
  pass_marks_before(static_cast<NodeId>(program_->nodes.size()));
}

void StageRun::add(NodeId id, float bits, const Lookup* lookup) {
  const Node& node = program_->nodes[id];
  pass_marks_before(id);
  if (node.op == Op::LoopBegin) start_round(program_->loops[node.index]);
  Value value{id, {}, bits};
  for (std::size_t i = 0; i < value.operands.size(); ++i) {
    value.operands[i] = latest_[node.operands[i]];
  }
  if (node.op == Op::Carried) value.operands[0] = taken_over_[id];
  latest_[id] = static_cast<ValueId>(values_.size());
  values_.push_back(value);
  if (lookup == nullptr) return;
  lookup_ids_.push_back(latest_[id]);
  lookups_.push_back(*lookup);
}

void StageRun::start_round(const Loop& loop) {
  const bool is_first = values_.empty() || values_.back().node != loop.end;
  for (const Loop::Carry& carry : loop.carries) {
    const NodeId initial = program_->nodes[carry.carried].operands[0];
    taken_over_[carry.carried] = latest_[is_first ? initial : carry.next];
  }
  if (is_first) return;
  if (values_.size() > kMostTracedValues) {
    throw Error(fmt::format("{}:{}: this loop is too long to trace: it passes {} operations",
                            loop.place.file, loop.place.line, kMostTracedValues));
  }
  const auto is_before = [&](const Mark& mark) { return mark.recorded_before <= loop.begin; };
  next_mark_ = std::ranges::partition_point(program_->marks, is_before) - program_->marks.begin();
}

void StageRun::pass_marks_before(NodeId id) {
  const std::vector<Mark>& marks = program_->marks;
  const auto holds = [&](NodeId condition) { return values_[latest_[condition]].bits != 0; };
  for (; next_mark_ < marks.size() && marks[next_mark_].recorded_before <= id; ++next_mark_) {
    const Mark& mark = marks[next_mark_];
    if (has_stopped_ || (mark.guard && !holds(*mark.guard))) continue;
    passages_.push_back({static_cast<std::uint32_t>(next_mark_),
                         static_cast<std::uint32_t>(marked_.size()),
                         static_cast<ValueId>(values_.size())});
    for (const NodeId node : mark.nodes) marked_.push_back(latest_[node]);
    has_stopped_ = is_from_file_ && mark.kind == Mark::Kind::Discard && holds(mark.nodes.front());
  }
}

std::span<const ValueId> StageRun::values_of(const Passage& passage) const {
  return std::span(marked_).subspan(passage.first_value,
                                    program_->marks[passage.mark].nodes.size());
}

std::span<const ValueId> StageRun::operands_of(ValueId id) const {
  return std::span(values_[id].operands).first(operand_count(node_of(id).op));
}

const Lookup& StageRun::lookup_of(ValueId id) const {
  return lookups_[std::ranges::lower_bound(lookup_ids_, id) - lookup_ids_.begin()];
}

std::vector<ValueId> StageRun::causes(ValueId id, bool first_holds) const {
  const Op op = node_of(id).op;
  const std::span<const ValueId> operands = operands_of(id);
  if (op == Op::Select) return {operands[0], operands[first_holds ? 1 : 2]};
  if (is_from_file_ && op == (first_holds ? Op::Or : Op::And)) return {operands[0]};
  return {operands.begin(), operands.end()};
}

std::vector<ValueId> StageRun::causes(ValueId id) const {
  return causes(id, values_[values_[id].operands[0]].bits != 0);
}

}  // namespace plumbline::detail
