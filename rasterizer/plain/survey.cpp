#include "rasterizer/plain/survey.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "rasterizer/names.hpp"
#include "rasterizer/validate.hpp"

namespace plumbline::detail {
namespace {

// Of one draw.
constexpr std::size_t kSurveyedPrimitives = 1024;
constexpr std::size_t kSurveyedFragments = 4096;
constexpr std::size_t kSurveyedQuads = 65536;

bool holds_only(const Image& image, Rgba8 color) {
  // Coarsely first, so that a picture of anything much is told from a few pixels.
  constexpr std::size_t kCoarseStep = 1021;
  const std::span<const Rgba8> pixels = image.pixels();
  for (std::size_t i = 0; i < pixels.size(); i += kCoarseStep) {
    if (pixels[i] != color) return false;
  }
  const std::span<const std::byte> bytes = std::as_bytes(pixels);
  return std::equal(bytes.begin() + sizeof(Rgba8), bytes.end(), bytes.begin());
}

/// Each reason is followed by how often it was met. One alone is said of `all`, several of `some`.
std::string list_reasons(std::vector<std::pair<std::string, std::size_t>> reasons,
                         std::string_view all, std::string_view some) {
  std::ranges::stable_sort(reasons, std::greater(), &std::pair<std::string, std::size_t>::second);
  if (reasons.size() == 1) return fmt::format("{} {}", all, reasons[0].first);
  std::string text = fmt::format("{} {}", some, reasons[0].first);
  for (std::size_t i = 1; i < reasons.size(); ++i) text += "; others " + reasons[i].first;
  return text;
}

}  // namespace

std::size_t Survey::begin_draw(std::size_t primitives) {
  found_ = {primitives};
  return primitives / kSurveyedPrimitives | 1;  // odd, so as to meet both halves of quads
}

int Survey::quad_spacing(const Region& box) {
  constexpr int kQuadsAcross = 16;
  const int width = box.right - box.left;
  const int height = box.bottom - box.top;
  int spacing = 2;
  while (std::max(width, height) > kQuadsAcross * spacing &&
         std::min(width, height) > 4 * spacing) {
    spacing *= 2;
  }
  found_.quads += static_cast<std::size_t>(width / spacing + 1) * (height / spacing + 1);
  return spacing;
}

bool Survey::has_seen_enough() const {
  return found_.fragments > kSurveyedFragments || found_.quads > kSurveyedQuads;
}

void Survey::note_triangle(const std::vector<ClipVertex>& corners) {
  const auto all = [&](int axis, float side, float limit) {
    return std::ranges::all_of(
        corners, [&](const ClipVertex& v) { return side * v.clip[axis] > limit * v.clip[3]; });
  };
  const bool aside = all(0, -1, 1) || all(0, 1, 1) || all(1, -1, 1) || all(1, 1, 1);
  ++found_.places[all(3, -1, 0)   ? Behind
                  : all(2, -1, 0) ? TooNear
                  : all(2, 1, 1)  ? TooFar
                  : aside         ? Aside
                                  : InView];
}

void Survey::note(const FragmentEvent& event) {
  ++found_.fragments;
  const Color& color = event.shaded.color;
  const float alpha = clamp01(color[kAlpha]);
  for (const SampleEvent& sample : event.samples) {
    ++found_.fates[static_cast<std::size_t>(sample.fate)];
    if (sample.fate == SampleFate::BelowAlphaCutoff) {
      found_.highest_alpha = std::max(found_.highest_alpha, alpha);
    }
    if (sample.fate != SampleFate::Written) continue;
    found_.changes_a_sample |= sample.after != sample.before;
    found_.highest_written_alpha = std::max(found_.highest_written_alpha, alpha);
    found_.has_nan |= std::ranges::any_of(color, [](float x) { return std::isnan(x); });
    found_.brightest =
        std::max({found_.brightest, clamp01(color[0]), clamp01(color[1]), clamp01(color[2])});
  }
}

std::string Survey::why_no_fragment() const {
  const Draw& draw = scene_.draws[draw_];
  const std::string_view kind = draw.mesh->points ? "points" : "triangles";
  if (draw.instances == 0) return "it has no instances";
  if (found_.primitives == 0) return fmt::format("its mesh has no {}", kind);
  const std::array<std::string, InView + 1> places{
      "lie behind the camera", fmt::format("lie before the near plane ({})", scene_.camera.near),
      fmt::format("lie past the far plane ({})", scene_.camera.far), "lie outside the view",
      "cover no sample: they have no area, are seen edge on, or are too small"};
  std::vector<std::pair<std::string, std::size_t>> reasons;
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (found_.places[i] > 0) reasons.emplace_back(places[i], found_.places[i]);
  }
  if (reasons.empty()) return {};
  return list_reasons(reasons, fmt::format("its {}", kind), fmt::format("some of its {}", kind));
}

