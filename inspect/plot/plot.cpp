#include "inspect/plot/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>
#include <plumbline/error.hpp>
#include <set>

#include "inspect/selection.hpp"
#include "inspect/text_table.hpp"
#include "inspect/trace/pixel_tracer.hpp"
#include "inspect/trace/vertex_tracer.hpp"
#include "rasterizer/machine/float_environment.hpp"

namespace plumbline::detail {
namespace {

struct PlotPoint {
  ShaderTrace trace;
  std::optional<PrecisionReport> precision;
};

// Any round of a loop can be plotted.
TraceOptions options_of(const PlotRequest& request) {
  return {request.enters_library, std::numeric_limits<std::size_t>::max()};
}

/// None if the request is for a pixel that the draw misses.
std::optional<PlotPoint> trace_plot_point(const Scene& scene, std::size_t draw,
                                          const PlotRequest& request) {
  const std::size_t instance = choose_instance(scene, draw, request.instance.value_or(0));
  std::optional<PlotPoint> point;
  if (!request.pixel) {
    VertexTracer tracer(scene, scene.draws[draw], options_of(request));
    point = {tracer.trace(choose_vertex(scene, draw, request.vertex), instance)};
    if (request.with_half) point->precision = tracer.precision();
    return point;
  }
  const auto [x, y] = *request.pixel;
  check_pixel(scene, x, y);
  trace_region(scene, {x, y, x + 1, y + 1}, Tracing::Whole, options_of(request),
               [&](int /*x*/, int /*y*/, const FragmentTracer& tracer) {
                 const FragmentTrace& fragment = tracer.trace();
                 if (fragment.draw_index != draw || fragment.outcome == FragmentOutcome::Culled ||
                     (request.instance && fragment.instance != instance)) {
                   return;
                 }
                 point = {fragment};
                 if (request.with_half) point->precision = tracer.precision();
               });
  return point;
}

ShaderTrace with_values_in_half(PlotPoint point) {
  for (Step& input : point.trace.inputs) {
    for (float& number : input.value) {
      if (!point.precision->follows_source) number = round_to_half(number);
    }
  }
  auto measured = point.precision->steps.begin();
  for (Step& each : point.trace.steps) each.value = measured++->in_half.as_floats();
  for (Step& each : point.trace.outputs) each.value = measured++->in_half.as_floats();
  return std::move(point.trace);
}

class PlotBuilder {
 public:
  explicit PlotBuilder(const PlotRequest& request) : request_(request) {
    plot_.key = request.key;
    plot_.range = {request.from, request.to};
  }

  void add(float position, const Scene& scene) {
    const std::size_t draw = choose_draw(scene, request_.draw);
    std::optional<PlotPoint> point = trace_plot_point(scene, draw, request_);
    if (!point) return leave_out(position, "the draw has no fragment at that pixel");
    if (plot_.positions.empty()) start(scene, draw);
    note_flips(point->trace);
    plot_.positions.push_back(position);
    std::vector<ShaderTrace> traces{point->trace};
    if (point->precision) traces.push_back(with_values_in_half(*std::move(point)));
    auto curve = plot_.curves.begin();
    for (const StepChoice& choice : choices_) {
      for (const ShaderTrace& trace : traces) {
        const Step* step = choice.step_in(trace);
        for (std::size_t i = 0; i < choice.size; ++i, ++curve) {
          curve->values.emplace_back();
          if (step != nullptr) curve->values.back() = step->value[choice.first_component + i];
        }
      }
    }
  }

  void leave_out(float position, std::string_view cause) {
    if (left_out_++ == 0) first_cause_ = fmt::format("at {} = {}: {}", plot_.key, position, cause);
    if (!plot_.positions.empty()) plot_.breaks.push_back(plot_.positions.size());
    ways_.clear();
  }

  Plot finish() {
    if (plot_.positions.empty()) throw Error(first_cause_);
    std::erase(plot_.breaks, plot_.positions.size());
    if (left_out_ > 0) {
      plot_.warnings.push_back(fmt::format("{} of {} points left out, the first {}", left_out_,
                                           request_.points, first_cause_));
    }
    for (const Curve& curve : plot_.curves) {
      const auto absent = std::count(curve.values.begin(), curve.values.end(), std::nullopt);
      if (absent == 0 || curve.in_half) continue;
      plot_.warnings.push_back(fmt::format("{} is not reached at {} of {} points", curve.name,
                                           absent, curve.values.size()));
    }
    return std::move(plot_);
  }

