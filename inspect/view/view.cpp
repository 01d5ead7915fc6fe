#include "inspect/view/view.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <map>
#include <plumbline/error.hpp>

#include "inspect/projection.hpp"
#include "inspect/text_table.hpp"
#include "inspect/view/step_view.hpp"
#include "inspect/view/view_parts.hpp"
#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/names.hpp"
#include "rasterizer/validate.hpp"

namespace plumbline::detail {
namespace {

using ColorScale = std::array<double, 2>;

/// A view before it is coloured: up to three numbers for each pixel that has any.
struct ValueImage {
  explicit ValueImage(const Target& target)
      : width(target.width), values(static_cast<std::size_t>(target.width) * target.height) {}

  std::optional<glm::vec3>& at(const FragmentEvent& event) {
    return values[static_cast<std::size_t>(event.y) * width + event.x];
  }

  int width;
  std::vector<std::optional<glm::vec3>> values;
  std::string title;
  std::vector<std::string> components{""};
  Image background;
};

bool has_sample(const FragmentEvent& event, SampleFate fate) {
  return std::ranges::count(event.samples, fate, &SampleEvent::fate) > 0;
}

Image render_observed(const Scene& scene, const FragmentObserver& observer) {
  return render_plain(scene, Viewport(scene.image).pixels, observer).image;
}

ValueImage measure_overdraw(const Scene& scene) {
  ValueImage image(scene.image);
  image.title = "overdraw: fragments shaded";
  image.background = render_observed(scene, [&](const FragmentEvent& event) {
    if (has_sample(event, SampleFate::Culled)) return;
    image.at(event) = image.at(event).value_or(glm::vec3(0)) + 1.0F;
  });
  return image;
}

ValueImage measure_depth(const Scene& scene) {
  const bool has_buffer =
      std::ranges::any_of(scene.draws, [](const Draw& draw) { return draw.state.zwrite; });
  const Projection projection(scene);
  ValueImage image(scene.image);
  image.title = has_buffer ? "depth buffer, as distance" : "nearest fragment: no draw writes depth";
  image.background = render_observed(scene, [&](const FragmentEvent& event) {
    const auto* sample = std::ranges::find(event.samples, SampleFate::Written, &SampleEvent::fate);
    if (sample == event.samples.end()) return;
    const glm::vec3 distance(static_cast<float>(projection.distance_of_depth(sample->depth)));
    std::optional<glm::vec3>& stored = image.at(event);
    if (has_buffer ? scene.draws[event.draw].state.zwrite : !stored || distance.x < stored->x) {
      stored = distance;
    }
  });
  return image;
}

/// The last fragment written counts. A draw that lacks the step hides it only if it is opaque.
ValueImage measure_step(const Scene& scene, std::string_view name) {
  ValueImage image(scene.image);
  std::map<const ShaderCode*, std::optional<ViewedStep>> steps;
  for (const Draw& draw : scene.draws) {
    const auto [entry, is_new] = steps.try_emplace(&ShaderCode::of(draw.shader));
    if (is_new) entry->second = ViewedStep::find(scene, draw, name);
    const std::optional<ViewedStep>& step = entry->second;
    if (!step || (!image.title.empty() && step->choice.size <= image.components.size())) continue;
    image.title = step->choice.label;
    image.components = step->choice.component_labels();
  }
  if (image.title.empty()) fail_on_unknown_view(scene, name);
  if (image.components.size() > 3) image.components.resize(3);

  std::optional<StepReader> reader;
  image.background = render_observed(scene, [&](const FragmentEvent& event) {
    if (!has_sample(event, SampleFate::Written)) return;
    const Draw& draw = scene.draws[event.draw];
    const std::optional<ViewedStep>& step = steps.at(&ShaderCode::of(draw.shader));
    if (step) {
      if (!reader || reader->draw() != event.draw) reader.emplace(scene, event.draw, *step);
      image.at(event) = reader->value(event);
    } else if (draw.state.blend == Blend{} && draw.state.color_mask[0]) {
      image.at(event).reset();
    }
  });
  return image;
}

std::uint8_t level_of(float share) { return static_cast<std::uint8_t>(std::lround(255 * share)); }

/// Five colours of van der Walt and Smith's viridis, which grows evenly in lightness.
Rgba8 viridis(float share) {
  constexpr std::array<std::array<float, 3>, 5> kStops{
      {{68, 1, 84}, {59, 82, 139}, {33, 145, 140}, {94, 201, 98}, {253, 231, 37}}};
  const int stop = std::min(static_cast<int>(share * 4), 3);
  const auto channel = [&](int i) {
    const float between = share * 4 - static_cast<float>(stop);
    return level_of(std::lerp(kStops[stop][i], kStops[stop + 1][i], between) / 255);
  };
  return {channel(0), channel(1), channel(2), 255};
}

/// Stops short of full, so that no vector looks like NaN.
Rgba8 vector_color(const glm::vec3& shares) {
  const glm::vec3 color = 0.1F + 0.8F * shares;
  return {level_of(color.r), level_of(color.g), level_of(color.b), 255};
}

ColorScale range_of(const ValueImage& image) {
  ColorScale range{std::numeric_limits<double>::infinity(),
                   -std::numeric_limits<double>::infinity()};
  for (const std::optional<glm::vec3>& value : image.values) {
    for (int i = 0; value && i < std::ssize(image.components); ++i) {
      const double number = (*value)[i];
      if (std::isfinite(number)) range = {std::min(range[0], number), std::max(range[1], number)};
    }
  }
  return range;
}

Legend legend_of(const ValueImage& image, ColorScale scale) {
  Legend legend{image.title};
  const int size = static_cast<int>(image.components.size());
  for (int i = 0; i < size && std::isfinite(scale[0]); ++i) {
    const auto channel = [i](float share) {
      glm::vec3 shares(0);
      shares[i] = share;
      return vector_color(shares);
    };
    const std::string name =
        size == 1 ? "" : image.components[i].substr(image.title.size() + 1) + ": ";
    legend.ramps.push_back({name + short_number(scale[0], 5), short_number(scale[1], 5), viridis});
    if (size > 1) legend.ramps.back().color = channel;
  }
  return legend;
}

Image false_color(const Scene& scene, ValueImage image, const std::optional<ColorScale>& fixed) {
  const ColorScale scale = fixed ? *fixed : range_of(image);
  const int size = static_cast<int>(image.components.size());
  Image& picture = image.background;
  dim(picture);
  std::size_t not_finite = 0;
  for (std::size_t pixel = 0; pixel < image.values.size(); ++pixel) {
    if (!image.values[pixel]) continue;
    glm::vec3 shares(0);
    bool finite = true;
    for (int i = 0; i < size; ++i) {
      const double number = (*image.values[pixel])[i];
      finite &= std::isfinite(number);
      const double share = scale[0] == scale[1] ? 0.5 : (number - scale[0]) / (scale[1] - scale[0]);
      shares[i] = clamp01(static_cast<float>(share));
    }
    const Rgba8 color = size == 1 ? viridis(shares.x) : vector_color(shares);
    picture.pixels()[pixel] = finite ? color : kNanColor;
    not_finite += finite ? 0 : 1;
  }
  Legend legend = legend_of(image, scale);
  legend.keys.push_back({{48, 48, 48, 255}, "none"});
  if (not_finite > 0) {
    legend.keys.push_back({kNanColor, fmt::format("NaN or infinite ({} pixels)", not_finite)});
  }
  mark_lost_vertices(scene, picture, legend);
  return with_legend(picture, legend);
}

ColorScale parse_color_scale(std::string_view text) {
  ColorScale scale{};
  const char* end = text.data() + text.size();
  const auto from = std::from_chars(text.data(), end, scale[0]);
  if (from.ec == std::errc() && from.ptr != end && *from.ptr == ':') {
    const auto to = std::from_chars(from.ptr + 1, end, scale[1]);
    const double span = scale[1] - scale[0];
    if (to.ec == std::errc() && to.ptr == end && std::isfinite(span) && span != 0) return scale;
  }
  throw Error(fmt::format("a view's scale is two different numbers, FROM:TO, not '{}'", text));
}

}  // namespace

Image render_view(const Scene& scene, std::string_view view) {
  const StandardFloats standard_floats;
  validate(scene);
  const std::string_view name = view.substr(0, view.rfind('='));
  std::optional<ColorScale> scale;
  if (name != view) scale = parse_color_scale(view.substr(name.size() + 1));

  if (equal_ignoring_case(name, "wireframe")) {
    if (scale) throw Error("the wireframe view has no colour scale");
    return wireframe_view(scene);
  }
  if (equal_ignoring_case(name, "overdraw"))
    return false_color(scene, measure_overdraw(scene), scale);
  if (equal_ignoring_case(name, "depth")) return false_color(scene, measure_depth(scene), scale);
  return false_color(scene, measure_step(scene, name), scale);
}

}  // namespace plumbline::detail
