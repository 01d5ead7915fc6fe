#include <fmt/format.h>

#include "language/lower/lowerer.hpp"
#include "language/lower/own_modules.hpp"
#include "language/suggestion.hpp"

namespace plumbline::detail::language::lower {
namespace {

using syntax::Generic;

/// From this cost on, an argument changes shape, and an intrinsic of the same name is preferred.
constexpr int kReshapingCost = 64;

bool is_out_only(const Variable& parameter) {
  return parameter.qualifiers.is_out && !parameter.qualifiers.is_in;
}

bool shares_shape(Generic generic) {
  return generic == Generic::Numbers || generic == Generic::Floats || generic == Generic::Wholes;
}

}  // namespace

std::optional<int> Lowerer::argument_cost(const Variable& parameter, const Value& argument) {
  const Type& type = argument.type;
  const auto cost_if = [&](bool fits, int cost) {
    return fits && type.is_numeric() ? std::optional(cost) : std::nullopt;
  };
  switch (parameter.type.generic) {
    case Generic::Any:
    case Generic::Numbers:
    case Generic::Floats: return cost_if(true, 2);
    case Generic::Wholes: return cost_if(type.scalar != Scalar::Float, 0);
    case Generic::Bools: return cost_if(type.scalar == Scalar::Bool, 0);
    case Generic::None: break;
  }
  const Type wanted = resolve(parameter.type);
  if (!wanted.unsupported.empty() && wanted.unsupported != type.unsupported) return std::nullopt;
  return is_out_only(parameter) ? values_.conversion_cost(wanted, type)
                                : values_.conversion_cost(type, wanted);
}

std::optional<std::pair<const Function*, int>> Lowerer::best_overload(
    const syntax::Module& module, std::string_view name, const std::vector<Value>& arguments) {
  const auto found = module.functions_named.find(name);
  if (found == module.functions_named.end()) return std::nullopt;
  std::optional<std::pair<const Function*, int>> best;
  for (const Function* function : found->second) {
    const std::vector<Variable>& parameters = function->parameters;
    const bool is_hidden = function->only_in && function->only_in != values_.dialect &&
                           frame_.module != &intrinsics_module();
    if (is_hidden || arguments.size() > parameters.size()) continue;
    std::optional<int> total = 0;
    for (std::size_t i = 0; i < parameters.size() && total; ++i) {
      const std::optional<int> cost = i < arguments.size()
                                          ? argument_cost(parameters[i], arguments[i])
                                      : parameters[i].initializer != nullptr ? std::optional(0)
                                                                             : std::nullopt;
      total = cost ? std::optional(*total + *cost) : std::nullopt;
    }
    // The user's own function wins over an equal one of an engine's header.
    const bool wins_tie = best && total == best->second &&
                          use_site(best->first->location).file->is_library &&
                          !use_site(function->location).file->is_library;
    if (total && (!best || *total < best->second || wins_tie)) best = {function, *total};
  }
  return best;
}

void Lowerer::fail_for_call(std::string_view name, const std::vector<Value>& arguments) const {
  std::vector<std::string_view> known;
  for (const syntax::Module* module : {&module_, &intrinsics_module()}) {
    for (const Function& function : module->functions) {
      if (function.only_in.value_or(values_.dialect) == values_.dialect &&
          !function.name.starts_with("__"))
        known.push_back(function.name);
    }
  }
  if (is_among(name, known)) {
    std::vector<std::string> types;
    types.reserve(arguments.size());
    for (const Value& argument : arguments)
      types.push_back(type_name(argument.type, source_.dialect));
    graph_.fail(fmt::format("no version of '{}' takes ({})", name, fmt::join(types, ", ")));
  }
  if (intrinsics_module().functions_named.contains(name)) {
    graph_.fail(
        fmt::format("unknown function '{}'; that is {}", name,
                    is_glsl() ? "HLSL's name, and this is GLSL" : "GLSL's name, and this is HLSL"));
  }
  for (const std::string_view lookup :
       split_words(is_glsl() ? "texture texture2D textureLod texelFetch textureSize transpose"
                             : "tex2D tex2Dlod tex2Dproj tex3D texCUBE mul clip transpose")) {
    known.push_back(lookup);
  }
  graph_.fail(unknown_with_suggestion("function", name, known));
}

void Lowerer::prepare_arguments(const Function& function, std::vector<Value>& arguments) {
  std::vector<const Value*> alike;
  Scalar least = Scalar::Int;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Variable& parameter = function.parameters[i];
    if (shares_shape(parameter.type.generic) && !is_out_only(parameter))
      alike.push_back(&arguments[i]);
    if (parameter.type.generic == Generic::Floats) least = Scalar::Float;
  }
  const Type common = alike.empty() ? Type{} : values_.common_type(alike, least, values_.dialect);
  const Location call_site = graph_.location;
  for (std::size_t i = 0; i < function.parameters.size(); ++i) {
    const Variable& parameter = function.parameters[i];
    const Generic generic = parameter.type.generic;
    if (i == arguments.size()) {
      std::vector<Local> callers = std::exchange(frame_.locals, {});
      arguments.push_back(initial_value(parameter));
      frame_.locals = std::move(callers);
      graph_.location = call_site;
    } else if (is_out_only(parameter)) {
      arguments[i] = values_.undefined(generic == Generic::None ? resolve(parameter.type)
                                       : shares_shape(generic)  ? common
                                                                : arguments[i].type);
    } else if (generic == Generic::None) {
      arguments[i] = values_.convert(arguments[i], resolve(parameter.type));
    } else if (shares_shape(generic)) {
      arguments[i] = values_.reshape(arguments[i], common);
    }
  }
}

