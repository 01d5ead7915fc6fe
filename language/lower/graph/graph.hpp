// A `Program` while it is being made. Constants are folded with the pipeline's own arithmetic,
// equal nodes are shared, and each node lies in the outermost loop that it can. No sum is
// reordered.
#pragma once

#include <array>
#include <deque>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "language/type.hpp"

namespace plumbline::detail::language::lower {

/// Of the work of lowering one stage: about one for each operation, after unrolling and inlining.
inline constexpr std::size_t kMaxLoweringWork = 2'000'000;

inline NumberKind kind_of(Scalar scalar) {
  if (scalar == Scalar::Int) return NumberKind::Int;
  return scalar == Scalar::Uint ? NumberKind::Uint : NumberKind::Float;
}

class Graph {
 public:
  Graph();

  /// New nodes and marks get this place, and errors point at it.
  Location location{};
  /// New operations are done in this precision.
  DeclaredPrecision precision = DeclaredPrecision::Full;

  [[noreturn]] void fail(std::string_view cause) const { language::fail(location, cause); }
  /// Throws `Error` once the work passes its limit.
  void spend(std::size_t work);
  std::size_t work() const { return work_; }

  NodeId constant(float bits, NumberKind kind = NumberKind::Float);
  NodeId whole(std::int64_t value, NumberKind kind = NumberKind::Int);
  NodeId truth(bool value) const { return value ? true_ : false_; }
  /// What a variable holds before it is given a value. It counts as 0.
  NodeId undefined(NumberKind kind) const { return undefined_[static_cast<std::size_t>(kind)]; }
  bool is_undefined(NodeId id) const { return id <= undefined_.back(); }
  /// Where a user's code first computed with such a value.
  const std::optional<Location>& undefined_use() const { return undefined_use_; }

  /// An Input, a Uniform or a Builtin.
  NodeId source(Op op, int index);
  NodeId apply(Op op, NodeId a, NodeId b = 0, NodeId c = 0);
  NodeId reinterpret(NodeId id, NumberKind kind);
  NodeId narrow(NodeId id, DeclaredPrecision to);
  NodeId uniform_at(NodeId slot, int stride);
  /// Returns the Lookup node. Its four Texel nodes follow it.
  NodeId lookup(NodeId u, NodeId v, const LookupSite& site);

  const Node& operator[](NodeId id) const { return entries_[id].node; }
  std::optional<double> known(NodeId id) const;
  bool is_false(NodeId id) const { return known(id) == 0.0; }

  // A real loop: begin it, ask for its Carried nodes, lower the body, and end or abandon it.
  void begin_loop();
  NodeId carried(NodeId initial);
  void abandon_loop();
  /// `nexts` pair with the Carried nodes. Each of `results` is replaced by its value after the
  /// loop.
  void end_loop(NodeId again, const std::vector<NodeId>& nexts, std::vector<NodeId>& results);
  /// Makes `region` the open one, and returns the one that was. Region 0 is outside all loops.
  int enter_region(int region) { return std::exchange(open_, region); }

  void mark(Mark::Kind kind, std::string name, std::vector<NodeId> nodes, NodeId guard);
  std::size_t mark_count() const { return marks_.size(); }
  void drop_marks_from(std::size_t first);

  /// Takes the outputs, discard, depth and point size of `results`, and keeps what they and the
  /// marks need.
  Program finish(const Program& results) const;
  /// The files that its places name.
  const std::vector<std::shared_ptr<const ShaderSource>>& sources() const { return sources_; }

 private:
  class Scheduler;

  struct Entry {
    Node node;
    int region;
    bool is_condition;  ///< always 0 or 1
    SourcePlace place;
  };
  struct Item {
    enum class Kind : std::uint8_t { Node, Mark, Loop };
    Kind kind;
    std::uint32_t index;
  };
  /// The body of a loop, or all that is outside loops.
  struct Region {
    int parent = 0;
    int depth = 0;
    std::vector<Item> items{};
    std::vector<NodeId> carried{};
    std::vector<NodeId> nexts{};
    std::vector<NodeId> results{};
    NodeId again = 0;
    SourcePlace place{};
  };
  struct KeptMark {
    Mark mark;
    int region;
    bool is_dropped = false;
  };
  using Key = std::array<std::uint32_t, 5>;
  struct KeyHash {
    std::size_t operator()(const Key& key) const;
  };

  SourcePlace place();
  int deeper(int region, NodeId id) const;
  NodeId append(const Node& node, int region);
  NodeId shared(Node node);
  std::optional<NodeId> simplified(Op op, NodeId a, NodeId b, NodeId c);

  std::vector<Entry> entries_;
  std::vector<LookupSite> lookups_;
  std::vector<Region> regions_{1};
  std::deque<KeptMark> marks_;
  std::unordered_map<Key, NodeId, KeyHash> shared_;
  std::vector<std::shared_ptr<const ShaderSource>> sources_;
  int open_ = 0;
  std::size_t work_ = 0;
  std::array<NodeId, 3> undefined_{};
  NodeId false_ = 0;
  NodeId true_ = 0;
  std::optional<Location> undefined_use_;
};

}  // namespace plumbline::detail::language::lower
