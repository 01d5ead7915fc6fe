// A stage's inputs and outputs: attributes, varyings, and the values that the pipeline itself reads
// or supplies.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "language/link/linkage.hpp"
#include "language/lower/values/values.hpp"

namespace plumbline::detail::language::lower {

/// An entry function's parameter or result, or a GLSL `in` or `out`.
struct StagePort : Member {
  std::optional<int> layout_location{};
};

class StageIo {
 public:
  StageIo(link::StageKind stage, Dialect dialect, Graph& graph, Values& values,
          link::Linkage& linkage)
      : stage_(stage), dialect_(dialect), graph_(graph), values_(values), linkage_(linkage) {}

  Value read(const StagePort& port);
  void write(const StagePort& port, const Value& value);

  /// Puts the stage's program into the shader. Errors point at the graph's location.
  void finish(NodeId discarded);

 private:
  /// A number or a vector within a port.
  struct Leaf {
    std::string name;
    link::Semantic semantic;
    std::optional<int> layout_location;
    Type type;
    std::vector<int> offsets;
    Interpolation interpolation;
    bool centroid;
    Location location;
  };
  /// A fragment's input that has no value. That matters only if the result depends on it.
  struct Gap {
    Location location;
    std::string problem;
    bool is_error;
  };

  std::vector<Leaf> leaves_of(const StagePort& port) const;
  void add_leaves(const Member& part, const std::string& name, int offset, Leaf& next,
                  std::vector<Leaf>& leaves) const;

  std::vector<NodeId> read_attribute(const Leaf& leaf);
  std::optional<std::vector<NodeId>> read_fragment_value(const Leaf& leaf);
  std::vector<NodeId> read_varying(const Leaf& leaf);
  const link::VaryingLink* find_varying(const Leaf& leaf) const;
  const link::VaryingLink& add_varying(const Leaf& leaf, std::vector<bool> is_written);
  NodeId gap(const Leaf& leaf, std::string problem, bool is_error);
  void close_gaps(Program& program);

  void write_vertex_output(const Leaf& leaf, const std::vector<NodeId>& nodes);
  void write_fragment_output(const Leaf& leaf, const std::vector<NodeId>& nodes);
  NodeId fails_alpha_test(const AlphaTest& test);

  link::StageKind stage_;
  Dialect dialect_;
  Graph& graph_;
  Values& values_;
  link::Linkage& linkage_;
  int input_count_ = 0;
  std::vector<std::pair<Leaf, std::vector<NodeId>>> outputs_;
  bool has_sv_position_ = false;      ///< if so, an output with POSITION is a plain varying
  std::vector<NodeId> first_output_;  ///< the clip position or the colour
  std::vector<NodeId> varying_outputs_;
  Program results_;
  std::vector<Gap> gaps_;
};

}  // namespace plumbline::detail::language::lower
