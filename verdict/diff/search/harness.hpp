// Runs both sides on a sample, and says whether they differ by more than rounding.
#pragma once

#include <string>
#include <vector>

#include "verdict/diff/search/runner.hpp"

namespace plumbline::detail::diff {

/// A number that both sides give.
struct Output {
  std::string name;
  int machine;                                 ///< indexes `Runner::machine`
  std::array<std::optional<NodeId>, 2> nodes;  ///< the original's and the port's
  std::array<int, 2> indices{-1, -1};          ///< for `Runner::output`, if it is one of those
};

struct Judgement {
  enum class Kind {
    Same,
    Undefined,       ///< they differ only where the original is NaN or infinite
    IllConditioned,  ///< a millionth more or less in the inputs would do as much
    Chaotic,         ///< likewise, but rounding in double does not explain it
    Differs,
  };

  Kind kind = Kind::Same;
  std::size_t output = 0;  ///< the one that differs most
  double gap = 0;          ///< against that output's size

  bool differs() const { return kind == Kind::Differs; }
};

class Harness {
 public:
  /// All three must outlive it. `keeps_all` is for traces.
  Harness(const Pair& pair, const Links& links, const Space& space, bool keeps_all = false);

  /// Afterwards the runners and `values` hold the sample's run.
  void run(const Sample& sample, Noise* noise = nullptr);
  Judgement judge(const Sample& sample);

  /// For an original that is ill-conditioned everywhere, as a hash is: `Chaotic` then differs.
  bool accepts_chaos = false;

  const Pair& pair() const { return pair_; }
  const Links& links() const { return links_; }
  const Space& space() const { return space_; }
  /// 0 is the original, and 1 the port.
  const Runner& runner(int side) const { return runners_[side]; }
  const std::vector<Output>& outputs() const { return outputs_; }
  const std::vector<double>& values(int side) const { return values_[side]; }
  /// Whether the last run had a fragment: one behind the camera is not shaded.
  bool has_fragment() const { return has_fragment_; }
  bool draws_points() const { return draws_points_; }
  /// Where only one stage is compared: for each number of the port's varyings, the original's, or
  /// -1.
  const std::vector<int>& varying_numbers() const { return varying_numbers_[1]; }
  /// Whether an output of the last run is further off than rounding in a well-conditioned formula.
  bool is_off(std::size_t output) const;

  /// For each of a side's machines, the nodes that the last run's outputs depended on.
  using NodeSets = std::array<std::vector<char>, kCorners + 1>;
  void find_what_matters(int side, int corners, NodeSets& matters) const;

 private:
  void list_vertex_outputs(int corner);
  void list_fragment_outputs();
  bool place_fragment(const Sample& sample, FragmentSites& sites) const;
  void collect(int side, double depth);
  double size_of(std::size_t output) const;
  /// How far each output of each side moves under the noise.
  std::array<std::vector<double>, 2> spreads(const Sample& sample, Noise noise);

  const Pair& pair_;
  const Links& links_;
  const Space& space_;
  std::array<Runner, 2> runners_;
  std::vector<Output> outputs_;
  std::array<std::vector<int>, 2> varying_numbers_;
  std::array<std::vector<double>, 2> values_;
  bool draws_points_;
  bool reads_pixel_ = false;
  bool has_fragment_ = false;
};

}  // namespace plumbline::detail::diff
