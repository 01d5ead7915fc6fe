#include "inspect/trace/stage_tracer.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "inspect/sources.hpp"
#include "inspect/text_table.hpp"
#include "inspect/trace/text/expression.hpp"

namespace plumbline::detail {
namespace {

bool is_comparison(Op op) {
  return (op >= Op::Less && op <= Op::NotEqual) || (op >= Op::IntLess && op <= Op::IntEqual);
}

/// The comparisons below the `!`, `&&` and `||` of a condition, in the order of the source.
std::vector<ValueId> comparisons_in(const StageRun& run, ValueId condition) {
  // A flag that a loop carries may have a comparison behind it from every round.
  constexpr std::size_t kMostVisited = 256;
  if (is_comparison(run.node_of(condition).op)) return {condition};
  std::vector<ValueId> found;
  std::set<ValueId> pending{condition};
  for (std::size_t visited = 0; !pending.empty() && visited < kMostVisited; ++visited) {
    const ValueId id = pending.extract(std::prev(pending.end())).value();
    const Op op = run.node_of(id).op;
    if (is_comparison(op)) {
      found.insert(found.begin(), id);
    } else if (op == Op::Not || op == Op::And || op == Op::Or || op == Op::Select) {
      for (const ValueId cause : run.causes(id)) pending.insert(cause);
    }
  }
  return found;
}

/// Writes over a list's elements, so that their memory is used again, and drops those left over.
template <class Element>
class Refill {
 public:
  explicit Refill(std::vector<Element>& list) : list_(list) {}
  Refill(const Refill&) = delete;
  Refill& operator=(const Refill&) = delete;
  ~Refill() { list_.resize(size_); }

  Element& next() { return size_++ < list_.size() ? list_[size_ - 1] : list_.emplace_back(); }
  std::size_t size() const { return size_; }

