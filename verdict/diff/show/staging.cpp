#include "verdict/diff/show/staging.hpp"

#include <algorithm>
#include <bit>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>
#include <plumbline/catalog.hpp>
#include <plumbline/error.hpp>
#include <plumbline/render.hpp>

#include "rasterizer/geometry/assembly.hpp"
#include "rasterizer/shader/uniforms.hpp"
#include "scenes/draw/patterns.hpp"
#include "verdict/diff/search/shrink.hpp"
#include "verdict/diff/show/graft.hpp"

namespace plumbline::detail::diff {
namespace {

constexpr int kMostStagings = 120;
/// A pixel that is this many levels off counts as one, and so many of those are plain to see.
constexpr int kPlainLevels = 24;
constexpr double kPlainShowing = 600;
constexpr glm::vec4 kGrey{0.25F, 0.25F, 0.25F, 1};

using Corners = std::array<glm::vec3, kCorners>;

class Stager {
 public:
  explicit Stager(const Findings& findings)
      : findings_(findings),
        pair_(findings.pair),
        space_(pair_, findings.pairing.links),
        harness_(pair_, findings.pairing.links, space_) {
    harness_.accepts_chaos = true;
  }

  std::optional<Showing> run() {
    Sample best = findings_.witness ? findings_.witness->sample : space_.usual();
    bool is_reversed = false;
    double best_score = -1;
    Dice dice(0);
    for (int trial = 0; trial < kMostStagings && best_score < kPlainShowing; ++trial) {
      Sample sample = trial < 2 ? best : varied(best, dice, best_score <= 0);
      if (trial % 4 != 0) frame(sample, trial > 20 && dice.chance(0.3));
      for (const bool reversed : {is_reversed, !is_reversed}) {
        const double found = score(sample, reversed);
        if (found > best_score)
          std::tie(best, is_reversed, best_score) = std::tuple(sample, reversed, found);
      }
    }
    if (best_score < 0) return std::nullopt;
    const double enough = std::min(best_score, kPlainShowing) * 0.7;
    if (best_score > 0)
      best = simplified(space_, best,
                        [&](const Sample& sample) { return score(sample, is_reversed) >= enough; });
    score(best, is_reversed);
    return showing_;
  }

 private:
  bool still_differs(const Sample& sample) {
    return !findings_.witness || harness_.judge(sample).differs();
  }

  Sample varied(Sample sample, Dice& dice, bool is_bold) {
    for (const Quantity& quantity : space_.quantities()) {
      Sample next = sample;
      space_.redraw(quantity, dice, next);
      if (dice.chance(is_bold ? 0.5 : 0.2) && still_differs(next)) sample = next;
    }
    return sample;
  }

  /// Where the last run put the original's corners in the world.
  Corners corners_in_world() const {
    const Runner& runner = harness_.runner(0);
    const std::vector<float> uniforms = builtin_uniforms(runner.scene());
    Corners corners;
    for (int corner = 0; corner < kCorners; ++corner) {
      glm::dvec4 clip;
      for (int i = 0; i < 4; ++i) clip[i] = runner.output(corner, i);
      if (runner.scene().convention == Convention::OpenGl) clip.z = 2 * clip.z - clip.w;
      glm::dvec4 world(0);
      for (int i = 0; i < 16; ++i) world[i / 4] += uniforms[slot::kClipToWorld + i] * clip[i % 4];
      corners[corner] = glm::dvec3(world) / world.w;
    }
    return corners;
  }

  /// Aims the camera at the triangle and zooms to it; or to the corner that differs, if `is_close`.
  void frame(Sample& sample, bool is_close) {
    const Judgement judgement = harness_.judge(sample);
    const Corners corners = corners_in_world();
    glm::vec3 centre = (corners[0] + corners[1] + corners[2]) / 3.0F;
    float radius = 0;
    for (const glm::vec3& corner : corners)
      radius = std::max(radius, glm::distance(corner, centre));
    if (is_close) {
      centre = corners[harness_.outputs()[judgement.output].machine % kCorners];
      radius /= 10;
    }
    const float distance = glm::distance(centre, harness_.runner(0).scene().camera.position);
    Sample framed = sample;
    for (int i = 0; i < 3; ++i)
      framed[at::kAim + i] = space_.fitted(at::kAim + i, centre[i] - sample[at::kPosition + i]);
    framed[at::kFov] = space_.fitted(
        at::kFov, sample[at::kOrtho] != 0 ? 26 * radius
                                          : glm::degrees(2 * std::atan(1.3F * radius / distance)));
    if (still_differs(framed)) sample = framed;
  }

