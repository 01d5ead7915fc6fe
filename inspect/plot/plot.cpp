#include "inspect/plot/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <plumbline/error.hpp>

#include "inspect/selection.hpp"
#include "inspect/text_table.hpp"
#include "inspect/trace/pixel_tracer.hpp"
#include "inspect/trace/vertex_tracer.hpp"
#include "rasterizer/machine/float_environment.hpp"

namespace plumbline::detail {
namespace {

/// One run of the functor.
struct PlotPoint {
  ShaderTrace trace;
  std::optional<PrecisionReport> precision;
};

/// None if the request is for a pixel that the draw misses.
std::optional<PlotPoint> trace_plot_point(const Scene& scene, std::size_t draw,
                                          const PlotRequest& request) {
  if (!request.pixel) {
    VertexTracer tracer(scene, scene.draws[draw]);
    const std::size_t vertex = choose_vertex(scene, draw, request.vertex);
    PlotPoint point{tracer.trace(vertex)};
    if (request.with_half) point.precision = tracer.precision(vertex);
    return point;
  }
  const PixelHistory history = trace_pixel(scene, (*request.pixel)[0], (*request.pixel)[1]);
  const auto last = std::find_if(
      history.fragments.rbegin(), history.fragments.rend(), [&](const FragmentTrace& each) {
        return each.draw_index == draw && each.outcome != FragmentOutcome::Culled;
      });
  if (last == history.fragments.rend()) return std::nullopt;
  PlotPoint point{*last};
  if (request.with_half) point.precision = FragmentTracer(scene, draw).precision(*last);
  return point;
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
    if (plot_.positions.empty()) start(scene, draw, point->trace);
    note_flips(point->trace);
    plot_.positions.push_back(position);
    auto curve = plot_.curves.begin();
    for (const std::string& step : request_.steps) {
      for (const float value : point->trace.step(step)) curve++->values.push_back(value);
      if (!point->precision) continue;
      for (const float value : in_half(*point, step)) curve++->values.push_back(value);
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
    return std::move(plot_);
  }

 private:
  void start(const Scene& scene, std::size_t draw, const ShaderTrace& trace) {
    std::vector<std::string> labels;
    for (const std::string& step : request_.steps) {
      const StepChoice choice = choose_step(trace, step);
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
  }

  void note_flips(const ShaderTrace& trace) {
    const bool comparable = ways_.size() == trace.branches.size();
    ways_.resize(trace.branches.size());
    for (std::size_t i = 0; i < ways_.size(); ++i) {
      const Branch& branch = trace.branches[i];
      if (comparable && ways_[i] != branch.taken) {
        plot_.flips.push_back({plot_.positions.size(), branch.formula});
      }
      ways_[i] = branch.taken;
    }
  }

  static std::vector<float> in_half(PlotPoint point, std::string_view step) {
    for (Step& input : point.trace.inputs) {
      for (float& number : input.value) number = round_to_half(number);
    }
    auto measured = point.precision->steps.begin();
    for (Step& each : point.trace.steps) each.value = measured++->in_half.value;
    for (Step& each : point.trace.outputs) each.value = measured++->in_half.value;
    return point.trace.step(step);
  }

  const PlotRequest& request_;
  Plot plot_;
  std::vector<bool> ways_;  ///< of each branch at the point before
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
    for (const Curve& curve : plot.curves) text += ',' + exact_number(curve.values[i]);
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
