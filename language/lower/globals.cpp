// Names, and the variables outside functions. A global is worked out when it is first read, so an
// engine's header costs only what is used of it.
#include <fmt/core.h>

#include "language/lower/lowerer.hpp"
#include "language/lower/own_modules.hpp"
#include "language/suggestion.hpp"

namespace plumbline::detail::language::lower {
namespace {

const Variable* global_in(const syntax::Module& module, std::string_view name) {
  const auto found = module.global_named.find(name);
  return found == module.global_named.end() ? nullptr : found->second;
}

bool is_uniform_in(const Variable& variable, Dialect dialect) {
  const syntax::Qualifiers& given = variable.qualifiers;
  return dialect == Dialect::Hlsl ? !given.is_static : given.is_uniform || given.is_buffer;
}

}  // namespace

bool Lowerer::is_stage_output(const Variable& variable) const {
  const syntax::Qualifiers& given = variable.qualifiers;
  return source_.dialect == Dialect::Glsl &&
         (given.is_out || (given.is_varying && stage_ == link::StageKind::Vertex));
}

// The user's own uniforms and inputs are listed whether or not they are read. What may be written
// to needs its cells before any branch or loop begins.
void Lowerer::declare_globals() {
  const auto declare_one = [&](const Variable& variable, const syntax::Module& module) {
    const Place first = global(variable, module);
    if (is_stage_output(variable)) outputs_.push_back(&variable);
    const bool may_change =
        is_stage_output(variable) ||
        (module_.written_names.contains(variable.key) && !variable.qualifiers.is_const);
    if (may_change && first.type.kind != Type::Kind::Buffer)
      global_cells_.emplace(&variable, allocate(load(first)));
  };
  for (const Variable& variable : module_.globals) {
    const syntax::Qualifiers& given = variable.qualifiers;
    if (global_in(module_, variable.key) != &variable || !variable.type.type.unsupported.empty())
      continue;
    if (!given.unsupported.empty() && !given.is_in) continue;
    const bool is_interface =
        is_uniform_in(variable, module_.dialect) || given.is_in || given.is_varying;
    const bool is_own = !use_site(variable.location).file->is_library ||
                        linkage_.choices.given.contains(std::string(variable.name));
    if ((is_interface && is_own) || is_stage_output(variable) ||
        module_.written_names.contains(variable.key))
      declare_one(variable, module_);
  }
  if (source_.dialect != Dialect::Glsl) return;
  for (const Variable& variable : glsl_variables(stage_).globals) {
    if (is_stage_output(variable) && module_.written_names.contains(variable.key))
      declare_one(variable, glsl_variables(stage_));
  }
}

void Lowerer::write_globals(const Location& entry) {
  for (const Variable* variable : outputs_) {
    at(entry);  // a gl_ variable has no place of its own
    io_.write(port_of(*variable), load(global_cells_.at(variable)));
  }
}

Place Lowerer::make_global(const Variable& variable) {
  const syntax::Qualifiers& given = variable.qualifiers;
  if (!given.unsupported.empty())
    graph_.fail(fmt::format("the qualifier '{}' is not supported", given.unsupported));
  if (is_uniform_in(variable, values_.dialect)) return uniform(variable);
  if (is_stage_output(variable)) return Place::of(values_.undefined(resolve(variable.type)));
  if (is_glsl() && (given.is_in || given.is_varying)) return Place::of(io_.read(port_of(variable)));
  return Place::of(variable.initializer != nullptr ? initial_value(variable)
                                                   : values_.zero(resolve(variable.type)));
}

Place Lowerer::global(const Variable& variable, const syntax::Module& module) {
  if (const auto cells = global_cells_.find(&variable);
      cells != global_cells_.end() && frame_.sees_cells)
    return cells->second;
  const auto [entry, is_new] = globals_.try_emplace(&variable);
  if (entry->second) return *entry->second;
  if (!is_new) graph_.fail(fmt::format("the value of '{}' depends on itself", variable.name));

  // Its value belongs to no branch or loop of whatever happens to read it first.
  const Descent descent(*this);
  const Location reader = graph_.location;
  Frame frame = std::exchange(frame_, {.module = &module, .is_traced = false, .sees_cells = false});
  Flow flow = std::exchange(flow_, Flow(graph_));
  const Dialect dialect = std::exchange(values_.dialect, module.dialect);
  const int region = graph_.enter_region(0);
  at(variable.location);
  Place place = make_global(variable);
  graph_.enter_region(region);
  values_.dialect = dialect;
  flow_ = std::move(flow);
  frame_ = std::move(frame);
  graph_.location = reader;
  return *(globals_[&variable] = std::move(place));
}

const Lowerer::Local* Lowerer::local_named(std::string_view name) const {
  const auto found = std::find_if(frame_.locals.rbegin(), frame_.locals.rend(),
                                  [&](const Local& local) { return local.name == name; });
  return found == frame_.locals.rend() ? nullptr : &*found;
}

Place Lowerer::named(const Expr& name) {
  if (const Local* local = local_named(name.text)) {
    return {.type = local->type,
            .storage = Place::Storage::Cells,
            .first = local->first_cell,
            .is_const = local->is_const};
  }
  if (const Variable* variable = global_in(*frame_.module, name.text))
    return global(*variable, *frame_.module);
  if (frame_.module != &module_) {
    if (const auto base = builtin(name.text, true)) return Place::of(*base);
    fail_for_name(name.text);
  }
  // three.js declares its attributes in files that have no #version of their own.
  const Variable* implicit = is_glsl() ? global_in(glsl_variables(stage_), name.text) : nullptr;
  if (implicit != nullptr && (name.text.starts_with("gl_") || source_.glsl_version == 0))
    return global(*implicit, glsl_variables(stage_));
  const Variable* supplied = global_in(builtins_module(), name.text);
  if (supplied == nullptr) fail_for_name(name.text);
  const Type type = global(*supplied, builtins_module()).type;
  if (!type.is_numeric()) return global(*supplied, builtins_module());
  return uniform(
      {.name = supplied->name, .location = name.location, .type = {type}, .qualifiers = {}});
}

void Lowerer::fail_for_name(std::string_view name) const {
  std::vector<std::string_view> known;
  for (const Local& local : frame_.locals) known.push_back(local.name);
  for (const syntax::Module* module :
       {&module_, &builtins_module(), is_glsl() ? &glsl_variables(stage_) : &module_}) {
    for (const Variable& variable : module->globals) known.push_back(variable.key);
  }
  std::erase(known, name);
  if (std::ranges::count(linkage_.source.properties, name, &Property::name) > 0) {
    graph_.fail(fmt::format("'{}' is a property, but the code must declare it too", name));
  }
  const auto other =
      stage_ == link::StageKind::Vertex ? link::StageKind::Fragment : link::StageKind::Vertex;
  if (is_glsl() && name.starts_with("gl_")) {
    graph_.fail(global_in(glsl_variables(other), name) != nullptr
                    ? fmt::format("'{}' belongs to the other stage", name)
                    : unknown_with_suggestion("or unsupported variable", name, known));
  }
  graph_.fail(unknown_with_suggestion("name", name, known));
}

}  // namespace plumbline::detail::language::lower