  void add_attributes(int side, const Sample& sample, bool only_missing, Draw& draw,
                      Mesh& mesh) const {
    const Runner& runner = harness_.runner(side);
    const InputFeed* feeds = runner.feeds().data();
    for (const AttributeInfo& attribute : runner.side().code().attributes) {
      const std::span<const InputFeed> own(std::exchange(feeds, feeds + attribute.size),
                                           attribute.size);
      auto size = static_cast<int>(
          std::ranges::count_if(own, [](const InputFeed& feed) { return feed.variable >= 0; }));
      if (size == 0 ||
          (only_missing && space_.find(Role::Attribute, port_only(attribute.name)) == nullptr))
        continue;
      const auto value = [&](std::size_t vertex, int i) {
        const int corner = std::max(
            0, static_cast<int>(vertex + kCorners) - static_cast<int>(mesh.positions.size()));
        return i < size ? static_cast<float>(own[i].at(sample, corner)) : i == 3 ? 1.0F : 0.0F;
      };
      if (attribute.standard == StandardAttribute::InstanceIndex)
        draw.instances = 1 + static_cast<int>(value(0, 0));
      AttributeValues values{size, {}};
      for (std::size_t vertex = 0; vertex < mesh.positions.size(); ++vertex) {
        const glm::vec4 row(value(vertex, 0), value(vertex, 1), value(vertex, 2), value(vertex, 3));
        if (attribute.standard == StandardAttribute::Position) mesh.positions[vertex] = row;
        if (attribute.standard == StandardAttribute::Tangent) mesh.tangents.push_back(row);
        values.numbers.insert(values.numbers.end(), &row.x, &row.x + size);
      }
      const auto standard = static_cast<std::size_t>(attribute.standard);
      if (attribute.standard == StandardAttribute::None) {
        mesh.attributes[attribute.semantic.empty() ? attribute.name : attribute.semantic] = values;
      } else if (standard > 0 && attribute.standard < StandardAttribute::Tangent) {
        mesh.attributes[standard_attributes()[standard].semantic] = values;
      }
    }
  }

  void set_mesh(int side, const Sample& sample, bool is_reversed, Draw& draw) const {
    unsigned first = 0;
    for (const Quantity& quantity : space_.quantities()) {
      if (quantity.role == Role::Attribute &&
          quantity.attribute.standard == StandardAttribute::VertexIndex)
        first = static_cast<unsigned>(sample[quantity.first]);
    }
    Mesh mesh;
    mesh.positions.resize(first + kCorners);
    mesh.points = harness_.draws_points();
    if (side == 1 && (pair_.conventions[0] == Convention::OpenGl) !=
                         (pair_.conventions[1] == Convention::OpenGl))
      is_reversed = !is_reversed;
    if (!mesh.points)
      mesh.triangles = {glm::uvec3(0, is_reversed ? 2 : 1, is_reversed ? 1 : 2) + first};
    add_attributes(side, sample, false, draw, mesh);
    // So that the original's scene serves for the port too.
    if (side == 0 && pair_.compares_vertices()) add_attributes(1, sample, true, draw, mesh);
    draw.mesh = std::make_shared<const Mesh>(std::move(mesh));
  }

  void set_textures(int side, const Sample& sample, Draw& draw) const {
    const std::vector<TextureInfo>& infos = harness_.runner(side).side().code().textures;
    for (std::size_t i = 0; i < infos.size(); ++i) {
      const SearchTexture& texture = harness_.runner(side).textures()[i];
      // A texture that only a stage which is not compared reads still gets a picture.
      const bool is_shown = texture.phases >= 0 || (side == 0 && !pair_.compares_fragments());
      if (!is_shown) draw.textures.erase(infos[i].name);
      if (!is_shown || texture.source != TextureSource::Image) continue;
      TextureBinding& binding = draw.textures[infos[i].name];
      SearchTexture drawn = texture;
      drawn.phases = std::max(texture.phases, 0);
      const Sample no_phases(4);
      binding.texture = texture.shape == TextureShape::Flat
                            ? Texture(drawn.image(texture.phases >= 0 ? sample : no_phases,
                                                  v_runs_up(pair_.conventions[side])))
                            : pattern_texture(Pattern::Noise, texture.shape);
      const Link* link = link_of_port(harness_.links(), PortKind::Texture, infos[i].name);
      for (const TextureInfo& original : pair_.original.code().textures) {
        if (side == 1 && link != nullptr && original.name == link->original &&
            infos[i].sampler == SamplerState{})
          binding.sampler = original.sampler;
      }
    }
  }

  DrawState state_of(int side) const {
    const std::array tells{tells_state(pair_.original, pair_.port),
                           tells_state(pair_.port, pair_.original)};
    DrawState state = harness_.runner(tells[side] || !tells[1 - side] ? side : 1 - side)
                          .side()
                          .shader.info()
                          .state;
    const DrawState& original = pair_.original.shader.info().state;
    state.filter = original.filter;
    state.wrap = original.wrap;
    state.mirror_flips_faces = original.mirror_flips_faces;
    return state;
  }

