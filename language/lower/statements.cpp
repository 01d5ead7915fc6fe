#include <fmt/core.h>

#include "language/lower/lowerer.hpp"

namespace plumbline::detail::language::lower {

void Lowerer::run(const Stmt& statement) {
  using Kind = Stmt::Kind;
  if (!flow_.is_reached()) return;
  const Descent descent(*this);
  at(statement.location);
  const auto run_side = [&](std::size_t side) {
    if (side < statement.body.size())
      run_block({.kind = Kind::Block, .body = {statement.body[side]}});
  };
  switch (statement.kind) {
    case Kind::Block: return run_block(statement);
    case Kind::Sequence: return run_sequence(statement);
    case Kind::Declare:
      for (const Variable& variable : statement.variables) declare(variable);
      return;
    case Kind::Expression: evaluate(*statement.value); return;
    case Kind::If:
      return flow_.branch(
          decide(*statement.value), [&] { run_side(0); }, [&] { run_side(1); });
    case Kind::Loop: return run_loop(statement);
    case Kind::Switch: return run_switch(statement);
    case Kind::Case: return;
    case Kind::Break:
      if (frame_.loop_depth + frame_.switch_depth == 0)
        graph_.fail("'break' is not in a loop or a switch");
      return flow_.leave(flow_.breaks);
    case Kind::Continue:
      if (frame_.loop_depth == 0) graph_.fail("'continue' is not in a loop");
      return flow_.leave(flow_.continues);
    case Kind::Return: return run_return(statement);
    case Kind::Discard: return discard_where(graph_.truth(true), "discard");
  }
}

void Lowerer::run_block(const Stmt& block) {
  const std::size_t local_count = frame_.locals.size();
  const std::size_t cell_count = flow_.path.cells.size();
  for (const Stmt* statement : block.body) run(*statement);
  frame_.locals.resize(local_count);
  flow_.path.cells.resize(cell_count);
}

// fxc lets a loop's counter outlive the loop, and DXC does not. A file that either takes runs here
// if the counter lives on but hides nothing.
void Lowerer::run_sequence(const Stmt& sequence) {
  std::vector<Local>& locals = frame_.locals;
  const std::size_t local_count = locals.size();
  for (const Stmt* statement : sequence.body) run(*statement);
  for (std::size_t i = local_count; i < locals.size(); ++i) {
    const auto is_hidden = [&](const Local& outer) {
      return outer.name == locals[i].name && !outer.has_outlived_loop;
    };
    if (std::ranges::any_of(std::span(locals).first(local_count), is_hidden) ||
        module_.global_named.contains(locals[i].name))
      locals[i].name = {};
    locals[i].has_outlived_loop = true;
  }
}

void Lowerer::declare(const Variable& variable) {
  at(variable.location);
  const syntax::Qualifiers& given = variable.qualifiers;
  if (!variable.type.type.unsupported.empty())
    graph_.fail(fmt::format("the type {} is not supported", values_.name(variable.type.type)));
  if (given.is_static && !given.is_const && call_stack_.size() > 1 &&
      module_.written_names.contains(variable.name)) {
    graph_.fail("a static local that changes is not supported; make it a static global");
  }
  // fxc takes `float x = x;`, which leaves x without a value.
  const Expr* first = variable.initializer;
  const bool is_itself = !is_glsl() && first != nullptr && first->kind == Expr::Kind::Name &&
                         first->text == variable.name && local_named(variable.name) == nullptr &&
                         !module_.global_named.contains(variable.name);
  const Value value =
      is_itself ? values_.undefined(resolve(variable.type)) : initial_value(variable);
  at(variable.location);
  if (value.type.kind == Type::Kind::Void) graph_.fail("a variable cannot be void");
  frame_.locals.push_back({variable.name, value.type, allocate(value).first, given.is_const});
  mark_step(std::string(variable.name), value);
}

void Lowerer::run_return(const Stmt& statement) {
  const Type& type = frame_.result.type;
  if (statement.value != nullptr) {
    const Value value = evaluate(*statement.value);
    at(statement.location);
    if (frame_.function->result.generic != syntax::Generic::None) {
      frame_.generic_result = value;
    } else if (type.kind != Type::Kind::Void || value.type.kind != Type::Kind::Void) {
      const Value returned = values_.convert(value, type);
      store(frame_.result, returned);
      if (type.is_numeric()) mark_step("return", returned);
    }
  } else if (type.kind != Type::Kind::Void) {
    graph_.fail(fmt::format("'{}' must return a {}", frame_.function->name, values_.name(type)));
  }
  flow_.leave(flow_.returns);
}

// A discarded fragment runs on, as its neighbours' derivatives may need it.
void Lowerer::discard_where(NodeId condition, std::string text) {
  if (stage_ == link::StageKind::Vertex) graph_.fail("only a fragment can be discarded");
  NodeId& discarded = flow_.path.cells[kDiscardCell];
  discarded = graph_.apply(Op::Or, discarded, condition);
  mark(Mark::Kind::Discard, std::move(text), {condition});
}

void Lowerer::run_switch(const Stmt& statement) {
  const Value chosen = evaluate(*statement.value);
  at(statement.location);
  if (chosen.type.kind != Type::Kind::Number)
    graph_.fail(fmt::format("a switch takes a whole number, not {}", values_.name(chosen.type)));
  std::map<const Stmt*, NodeId> matches;
  NodeId any_matches = graph_.truth(false);
  for (const Stmt* label : statement.body) {
    if (label->kind != Stmt::Kind::Case || label->value == nullptr) continue;
    const Value value = evaluate(*label->value);
    if (value.type.kind != Type::Kind::Number || !graph_.known(value.nodes[0]))
      graph_.fail("a case must be a constant whole number");
    const NodeId is_equal = values_
                                .binary("==", values_.reshape(chosen, numeric_type(Scalar::Int)),
                                        values_.reshape(value, numeric_type(Scalar::Int)))
                                .nodes[0];
    matches[label] = is_equal;
    any_matches = graph_.apply(Op::Or, any_matches, is_equal);
  }

  const Path start = flow_.fork(graph_.truth(true));
  const auto entering = [&](NodeId condition) {
    return Path{start.cells, graph_.apply(Op::And, start.is_taken, condition)};
  };
  const std::size_t local_count = frame_.locals.size();
  const std::size_t escapes = flow_.returns.size() + flow_.continues.size();
  std::vector<Path> outer_breaks = std::exchange(flow_.breaks, {});
  std::optional<NodeId> none_matches = graph_.apply(Op::Not, any_matches);
  flow_.path.is_taken = graph_.truth(false);
  ++frame_.switch_depth;
  for (const Stmt* part : statement.body) {
    if (part->kind == Stmt::Kind::Declare && !flow_.is_reached()) {  // a later case may use it
      for (const Variable& variable : part->variables) declare(variable);
    }
    if (part->kind != Stmt::Kind::Case) {
      run(*part);
      continue;
    }
    at(part->location);
    if (part->value == nullptr && !none_matches) graph_.fail("this switch has two defaults");
    const NodeId condition =
        part->value != nullptr ? matches[part] : *std::exchange(none_matches, std::nullopt);
    if (frame_.is_traced) {
      const std::string text = part->value != nullptr
                                   ? fmt::format("{} == {}", syntax::source_text(*statement.value),
                                                 syntax::source_text(*part->value))
                                   : "default";
      graph_.mark(Mark::Kind::Branch, text, {condition},
                  graph_.apply(Op::And, flow_.entered, start.is_taken));
    }
    flow_.join({entering(condition)}, flow_.path.cells.size());
  }
  --frame_.switch_depth;
  if (none_matches) flow_.breaks.push_back(entering(*none_matches));
  flow_.join(std::exchange(flow_.breaks, std::move(outer_breaks)), start.cells.size());
  frame_.locals.resize(local_count);
  if (flow_.returns.size() + flow_.continues.size() == escapes)
    flow_.path.is_taken = start.is_taken;
}

}  // namespace plumbline::detail::language::lower