 private:
  void start(const Scene& scene, std::size_t draw) {
    const Stage stage = request_.pixel ? Stage::Fragment : Stage::Vertex;
    const StepNames names =
        StageTracer(scene, scene.draws[draw], stage, options_of(request_)).names();
    std::vector<std::string> labels;
    for (const std::string& step : request_.steps) {
      const StepChoice& choice = choices_.emplace_back(choose_step(names, step));
      labels.push_back(choice.label);
      for (const std::string& name : choice.component_labels()) plot_.curves.push_back({name});
      if (!request_.with_half) continue;
      for (const std::string& name : choice.component_labels()) {
        plot_.curves.push_back({name + " in half", true});
      }
    }
    plot_.title = fmt::format("{} over {}", fmt::join(labels, ", "), request_.key);
    plot_.subject = draw_title(scene, draw) +
                    (request_.pixel ? fmt::format(", pixel {}", fmt::join(*request_.pixel, ","))
                                    : fmt::format(", vertex {}", request_.vertex));
    if (request_.instance) plot_.subject += fmt::format(" of instance {}", *request_.instance);
  }

  /// Branches are compared only where both runs came to them.
  void note_flips(const ShaderTrace& trace) {
    Ways ways;
    std::set<std::string> flipped;
    for (const Branch& branch : trace.branches) {
      const Ways::key_type site{branch.source.file, branch.source.line, branch.formula};
      const std::vector<bool>& before = ways_[site];
      std::vector<bool>& now = ways[site];
      const bool flips = now.size() < before.size() && before[now.size()] != branch.taken;
      // A branch in a loop may flip in every round at once.
      if (flips && (trace.scopes.empty() || flipped.insert(branch.formula).second)) {
        plot_.flips.push_back({plot_.positions.size(), branch.formula});
      }
      now.push_back(branch.taken);
    }
    ways_ = std::move(ways);
  }

  /// For each branch's file, line and formula, the way that it went each time.
  using Ways = std::map<std::tuple<std::string, int, std::string>, std::vector<bool>>;

  const PlotRequest& request_;
  Plot plot_;
  std::vector<StepChoice> choices_;
  Ways ways_;  ///< at the point before
  int left_out_ = 0;
  std::string first_cause_;
};

}  // namespace

Plot sample_plot(const SceneWithSetting& scene_with, const PlotRequest& request) {
  const StandardFloats standard_floats;
  if (static_cast<float>(request.from) == static_cast<float>(request.to)) {
    throw Error(fmt::format("the range of {} is empty: FROM and TO must differ", request.key));
  }
  PlotBuilder builder(request);
  for (int i = 0; i < request.points; ++i) {
    const int last = request.points - 1;
    const auto position = static_cast<float>((request.from * (last - i) + request.to * i) / last);
    std::optional<Scene> scene;
    try {
      scene = scene_with(fmt::format("{}={}", request.key, position));
    } catch (const Error& error) {
      builder.leave_out(position, error.what());
    }
    if (scene) builder.add(position, *scene);
  }
  return builder.finish();
}

std::string plot_csv(const Plot& plot) {
  std::vector<std::string> fields{plot.key};
  for (const Curve& curve : plot.curves) fields.push_back(curve.name);
  std::string text = csv_line(fields);
  for (std::size_t i = 0; i < plot.positions.size(); ++i) {
    text += exact_number(plot.positions[i]);
    for (const Curve& curve : plot.curves) {
      text += ',' + (curve.values[i] ? exact_number(*curve.values[i]) : "");
    }
    text += '\n';
  }
  return text;
}

Json plot_json(const Plot& plot) {
  Json curves = Json::array();
  for (const Curve& curve : plot.curves) {
    curves.push(Json::object({{"name", curve.name}, {"values", curve.values}}));
  }
  Json flips = Json::array();
  for (const BranchFlip& flip : plot.flips) {
    flips.push(Json::object({{"formula", flip.formula},
                             {"between", std::span(plot.positions).subspan(flip.index - 1, 2)}}));
  }
  return Json::object({{"key", plot.key},
                       {"positions", plot.positions},
                       {"curves", curves},
                       {"branch_flips", flips}});
}

}  // namespace plumbline::detail