  /// One triangle that cuts through the subject, to draw before it; and one behind it, to draw
  /// after.
  void add_backdrops(int side, Scene& scene) const {
    const glm::vec3 mirror(1, 1, side == 1 && pair_.is_mirrored() ? -1 : 1);
    const Corners corners = corners_in_world();
    const glm::vec3 centre = (corners[0] + corners[1] + corners[2]) / 3.0F;
    const glm::vec3 eye = harness_.runner(0).scene().camera.position;
    for (const bool is_after : {false, true}) {
      Mesh mesh;
      for (int i = 0; i < kCorners; ++i) {
        const glm::vec3 point =
            glm::mix(is_after ? corners[0] : centre, corners[i], is_after ? 0.5F : 1.5F);
        const float depth = is_after ? 1.02F : 1.25F - 0.2F * static_cast<float>(i);
        mesh.positions.push_back(glm::round((eye + (point - eye) * depth) * mirror * 256.0F) /
                                 256.0F);
        mesh.colors.push_back(is_after ? glm::vec4(1, 0.5F, 0, 1)
                                       : glm::vec4(i == 0, i == 1, 0.5F, 0.5F));
      }
      mesh.triangles = {{0, 1, 2}};
      Draw draw(builtin_catalog().at("vertex-color"), std::move(mesh));
      draw.name = is_after ? "after" : "before";
      draw.state.cull = Cull::Off;
      scene.draws.insert(is_after ? scene.draws.end() : scene.draws.begin(), draw);
    }
  }

  void build_scenes(const Sample& sample, bool is_reversed) {
    harness_.run(sample);
    for (int side = 0; side < 2; ++side) {
      Scene& scene = showing_.scenes[side] = harness_.runner(side).scene();
      scene.image.clear = kGrey;
      Draw& draw = scene.draws[0];
      draw.name = kSubjectName;
      draw.state = state_of(side);
      if (side == 0 || pair_.compares_vertices()) set_mesh(side, sample, is_reversed, draw);
      set_textures(side, sample, draw);
    }
    if (!pair_.port.has_vertex() || !pair_.port.has_fragment())
      graft_missing_stage(harness_, showing_.scenes[0], showing_.scenes[0].draws[0],
                          showing_.scenes[1].draws[0]);
    const auto reads_frame = [](const SearchTexture& texture) {
      return texture.source != TextureSource::Image;
    };
    const bool needs_depth = findings_.witness && (findings_.witness->output == "clip.z" ||
                                                   findings_.witness->output == "depth");
    if (findings_.state.empty() && !needs_depth &&
        std::ranges::none_of(harness_.runner(0).textures(), reads_frame))
      return;
    for (int side = 0; side < 2; ++side) add_backdrops(side, showing_.scenes[side]);
  }

  /// How much of the two pictures differs; for equal shaders, how much they draw. Negative if they
  /// cannot be drawn.
  double score(const Sample& sample, bool is_reversed) {
    if (!still_differs(sample)) return -1;
    try {
      build_scenes(sample, is_reversed);
      for (int side = 0; side < 2; ++side) {
        renderer_.render(showing_.scenes[side], frame_);
        showing_.pictures[side] = frame_.image;
      }
    } catch (const Error&) {
      return -1;
    }
    const std::span<const Rgba8> theirs = showing_.pictures[0].pixels();
    const std::span<const Rgba8> ours = showing_.pictures[1].pixels();
    const bool is_equal = findings_.equal();
    double total = 0;
    showing_.differing_pixels = 0;
    for (std::size_t i = 0; i < theirs.size(); ++i) {
      const Rgba8& other = is_equal ? theirs[0] : ours[i];
      if (std::bit_cast<std::uint32_t>(other) == std::bit_cast<std::uint32_t>(theirs[i])) continue;
      int levels = 0;
      for (int channel = 0; channel < 4; ++channel)
        levels = std::max(levels, std::abs(theirs[i][channel] - other[channel]));
      // A single level may be rounding.
      const double plainness = std::min(1.0, (levels - 0.99) / kPlainLevels);
      total += plainness * plainness;
      showing_.differing_pixels += is_equal ? 0 : 1;
    }
    return total;
  }

  const Findings& findings_;
  const Pair& pair_;
  Space space_;
  Harness harness_;
  Renderer renderer_{{.threads = 1}};
  Frame frame_;
  Showing showing_;
};

}  // namespace

std::optional<Showing> stage_difference(const Findings& findings) {
  const Side& original = findings.pair.original;
  return original.has_vertex() && original.has_fragment() ? Stager(findings).run() : std::nullopt;
}

}  // namespace plumbline::detail::diff