 private:
  std::vector<Element>& list_;
  std::size_t size_ = 0;
};

void read_fields(std::span<const NumberRun> fields, std::span<const float> numbers,
                 std::vector<Step>& steps) {
  steps.resize(fields.size());
  for (std::size_t i = 0; i < fields.size(); ++i) read_field(fields[i], numbers, steps[i]);
}

}  // namespace

StageTracer::StageTracer(const Scene& scene, const Draw& draw, Stage stage,
                         const TraceOptions& options)
    : shader_(draw.shader),
      stage_(stage),
      options_(options),
      input_fields_(input_fields(shader_, stage)),
      output_fields_(output_fields(shader_, stage)),
      output_nodes_(output_nodes(program_of(shader_, stage))),
      run_(program_of(shader_, stage), is_from_file(shader_)),
      flow_(program(), options.enter_library),
      lookups_(scene, draw, program()),
      formulas_(node_formulas(shader_, stage)) {
  for (const Mark& mark : program().marks) sources_.push_back(source_line(mark.place));
}

void StageTracer::record(std::span<const float> inputs,
                         const std::function<void(const NodeObserver&)>& evaluate) {
  inputs_.assign(inputs.begin(), inputs.end());
  run_.record(evaluate);
  output_values_.clear();
  outputs_.clear();
  for (const NodeId node : output_nodes_) {
    output_values_.push_back(run_.value_of(node));
    outputs_.push_back(run_.values()[output_values_.back()].bits);
  }
}

void StageTracer::read_step(std::span<const ValueId> values, Step& step) const {
  step.value.clear();
  step.whole.clear();
  for (const ValueId id : values) {
    const NumberKind kind = run_.node_of(id).kind;
    const float bits = run_.values()[id].bits;
    step.value.push_back(kind == NumberKind::Float ? bits : static_cast<float>(run_.number(id)));
    if (kind != NumberKind::Float) step.whole.push_back(static_cast<std::int64_t>(run_.number(id)));
  }
  if (step.whole.size() != values.size()) step.whole.clear();
}

void StageTracer::read_branch(const FlowEvent& event, Branch& branch) const {
  const ValueId condition = run_.values_of(*event.passage).front();
  branch.formula = event.mark->name.empty() ? formula(condition) : event.mark->name;
  branch.taken = run_.number(condition) != 0;
  branch.discards = event.mark->kind == Mark::Kind::Discard;
  branch.source = sources_[event.shown_at];
  Refill comparisons(branch.comparisons);
  for (const ValueId id : comparisons_in(run_, condition)) {
    Comparison& comparison = comparisons.next();
    const double left = run_.number(run_.operands_of(id)[0]);
    const double right = run_.number(run_.operands_of(id)[1]);
    comparison.formula = formula(id);
    comparison.relation = infix_symbol(run_.node_of(id).op);
    comparison.left = static_cast<float>(left);
    comparison.right = static_cast<float>(right);
    comparison.holds = run_.number(id) != 0;
    comparison.margin = static_cast<float>(std::fabs(left - right));
  }
}

void StageTracer::read_scope(const FlowEvent& event, Scope& scope) const {
  scope.kind = event.mark->kind == Mark::Kind::Call ? Scope::Kind::Call
               : event.is_left_out                  ? Scope::Kind::Gap
                                                    : Scope::Kind::Round;
  scope.iteration = event.iteration;
  scope.rounds = event.is_left_out ? 1 : 0;
  scope.step.name = event.mark->name;
  scope.step.source = sources_[event.shown_at];
  read_step(
      event.returned != nullptr ? run_.values_of(*event.returned) : std::span<const ValueId>(),
      scope.step);
}

void StageTracer::fill_flow(std::span<const FlowEvent> events, ShaderTrace& trace,
                            std::vector<TextureLookup>& lookups) {
  Refill steps(trace.steps);
  Refill branches(trace.branches);
  Refill scopes(trace.scopes);
  Refill read_lookups(lookups);
  std::vector<int> scope_of(flow_.varies() ? events.size() : 0);  // by event
  Scope* gap = nullptr;                                           // while its rounds go on
  int order = 0;
  for (std::size_t i = 0; i < events.size(); ++i) {
    const FlowEvent& event = events[i];
    if (event.parent >= 0 && events[event.parent].is_left_out) continue;
    if (event.is_left_out && gap != nullptr) {
      ++gap->rounds;
      continue;
    }
    gap = nullptr;
    const Moment moment{order++, event.parent < 0 ? -1 : scope_of[event.parent]};
    const std::span<const ValueId> values = run_.values_of(*event.passage);
    if (event.mark->kind == Mark::Kind::Step) {
      Step& step = steps.next();
      step.name = event.mark->name;
      step.source = sources_[event.shown_at];
      step.number = event.number;
      step.moment = moment;
      read_step(values, step);
      named_values_.push_back(values);
    } else if (event.mark->kind == Mark::Kind::Lookup) {
      TextureLookup& lookup = read_lookups.next();
      lookups_.read(run_.lookup_of(values.front()), lookup);
      lookup.source = sources_[event.shown_at];
      lookup.moment = moment;
    } else if (event.mark->kind < Mark::Kind::Call) {
      Branch& branch = branches.next();
      read_branch(event, branch);
      branch.steps_before = steps.size();
      branch.moment = moment;
      conditions_.push_back(values.front());
    } else {
      scope_of[i] = static_cast<int>(scopes.size());
      Scope& scope = scopes.next();
      read_scope(event, scope);
      scope.step.moment = moment;
      if (event.is_left_out) gap = &scope;
    }
  }
}

void StageTracer::fill(ShaderTrace& trace, std::vector<TextureLookup>& lookups) {
  std::vector<FlowEvent>& events = flow_.read(run_);
  const std::optional<NonFiniteOrigin> origin = find_non_finite(run_, events, output_values_);
  leave_out_rounds(events, options_.most_steps, origin ? origin->event : std::nullopt);
  named_values_.clear();
  conditions_.clear();
  read_fields(input_fields_, inputs_, trace.inputs);
  fill_flow(events, trace, lookups);
  read_fields(output_fields_, outputs_, trace.outputs);
  for (const NumberRun& field : output_fields_) {
    named_values_.push_back(std::span(output_values_).subspan(field.first, field.size));
  }
  trace.first_non_finite = origin ? std::optional(explain(*origin, events)) : std::nullopt;
}

std::optional<glm::vec4> StageTracer::pick(const StepChoice& choice) const {
  Step step;
  if (choice.part == StepPart::Step) {
    const StageRun::Passage* found = nullptr;
    int count = 0;
    for (const StageRun::Passage& passage : run_.passages()) {
      const Mark& mark = program().marks[passage.mark];
      if (mark.kind != Mark::Kind::Step || mark.name != choice.name) continue;
      if (flow_.shows(passage.mark) && (choice.number == 0 || ++count == choice.number)) {
        found = &passage;
      }
    }
    if (found != nullptr) read_step(run_.values_of(*found), step);
  } else {
    const bool is_input = choice.part == StepPart::Input;
    const std::vector<NumberRun>& fields = is_input ? input_fields_ : output_fields_;
    read_field(*std::ranges::find(fields, choice.name, &NumberRun::name),
               is_input ? inputs_ : outputs_, step);
  }
  if (step.value.size() < choice.first_component + choice.size) return std::nullopt;
  glm::vec4 result(0);
  std::copy_n(&step.value[choice.first_component], choice.size, &result.x);
  return result;
}

StepNames StageTracer::names() const {
  StepNames names{.varies = flow_.varies()};
  for (const NumberRun& field : input_fields_) names.add(StepPart::Input, field.name, field.size);
  for (std::size_t i = 0; i < program().marks.size(); ++i) {
    const Mark& mark = program().marks[i];
    if (mark.kind == Mark::Kind::Step && flow_.shows(i)) {
      names.add(StepPart::Step, mark.name, mark.nodes.size());
    }
  }
  for (const NumberRun& field : output_fields_) names.add(StepPart::Output, field.name, field.size);
  return names;
}

std::string StageTracer::formula_with_numbers(ValueId id,
                                              const std::function<double(ValueId)>& number) const {
  const auto text = [&](ValueId value) {
    return run_.node_of(value).kind == NumberKind::Float
               ? exact_number(static_cast<float>(number(value)))
               : std::to_string(static_cast<std::int64_t>(number(value)));
  };
  std::vector<std::string> operands;
  for (const ValueId operand : run_.operands_of(id)) operands.push_back(text(operand));
  return operands.empty() ? text(id) : operation_text(run_.node_of(id).op, operands);
}

/// An operation within a call that was stepped over is shown at the line that goes on with it.
SourceLine StageTracer::place_of(const NonFiniteOrigin& origin,
                                 std::span<const FlowEvent> events) const {
  const bool is_computed = !run_.operands_of(origin.value).empty();
  if (!program().places.empty() && is_computed) {
    const SourcePlace& place = program().places[run_.values()[origin.value].node];
    if (place.line > 0 && (options_.enter_library || !is_in_library(place))) {
      return source_line(place);
    }
  }
  // The compiler has worked out a constant, which other lines may share.
  if (!is_computed) {
    return run_.is_from_file() && origin.event ? sources_[events[*origin.event].shown_at]
                                               : SourceLine{};
  }
  const auto next = std::ranges::find_if(events, [&](const FlowEvent& event) {
    const StageRun::Passage* end = event.returned != nullptr ? event.returned : event.passage;
    const bool is_entered =
        &event != &events.back() && (&event)[1].parent == &event - events.data();
    return (is_entered ? event.passage : end)->values_before > origin.value;
  });
  return next == events.end() ? SourceLine{} : sources_[next->shown_at];
}

NonFinite StageTracer::explain(const NonFiniteOrigin& origin,
                               std::span<const FlowEvent> events) const {
  const ValueId id = origin.value;
  NonFinite found{origin.event ? events[*origin.event].mark->name : "",
                  std::string(name_of(run_.node_of(id).op)), formula(id),
                  formula_with_numbers(id, [&](ValueId value) { return run_.number(value); })};
  for (const NumberRun& field : output_fields_) {
    if (origin.output >= field.first) found.step = field.name;
  }
  for (const ValueId operand : run_.operands_of(id)) {
    found.operands.push_back(static_cast<float>(run_.number(operand)));
  }
  found.result = run_.values()[id].bits;
  found.source = place_of(origin, events);
  return found;
}

}  // namespace plumbline::detail
