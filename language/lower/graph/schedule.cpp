// From a graph to a program: drops what nothing needs, and lays the loops out in order.
#include "language/lower/graph/graph.hpp"

namespace plumbline::detail::language::lower {

class Graph::Scheduler {
 public:
  explicit Scheduler(const Graph& graph)
      : graph_(graph),
        live_(graph.entries_.size()),
        live_regions_(graph.regions_.size()),
        new_ids_(graph.entries_.size()) {
    for (const Region& region : graph.regions_) {
      for (std::size_t i = 0; i < region.nexts.size(); ++i)
        next_of_[region.carried[i]] = region.nexts[i];
    }
  }

  Program run(const Program& results) {
    program_ = results;
    program_.declares_precision = true;
    for_each_result([&](NodeId& id) { pending_.push_back(id); });
    for (const KeptMark& kept : graph_.marks_) {
      if (kept.is_dropped) continue;
      pending_.insert(pending_.end(), kept.mark.nodes.begin(), kept.mark.nodes.end());
      if (kept.mark.guard) pending_.push_back(*kept.mark.guard);
      keep_region(kept.region);
    }
    while (!pending_.empty()) {
      const NodeId id = pending_.back();
      pending_.pop_back();
      if (!live_[id]) keep_node(id);
    }
    emit_items(graph_.regions_[0], std::nullopt);
    for_each_result([&](NodeId& id) { id = new_ids_[id]; });
    return std::move(program_);
  }

 private:
  void for_each_result(const auto& visit) {
    for (NodeId& output : program_.outputs) visit(output);
    for (auto* result : {&program_.discard, &program_.depth, &program_.point_size}) {
      if (*result) visit(**result);
    }
  }

  void keep_region(int region) {
    for (; region != 0 && !live_regions_[region]; region = graph_.regions_[region].parent) {
      live_regions_[region] = true;
      pending_.push_back(graph_.regions_[region].again);
    }
  }

  void keep_node(NodeId id) {
    live_[id] = true;
    const Node& node = graph_[id];
    keep_region(graph_.entries_[id].region);
    for (int i = 0; i < operand_count(node.op); ++i) pending_.push_back(node.operands[i]);
    if (node.op == Op::Carried) pending_.push_back(next_of_.at(id));
    if (node.op != Op::Lookup) return;
    const LookupSite& site = graph_.lookups_[node.index];
    if (site.third) pending_.push_back(*site.third);
    pending_.insert(pending_.end(), site.arguments.begin(), site.arguments.end());
    for (NodeId channel = 0; channel < 4; ++channel) pending_.push_back(id + 1 + channel);
  }

  NodeId emit(const Node& node, SourcePlace place) {
    const auto id = static_cast<NodeId>(program_.nodes.size());
    program_.nodes.push_back(node);
    program_.places.push_back(place);
    for_each_operand(program_, id, [&](NodeId& operand) { operand = new_ids_[operand]; });
    return id;
  }

  void emit_node(NodeId id, std::optional<std::uint32_t> loop = {}) {
    if (!live_[id]) return;
    Node node = graph_[id];
    if (node.op == Op::Lookup) {
      program_.lookups.push_back(graph_.lookups_[node.index]);
      node.index = static_cast<std::uint32_t>(program_.lookups.size()) - 1;
    }
    node.index = loop.value_or(node.index);
    new_ids_[id] = emit(node, graph_.entries_[id].place);
  }

  void emit_mark(const KeptMark& kept, std::optional<std::uint32_t> loop) {
    if (kept.is_dropped) return;
    Mark& mark = program_.marks.emplace_back(kept.mark);
    for (NodeId& id : mark.nodes) id = new_ids_[id];
    if (mark.guard) mark.guard = new_ids_[*mark.guard];
    mark.recorded_before = static_cast<NodeId>(program_.nodes.size());
    mark.loop = loop;
  }

  void emit_loop(const Region& body) {
    const auto index = static_cast<std::uint32_t>(program_.loops.size());
    program_.loops.push_back(
        {.begin = emit({.op = Op::LoopBegin, .index = index}, body.place), .place = body.place});
    for (const NodeId id : body.carried) emit_node(id, index);
    emit_items(body, index);
    Loop& loop = program_.loops[index];
    loop.end = emit({Op::LoopEnd, {body.again}, index}, body.place);
    for (const NodeId id : body.carried) {
      if (live_[id]) loop.carries.push_back({new_ids_[id], new_ids_[next_of_.at(id)]});
    }
    for (const NodeId id : body.results) emit_node(id, index);
  }

  void emit_items(const Region& region, std::optional<std::uint32_t> loop) {
    for (const Item& item : region.items) {
      if (item.kind == Item::Kind::Node) emit_node(item.index);
      if (item.kind == Item::Kind::Mark) emit_mark(graph_.marks_[item.index], loop);
      if (item.kind == Item::Kind::Loop && live_regions_[item.index])
        emit_loop(graph_.regions_[item.index]);
    }
  }

  const Graph& graph_;
  std::vector<bool> live_;
  std::vector<bool> live_regions_;
  std::vector<NodeId> new_ids_;
  std::vector<NodeId> pending_;
  std::unordered_map<NodeId, NodeId> next_of_;
  Program program_;
};

Program Graph::finish(const Program& results) const { return Scheduler(*this).run(results); }

}  // namespace plumbline::detail::language::lower
