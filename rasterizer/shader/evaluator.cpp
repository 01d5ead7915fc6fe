#include "rasterizer/shader/evaluator.hpp"

#include <bit>

#include "rasterizer/geometry/assembly.hpp"

namespace plumbline::detail {

Evaluator::Evaluator(const Program& program, std::span<const float> uniforms,
                     std::vector<Sampler> samplers, Convention convention, Evaluated which)
    : program_(program),
      uniforms_(uniforms),
      samplers_(std::move(samplers)),
      y_runs_up_(v_runs_up(convention)),
      keeps_lookups_(which == Evaluated::All),
      values_(program.nodes.size()) {
  const std::vector<bool> wanted =
      which == Evaluated::All ? std::vector<bool>(program.nodes.size(), true) : live_nodes(program);
  std::vector<bool> varies(program.nodes.size());
  for (NodeId id = 0; id < program.nodes.size(); ++id) {
    if (!wanted[id]) continue;
    const Node& node = program.nodes[id];
    bool is_varying = !follows_from_operands(node.op);
    for_each_operand(program, id, [&](NodeId operand) { is_varying |= varies[operand]; });
    varies[id] = is_varying;
    all_steps_.push_back(id);
    is_varying ? varying_steps_.push_back(id) : values_[id].fill(value_of(node, 0));
    needs_quad_ |= node.op == Op::DerivativeX || node.op == Op::DerivativeY;
    if (node.op != Op::Lookup) continue;
    const LookupSite& site = program.lookups[node.index];
    needs_quad_ |= takes_level_from_quad(site) && samplers_[site.texture].has_mipmaps();
  }
}

void Evaluator::run(std::span<const StageInputs> invocations, const NodeObserver& observer,
                    int watched) {
  invocations_ = invocations;
  observer_ = observer ? &observer : nullptr;
  watched_ = watched;
  rounds_ = {};
  open_loops_.clear();
  for (std::vector<Lookup>& lookups : lookups_) lookups.clear();
  for (std::vector<float>& derivatives : derivatives_) derivatives.clear();
  const std::vector<NodeId>& steps = observer ? all_steps_ : varying_steps_;
  end_ = steps.end();
  run_until_loop_end(steps.begin(), (1U << invocations.size()) - 1);
}

/// Every pixel computes each node, but only those that are `running` have left no loop around it.
Evaluator::Step Evaluator::run_until_loop_end(Step step, Pixels running) {
  const auto pixels = static_cast<int>(invocations_.size());
  for (; step != end_; ++step) {
    const Node& node = program_.nodes[*step];
    switch (node.op) {
      case Op::LoopBegin: step = run_loop(step, running); continue;
      case Op::LoopEnd: return step;
      case Op::Lookup: look_up(*step, running); continue;
      case Op::Texel:
      case Op::Carried:
      case Op::Result: break;  // their lookup or their loop has set them
      case Op::DerivativeX:
      case Op::DerivativeY:
        for (int pixel = 0; keeps_lookups_ && pixel < pixels; ++pixel) {
          if (has_bit(running, pixel)) derivatives_[pixel].push_back(value_of(node, pixel));
        }
        [[fallthrough]];
      default:
        for (int pixel = 0; pixel < pixels; ++pixel) values_[*step][pixel] = value_of(node, pixel);
    }
    report(*step, running);
  }
  return step;
}

Evaluator::Step Evaluator::run_loop(Step begin, Pixels running) {
  const std::vector<Node>& nodes = program_.nodes;
  const std::uint32_t index = nodes[*begin].index;
  const Loop& loop = program_.loops[index];
  Pixels inside = (1U << invocations_.size()) - 1;
  const auto assign = [&](NodeId id, const std::array<float, 4>& from) {
    for (int pixel = 0; pixel < 4; ++pixel) {
      if (has_bit(inside, pixel)) values_[id][pixel] = from[pixel];
    }
  };
  for (const Loop::Carry& carry : loop.carries) {
    assign(carry.carried, values_[nodes[carry.carried].operands[0]]);
  }
  open_loops_.push_back({loop.place});
  auto end = begin;
  while (inside != 0) {
    count_round(inside);
    report(loop.begin, running & inside);
    end = run_until_loop_end(begin + 1, running & inside);
    values_[loop.end] = values_[nodes[loop.end].operands[0]];
    report(loop.end, running & inside);
    for (NodeId id = loop.end + 1; id < nodes.size() && nodes[id].op == Op::Result; ++id) {
      assign(id, values_[nodes[id].operands[0]]);
    }
    for (int pixel = 0; pixel < 4; ++pixel) {
      if (values_[loop.end][pixel] == 0) inside &= ~(1U << pixel);
    }
    // All are read before any is written, since one may be another's next.
    next_values_.clear();
    for (const Loop::Carry& carry : loop.carries) next_values_.push_back(values_[carry.next]);
    for (std::size_t i = 0; i < next_values_.size(); ++i) {
      assign(loop.carries[i].carried, next_values_[i]);
    }
  }
  open_loops_.pop_back();
  return end;
}

void Evaluator::count_round(Pixels pixels) {
  ++open_loops_.back().rounds;
  for (int pixel = 0; pixel < 4; ++pixel) {
    if (has_bit(pixels, pixel) && ++rounds_[pixel] > kMaxLoopRounds) throw_endless(open_loops_);
  }
}

float Evaluator::value_of(const Node& node, int pixel) const {
  const std::array<float, 4>& a = values_[node.operands[0]];
  const bool in_quad = invocations_.size() == 4;
  switch (node.op) {
    case Op::Constant: return node.constant;
    case Op::Input: return invocations_[pixel].inputs[node.index];
    case Op::Uniform: return uniforms_[node.index];
    case Op::UniformAt: return uniform_at(uniforms_, a[pixel]);
    case Op::Builtin: {
      const FragmentValues* builtins = invocations_[pixel].builtins;
      return builtins == nullptr ? 0 : (*builtins)[node.index];
    }
    case Op::DerivativeX: return in_quad ? a[pixel | 1] - a[pixel & 2] : 0;
    case Op::DerivativeY:
      if (!in_quad) return 0;
      return y_runs_up_ ? a[pixel & 1] - a[pixel | 2] : a[pixel | 2] - a[pixel & 1];
    default:
      return compute(node.op, a[pixel], values_[node.operands[1]][pixel],
                     values_[node.operands[2]][pixel]);
  }
}

LookupRequest Evaluator::request_of(const Node& node, int pixel) const {
  using Kind = LookupSite::Kind;
  const LookupSite& site = program_.lookups[node.index];
  const std::array<NodeId, 3> coordinates{node.operands[0], node.operands[1],
                                          site.third.value_or(0)};
  const int count = site.third ? 3 : 2;
  const bool from_quad = takes_level_from_quad(site);
  LookupRequest request{.kind = site.kind, .offset = site.offset};
  if (from_quad && invocations_.size() == 1) request.kind = Kind::Level;
  for (int i = 0; i < count; ++i) {
    const std::array<float, 4>& at = values_[coordinates[i]];
    request.coordinates[i] = at[pixel];
    for (int axis = 0; axis < 2; ++axis) {
      if (from_quad) request.steps[axis][i] = at[1 + axis] - at[0];
      if (site.kind != Kind::Gradients) continue;
      request.steps[axis][i] = values_[site.arguments[axis * count + i]][pixel];
    }
  }
  if (site.arguments.size() == 1) request.level = values_[site.arguments[0]][pixel];
  return request;
}

void Evaluator::look_up(NodeId id, Pixels running) {
  const Node& node = program_.nodes[id];
  const Sampler& sampler = samplers_[program_.lookups[node.index].texture];
  for (int pixel = 0; pixel < static_cast<int>(invocations_.size()); ++pixel) {
    const LookupRequest request = request_of(node, pixel);
    Lookup passing;
    Lookup& lookup =
        keeps_lookups_ && has_bit(running, pixel) ? lookups_[pixel].emplace_back() : passing;
    sampler.look_up(request, sampler.level_of_detail(request), lookup);
    lookup.site = node.index;
    for (int channel = 0; channel < 4; ++channel) {
      values_[id + 1 + channel][pixel] = lookup.color[channel];
    }
    if (pixel == watched_) report(id, running, &lookup);
  }
}

void Evaluator::report(NodeId id, Pixels running, const Lookup* lookup) const {
  if (observer_ != nullptr && has_bit(running, watched_)) {
    (*observer_)(id, values_[id][watched_], lookup);
  }
}

}  // namespace plumbline::detail
