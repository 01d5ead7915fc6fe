// Runs one side on a sample: three vertices, and a fragment between them.
#pragma once

#include <vector>

#include "verdict/diff/search/machine.hpp"
#include "verdict/diff/search/space.hpp"
#include "verdict/diff/search/texels.hpp"

namespace plumbline::detail::diff {

/// Where a fragment lies, and then the next pixels along x and y.
struct FragmentSite {
  std::array<double, kCorners> weights{};  ///< in perspective
  std::array<double, kCorners> screen_weights{};
  std::array<double, static_cast<std::size_t>(FragmentValue::PointV) + 1> builtins{};
};
using FragmentSites = std::array<FragmentSite, 3>;

/// One number that a vertex reads: `factor` times a variable of the sample, plus `constant`.
struct InputFeed {
  int variable = -1;
  int stride = 0;  ///< from one corner's variable to the next
  double factor = 1;
  double constant = 0;
  double step = 0;  ///< added for each corner

  double at(const Sample& sample, int corner) const {
    return (variable < 0 ? 0 : factor * sample[variable + stride * corner]) + constant +
           step * corner;
  }
};

class Runner {
 public:
  /// All four must outlive it.
  Runner(const Pair& pair, const Side& side, const Links& links, const Space& space,
         bool keeps_all);

  /// Sets the scene's camera, time, transform and parameters, and works out the uniforms.
  void set_scene(const Sample& sample);
  void shade_vertices(const Sample& sample, Noise* noise);
  /// Interpolates the varyings of `source`. `numbers` says which of those each of its own is.
  void shade_fragment(const Sample& sample, const FragmentSites& sites, const Runner& source,
                      const std::vector<int>& numbers, Noise* noise);

  /// The clip position, then the varyings.
  double output(int corner, int index) const { return outputs_[corner][index]; }
  /// A machine for each corner, then the fragment's.
  const Machine& machine(int index) const { return machines_[index]; }
  const Side& side() const { return side_; }
  /// Its one draw has no mesh, and blank textures.
  const Scene& scene() const { return scene_; }
  const std::vector<float>& uniforms() const { return uniforms_; }
  const std::vector<InputFeed>& feeds() const { return feeds_; }
  const std::vector<SearchTexture>& textures() const { return textures_; }

 private:
  struct ParameterFeed {
    std::string name;
    const Link* link;
    int first;  ///< in the sample
    int size;   ///< of each element there
    int matrix_side;
  };

  void feed_attribute(const Declared& declared, const Links& links, const Space& space);
  void feed_parameter(const Declared& declared, const Links& links, const Space& space);
  void feed_textures(const Links& links, const Space& space);
  void set_view(const Sample& sample);
  void set_builtin_parameters();
  std::function<std::array<double, 4>(const TexelRequest&)> texels_of(const Sample& sample) const;

  const Pair& pair_;
  const Side& side_;
  bool is_port_;
  Scene scene_;
  std::vector<InputFeed> feeds_;
  std::vector<ParameterFeed> parameters_;
  std::vector<SearchTexture> textures_;
  std::vector<Interpolation> interpolations_;  ///< of each of the varyings' numbers
  std::vector<Machine> machines_;
  std::vector<float> uniforms_;
  std::vector<double> inputs_;
  std::array<std::vector<double>, kCorners> outputs_;
};

/// Indexes `Runner::machine`.
inline constexpr int kFragmentMachine = kCorners;

/// Every built-in uniform of a scene's first draw, whatever its shader reads.
std::vector<float> builtin_uniforms(const Scene& scene);

}  // namespace plumbline::detail::diff
