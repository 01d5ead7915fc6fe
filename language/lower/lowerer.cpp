#include "language/lower/lowerer.hpp"

#include <fmt/format.h>

#include "language/suggestion.hpp"

namespace plumbline::detail::language::lower {

Lowerer::Lowerer(link::StageKind stage, const StageSource& source, const syntax::Module& module,
                 link::Linkage& linkage)
    : stage_(stage),
      source_(source),
      module_(module),
      linkage_(linkage),
      values_(graph_, source.dialect),
      io_(stage, source.dialect, graph_, values_, linkage),
      flow_(graph_),
      frame_{&module} {}

Lowerer::Descent::Descent(Lowerer& lowerer) : depth_(lowerer.depth_) {
  if (depth_ == kMaxLoweringDepth) {
    lowerer.graph_.fail(fmt::format(
        "calls, statements and operations are nested more than {} deep here", kMaxLoweringDepth));
  }
  lowerer.graph_.spend(1);
  ++depth_;
}

void Lowerer::at(const Location& location) {
  if (frame_.module == &module_ && location.file != nullptr) graph_.location = location;
}

void Lowerer::mark(Mark::Kind kind, std::string name, std::vector<NodeId> nodes) {
  if (frame_.is_traced) graph_.mark(kind, std::move(name), std::move(nodes), flow_.guard());
}

void Lowerer::mark_step(const std::string& name, const Value& value) {
  constexpr int kMostNumbers = 64;  // a longer table would bury the trace
  const Type& type = value.type;
  if (!frame_.is_traced || type.is_resource() || type.size() > kMostNumbers) return;
  if (std::ranges::all_of(value.nodes, [&](NodeId id) { return graph_.is_undefined(id); })) return;
  auto next = value.nodes.begin();
  const auto mark_part = [&](const std::string& part_name, const Type& part) {
    mark_step(part_name, {part, {next, next + part.size()}});
    next += part.size();
  };
  if (type.kind == Type::Kind::Struct) {
    for (const Member& member : type.structure->members)
      mark_part(name + '.' + member.name, member.type);
  } else if (type.kind == Type::Kind::Array) {
    for (int i = 0; i < type.length; ++i) mark_part(fmt::format("{}[{}]", name, i), *type.element);
  } else if (type.kind == Type::Kind::Matrix && is_glsl()) {
    const Value columns = values_.transposed(value);
    mark_step(name,
              {array_type(numeric_type(type.scalar, type.rows), type.columns), columns.nodes});
  } else if (type.kind == Type::Kind::Matrix) {
    mark_step(name, {array_type(numeric_type(type.scalar, type.columns), type.rows), value.nodes});
  } else {
    mark(Mark::Kind::Step, name, value.nodes);
  }
}

const Function& Lowerer::find_entry() const {
  for (const std::string& name : source_.entries) {
    const auto found = module_.functions_named.find(name);
    if (found != module_.functions_named.end()) return *found->second.back();
  }
  std::vector<std::string_view> own;
  for (const Function& function : module_.functions) {
    if (!use_site(function.location).file->is_library) own.push_back(function.name);
  }
  const std::string_view stage = stage_ == link::StageKind::Vertex ? "vertex" : "fragment";
  graph_.fail(
      source_.entries.size() == 1
          ? unknown_with_suggestion(fmt::format("{} function", stage), source_.entries[0], own)
          : fmt::format("there is no {} function called {}; name one (the file has: {})", stage,
                        fmt::join(source_.entries, ", "), fmt::join(own, ", ")));
}

StagePort Lowerer::port_of(const Variable& variable) {
  const syntax::Qualifiers& given = variable.qualifiers;
  at(variable.location);
  if (!given.unsupported.empty())
    graph_.fail(fmt::format("the qualifier '{}' is not supported", given.unsupported));
  return {{std::string(variable.name), resolve(variable.type), std::string(variable.semantic),
           given.interpolation, given.centroid, graph_.location, given.is_row_major},
          given.location};
}

void Lowerer::call_entry(const Function& entry, const std::vector<const Expr*>& arguments) {
  std::vector<Value> given;
  auto argument = arguments.begin();
  for (const Variable& parameter : entry.parameters) {
    const StagePort port = port_of(parameter);
    if (!parameter.qualifiers.is_uniform && !port.type.is_resource()) {
      const bool is_input = parameter.qualifiers.is_in || !parameter.qualifiers.is_out;
      given.push_back(is_input ? io_.read(port) : values_.undefined(port.type));
    } else {
      given.push_back(argument == arguments.end()
                          ? load(uniform(parameter))
                          : values_.convert(evaluate(**argument++), port.type));
    }
  }
  if (argument != arguments.end()) {
    fail((*argument)->location,
         fmt::format("'{}' has no uniform parameter for this argument", entry.name));
  }
  at(entry.location);
  const Value result = inline_call(entry, module_, given, true);
  at(entry.location);
  if (result.type.kind != Type::Kind::Void) {
    io_.write({{.type = result.type,
                .semantic = std::string(entry.semantic),
                .location = entry.location}},
              result);
  }
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (entry.parameters[i].qualifiers.is_out) io_.write(port_of(entry.parameters[i]), given[i]);
  }
}

void Lowerer::lower_stage(const std::vector<const Expr*>& arguments) {
  if (!source_.tokens->empty()) at(source_.tokens->back().location);
  at(source_.named_at);
  const Function& entry = find_entry();
  at(entry.location);
  declare_globals();
  call_entry(entry, arguments);
  write_globals(entry.location);
  at(entry.location);
  io_.finish(flow_.path.cells[kDiscardCell]);
}

}  // namespace plumbline::detail::language::lower
