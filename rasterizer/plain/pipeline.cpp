#include "rasterizer/plain/pipeline.hpp"

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/plain/output_merger.hpp"
#include "rasterizer/plain/survey.hpp"
#include "rasterizer/validate.hpp"
#include "rasterizer/warnings.hpp"

namespace plumbline::detail {
namespace {

class PlainPipeline {
 public:
  PlainPipeline(const Scene& scene, FrameInputs& inputs, const Region& region,
                const FragmentObserver& observer, Survey* survey = nullptr)
      : scene_(scene),
        inputs_(inputs),
        viewport_(scene),
        region_(region),
        observer_(observer),
        survey_(survey),
        cleared_{clear_color(scene.image), 1, 0} {
    if (survey == nullptr) samples_.assign(first_sample(region.left, region.bottom), cleared_);
  }

  TriangleCounts draw(std::size_t index) {
    const Draw& draw = scene_.draws[index];
    validate_indices(scene_, index, draw.mesh->triangles);
    keep_moment(index);
    PlainShading shading(scene_, draw, inputs_.textures_of(index),
                         observer_ && survey_ == nullptr ? Evaluated::All : Evaluated::Live);
    Source source{index, draw, Assembly(scene_, draw), shading};
    const std::size_t each = primitive_count(*draw.mesh);
    const std::size_t total = each * draw.instances;
    const std::size_t stride = survey_ != nullptr ? survey_->begin_draw(total) : 1;
    for (std::size_t i = 0; i < total && !is_surveyed(); i += stride) {
      source.instance = i / each;
      source.primitive = i % each;
      source.assembly.points ? draw_point(source) : draw_triangle(source);
    }
    return source.counts;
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
    std::uint8_t stencil;
  };

  /// The mesh's triangle or point that is being drawn.
  struct Source {
    std::size_t draw_index;
    const Draw& draw;
    Assembly assembly;
    PlainShading& shading;
    std::size_t instance = 0;
    std::size_t primitive = 0;
    TriangleCounts counts{};

    int shader_varyings() const { return ShaderCode::of(draw.shader).varying_count; }
  };

  bool is_surveyed() const { return survey_ != nullptr && survey_->has_seen_enough(); }

  std::size_t first_sample(int x, int y) const {
    const auto row = static_cast<std::size_t>(y - region_.top);
    return (row * (region_.right - region_.left) + (x - region_.left)) * viewport_.samples.size();
  }

  Sample& sample_at(std::size_t index) {
    return survey_ == nullptr ? samples_[index]
                              : surveyed_.try_emplace(index, cleared_).first->second;
  }

  void keep_moment(std::size_t draw) {
    inputs_.release_before(draw);
    if (inputs_.lacks(TextureSource::Color, draw)) inputs_.keep_color(draw, resolve());
    if (!inputs_.lacks(TextureSource::Depth, draw)) return;
    std::vector<float> depths(samples_.size() / viewport_.samples.size());
    for (std::size_t i = 0; i < depths.size(); ++i) {
      depths[i] = samples_[i * viewport_.samples.size()].depth;
    }
    inputs_.keep_depth(draw, std::move(depths));
  }

  static ClipVertex shaded_vertex(const Source& source, std::size_t vertex) {
    ClipVertex shaded = source.shading.shade_vertex(vertex, source.instance);
    remap_depth(shaded, source.assembly);
    return shaded;
  }

  void draw_triangle(Source& source) {
    const glm::uvec3 indices = source.draw.mesh->triangles[source.primitive];
    polygon_.clear();
    for (int corner = 0; corner < 3; ++corner) {
      polygon_.push_back(shaded_vertex(source, indices[corner]));
      if (corner > 0) polygon_.back().varyings[source.shader_varyings() + corner - 1] = 1;
    }
    spread_flat_varyings(polygon_, source.assembly);
    draw_polygon(source, indices);
  }

  void draw_point(Source& source) {
    const ClipVertex point = shaded_vertex(source, source.primitive);
    for (const std::array<int, 3>& corners : kSpriteTriangles) {
      polygon_.clear();
      for (const int corner : corners) {
        ClipVertex& added = polygon_.emplace_back(sprite_corner(point, corner, viewport_));
        added.varyings[source.shader_varyings()] = static_cast<float>(corner & 1);
        added.varyings[source.shader_varyings() + 1] = static_cast<float>(corner >> 1);
      }
      draw_polygon(source, glm::uvec3(static_cast<unsigned>(source.primitive)));
    }
  }

  void draw_polygon(Source& source, const glm::uvec3& indices) {
    for (int corner = 0; corner < 3; ++corner) {
      if (has_finite_position(polygon_[corner])) continue;
      return source.counts.count_not_finite(indices[corner]);
    }
    if (survey_ != nullptr) survey_->note_triangle(polygon_);
    const int varying_count = source.shader_varyings() + 2;
    clip_polygon(polygon_, varying_count, viewport_, source.assembly.modes);
    for (std::size_t i = 2; i < polygon_.size(); ++i) {
      const auto piece = set_up({polygon_.data(), &polygon_[i - 1], &polygon_[i]}, varying_count,
                                viewport_, source.assembly);
      if (!piece) continue;
      const bool culled = piece->culled_by(source.assembly.cull);
      ++(culled ? source.counts.culled : source.counts.kept);
      if (!culled || observer_) rasterize(source, *piece);
    }
  }

