#include "rasterizer/plain/pipeline.hpp"

#include <algorithm>
#include <vector>

#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/plain/output_merger.hpp"
#include "rasterizer/validate.hpp"
#include "rasterizer/warnings.hpp"

namespace plumbline::detail {
namespace {

class PlainPipeline {
 public:
  PlainPipeline(const Scene& scene, const Region& region, const FragmentObserver& observer)
      : scene_(scene), viewport_(scene.image), region_(region), observer_(observer) {
    samples_.assign(first_sample(region.left, region.bottom), {clear_color(scene.image), 1});
  }

  TriangleCounts draw(std::size_t index) {
    const Draw& draw = scene_.draws[index];
    validate_indices(scene_, index, draw.mesh->triangles);
    PlainShading shading(scene_, draw);
    TriangleCounts counts;
    for (std::size_t triangle = 0; triangle < draw.mesh->triangles.size(); ++triangle) {
      draw_triangle({index, triangle, draw, shading}, counts);
    }
    return counts;
  }

  Image resolve() const {
    Image image(region_.right - region_.left, region_.bottom - region_.top);
    const Sample* sample = samples_.data();
    for (Rgba8& pixel : image.pixels()) {
      pixel = viewport_.samples.size() == 1
                  ? sample->color
                  : average({sample[0].color, sample[1].color, sample[2].color, sample[3].color},
                            scene_.image.color_space);
      sample += viewport_.samples.size();
    }
    return image;
  }

 private:
  struct Sample {
    Rgba8 color;
    float depth;
  };

  /// The mesh triangle being drawn.
  struct Source {
    std::size_t draw_index;
    std::size_t triangle;
    const Draw& draw;
    PlainShading& shading;
  };

  std::size_t first_sample(int x, int y) const {
    const auto row = static_cast<std::size_t>(y - region_.top);
    return (row * (region_.right - region_.left) + (x - region_.left)) * viewport_.samples.size();
  }

  void draw_triangle(const Source& source, TriangleCounts& counts) {
    const int shader_varyings = ShaderCode::of(source.draw.shader).varying_count;
    std::vector<ClipVertex> polygon;
    for (int corner = 0; corner < 3; ++corner) {
      const std::size_t vertex = source.draw.mesh->triangles[source.triangle][corner];
      polygon.push_back(source.shading.shade_vertex(vertex));
      if (!has_finite_position(polygon.back())) return counts.count_not_finite(vertex);
      if (corner > 0) polygon.back().varyings[shader_varyings + corner - 1] = 1;
    }
    const int varying_count = shader_varyings + 2;
    clip_polygon(polygon, varying_count, viewport_);
    for (std::size_t i = 2; i < polygon.size(); ++i) {
      const auto piece =
          set_up({polygon.data(), &polygon[i - 1], &polygon[i]}, varying_count, viewport_);
      if (!piece) continue;
      const bool culled = piece->culled_by(source.draw.state.cull);
      ++(culled ? counts.culled : counts.kept);
      if (!culled || observer_) rasterize(source, *piece);
    }
  }

  void rasterize(const Source& source, const Triangle& piece) {
    const Region& box = piece.pixels;
    for (int y = std::max(box.top, region_.top); y < std::min(box.bottom, region_.bottom); ++y) {
      for (int x = std::max(box.left, region_.left); x < std::min(box.right, region_.right); ++x) {
        draw_pixel(source, piece, x, y);
      }
    }
  }

  void draw_pixel(const Source& source, const Triangle& piece, int x, int y) {
    const ShadedFragment* shaded = nullptr;
    std::array<SampleEvent, 4> events{};
    for (std::size_t i = 0; i < viewport_.samples.size(); ++i) {
      const ScreenPoint place{x * kSubpixels + viewport_.samples[i].x,
                              y * kSubpixels + viewport_.samples[i].y};
      Sample& sample = samples_[first_sample(x, y) + i];
      events[i] = {SampleFate::NotCovered, 0, sample.depth, sample.color, sample.color};
      if (!piece.covers(place)) continue;
      if (shaded == nullptr) shaded = &source.shading.shade_fragment(piece, x, y);
      events[i].depth = piece.depth_at(place);
      events[i].fate = merge(source.draw.state, piece, *shaded, events[i].depth, sample);
      events[i].after = sample.color;
    }
    if (shaded == nullptr || !observer_) return;
    const float second = shaded->varyings[piece.varying_count - 2];
    const float third = shaded->varyings[piece.varying_count - 1];
    const std::array<float, 3> barycentrics{1 - second - third, second, third};
    observer_({source.draw_index, source.triangle, x, y, piece, barycentrics, *shaded, events});
  }

  SampleFate merge(const DrawState& state, const Triangle& piece, const ShadedFragment& shaded,
                   float depth, Sample& sample) const {
    if (piece.culled_by(state.cull)) return SampleFate::Culled;
    if (shaded.discarded) return SampleFate::Discarded;
    if (clamp01(shaded.color[kAlpha]) < state.alpha_cutoff) return SampleFate::BelowAlphaCutoff;
    if (!passes_depth_test(state.ztest, depth, sample.depth)) return SampleFate::FailedDepth;
    if (state.zwrite) sample.depth = depth;
    sample.color = blend_over(sample.color, shaded.color, state.blend, scene_.image.color_space);
    return SampleFate::Written;
  }

  const Scene& scene_;
  Viewport viewport_;
  Region region_;
  const FragmentObserver& observer_;
  std::vector<Sample> samples_;
};

}  // namespace

Frame render_plain(const Scene& scene, const Region& region, const FragmentObserver& observer) {
  const StandardFloats standard_floats;
  PlainPipeline pipeline(scene, region, observer);
  std::vector<TriangleCounts> counts(scene.draws.size());
  for (std::size_t i = 0; i < counts.size(); ++i) counts[i] = pipeline.draw(i);
  return {pipeline.resolve(), frame_warnings(scene, counts)};
}

}  // namespace plumbline::detail
