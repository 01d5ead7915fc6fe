// What a shader did to one vertex, and what happened at one pixel, as data. docs/debugging.md is
// the guide.
//
//   const VertexTrace trace = trace_vertex(scene, "halo", 0);
//   CHECK(trace.step("localDirLength")[0] == Approx(5));
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <plumbline/scene.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace plumbline {

struct SourceLine {
  std::string file;  ///< empty if the value has no place of its own
  int line = 0;
};

/// Where something happened in a run.
struct Moment {
  int order = 0;   ///< steps, branches, lookups and scopes are numbered together, as they came
  int scope = -1;  ///< the innermost of `ShaderTrace::scopes`, or -1
};

/// One to four named numbers: an input, an output, an assignment in a shader file, or what a
/// functor passed to `step`.
struct Step {
  std::string name;
  std::vector<float> value;
  SourceLine source{};
  std::vector<std::int64_t> whole{};  ///< the exact value, if it is an int or a uint
  /// In a run with scopes: which of the steps of this name it is, from 1, counting those in rounds
  /// that were left out. 0 for the only one.
  int number = 0;
  Moment moment{};
};

/// A call, or one round of a loop. A `Gap` stands for rounds that were left out.
struct Scope {
  enum class Kind { Call, Round, Gap };

  Kind kind = Kind::Call;
  Step step;          ///< a call's name and what it returned, or a loop's condition; and the place
  int iteration = 0;  ///< of a round, from 0; of a gap, the first that is left out
  int rounds = 0;     ///< how many a gap leaves out
};

struct Comparison {
  std::string formula;   ///< such as "abs(normalDir.y) > 0.999"
  std::string relation;  ///< such as ">"
  float left = 0;
  float right = 0;
  bool holds = false;
  float margin = 0;  ///< how far the two sides are apart
};

/// A condition in a shader file, or a functor's `select` or `discard_if`.
struct Branch {
  std::string formula;
  bool taken = false;  ///< whether the condition held
  bool discards = false;
  std::vector<Comparison> comparisons;  ///< those that the condition is made of
  std::size_t steps_before = 0;
  SourceLine source;
  Moment moment{};
};

/// Where a NaN or an infinity came from.
struct NonFinite {
  /// The first step or output that holds it. Empty if none does, because `saturate`, `min`, `max`
  /// or a comparison absorbed it.
  std::string step;
  std::string operation;  ///< such as "divide"; "input", "uniform" or "constant" if it came as one
  std::string formula;    ///< such as "localDir.x / localDirLength"
  std::string numbers;    ///< the same with the operands' values: "0 / 0"
  std::vector<float> operands;
  float result = 0;
  SourceLine source;  ///< of the operation; in a functor, of the next step, branch or lookup
};

/// One run of one stage. Of a shader file, it holds only what ran.
struct ShaderTrace {
  std::vector<Step> inputs;  ///< a vertex's attributes, or a fragment's varyings
  std::vector<Step> steps;   ///< in order; a name may come more than once
  std::vector<Branch> branches;
  /// "clip" and each varying, or a fragment's "color"; then "point_size" or "depth", if written.
  std::vector<Step> outputs;
  std::optional<NonFinite> first_non_finite;
  std::vector<Scope> scopes{};

  /// The numbers of a step, an output or an input: "fade", "nfadeout#2" for the second of that name
  /// (the default is the last), "upLocal.y" for one component, "out.color", "in.position". Throws
  /// `Error`, with the valid names, if there is no such step.
  std::vector<float> step(std::string_view name) const;
};

/// One texel's part in a lookup. Row 0 of a level is at v = 0.
struct Texel {
  int level = 0;
  int x = 0;
  int y = 0;
  float weight = 0;  ///< within its level, where the weights add up to 1
  Rgba8 color{};
  int layer = 0;                 ///< a cube's face, or a volume's slice
  bool is_border = false;        ///< it lies outside, and has the sampler's border colour
  std::optional<float> depth{};  ///< in place of `color`, from a depth buffer
};

struct TextureLookup {
  glm::vec2 uv{};
  float level = 0;  ///< its fraction is the weight of the second of two mip levels
  std::vector<Texel> texels;
  glm::vec4 value{};
  SourceLine source;
  std::string texture{};  ///< the shader's name for it
  TextureSource reads = TextureSource::Image;
  TextureShape shape = TextureShape::Flat;
  float third = 0;        ///< the coordinate that cubes and volumes add
  std::string sampler{};  ///< such as "trilinear, repeat", or "fetch"
  Moment moment{};
};

struct VertexTrace : ShaderTrace {
  std::vector<Step> uniforms;  ///< those that the stage reads, of up to four numbers
  /// x and y in pixels from the top left corner, and the depth. None unless w is above zero.
  std::optional<glm::vec3> pixel;
  std::vector<TextureLookup> lookups{};
};

/// `NotCovered`: alpha to coverage took the sample away.
enum class FragmentOutcome { Written, Culled, Discarded, FailedDepth, FailedStencil, NotCovered };

struct StencilChange {
  std::uint8_t before = 0;
  std::uint8_t after = 0;
};

struct SampleTrace {
  int sample = 0;
  FragmentOutcome outcome = FragmentOutcome::Written;
  float depth = 0;
  float stored_depth = 0;  ///< what `depth` was tested against
  Rgba8 before{};
  Rgba8 after{};
  std::optional<StencilChange> stencil{};  ///< if the draw uses the stencil buffer
};

/// A fragment is shaded once, at the pixel's centre. So is a culled one, to show what it hides.
struct FragmentTrace : ShaderTrace {
  std::string draw;
  std::size_t draw_index = 0;
  std::size_t triangle = 0;
  glm::uvec3 vertices{};
  glm::vec3 barycentrics{};  ///< perspective-correct
  bool front_facing = false;
  std::vector<TextureLookup> lookups;
  FragmentOutcome outcome = FragmentOutcome::Written;  ///< `Written` if any sample was
  bool below_alpha_cutoff = false;   ///< discarded by the draw's state, not by the shader
  std::vector<SampleTrace> samples;  ///< those that the triangle covers
  std::size_t instance = 0;
  bool is_point = false;  ///< then `triangle` and each of `vertices` are the point's index
};

struct PixelHistory {
  Rgba8 clear{};
  std::vector<FragmentTrace> fragments;  ///< in the order in which they were drawn
  std::vector<Rgba8> samples;            ///< at the end
  Rgba8 final{};                         ///< the rendered pixel
  std::vector<std::string> warnings;     ///< the frame's: a dropped triangle leaves no fragment
};

struct TraceOptions {
  /// Show the steps within the engines' helper functions, whose files are named "<library>/...".
  bool enter_library = false;
  /// A longer trace leaves out rounds from the middle of its loops.
  std::size_t most_steps = 10'000;
};

/// Throws `Error`, with the valid names or range, if there is no such draw or vertex.
VertexTrace trace_vertex(const Scene& scene, std::string_view draw, std::size_t vertex);
VertexTrace trace_vertex(const Scene& scene, std::string_view draw, std::size_t vertex,
                         std::size_t instance, const TraceOptions& options = {});

/// Pixel (0, 0) is the top left. Throws `Error`, with the valid range, if there is no such pixel.
PixelHistory trace_pixel(const Scene& scene, int x, int y);
PixelHistory trace_pixel(const Scene& scene, int x, int y, const TraceOptions& options);

}  // namespace plumbline
