// Where a port's values stop having a partner, on the way to a wrong output.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "verdict/diff/blame/partners.hpp"

namespace plumbline::detail::diff {

struct Suspect {
  std::string file;
  int line;
  std::string reason;
};

inline constexpr const char* kUsesOddNumber = "it uses a number that the original lacks";

/// Adds it, unless its line is there already.
void add_suspect(std::vector<Suspect>& suspects, Suspect suspect);

/// A named value of a trace. A functor's file is as its compiler named it.
struct TraceStep {
  std::string name;
  std::vector<double> value;
  std::string file;
  int line;
};

struct TraceRow {
  std::optional<TraceStep> original;
  std::optional<TraceStep> port;
  bool parts = false;  ///< the last row, where the two first disagree
};

/// The values of one side that have no partner, and that a wrong output depends on through no
/// value that has one.
struct Cone {
  std::set<Value> values;
  /// Those of them that are made only from values with partners, and those values.
  std::set<Value> frontier;
  std::set<Value> last_good;
  std::set<Value> wrong_outputs;  ///< with or without partners
};

class Blame {
 public:
  /// The harness must keep all nodes.
  Blame(Harness& harness, const std::vector<Sample>& witnesses);

  /// The likeliest first.
  std::vector<Suspect> suspects() const;
  /// The two traces of a sample, up to where they part.
  std::vector<TraceRow> traces(const Sample& sample) const;

 private:
  using NamedValue = std::pair<Value, const Mark*>;

  void grow_cone(int side);
  /// The port's, in order: all that a wrong output depends on, with or without partners.
  std::vector<NamedValue> named_upstream() const;
  bool is_unlike_its_namesake(const NamedValue& step) const;
  std::vector<NamedValue> steps_taken(int side, int corner) const;

  Harness& harness_;
  Partners partners_;
  std::array<Cone, 2> cones_;
};

}  // namespace plumbline::detail::diff
