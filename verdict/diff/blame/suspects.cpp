#include "verdict/diff/blame/suspects.hpp"

#include <algorithm>
#include <map>

#include "verdict/diff/pairing/likeness.hpp"

namespace plumbline::detail::diff {
namespace {

std::vector<Sample> with_generic_samples(const Space& space, std::vector<Sample> samples) {
  for (std::uint64_t seed = 0; seed < 12; ++seed)
    samples.push_back(space.draw(seed, seed % 3 != 0));
  return samples;
}

const Program& stage_program(const Side& side, int stage) {
  return stage == 0 ? side.code().vertex : side.code().fragment;
}

/// A function's parameter gets its value where the function is called.
SourcePlace place_of_mark(const Program& program, const Mark& mark) {
  const Mark* first = &mark;
  const auto is_beside = [&](const Mark& other) {
    return other.kind == Mark::Kind::Step && other.name != "return" &&
           other.place.line == mark.place.line;
  };
  while (first != program.marks.data() && is_beside(*first)) --first;
  return first != &mark && first->kind == Mark::Kind::Call && is_own_file(first->place.file)
             ? first->place
             : mark.place;
}

std::optional<Value> first_user_of_odd_number(const Side& side, const Cone& cone) {
  for (const Value value : cone.values) {
    const Program& program = stage_program(side, value.stage);
    bool uses_one = false;
    for_each_operand(program, value.node, [&](NodeId operand) {
      uses_one |=
          program.nodes[operand].op == Op::Constant && cone.values.contains({value.stage, operand});
    });
    if (uses_one) return value;
  }
  return std::nullopt;
}

/// The lines of the user's files that a value belongs to.
class Lines {
 public:
  explicit Lines(const Side& side) : side_(side) {}

  /// The line that works it out, then the calls that led there, the innermost first.
  std::vector<SourcePlace> making(Value value) const {
    const Program& program = stage_program(side_, value.stage);
    std::vector<SourcePlace> places;
    for (const Mark& mark : program.marks) {
      if (mark.recorded_before > value.node) break;
      if (mark.kind == Mark::Kind::Call) places.push_back(mark.place);
      if (mark.kind == Mark::Kind::Return && !places.empty()) places.pop_back();
    }
    if (value.node < program.places.size() && program.nodes[value.node].op > Op::Uniform)
      places.push_back(program.places[value.node]);
    std::ranges::reverse(places);
    std::erase_if(places, [](const SourcePlace& place) { return !is_own_file(place.file); });
    return places;
  }

  /// The lines that give it a name, the last first.
  std::vector<SourcePlace> naming(Value value) const {
    std::vector<SourcePlace> places;
    for (const Mark& mark : stage_program(side_, value.stage).marks) {
      if (mark.kind != Mark::Kind::Lookup && is_own_file(mark.place.file) &&
          std::ranges::count(mark.nodes, value.node) > 0)
        places.insert(places.begin(), place_of_mark(stage_program(side_, value.stage), mark));
    }
    return places;
  }

