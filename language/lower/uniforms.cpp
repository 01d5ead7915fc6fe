// What feeds each uniform: the draw, a property, a built-in, or its own initializer.
#include <fmt/core.h>

#include "language/lower/lowerer.hpp"
#include "language/lower/own_modules.hpp"
#include "language/suggestion.hpp"

namespace plumbline::detail::language::lower {

Place Lowerer::parameter_place(link::UniformEntry& entry) {
  return {.type = entry.declared.type, .storage = Place::Storage::Slots, .uniform = &entry};
}

/// Each part of a struct or an array that holds a texture is a uniform of its own: "material.map".
Value Lowerer::resources(const std::string& name, const Type& type, const Variable& variable) {
  if (type.kind == Type::Kind::Buffer) {
    return add_resource(
        {.name = name,
         .type = type,
         .buffer = &linkage_.uniforms.parameter(name, type, graph_.location, std::nullopt)});
  }
  if (type.is_resource()) {
    if (!type.unsupported.empty())
      graph_.fail(fmt::format("the type {} is not supported", values_.name(type)));
    linkage_.textures.declare(
        name, type.shape == TextureShape::Flat && !use_site(variable.location).file->is_library);
    return add_resource({name, type});
  }
  if (!holds_resource(type))
    return load(
        parameter_place(linkage_.uniforms.parameter(name, type, graph_.location, std::nullopt)));
  Value all{type};
  const auto append = [&](const std::string& part_name, const Type& part) {
    const Value value = resources(part_name, part, variable);
    all.nodes.insert(all.nodes.end(), value.nodes.begin(), value.nodes.end());
  };
  for (int i = 0; i < type.length; ++i) append(fmt::format("{}[{}]", name, i), *type.element);
  if (type.kind == Type::Kind::Array) return all;
  for (const Member& member : type.structure->members)
    append(name + '.' + member.name, member.type);
  return all;
}

std::optional<Value> Lowerer::builtin(std::string_view name, bool allows_any_base) {
  if (const link::BaseUniform* base = link::base_uniform(name);
      base != nullptr && (base->binds_by_name || allows_any_base)) {
    Value value{base->type()};
    for (int i = 0; i < base->size; ++i)
      value.nodes.push_back(graph_.source(Op::Uniform, base->slot + i));
    return value;
  }
  const auto found = builtins_module().global_named.find(name);
  if (found == builtins_module().global_named.end()) return std::nullopt;
  return load(global(*found->second, builtins_module()));
}

/// A shorter vector or a smaller matrix takes the first numbers. A position gets w = 1, and a 3 x 3
/// matrix the rest of the identity.
std::optional<Value> Lowerer::fit_builtin(const Value& value, const Type& type) {
  Value fitted = value;
  if (value.type.kind == Type::Kind::Vector && value.type.size() == 3 && type.size() == 4) {
    fitted.type.columns = 4;
    fitted.nodes.push_back(graph_.constant(1));
  }
  const Dialect dialect = std::exchange(values_.dialect, Dialect::Glsl);
  if (value.type.kind == Type::Kind::Matrix && type.size() == 16)
    fitted = values_.construct(matrix_type(4, 4), {value});
  values_.dialect = Dialect::Hlsl;
  const bool fits = fitted.type.kind == type.kind && values_.conversion_cost(fitted.type, type);
  if (fits) fitted = values_.convert(fitted, type);
  values_.dialect = dialect;
  return fits ? std::optional(fitted) : std::nullopt;
}

/// Unity's X_TexelSize, for a texture X.
std::optional<Value> Lowerer::texture_uniform(std::string_view name) {
  constexpr std::string_view kSuffix = "_TexelSize";
  if (!name.ends_with(kSuffix)) return std::nullopt;
  const std::string texture(name.substr(0, name.size() - kSuffix.size()));
  const bool is_known = linkage_.textures.is_declared(texture) ||
                        module_.global_named.contains(texture) ||
                        link::frame_texture_named(texture) != TextureSource::Image;
  if (!is_known) return std::nullopt;
  const std::array<NodeId, 4> size = texture_size({texture}, graph_.whole(0));
  const NodeId width = values_.convert(size[0], Scalar::Int, Scalar::Float);
  const NodeId height = values_.convert(size[1], Scalar::Int, Scalar::Float);
  const NodeId one = graph_.constant(1);
  return Value{
      numeric_type(Scalar::Float, 4),
      {graph_.apply(Op::Divide, one, width), graph_.apply(Op::Divide, one, height), width, height}};
}

std::optional<Value> Lowerer::bound_builtin(const Variable& variable, const Type& type,
                                            std::string& builtin_name) {
  const bool is_effect = linkage_.source.is_effect;
  const auto oriented = [&](const Value& value, bool is_transposed) {
    return fit_builtin(
        is_transposed && value.type.kind == Type::Kind::Matrix ? values_.transposed(value) : value,
        type);
  };
  if (const auto chosen = linkage_.choices.bindings.find(std::string(variable.name));
      chosen != linkage_.choices.bindings.end()) {
    builtin_name = chosen->second;
    const std::optional<Value> value = builtin(builtin_name, true);
    std::vector<std::string_view> known;
    for (const link::BaseUniform& base : link::base_uniforms()) known.push_back(base.name);
    if (!value)
      graph_.fail(fmt::format("for '{}': {}", variable.name,
                              unknown_name("built-in uniform", printable(builtin_name), known)));
    if (auto fitted = oriented(*value, is_effect)) return fitted;
    graph_.fail(fmt::format("'{}' is a {}, and cannot take '{}', a {}", variable.name,
                            values_.name(type), builtin_name, values_.name(value->type)));
  }
  if (linkage_.choices.given.contains(std::string(variable.name)) ||
      linkage_.uniforms.property(variable.name) != nullptr)
    return std::nullopt;

  std::optional<link::MatrixName> matrix;
  if (type.kind == Type::Kind::Matrix && type.size() >= 9) {
    matrix = link::matrix_named(variable.semantic);
    if (!matrix && link::base_uniform(variable.name) == nullptr)
      matrix = link::matrix_named(variable.name);
  }
  const link::BaseUniform* base =
      matrix ? matrix->base : link::uniform_with_semantic(variable.semantic);
  // In an effect, "viewMatrix" is an XNA name before it is three.js's.
  if (base != nullptr && (is_effect || !builtins_module().global_named.contains(variable.name))) {
    builtin_name = base->name;
    return oriented(*builtin(base->name, true), matrix && matrix->is_transposed != is_effect);
  }
  builtin_name = variable.name;
  std::optional<Value> value = builtin(variable.name, use_site(variable.location).file->is_library);
  if (!value) value = texture_uniform(variable.name);
  if (value && is_effect && type.kind == Type::Kind::Matrix &&
      (variable.name == "view" || variable.name == "projection")) {
    linkage_.warn(
        fmt::format("{0}: '{1}' is for column vectors, as in mul({1}, v); for XNA's row vectors, "
                    "set params.{1} = \"{1}\"",
                    place_text(variable.location), variable.name));
  }
  return value ? fit_builtin(*value, type) : std::nullopt;
}

Place Lowerer::uniform(const Variable& variable) {
  const std::string name(variable.name);
  const syntax::TypeSpec& spec = variable.type;
  if (variable.qualifiers.is_buffer && !spec.lengths.empty() && spec.lengths[0] == nullptr) {
    const Type element = resolve(spec, 1);
    if (element.size() == 0 || holds_resource(element))
      graph_.fail("a buffer's elements must hold numbers");
    return Place::of(resources(
        name, {.kind = Type::Kind::Buffer, .element = std::make_shared<const Type>(element)},
        variable));
  }
  const Value initial = initial_value(variable);
  const Type& type = initial.type;
  if (type.kind == Type::Kind::Void) graph_.fail("a variable cannot be void");
  if (holds_resource(type))
    return Place::of(variable.initializer != nullptr ? initial : resources(name, type, variable));

  if (std::string builtin_name; const auto value = bound_builtin(variable, type, builtin_name)) {
    linkage_.uniforms.supplied(name, type, builtin_name).declared.is_read = true;
    return Place::of(*value);
  }
  if (link::UniformEntry* property = linkage_.uniforms.property(name)) {
    if (!type.is_numeric())
      graph_.fail(
          fmt::format("'{}' is a property, and so cannot be a {}", name, values_.name(type)));
    Value value = load(parameter_place(*property));
    value.nodes.resize(type.size(), graph_.constant(0));
    value.type = type;
    value.type.scalar = Scalar::Float;
    value.type.precision = DeclaredPrecision::Full;
    return Place::of(type.scalar == Scalar::Float ? values_.convert(value, type)
                                                  : values_.reshape(value, type));
  }

  std::optional<std::vector<double>> default_value;
  if (variable.initializer != nullptr) {
    const bool is_constant =
        std::ranges::all_of(initial.nodes, [&](NodeId id) { return graph_.known(id).has_value(); });
    if ((variable.qualifiers.is_const || !is_constant) && !linkage_.choices.given.contains(name)) {
      linkage_.uniforms.supplied(name, type, "");
      return Place::of(initial);
    }
    default_value.emplace();
    for (const NodeId id : initial.nodes) default_value->push_back(graph_.known(id).value_or(0));
  } else if (type.size() == 4 && (name.ends_with("_ST") || name.ends_with("_HDR"))) {
    default_value = {1, 1, 0, 0};
  }
  Place place =
      parameter_place(linkage_.uniforms.parameter(name, type, graph_.location, default_value));
  place.type = type;  // the other stage's may have other precisions, and has structs of its own
  return place;
}

}  // namespace plumbline::detail::language::lower
