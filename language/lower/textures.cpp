// Every spelling of a texture lookup, brought to one `TextureRead`.
#include <fmt/core.h>

#include <cmath>

#include "language/lower/lowerer.hpp"
#include "language/suggestion.hpp"
#include "rasterizer/shader/uniforms.hpp"

namespace plumbline::detail::language::lower {

using LookupKind = LookupSite::Kind;

struct Lowerer::TextureRead {
  std::string texture;
  std::string sampler;
  Type type;  ///< gives the shape
  Value position;
  LookupKind kind = LookupKind::Implicit;
  bool is_projective = false;
  std::vector<Value> arguments{};  ///< a level, a bias or two gradients
  std::optional<Value> offset{};
};

namespace {

bool cut_word(std::string_view& text, std::string_view word) {
  const bool is_there = text.starts_with(word);
  if (is_there) text.remove_prefix(word.size());
  return is_there;
}

/// Takes "2D" or the like from the front of `name`.
std::optional<Type> cut_shape(std::string_view& name) {
  if (cut_word(name, "1D")) return Type{.is_1d = true};
  if (cut_word(name, "2D")) return Type{};
  if (cut_word(name, "3D")) return Type{.shape = TextureShape::Volume};
  if (cut_word(name, "CUBE") || cut_word(name, "Cube")) return Type{.shape = TextureShape::Cube};
  return std::nullopt;
}

int coordinate_count(const Type& texture) {
  return texture.is_1d ? 1 : texture.shape == TextureShape::Flat ? 2 : 3;
}

Value part_of(const Value& vector, int first, int count) {
  return {numeric_type(vector.type.scalar, count),
          {vector.nodes.begin() + first, vector.nodes.begin() + first + count}};
}

}  // namespace

Value Lowerer::add_resource(Resource resource) {
  resources_.push_back(std::move(resource));
  return {resources_.back().type, {graph_.whole(std::ssize(resources_))}};
}

const Lowerer::Resource& Lowerer::resource_of(const Value& value) {
  if (!value.type.is_resource())
    graph_.fail(fmt::format("expected a texture or a sampler, not {}", values_.name(value.type)));
  const double number = graph_.known(value.nodes[0]).value_or(0);
  if (number < 1 || number > static_cast<double>(resources_.size())) {
    graph_.fail(
        "which texture, sampler or buffer this is must be known without running the shader; choose "
        "between the values that are read instead");
  }
  return resources_[static_cast<std::size_t>(number) - 1];
}

Value Lowerer::look_up(const TextureRead& read) {
  const int count = coordinate_count(read.type);
  const Scalar scalar = read.kind == LookupKind::Fetch ? Scalar::Int : Scalar::Float;
  // A flat texture of one row stands in for a line.
  const auto numbers = [&](const Value& value, Scalar as, double second) {
    std::vector<NodeId> nodes = values_.convert(value, numeric_type(as, count)).nodes;
    if (count == 1) nodes.push_back(values_.number(second, as).nodes[0]);
    return nodes;
  };
  Value position = read.position;
  if (read.is_projective) {
    const int size = position.type.kind == Type::Kind::Vector ? position.type.size() : 0;
    if (size <= count)
      graph_.fail(fmt::format("a projective lookup takes more numbers than {}",
                              values_.name(position.type)));
    position = values_.binary("/", values_.reshape(position, numeric_type(Scalar::Float, count)),
                              part_of(position, size - 1, 1));
  }
  const std::vector<NodeId> coordinates = numbers(position, scalar, 0.5);
  LookupSite site{
      linkage_.textures.entry(read.texture, read.sampler, read.type.shape, graph_.location),
      read.kind};
  if (count == 3) site.third = coordinates[2];
  if (read.kind == LookupKind::Fetch && read.type.shape == TextureShape::Cube)
    graph_.fail("a cube's texels cannot be fetched");
  for (const Value& argument : read.arguments) {
    const std::vector<NodeId> nodes = read.kind == LookupKind::Gradients
                                          ? numbers(argument, scalar, 0)
                                          : values_.convert(argument, numeric_type(scalar)).nodes;
    site.arguments.insert(site.arguments.end(), nodes.begin(), nodes.end());
  }
  if (read.kind == LookupKind::Bias && stage_ == link::StageKind::Vertex)
    site.kind = LookupKind::Level;
  for (int axis = 0; read.offset && axis < count; ++axis) {
    const std::optional<double> texels = graph_.known(numbers(*read.offset, Scalar::Int, 0)[axis]);
    if (!texels || *texels < -8 || *texels > 7)
      graph_.fail("a lookup's offset must be constant, and from -8 to 7");
    site.offset[axis] = static_cast<int>(*texels);
  }
  const NodeId lookup = graph_.lookup(coordinates[0], coordinates[1], site);
  mark(Mark::Kind::Lookup, {}, {lookup});
  Value texel{numeric_type(Scalar::Float, 4), {lookup + 1, lookup + 2, lookup + 3, lookup + 4}};
  if (!read.type.element) return texel;
  if (!read.type.element->is_numeric() || read.type.element->scalar != Scalar::Float)
    graph_.fail("textures of whole numbers are not supported");
  return values_.convert(texel, *read.type.element);
}

std::array<NodeId, 4> Lowerer::texture_size(const Resource& texture, NodeId level) {
  const auto entry = static_cast<int>(
      linkage_.textures.entry(texture.name, "", texture.type.shape, graph_.location));
  std::array<NodeId, 4> size{};
  for (int i = 0; i < 4; ++i) {
    size[i] =
        graph_.apply(Op::ToInt, graph_.source(Op::Uniform, slot::kTextureSizes + 4 * entry + i));
    if (i == 3 || graph_.is_false(level)) continue;
    const NodeId halved = graph_.apply(Op::IntShiftRight, size[i], level);
    size[i] = graph_.apply(Op::Select, graph_.apply(Op::IntEqual, halved, graph_.whole(0)),
                           graph_.whole(1), halved);
  }
  return size;
}

// tex(1D|2D|3D|CUBE)(lod|bias|proj|grad)?
std::optional<Value> Lowerer::hlsl_lookup(std::string_view name,
                                          const std::vector<Value>& arguments) {
  std::string_view rest = name;
  const std::optional<Type> type = cut_word(rest, "tex") ? cut_shape(rest) : std::nullopt;
  if (!type || !is_among(rest, word_list("", "lod", "bias", "proj", "grad"))) return std::nullopt;
  const std::size_t wanted = rest == "grad" || (rest.empty() && arguments.size() == 4) ? 4 : 2;
  if (arguments.size() != wanted)
    graph_.fail(fmt::format("'{}' takes {} arguments, not {}", name, wanted, arguments.size()));
  const std::string& sampler = resource_of(arguments[0]).name;
  TextureRead read{.texture = sampler,
                   .sampler = sampler,
                   .type = *type,
                   .position = arguments[1],
                   .is_projective = rest == "proj"};
  if (wanted == 4) {
    read.kind = LookupKind::Gradients;
    read.arguments = {arguments[2], arguments[3]};
  } else if (rest == "lod" || rest == "bias") {
    read.kind = rest == "lod" ? LookupKind::Level : LookupKind::Bias;
    read.arguments = {part_of(values_.convert(arguments[1], numeric_type(Scalar::Float, 4)), 3, 1)};
  }
  return look_up(read);
}

// texture(1D|2D|3D|Cube)?(Proj)?(Lod|Grad)?(Offset)?(EXT|ARB)? and texelFetch(Offset)?
std::optional<Value> Lowerer::glsl_lookup(std::string_view name,
                                          const std::vector<Value>& arguments) {
  std::string_view rest = name;
  const bool is_fetch = cut_word(rest, "texelFetch");
  if (!is_fetch && !cut_word(rest, "texture")) return std::nullopt;
  cut_shape(rest);
  const bool is_projective = cut_word(rest, "Proj");
  LookupKind kind = is_fetch                 ? LookupKind::Fetch
                    : cut_word(rest, "Lod")  ? LookupKind::Level
                    : cut_word(rest, "Grad") ? LookupKind::Gradients
                                             : LookupKind::Implicit;
  const bool has_offset = cut_word(rest, "Offset");
  if (!is_among(rest, word_list("", "EXT", "ARB"))) return std::nullopt;

  const std::size_t extras = kind == LookupKind::Implicit    ? 0
                             : kind == LookupKind::Gradients ? 2
                                                             : 1;
  const std::size_t wanted = 2 + extras + (has_offset ? 1 : 0);
  const bool has_bias = kind == LookupKind::Implicit && arguments.size() == wanted + 1;
  if (arguments.size() != wanted && !has_bias)
    graph_.fail(fmt::format("'{}' takes {} arguments, not {}", name, wanted, arguments.size()));
  const Resource& texture = resource_of(arguments[0]);
  const std::string& sampler = texture.sampler_name.empty() ? texture.name : texture.sampler_name;
  TextureRead read{
      texture.name, sampler, texture.type, arguments[1], has_bias ? LookupKind::Bias : kind,
      is_projective};
  read.arguments.assign(arguments.begin() + 2,
                        arguments.begin() + 2 + static_cast<std::ptrdiff_t>(extras));
  if (has_bias) read.arguments = {arguments.back()};
  if (has_offset) read.offset = arguments[2 + extras];
  return look_up(read);
}

std::optional<Value> Lowerer::texture_function(std::string_view name,
                                               const std::vector<Value>& arguments) {
  if (!is_glsl()) return hlsl_lookup(name, arguments);
  if (name == "textureQueryLevels" && arguments.size() == 1) {
    return Value{numeric_type(Scalar::Int),
                 {texture_size(resource_of(arguments[0]), graph_.whole(0))[3]}};
  }
  if (name != "textureSize") return glsl_lookup(name, arguments);
  if (arguments.size() != 2) graph_.fail("'textureSize' takes a sampler and a level");
  const Resource& texture = resource_of(arguments[0]);
  const std::array<NodeId, 4> size =
      texture_size(texture, values_.convert(arguments[1], numeric_type(Scalar::Int)).nodes[0]);
  const int count = texture.type.shape == TextureShape::Cube ? 2 : coordinate_count(texture.type);
  return Value{numeric_type(Scalar::Int, count), {size.begin(), size.begin() + count}};
}

Value Lowerer::texel_at(const Value& texture, const Value& position) {
  const Resource& resource = resource_of(texture);
  return look_up({.texture = resource.name,
                  .type = resource.type,
                  .position = position,
                  .kind = LookupKind::Fetch,
                  .arguments = {values_.number(0, Scalar::Int)}});
}

Value Lowerer::texture_method(const Expr& expression, const Value& texture) {
  const std::string_view name = expression.text;
  const auto operands = std::span(expression.operands).subspan(1);
  const Resource& resource = resource_of(texture);
  const int count = coordinate_count(resource.type);
  if (name == "GetDimensions") {  // (width, height) or (level, width, height, levels), and so on
    const std::size_t sides = resource.type.shape == TextureShape::Cube ? 2 : count;
    const bool has_level = operands.size() == sides + 2;
    if (!has_level && operands.size() != sides)
      graph_.fail(fmt::format("'GetDimensions' takes {} or {} arguments here", sides, sides + 2));
    const auto size = texture_size(
        resource, has_level
                      ? values_.convert(evaluate(*operands[0]), numeric_type(Scalar::Int)).nodes[0]
                      : graph_.whole(0));
    const auto targets = operands.subspan(has_level ? 1 : 0);
    for (std::size_t i = 0; i < targets.size(); ++i)
      assign(locate(*targets[i]), {numeric_type(Scalar::Int), {size[i < sides ? i : 3]}});
    return {};
  }

  constexpr auto kMethods =
      word_list("Sample", "SampleBias", "SampleLevel", "SampleGrad", "Load");  // as LookupKind
  if (!is_among(name, kMethods))
    graph_.fail(fmt::format("a texture's method '{}' is not supported", name));
  const std::vector<Value> arguments = evaluate_all(operands);
  at(expression.location);
  TextureRead read{
      .texture = resource.name,
      .type = resource.type,
      .kind = static_cast<LookupKind>(std::ranges::find(kMethods, name) - kMethods.begin())};
  const std::size_t wanted = name == "Load"         ? 1
                             : name == "Sample"     ? 2
                             : name == "SampleGrad" ? 4
                                                    : 3;
  if (arguments.size() != wanted && arguments.size() != wanted + 1) {
    graph_.fail(fmt::format("'{}' takes {} arguments and perhaps an offset, not {}", name, wanted,
                            arguments.size()));
  }
  if (arguments.size() > wanted) read.offset = arguments.back();
  if (name == "Load") {
    read.position = values_.convert(arguments[0], numeric_type(Scalar::Int, count + 1));
    read.arguments = {part_of(read.position, count, 1)};
  } else {
    read.sampler = resource_of(arguments[0]).name;
    read.position = arguments[1];
    read.arguments.assign(arguments.begin() + 2,
                          arguments.begin() + static_cast<std::ptrdiff_t>(wanted));
  }
  return look_up(read);
}

Value Lowerer::method(const Expr& expression) {
  const Place object = locate(*expression.operands[0]);
  const Type& type = object.type;
  const std::string_view name = expression.text;
  const std::size_t count = expression.operands.size() - 1;
  at(expression.location);
  if (type.kind == Type::Kind::Texture && !is_glsl())
    return texture_method(expression, load(object));
  if (type.kind == Type::Kind::Buffer) {
    if (name == "Load" && count == 1) return load(element(object, expression));
    Value length{
        numeric_type(Scalar::Int),
        {graph_.apply(Op::ToInt, graph_.source(Op::Uniform,
                                               resource_of(load(object)).buffer->first_slot + 1))}};
    if (name == "length" && count == 0) return length;
    if (name == "GetDimensions" && (count == 1 || count == 2)) {
      assign(locate(*expression.operands[1]), length);
      if (count == 2)
        assign(locate(*expression.operands[2]),
               values_.number(4 * type.element->size(), Scalar::Int));
      return {};
    }
  } else if (name == "length" && count == 0 &&
             (type.kind == Type::Kind::Array || type.is_numeric())) {
    return values_.number(type.is_numeric() ? type.columns : type.length, Scalar::Int);
  }
  graph_.fail(fmt::format("{} has no method '{}' that is supported", values_.name(type), name));
}

}  // namespace plumbline::detail::language::lower