 private:
  const Side& side_;
};

}  // namespace

void add_suspect(std::vector<Suspect>& suspects, Suspect suspect) {
  const auto is_same = [&](const Suspect& other) {
    return other.line == suspect.line && other.file == suspect.file;
  };
  if (suspect.line > 0 && std::ranges::none_of(suspects, is_same))
    suspects.push_back(std::move(suspect));
}

Blame::Blame(Harness& harness, const std::vector<Sample>& witnesses)
    : harness_(harness), partners_(harness, with_generic_samples(harness.space(), witnesses)) {
  for (const Sample& witness : witnesses) {
    harness.run(witness);
    for (int side = 0; side < 2; ++side) grow_cone(side);
  }
  for (int side = 0; side < 2; ++side) {
    // A value that has an operand in the cone on any input is no start of it.
    std::erase_if(cones_[side].frontier, [&](Value value) {
      bool follows = false;
      const Program& program = stage_program(harness.runner(side).side(), value.stage);
      for_each_operand(program, value.node, [&](NodeId operand) {
        follows |= program.nodes[operand].op != Op::Constant &&
                   cones_[side].values.contains({value.stage, operand});
      });
      return follows;
    });
  }
}

void Blame::grow_cone(int side) {
  const Runner& runner = harness_.runner(side);
  Cone& cone = cones_[side];
  std::vector<std::pair<int, NodeId>> pending;  // a machine, and its node
  for (std::size_t i = 0; i < harness_.outputs().size(); ++i) {
    const Output& output = harness_.outputs()[i];
    if (!harness_.is_off(i) || !output.nodes[side]) continue;
    pending.emplace_back(output.machine, *output.nodes[side]);
    cone.wrong_outputs.insert({stage_of_machine(output.machine), *output.nodes[side]});
  }
  std::set<std::pair<int, NodeId>> seen;
  std::vector<NodeId> operands;
  while (!pending.empty()) {
    const auto [index, id] = pending.back();
    pending.pop_back();
    const Value value{stage_of_machine(index), id};
    if (partners_.has_partner(side, value) || !seen.insert({index, id}).second) continue;
    cone.values.insert(value);
    const Machine& machine = runner.machine(index);
    const Node& node = machine.program().nodes[id];
    if (node.op == Op::Input && value.stage == 1 && harness_.pair().compares_vertices()) {
      const NodeId output = runner.machine(0).program().outputs[4 + node.index];
      for (int corner = 0; corner < kCorners; ++corner) pending.emplace_back(corner, output);
      if (partners_.has_partner(side, {0, output})) cone.wrong_outputs.insert({0, output});
      continue;
    }
    machine.list_operands(id, operands);
    bool is_frontier = node.op > Op::Uniform;
    for (const NodeId operand : operands) {
      pending.emplace_back(index, operand);
      is_frontier =
          is_frontier && (partners_.has_partner(side, {value.stage, operand}) ||
                          machine.program().nodes[operand].op <= Op::Uniform || operand > id);
    }
    if (!is_frontier) continue;
    cone.frontier.insert(value);
    for (const NodeId operand : operands) {
      if (machine.program().nodes[operand].op > Op::Uniform)
        cone.last_good.insert({value.stage, operand});
    }
  }
}

std::vector<Blame::NamedValue> Blame::named_upstream() const {
  std::vector<NamedValue> steps;
  for (int stage = 0; stage < 2; ++stage) {
    const Program& program = stage_program(harness_.pair().port, stage);
    std::vector<NodeId> roots;
    for (const std::set<Value>* values : {&cones_[1].values, &cones_[1].wrong_outputs}) {
      for (const Value value : *values) {
        if (value.stage == stage) roots.push_back(value.node);
      }
    }
    const std::vector<bool> feeds = live_nodes(program, roots);
    for (const Mark& mark : program.marks) {
      const auto counts = [&](NodeId node) {
        return feeds[node] && program.nodes[node].op > Op::Uniform;
      };
      const auto node = std::ranges::find_if(mark.nodes, counts);
      if (mark.kind != Mark::Kind::Lookup && is_own_file(mark.place.file) &&
          node != mark.nodes.end())
        steps.emplace_back(Value{stage, *node}, &mark);
    }
  }
  return steps;
}

bool Blame::is_unlike_its_namesake(const NamedValue& step) const {
  const int stage = step.first.stage;
  const Mark& mark = *step.second;
  const std::string stem = name_stem(mark.name);
  const auto is_namesake = [&](const Mark& other) {
    return other.kind == Mark::Kind::Step && other.nodes.size() == mark.nodes.size() &&
           name_stem(other.name) == stem;
  };
  // Only a variable's last value counts: one side may build in steps what the other gives at once.
  const std::vector<Mark>& own = stage_program(harness_.pair().port, stage).marks;
  if (mark.kind != Mark::Kind::Step || std::any_of(&mark + 1, own.data() + own.size(), is_namesake))
    return false;
  const std::vector<Mark>& theirs = stage_program(harness_.pair().original, stage).marks;
  return std::ranges::any_of(theirs, is_namesake) &&
         std::ranges::none_of(theirs, [&](const Mark& other) {
           return is_namesake(other) &&
                  std::ranges::equal(other.nodes, mark.nodes, [&](NodeId a, NodeId b) {
                    return partners_.agree({stage, a}, {stage, b});
                  });
         });
}

std::vector<Suspect> Blame::suspects() const {
  const Side& port = harness_.pair().port;
  const Lines lines(port);
  const Cone& cone = cones_[1];
  std::vector<Suspect> suspects;
  const auto add = [&](const std::vector<SourcePlace>& places, std::size_t from, std::size_t to,
                       const char* reason) {
    for (std::size_t i = from; i < std::min(to, places.size()); ++i)
      add_suspect(suspects, {places[i].file, places[i].line, reason});
  };
  const auto add_step = [&](const NamedValue& step, const char* reason) {
    add({place_of_mark(stage_program(port, step.first.stage), *step.second)}, 0, 1, reason);
  };
  constexpr std::size_t kAll = 1000;
  constexpr const char* kStart = "here the port's values stop having partners";

  // A wrong line spoils the named value that it gives. A line that merely adds in another order
  // does not.
  std::set<Value> spoiled;
  for (int stage = 0; stage < 2; ++stage) {
    for (const Mark& mark : stage_program(port, stage).marks) {
      for (const NodeId node : mark.nodes) {
        if (mark.kind != Mark::Kind::Lookup && cone.values.contains({stage, node}))
          spoiled.insert({stage, node});
      }
    }
  }
  // If each side uses a number that the other lacks, one has likely been typed for the other.
  const std::optional<Value> odd_number = first_user_of_odd_number(port, cone);
  if (odd_number && first_user_of_odd_number(harness_.pair().original, cones_[0]))
    add(lines.making(*odd_number), 0, 1, kUsesOddNumber);
  if (!cone.frontier.empty()) add(lines.making(*cone.frontier.begin()), 0, 1, kStart);
  for (const Value value : cone.wrong_outputs) {
    if (!cone.values.contains(value) ||
        stage_program(port, value.stage).nodes[value.node].op <= Op::Uniform)
      add(lines.naming(value), 0, 1, "it gives an output the wrong one of its values");
  }
  if (!spoiled.empty()) {
    const std::vector<SourcePlace> places = lines.naming(*spoiled.begin());
    if (!places.empty()) add({places.back()}, 0, 1, "the first named value with no partner");
  }
  // A value with the wrong sign, or one that lacks its last step, still has a partner: but not its
  // namesake.
  const std::vector<NamedValue> upstream = named_upstream();
  const auto odd = std::ranges::find_if(
      upstream, [&](const NamedValue& step) { return is_unlike_its_namesake(step); });
  if (odd != upstream.end()) add_step(*odd, "the original's value of this name is another");

  const auto flipped = std::ranges::find_if(upstream, [&](const NamedValue& step) {
    return std::ranges::any_of(step.second->nodes, [&](NodeId node) {
      return partners_.is_only_negated({step.first.stage, node});
    });
  });
  if (flipped != upstream.end())
    add_step(*flipped, "the original has this value with the other sign");

  // Where the port leaves a step out, the original goes on from a value that the port uses as it
  // is.
  for (auto value = cone.last_good.rbegin();
       value != cone.last_good.rend() && suspects.size() < 3 && !cone.frontier.empty(); ++value) {
    const auto is_partner = [&](Value other) {
      return partners_.agree(other, *value) || partners_.agree(other, *value, -1);
    };
    const bool is_in_first_stage = value->stage == cone.frontier.begin()->stage;
    if (is_in_first_stage && !partners_.is_steady(1, *value) &&
        std::ranges::any_of(cones_[0].last_good, is_partner)) {
      add(lines.naming(*value), 0, 1,
          "the last value with a partner: a step may be missing after it");
      if (suspects.size() > 1) break;
    }
  }
  for (const Value value : cone.frontier) add(lines.making(value), 0, 1, kStart);
  for (const Value value : cone.frontier)
    add(lines.making(value), 1, kAll, "it calls the function in which values part");
  for (const Value value : cone.last_good)
    add(lines.naming(value), 0, 1, "it gives a value to the line on which values part");
  // An edit there may yet mend it.
  constexpr std::size_t kLinesBefore = 8;
  const std::size_t most = suspects.size() + kLinesBefore;
  for (auto step = upstream.rbegin(); step != upstream.rend() && suspects.size() < most; ++step) {
    if (!cone.values.contains(step->first)) add_step(*step, "it leads to the wrong output");
  }
  for (const Value value : cone.values) {
    add(lines.making(value), 0, kAll, "it leads to the wrong output");
    add(lines.naming(value), 0, kAll, "it leads to the wrong output");
  }
  for (const Value value : cone.wrong_outputs)
    add(lines.naming(value), 0, kAll, "it leads to the wrong output");
  // An output that the port never writes, such as a discard, is due where its like is worked out.
  for (int stage = 1; stage >= 0; --stage) {
    for (const Mark& mark : stage_program(port, stage).marks) {
      const auto feeds_original = [&](NodeId node) {
        return !partners_.is_steady(1, {stage, node}) &&
               std::ranges::any_of(cones_[0].last_good, [&](Value other) {
                 return partners_.agree(other, {stage, node});
               });
      };
      if (is_own_file(mark.place.file) && std::ranges::any_of(mark.nodes, feeds_original))
        add({mark.place}, 0, 1, "the original goes on from this value, and the port does not");
    }
  }
  for (const Output& output : harness_.outputs()) {
    if (output.nodes[1] && suspects.empty() &&
        (output.machine == kFragmentMachine || !port.has_fragment()))
      add(lines.naming({stage_of_machine(output.machine), *output.nodes[1]}), 0, 1,
          "it writes an output");
  }
  return suspects;
}

std::vector<Blame::NamedValue> Blame::steps_taken(int side, int corner) const {
  std::vector<NamedValue> steps;
  for (const int index : {corner, kFragmentMachine}) {
    if (index == kFragmentMachine ? !harness_.has_fragment() : !harness_.pair().compares_vertices())
      continue;
    const Machine& machine = harness_.runner(side).machine(index);
    const bool is_functor = !harness_.runner(side).side().request;
    for (const Mark& mark : machine.program().marks) {
      const bool has_value = mark.kind == Mark::Kind::Step || mark.kind == Mark::Kind::Branch ||
                             mark.kind == Mark::Kind::Discard;
      if (has_value && !mark.nodes.empty() && (is_functor || is_own_file(mark.place.file)) &&
          (!mark.guard || machine[*mark.guard] != 0))
        steps.emplace_back(Value{stage_of_machine(index), mark.nodes[0]}, &mark);
    }
  }
  return steps;
}

std::vector<TraceRow> Blame::traces(const Sample& sample) const {
  using Step = NamedValue;
  const Judgement judgement = harness_.judge(sample);
  const Output& output = harness_.outputs()[judgement.output];
  const int corner = output.machine % kCorners;
  const std::array steps{steps_taken(0, corner), steps_taken(1, corner)};
  const auto shown = [&](int side, const Step& step) {
    TraceStep result{step.second->name.empty() ? "branch" : step.second->name,
                     {},
                     step.second->place.file,
                     step.second->place.line};
    const Machine& machine =
        harness_.runner(side).machine(step.first.stage == 0 ? corner : kFragmentMachine);
    for (const NodeId node : step.second->nodes) result.value.push_back(machine[node]);
    return result;
  };
  const auto is_spoiled = [&](int side, const Step& step) {
    return std::ranges::any_of(step.second->nodes, [&](NodeId node) {
      return cones_[side].values.contains({step.first.stage, node});
    });
  };
  const auto are_partners = [&](const Step& a, const Step& b) {
    return std::ranges::equal(a.second->nodes, b.second->nodes, [&](NodeId x, NodeId y) {
      return partners_.agree({a.first.stage, x}, {b.first.stage, y});
    });
  };

  std::vector<TraceRow> rows;
  std::set<const Mark*> used;
  const auto first_unused = [&](const auto& fits) -> std::optional<TraceStep> {
    for (const Step& step : steps[0]) {
      if (fits(step) && used.insert(step.second).second) return shown(0, step);
    }
    return std::nullopt;
  };
  for (const Step& step : steps[1]) {
    TraceRow row{std::nullopt, shown(1, step), is_spoiled(1, step)};
    const auto is_counterpart = [&](const Step& other) {
      return other.second->kind == step.second->kind &&
             (row.parts ? is_spoiled(0, other) : are_partners(other, step));
    };
    row.original = first_unused([&](const Step& other) {
      return other.second->name == step.second->name && is_counterpart(other);
    });
    if (!row.original)
      row.original = first_unused([&](const Step& other) {
        return other.second->nodes.size() == step.second->nodes.size() && is_counterpart(other);
      });
    const bool is_test = step.second->kind != Mark::Kind::Step;
    if (!row.original && row.parts && is_test)
      row.original =
          first_unused([&](const Step& other) { return other.second->kind == step.second->kind; });
    // Two steps may differ on other inputs and yet agree on this one.
    const auto is_near = [](double a, double b) {
      return std::abs(a - b) <= 1e-5 * (0.1 + std::abs(a));
    };
    if (row.original && std::ranges::equal(row.original->value, row.port->value, is_near))
      row.parts = false;
    rows.push_back(row);
    if (row.parts) return rows;
  }
  const auto end = [&](int side) {
    return TraceStep{output.name, {harness_.values(side)[judgement.output]}, "", 0};
  };
  rows.push_back({end(0), end(1), true});
  return rows;
}

}  // namespace plumbline::detail::diff
