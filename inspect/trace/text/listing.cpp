#include "inspect/trace/text/listing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>

#include "inspect/trace/step_choice.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail {
namespace {

// With more lookups than this, their texels are left to the JSON.
constexpr std::size_t kMostLookupsWithTexels = 8;

std::string step_cells(const Step& step) {
  if (step.whole.empty()) return number_cells(step.value);
  std::string text;
  for (const std::int64_t number : step.whole) text += in_cell(std::to_string(number));
  return text.substr(0, text.size() - 1);
}

std::size_t steps_before_outputs(const ShaderTrace& trace) {
  std::size_t count = trace.steps.size();
  const auto is_last = [&](const Step& output) {
    const Step& step = trace.steps[count - 1];
    return step.moment.scope < 0 && step_behind(trace, output) == &step;
  };
  while (count > 0 && std::ranges::any_of(trace.outputs, is_last)) --count;
  return count;
}

std::string texture_title(const TextureLookup& lookup) {
  constexpr auto kSources =
      word_list("", " (the depth buffer)", " (the colour target)", " (another scene)");
  return fmt::format("{}{}", lookup.texture, kSources[static_cast<std::size_t>(lookup.reads)]);
}

std::string texel_remarks(const TextureLookup& lookup, const Texel& texel) {
  std::string text;
  if (lookup.texels.front().level != lookup.texels.back().level) {
    text += fmt::format(" in level {}", texel.level);
  }
  if (lookup.shape == TextureShape::Cube) {
    text += fmt::format(" on face {}{}", "+-"[texel.layer % 2], "xyz"[texel.layer / 2]);
  }
  if (lookup.shape == TextureShape::Volume) text += fmt::format(" in slice {}", texel.layer);
  return texel.is_border ? text + ", the border" : text;
}

}  // namespace

std::string in_cell(std::string_view text) { return fmt::format("{:>12} ", text); }

std::string number_cells(std::span<const float> numbers) {
  std::string text;
  for (const float number : numbers) text += in_cell(short_number(number));
  return text.substr(0, text.size() - 1);
}

std::string bytes_text(Rgba8 color) { return fmt::format("({})", fmt::join(color, ", ")); }

void TraceListing::heading(std::string text) {
  table_.line("");
  table_.line(std::move(text));
}

void TraceListing::row(std::string_view label, std::string value, const SourceLine& source) {
  table_.row({fmt::format("{:{}}{}", "", 2 + 2 * depth_, label), std::move(value),
              source.file.empty() ? "" : fmt::format("{}:{}", source.file, source.line)});
}

void TraceListing::values(std::span<const Step> steps, std::string_view prefix) {
  for (const Step& step : steps) row(fmt::format("{}{}", prefix, step.name), step_cells(step));
}

void TraceListing::outputs(const ShaderTrace& trace, std::string_view prefix) {
  for (const Step& output : trace.outputs) {
    const Step* step = step_behind(trace, output);
    row(fmt::format("{}{}", prefix, output.name), step_cells(output),
        step != nullptr ? step->source : SourceLine{});
  }
}

bool TraceListing::has_run(const ShaderTrace& trace, std::span<const TextureLookup> lookups) {
  return steps_before_outputs(trace) + trace.branches.size() + trace.scopes.size() +
             lookups.size() >
         0;
}

void TraceListing::run(const ShaderTrace& trace, std::span<const TextureLookup> lookups) {
  std::map<int, std::function<void()>> in_order;
  std::vector<std::size_t> depths;  // within each scope
  const auto add = [&](const Moment& moment, const std::function<void()>& list) {
    const std::size_t depth = moment.scope < 0 ? 0 : depths[moment.scope];
    in_order[moment.order] = [this, depth, list] {
      depth_ = depth;
      list();
    };
    return depth;
  };
  for (const Scope& each : trace.scopes) {
    depths.push_back(1 + add(each.step.moment, [&] { scope(each); }));
  }
  const std::vector<std::string> labels = step_labels(trace.steps);
  for (std::size_t i = steps_before_outputs(trace); i-- > 0;) {
    const Step& step = trace.steps[i];
    add(step.moment, [&, i] { row(labels[i], step_cells(step), step.source); });
  }
  for (const Branch& each : trace.branches) add(each.moment, [&] { branch(each); });
  for (const TextureLookup& each : lookups) {
    add(each.moment, [&] { lookup(each, lookups.size() <= kMostLookupsWithTexels); });
  }
  for (const auto& [order, list] : in_order) list();
  depth_ = 0;
}

void TraceListing::non_finite(const NonFinite& origin) {
  heading(origin.step.empty()
              ? "a non-finite value arose, and was absorbed before it reached a step or an output"
              : fmt::format("first non-finite value: {}", origin.step));
  const std::string result = short_number(origin.result);
  if (origin.operands.empty()) {
    row(origin.operation, fmt::format("{} is {}", origin.formula, result), origin.source);
    return;
  }
  row(origin.operation, origin.formula, origin.source);
  row("", fmt::format("{} = {}", origin.numbers, result));
}

void TraceListing::branch(const Branch& branch) {
  row(fmt::format("? {} {}", branch.discards ? "discard" : "branch", branch.taken), branch.formula,
      branch.source);
  for (const Comparison& test : branch.comparisons) {
    const std::string nearness =
        std::isnan(test.margin)
            ? "so it has no margin"
            : fmt::format("{} by {}", test.holds ? "holds" : "fails", short_number(test.margin));
    row("", fmt::format("{} {} {}, {}", short_number(test.left), test.relation,
                        short_number(test.right), nearness));
  }
}

void TraceListing::scope(const Scope& scope) {
  const Step& step = scope.step;
  switch (scope.kind) {
    case Scope::Kind::Call:
      return row(fmt::format("> {}()", step.name), step_cells(step), step.source);
    case Scope::Kind::Round:
      return row(fmt::format("@ iteration {}", scope.iteration), step.name, step.source);
    case Scope::Kind::Gap:
      return row("@ ...", fmt::format("iterations {} to {} left out; see --max-steps",
                                      scope.iteration, scope.iteration + scope.rounds - 1));
  }
}

void TraceListing::lookup(const TextureLookup& lookup, bool with_texels) {
  const std::array at{lookup.uv.x, lookup.uv.y, lookup.third};
  row("lookup at", number_cells(std::span(at).first(lookup.shape == TextureShape::Flat ? 2 : 3)),
      lookup.source);
  row("  mip level", fmt::format("{} {}: {}", in_cell(short_number(lookup.level)),
                                 texture_title(lookup), lookup.sampler));
  for (const Texel& texel :
       std::span(lookup.texels).first(with_texels ? lookup.texels.size() : 0)) {
    row(fmt::format("  texel {},{}", texel.x, texel.y),
        fmt::format("{} x {}{}", in_cell(short_number(texel.weight)),
                    texel.depth ? exact_number(*texel.depth) : bytes_text(texel.color),
                    texel_remarks(lookup, texel)));
  }
  row("  filtered", number_cells({&lookup.value.x, 4}));
}

}  // namespace plumbline::detail