  /// Quad by quad.
  void rasterize(const Source& source, const Triangle& piece) {
    const Region box{
        std::max(piece.pixels.left, region_.left), std::max(piece.pixels.top, region_.top),
        std::min(piece.pixels.right, region_.right), std::min(piece.pixels.bottom, region_.bottom)};
    const int step = survey_ != nullptr ? survey_->quad_spacing(box) : 2;
    for (int top = box.top / step * step; top < box.bottom && !is_surveyed(); top += step) {
      for (int left = box.left / step * step; left < box.right; left += step) {
        for (int y = std::max(top, box.top); y < std::min(top + 2, box.bottom); ++y) {
          for (int x = std::max(left, box.left); x < std::min(left + 2, box.right); ++x) {
            draw_pixel(source, piece, x, y);
          }
        }
      }
    }
  }

  void draw_pixel(const Source& source, const Triangle& piece, int x, int y) {
    const ShadedFragment* shaded = nullptr;
    std::array<SampleEvent, 4> events{};
    for (std::size_t i = 0; i < viewport_.samples.size(); ++i) {
      const ScreenPoint place{x * kSubpixels + viewport_.samples[i].x,
                              y * kSubpixels + viewport_.samples[i].y};
      const bool is_covered = piece.covers(place);
      if (!is_covered && (!observer_ || survey_ != nullptr)) continue;
      Sample& sample = sample_at(first_sample(x, y) + i);
      events[i] = {
          SampleFate::NotCovered, 0, sample.depth, sample.color, sample.color, sample.stencil,
          sample.stencil};
      if (!is_covered) continue;
      if (shaded == nullptr) shaded = &source.shading.shade_fragment(piece, x, y);
      events[i].depth = shaded->depth ? clamp01(*shaded->depth) : piece.depth_at(place);
      events[i].fate = merge(source, piece, *shaded, static_cast<int>(i), events[i].depth, sample);
      events[i].after = sample.color;
      events[i].stencil_after = sample.stencil;
    }
    if (shaded == nullptr || !observer_) return;
    const float second = source.assembly.points ? 0 : shaded->varyings[piece.varying_count - 2];
    const float third = source.assembly.points ? 0 : shaded->varyings[piece.varying_count - 1];
    const std::array<float, 3> barycentrics{1 - second - third, second, third};
    observer_({source.draw_index, source.primitive, x, y, piece, barycentrics, *shaded, events,
               source.instance, source.shading});
  }

  SampleFate merge(const Source& source, const Triangle& piece, const ShadedFragment& shaded,
                   int index, float depth, Sample& sample) const {
    const DrawState& state = source.draw.state;
    const float alpha = clamp01(shaded.color[kAlpha]);
    if (piece.culled_by(source.assembly.cull)) return SampleFate::Culled;
    if (shaded.discarded) return SampleFate::Discarded;
    if (alpha < state.alpha_cutoff) return SampleFate::BelowAlphaCutoff;
    if (source.assembly.alpha_to_coverage &&
        alpha < coverage_threshold(index, scene_.image.samples)) {
      return SampleFate::OutsideAlphaCoverage;
    }
    const StencilFace& face = piece.front ? state.stencil.front : state.stencil.back;
    const bool stencil_passes = passes_stencil_test(state.stencil, face.test, sample.stencil);
    const bool depth_passes = passes_depth_test(state.ztest, depth, sample.depth);
    const StencilOp op = !stencil_passes ? face.fail : depth_passes ? face.pass : face.zfail;
    sample.stencil = stencil_after(state.stencil, op, sample.stencil);
    if (!stencil_passes) return SampleFate::FailedStencil;
    if (!depth_passes) return SampleFate::FailedDepth;
    if (state.zwrite) sample.depth = depth;
    sample.color = blend_over(sample.color, shaded.color, state, scene_.image.color_space);
    return SampleFate::Written;
  }

  const Scene& scene_;
  FrameInputs& inputs_;
  Viewport viewport_;
  Region region_;
  const FragmentObserver& observer_;
  Survey* survey_;
  Sample cleared_;
  std::vector<Sample> samples_;
  std::unordered_map<std::size_t, Sample> surveyed_;  ///< in their place: the few that it visits
  std::vector<ClipVertex> polygon_;
};

}  // namespace

Frame render_plain(const Scene& scene, FrameInputs& inputs, const Region& region,
                   const FragmentObserver& observer) {
  const StandardFloats standard_floats;
  PlainPipeline pipeline(scene, inputs, region, observer);
  std::vector<TriangleCounts> counts(scene.draws.size());
  for (std::size_t i = 0; i < counts.size(); ++i) counts[i] = pipeline.draw(i);
  return {pipeline.resolve(), frame_warnings(scene, counts, inputs.others())};
}

Frame render_plain(const Scene& scene, const Region& region, const FragmentObserver& observer) {
  FrameInputs inputs = gather_frame_inputs(scene);
  return render_plain(scene, inputs, region, observer);
}

void survey_plain(const Scene& scene, Survey& survey) {
  FrameInputs inputs = gather_frame_inputs(scene);
  const StandardFloats standard_floats;
  const FragmentObserver observer = [&](const FragmentEvent& event) { survey.note(event); };
  PlainPipeline pipeline(scene, inputs, Viewport(scene).pixels, observer, &survey);
  for (std::size_t i = 0; i < scene.draws.size(); ++i) {
    survey.end_draw(pipeline.draw(i));
  }
}

}  // namespace plumbline::detail