Value Lowerer::inline_call(const Function& function, const syntax::Module& module,
                           std::vector<Value>& arguments, bool is_entry) {
  if (std::ranges::find(call_stack_, &function) != call_stack_.end()) {
    graph_.fail(fmt::format("'{}' calls itself, and shaders cannot recurse", function.name));
  }
  const bool is_intrinsic = &module == &intrinsics_module();
  const bool is_shown = !is_intrinsic && !is_entry;
  const Location call_site = graph_.location;
  if (is_shown) mark(Mark::Kind::Call, std::string(function.name));

  // An intrinsic touches no variable of its caller's, and so need not carry them along.
  Flow flow(graph_);
  flow.entered = flow_.guard();
  if (!is_intrinsic) flow.path.cells = std::move(flow_.path.cells);
  std::swap(flow, flow_);
  const std::size_t callers_cells = flow_.path.cells.size();
  Frame frame = std::exchange(frame_, {.module = &module,
                                       .function = &function,
                                       .is_traced = frame_.is_traced && !is_intrinsic,
                                       .sees_cells = frame_.sees_cells});
  const Dialect dialect = std::exchange(values_.dialect, module.dialect);
  call_stack_.push_back(&function);

  at(function.location);
  if (!function.result.type.unsupported.empty())
    graph_.fail(fmt::format("the type {} is not supported", values_.name(function.result.type)));
  frame_.result = allocate(values_.undefined(resolve(function.result)));
  std::vector<Place> parameters;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Variable& parameter = function.parameters[i];
    parameters.push_back(allocate(arguments[i]));
    frame_.locals.push_back({parameter.name, arguments[i].type, parameters.back().first,
                             parameter.qualifiers.is_const});
    if (is_shown && arguments[i].type.kind <= Type::Kind::Vector)
      mark_step(std::string(parameter.name), arguments[i]);
  }
  const std::size_t cell_count = flow_.path.cells.size();
  const NodeId discarded = flow_.path.cells[kDiscardCell];
  run(*function.body);
  at(function.location);
  if (flow_.returns.empty() && frame_.result.type.size() > 0 &&
      flow_.path.cells[kDiscardCell] == discarded) {
    graph_.fail(fmt::format("'{}' ends without returning a value", function.name));
  }
  flow_.join(std::move(flow_.returns), cell_count);
  Value result = frame_.generic_result ? *frame_.generic_result : load(frame_.result);
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (function.parameters[i].qualifiers.is_out) arguments[i] = load(parameters[i]);
  }

  call_stack_.pop_back();
  values_.dialect = dialect;
  frame_ = std::move(frame);
  flow_.path.cells.resize(callers_cells);
  if (!is_intrinsic) flow.path.cells = std::move(flow_.path.cells);
  flow_ = std::move(flow);
  graph_.location = call_site;
  if (is_shown) mark(Mark::Kind::Return, std::string(function.name));
  return result;
}

Value Lowerer::call(const Expr& expression) {
  const std::string_view name = expression.text;
  std::vector<Place> places;
  std::vector<Value> arguments;
  for (const Expr* operand : expression.operands)
    arguments.push_back(load(places.emplace_back(locate(*operand))));
  at(expression.location);

  if (frame_.module->subroutines.contains(name))
    return call_subroutine(expression, places, arguments);

  // A function hides the intrinsic of its name from where it is declared, but may wrap it.
  const syntax::Module* module = frame_.module;
  auto best =
      module == &intrinsics_module() ? std::nullopt : best_overload(*module, name, arguments);
  if (!best || best->second >= kReshapingCost || best->first == frame_.function ||
      !expression.follows_declaration) {
    if (const auto intrinsic = best_overload(intrinsics_module(), name, arguments)) {
      best = intrinsic;
      module = &intrinsics_module();
    } else if (auto value = primitive(expression, arguments)) {
      return std::move(*value);
    }
  }
  if (!best) fail_for_call(name, arguments);

  return call_with(*best->first, *module, places, std::move(arguments));
}

/// The uniform's value counts the functions of its type, in the order of the source.
Value Lowerer::call_subroutine(const Expr& expression, const std::vector<Place>& places,
                               const std::vector<Value>& arguments) {
  const Value chosen = load(global(*module_.global_named.at(expression.text), module_));
  std::optional<Value> result;
  int count = 0;
  for (const Function& function : module_.functions) {
    if (!is_among(module_.subroutines.at(expression.text), function.subroutine_types)) continue;
    if (function.parameters.size() != arguments.size()) fail_for_call(function.name, arguments);
    const Value is_chosen = values_.binary("==", chosen, values_.number(count++, Scalar::Int));
    Value own;
    flow_.branch(
        is_chosen.nodes[0], [&] { own = call_with(function, module_, places, arguments); }, [] {});
    result = values_.select(is_chosen, own, result ? *result : values_.zero(own.type));
  }
  if (!result)
    graph_.fail(fmt::format("no function has the subroutine type of '{}'", expression.text));
  return *result;
}

Value Lowerer::call_with(const Function& function, const syntax::Module& module,
                         const std::vector<Place>& places, std::vector<Value> arguments) {
  prepare_arguments(function, arguments);
  Value result = inline_call(function, module, arguments);
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (function.parameters[i].qualifiers.is_out) assign(places[i], arguments[i]);
  }
  return result;
}

}  // namespace plumbline::detail::language::lower
