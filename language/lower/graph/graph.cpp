#include "language/lower/graph/graph.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

namespace plumbline::detail::language::lower {
namespace {

bool gives_condition(Op op) {
  return op == Op::Not || (op >= Op::Less && op <= Op::Or) ||
         (op >= Op::IntLess && op <= Op::IntEqual);
}

}  // namespace

Graph::Graph() {
  for (const NumberKind kind : {NumberKind::Float, NumberKind::Int, NumberKind::Uint}) {
    undefined_[static_cast<std::size_t>(kind)] = append({.kind = kind}, 0);
  }
  false_ = constant(0);
  true_ = constant(1);
}

void Graph::spend(std::size_t work) {
  work_ += work;
  if (work_ > kMaxLoweringWork) {
    fail(
        fmt::format("the shader is too large: with its calls inlined and its loops unrolled, it "
                    "has more than {} operations",
                    kMaxLoweringWork));
  }
}

std::size_t Graph::KeyHash::operator()(const Key& key) const {
  std::uint64_t hash = 0;
  for (const std::uint32_t word : key) hash = (hash ^ word) * 0x9E37'79B9'7F4A'7C15U;
  return static_cast<std::size_t>(hash >> 24);
}

SourcePlace Graph::place() {
  const Location site = use_site(location);
  if (site.file == nullptr) return {"", 0};
  const auto& source = site.file->source;
  if (std::find(sources_.rbegin(), sources_.rend(), source) == sources_.rend())
    sources_.push_back(source);
  return {source->name.c_str(), static_cast<int>(site.line)};
}

int Graph::deeper(int region, NodeId id) const {
  const int other = entries_[id].region;
  return regions_[other].depth > regions_[region].depth ? other : region;
}

NodeId Graph::append(const Node& node, int region) {
  spend(1);
  const auto id = static_cast<NodeId>(entries_.size());
  const bool is_condition =
      node.op == Op::Select
          ? entries_[node.operands[1]].is_condition && entries_[node.operands[2]].is_condition
      : node.op == Op::Constant
          ? node.kind == NumberKind::Float &&
                (node.constant == 1 || std::bit_cast<std::uint32_t>(node.constant) == 0)
          : gives_condition(node.op);
  entries_.push_back({node, region, is_condition, place()});
  if (node.op != Op::Carried && node.op != Op::Result)
    regions_[region].items.push_back({Item::Kind::Node, id});
  return id;
}

NodeId Graph::shared(Node node) {
  int region = 0;
  for (int i = 0; i < 3; ++i) {
    if (i >= operand_count(node.op)) node.operands[i] = 0;
    region = deeper(region, node.operands[i]);
  }
  const Key key{static_cast<std::uint32_t>(node.op) | static_cast<std::uint32_t>(node.kind) << 8 |
                    static_cast<std::uint32_t>(node.precision) << 16,
                node.operands[0], node.operands[1], node.operands[2],
                node.op == Op::Constant ? std::bit_cast<std::uint32_t>(node.constant) : node.index};
  const auto found = shared_.find(key);
  return found != shared_.end() ? found->second : shared_[key] = append(node, region);
}

NodeId Graph::constant(float bits, NumberKind kind) {
  return shared({.constant = bits, .kind = kind});
}

NodeId Graph::whole(std::int64_t value, NumberKind kind) {
  return constant(std::bit_cast<float>(static_cast<std::uint32_t>(value)), kind);
}

NodeId Graph::source(Op op, int index) {
  return shared({.op = op, .index = static_cast<std::uint32_t>(index)});
}

std::optional<double> Graph::known(NodeId id) const {
  const Node& node = (*this)[id];
  return node.op == Op::Constant ? std::optional(number_in(node.constant, node.kind))
                                 : std::nullopt;
}

/// Only what holds for every value, NaN and -0 included.
std::optional<NodeId> Graph::simplified(Op op, NodeId a, NodeId b, NodeId c) {
  const Node first = (*this)[a];
  switch (op) {
    case Op::Not: return first.op == Op::Not ? std::optional(first.operands[0]) : std::nullopt;
    case Op::And:
    case Op::Or: {
      const bool absorbing = op == Op::Or;
      if (known(a)) std::swap(a, b);
      if (const auto value = known(b)) return (*value != 0) == absorbing ? truth(absorbing) : a;
      return a == b ? std::optional(a) : std::nullopt;
    }
    case Op::Select:
      if (const auto value = known(a)) return *value != 0 ? b : c;
      if (b == c) return b;
      if (b == true_ && entries_[c].is_condition) return apply(Op::Or, a, c);
      if (c == false_ && entries_[b].is_condition) return apply(Op::And, a, b);
      if (first.op == Op::Not) return apply(op, first.operands[0], c, b);
      return std::nullopt;
    case Op::IntAdd:
      return known(b) == 0.0 ? std::optional(a) : known(a) == 0.0 ? std::optional(b) : std::nullopt;
    case Op::IntMultiply: return known(b) == 1.0 ? std::optional(a) : std::nullopt;
    case Op::NotEqual:
      return entries_[a].is_condition && b == false_ ? std::optional(a) : std::nullopt;
    default: return std::nullopt;
  }
}

NodeId Graph::apply(Op op, NodeId a, NodeId b, NodeId c) {
  spend(1);
  const int count = operand_count(op);
  const std::array operands{a, b, c};
  const auto used = std::span(operands).first(count);
  if (op != Op::Select && !undefined_use_ &&
      std::ranges::any_of(used, [&](NodeId id) { return is_undefined(id); })) {
    undefined_use_ = location;
  }
  if (const auto simpler = simplified(op, a, b, c)) return *simpler;

  NumberKind kind = NumberKind::Float;
  if (op == Op::Select) kind = (*this)[b].kind;
  if (op == Op::ToInt || op == Op::ToUint)
    kind = op == Op::ToInt ? NumberKind::Int : NumberKind::Uint;
  if (op >= Op::IntAdd && op <= Op::UintShiftRight) kind = (*this)[a].kind;
  if (std::ranges::all_of(used, [&](NodeId id) { return known(id).has_value(); })) {
    if (op == Op::DerivativeX || op == Op::DerivativeY) return false_;
    return constant(compute(op, (*this)[a].constant, (*this)[b].constant, (*this)[c].constant),
                    kind);
  }
  const bool rounds = kind == NumberKind::Float && op != Op::Select && !gives_condition(op);
  return shared({.op = op,
                 .operands = operands,
                 .kind = kind,
                 .precision = rounds ? precision : DeclaredPrecision::Full});
}

NodeId Graph::reinterpret(NodeId id, NumberKind kind) {
  const Node node = (*this)[id];
  if (node.kind == kind) return id;
  if (is_undefined(id)) return undefined(kind);
  if (node.op == Op::Constant) return constant(node.constant, kind);
  if (node.op == Op::Reinterpret) return reinterpret(node.operands[0], kind);
  return shared({.op = Op::Reinterpret, .operands = {id}, .kind = kind});
}

NodeId Graph::narrow(NodeId id, DeclaredPrecision to) {
  const Entry& entry = entries_[id];
  if (to <= entry.node.precision || entry.node.op == Op::Constant || entry.is_condition) return id;
  return shared({.op = Op::Narrow, .operands = {id}, .precision = to});
}

NodeId Graph::uniform_at(NodeId slot, int stride) {
  return shared(
      {.op = Op::UniformAt, .operands = {slot}, .index = static_cast<std::uint32_t>(stride)});
}

NodeId Graph::lookup(NodeId u, NodeId v, const LookupSite& site) {
  int region = deeper(deeper(0, u), v);
  if (site.third) region = deeper(region, *site.third);
  for (const NodeId argument : site.arguments) region = deeper(region, argument);
  const NodeId id =
      append({Op::Lookup, {u, v}, static_cast<std::uint32_t>(lookups_.size())}, region);
  lookups_.push_back(site);
  for (std::uint32_t channel = 0; channel < 4; ++channel)
    append({Op::Texel, {id}, channel}, region);
  return id;
}

void Graph::begin_loop() {
  regions_.push_back({.parent = open_, .depth = regions_[open_].depth + 1, .place = place()});
  open_ = static_cast<int>(regions_.size()) - 1;
}

NodeId Graph::carried(NodeId initial) {
  const NodeId id =
      append({.op = Op::Carried, .operands = {initial}, .kind = (*this)[initial].kind}, open_);
  regions_[open_].carried.push_back(id);
  return id;
}

void Graph::abandon_loop() { open_ = regions_[open_].parent; }

void Graph::end_loop(NodeId again, const std::vector<NodeId>& nexts, std::vector<NodeId>& results) {
  const int loop = std::exchange(open_, regions_[open_].parent);
  regions_[loop].again = again;
  regions_[loop].nexts = nexts;
  regions_[open_].items.push_back({Item::Kind::Loop, static_cast<std::uint32_t>(loop)});
  for (NodeId& id : results) {
    if (entries_[id].region != loop) continue;
    id = append({.op = Op::Result, .operands = {id}, .kind = (*this)[id].kind}, open_);
    regions_[loop].results.push_back(id);
  }
}

void Graph::mark(Mark::Kind kind, std::string name, std::vector<NodeId> nodes, NodeId guard) {
  if (is_false(guard)) return;
  spend(2);
  regions_[open_].items.push_back({Item::Kind::Mark, static_cast<std::uint32_t>(marks_.size())});
  marks_.push_back({{kind, std::move(name), std::move(nodes), place(), 0,
                     known(guard) ? std::nullopt : std::optional(guard)},
                    open_});
}

void Graph::drop_marks_from(std::size_t first) {
  for (std::size_t i = first; i < marks_.size(); ++i) marks_[i] = {{}, 0, true};
}

}  // namespace plumbline::detail::language::lower