std::string Survey::why_written_unseen() const {
  const DrawState& state = scene_.draws[draw_].state;
  if (found_.changes_a_sample) return "change too little to show, or are drawn over again";
  if (!state.color_mask[0] && !state.color_mask[1] && !state.color_mask[2]) {
    return "write no colour, because of the color_mask";
  }
  if (found_.has_nan) return "have NaN in their colour, which counts as 0";
  if (state.blend == Blend{}) return "have the colour that is there already";
  return fmt::format(
      "change nothing under blend \"{}\": their colour is at most {:.3g} and their alpha {:.3g}",
      name_of(state.blend), found_.brightest, found_.highest_written_alpha);
}

std::string Survey::what_became_of(SampleFate fate) const {
  const Draw& draw = scene_.draws[draw_];
  switch (fate) {
    case SampleFate::Culled: return fmt::format("are culled ({})", name_of(draw.state.cull));
    case SampleFate::Discarded: return "are discarded by the shader";
    case SampleFate::BelowAlphaCutoff:
      return fmt::format("have an alpha of at most {:.3g}, under the alpha_cutoff of {}{}",
                         found_.highest_alpha, draw.state.alpha_cutoff,
                         found_.reads_mipmaps ? " (mipmaps average thin shapes' alpha away)" : "");
    case SampleFate::OutsideAlphaCoverage: return "have too little alpha for alpha_to_coverage";
    case SampleFate::FailedStencil: return "fail the stencil test";
    case SampleFate::FailedDepth:
      return fmt::format("fail the depth test ({})", name_of(draw.state.ztest));
    default: return why_written_unseen();
  }
}

void Survey::end_draw(const TriangleCounts& counts) {
  const Draw& draw = scene_.draws[draw_];
  const ShaderCode& code = ShaderCode::of(draw.shader);
  for (const LookupSite& site : code.fragment.lookups) {
    const BoundTexture bound = bind_texture(draw, site.texture);
    found_.reads_mipmaps |= texture_size(scene_, bound)[3] > 1;
  }
  std::vector<std::pair<std::string, std::size_t>> reasons;
  for (std::size_t fate = 1; fate < found_.fates.size(); ++fate) {
    if (found_.fates[fate] == 0) continue;
    reasons.emplace_back(what_became_of(static_cast<SampleFate>(fate)), found_.fates[fate]);
  }
  const std::string why = counts.culled > 0 && counts.kept == 0 ? ""
                          : reasons.empty()
                              ? why_no_fragment()
                              : list_reasons(reasons, "its fragments", "some of its fragments");
  if (!why.empty()) {
    warnings_.push_back(
        fmt::format("draw '{}': changes no pixel: {}", draw_name(scene_, draw_), why));
  }
  ++draw_;
}

void warn_if_unchanged(const Scene& scene, Frame& frame) {
  if (scene.draws.empty() || !holds_only(frame.image, clear_color(scene.image))) return;
  const auto count = static_cast<std::ptrdiff_t>(std::min(scene.draws.size(), Survey::kMostDraws));
  Scene start = scene;
  start.draws.erase(start.draws.begin() + count, start.draws.end());
  Survey survey(start);
  survey_plain(start, survey);
  frame.warnings.insert(frame.warnings.end(), survey.warnings().begin(), survey.warnings().end());
  if (scene.draws.size() > Survey::kMostDraws) {
    frame.warnings.push_back(fmt::format("the other {} draws change no pixel either",
                                         scene.draws.size() - Survey::kMostDraws));
  }
}

}  // namespace plumbline::detail
