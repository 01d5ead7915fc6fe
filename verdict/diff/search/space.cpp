#include "verdict/diff/search/space.hpp"

#include <algorithm>

#include "rasterizer/shader/bindings.hpp"
#include "scenes/draw/typed_value.hpp"

namespace plumbline::detail::diff {
namespace {

constexpr double kFarthest = 1e5;

Variable parameter_variable(const Side& side, const Declared& declared, int index, double given,
                            language::Scalar scalar) {
  const language::Property* property = side.property(declared.name);
  const bool is_whole = scalar != language::Scalar::Float;
  if (scalar == language::Scalar::Bool) return {given, 0, 1, 1, true};
  if (property != nullptr && property->range) {
    const auto [low, high] = std::minmax((*property->range)[0], (*property->range)[1]);
    return {std::clamp<double>(given, low, high), low, high, (high - low) / 2, is_whole};
  }
  if (is_whole) {
    const double usual = declared.has_default ? given : 2;
    return {usual, std::min(0.0, 2 * usual), std::max(16.0, 4 * usual), std::max(2.0, usual), true};
  }
  const bool is_color = property != nullptr && property->is_color;
  if (is_color || ((declared.size == 3 || declared.size == 4) && is_color_name(declared.name)))
    return {declared.has_default ? given : 1, std::min(0.0, given), std::max(1.0, given), 0.5};
  if (!declared.has_default && declared.size > 1) {
    const int side_length = declared.matrix_side;
    return {side_length == 0 || index % (side_length + 1) == 0 ? 1.0 : 0.0, -kFarthest, kFarthest};
  }
  // A size or a distance keeps its sign: many equal formulas are equal only so.
  const double usual = declared.has_default ? given : 1;
  const double reach = std::max(kFarthest, 100 * std::abs(usual));
  return {usual, usual > 0 ? 0 : -reach, reach, usual == 0 ? 1 : std::abs(usual)};
}

Variable attribute_variable(StandardAttribute standard, int corner, int index, double viewer) {
  const double across = index == 0 ? corner == 2 : index == 1 && corner == 1;
  switch (standard) {
    case StandardAttribute::Position: return {index < 2 ? across - 0.5 : 0, -1000, 1000};
    case StandardAttribute::Normal: return {index == 2 ? viewer : 0, -1, 1};
    case StandardAttribute::Tangent: return {index == 0 || index == 3 ? 1.0 : 0.0, -1, 1};
    case StandardAttribute::Color: return {1, 0, 1, 0.5};
    case StandardAttribute::Uv: return {across, -100, 100, 0.5};
    case StandardAttribute::VertexIndex: return {0, 0, 15, 4, true};
    case StandardAttribute::InstanceIndex: return {0, 0, 7, 2, true};
    default: return {1, -100, 100, 0.5};
  }
}

void make_unit(Sample& sample, int first, double length = 1) {
  const double found = std::hypot(sample[first], sample[first + 1], sample[first + 2]);
  for (int i = 0; i < 3 && found > 0; ++i) sample[first + i] *= length / found;
}

double drawn_parameter(const Variable& variable, Dice& dice, bool is_generic) {
  const bool is_bounded = variable.high < kFarthest;
  if (!is_generic && dice.chance(0.15)) {
    if (is_bounded) return dice.chance(0.5) ? variable.low : variable.high;
    return static_cast<double>(dice.below(3));
  }
  if (is_bounded && (variable.is_whole || is_generic || dice.chance(0.8)))
    return dice.between(variable.low, variable.high);
  if (is_bounded) return variable.low + (variable.high - variable.low) * dice.magnitude(1e-3, 1);
  const double spread = is_generic ? 1.6 : dice.chance(0.8) ? 3 : 50;
  const double size = variable.scale * dice.magnitude(1 / spread, spread);
  if (variable.low == 0) return !is_generic && dice.chance(0.15) ? dice.between(0, 1) : size;
  return variable.usual == 0 ? size * dice.between(-0.6, 1) : dice.sign() * size;
}

}  // namespace

Space::Space(const Pair& pair, const Links& links, bool varies_all)
    : towards_viewer_(pair.conventions[0] == Convention::Unity ? -1 : 1) {
  add_view();
  const std::vector<Declared> of_port = declarations(pair, pair.port);
  const bool has_vertex = pair.original.has_vertex();
  for (const Declared& declared : declarations(pair, pair.original)) {
    // Which of its numbers the port has too.
    std::vector<bool> is_shared(declared.size);
    bool is_read = declared.is_read;
    for (const Link& link : links) {
      if (link.kind != declared.kind || link.original != declared.name) continue;
      const Declared* partner = find_declared(of_port, link.kind, link.port);
      if (partner == nullptr) continue;
      is_read |= partner->is_read;
      for (int i = link.offset; i < std::min(declared.size, link.offset + partner->size); ++i)
        is_shared[i] = true;
    }
    if (!is_read) continue;
    const auto shared =
        static_cast<int>(is_shared.rend() - std::find(is_shared.rbegin(), is_shared.rend(), true));
    if (declared.kind == PortKind::Texture) {
      add(Role::Texture, declared.name, std::vector<Variable>(4, {0, -2, 2, 0.3}));
    } else if (declared.kind == PortKind::Parameter) {
      const Link* link = link_of_original(links, declared.kind, declared.name);
      if (link != nullptr && link->builtin != nullptr) continue;
      if (varies_all || !declared.has_default || declared.only_feeds_varyings)
        is_shared.assign(is_shared.size(), true);
      add_parameter(pair.original, declared, is_shared);
    } else if (declared.kind == PortKind::Attribute || !has_vertex) {
      const bool is_whole = shared == 0 || declared.standard == StandardAttribute::Color;
      add_attribute(declared.name, declared, is_whole ? declared.size : shared);
    }
  }
  for (const Declared& declared : of_port) {
    if (declared.kind == PortKind::Attribute && declared.is_read &&
        link_of_port(links, declared.kind, declared.name) == nullptr)
      add_attribute(port_only(declared.name), declared, declared.size);
  }
  if (pair.near) move_near(*pair.near);
}

Quantity& Space::add(Role role, std::string name, const std::vector<Variable>& variables) {
  const auto count = static_cast<int>(variables.size());
  quantities_.push_back({role, std::move(name), static_cast<int>(variables_.size()), count, count});
  variables_.insert(variables_.end(), variables.begin(), variables.end());
  return quantities_.back();
}

void Space::add_view() {
  const auto three = [](glm::dvec3 usual, double reach, double scale) {
    return std::vector<Variable>{{usual.x, -reach, reach, scale},
                                 {usual.y, -reach, reach, scale},
                                 {usual.z, -reach, reach, scale}};
  };
  add(Role::Time, "time", {{0, -kFarthest, kFarthest}});
  add(Role::Position, "position", three({}, 1000, 1));
  add(Role::Rotation, "rotation", three({}, 360, 45));
  add(Role::Scale, "scale", three({1, 1, 1}, 4, 0.5));
  add(Role::Ortho, "orthographic", {{0, 0, 1, 1, true}});
  add(Role::Up, "camera.up", three({0, 1, 0}, 1, 0.5));
  add(Role::Fov, "camera.fov", {{60, 0.05, 120, 15}});
  add(Role::Aim, "camera.target", three({}, kFarthest, 0.5));
  add(Role::Eye, "camera.position", three({0, 0, 3 * towards_viewer_}, kFarthest, 1));
  add(Role::Point, "fragment", std::vector<Variable>(2, {0.5, 0.002, 0.998, 0.3}));
}

void Space::add_parameter(const Side& side, const Declared& declared,
                          const std::vector<bool>& varies) {
  const ParameterInfo& parameter = *side.parameter(declared.name);
  std::vector<language::NumberType> types;
  if (const language::DeclaredUniform* uniform = side.uniform(declared.name))
    types = number_types(parameter.element_size > 0 ? *uniform->type.element : uniform->type);
  std::vector<Variable> variables;
  for (int i = 0; i < declared.size * (parameter.element_size > 0 ? kBufferElements : 1); ++i) {
    const int index = i % declared.size;
    const double given =
        index < std::ssize(parameter.default_value) ? parameter.default_value[index] : 0;
    const auto scalar = index < std::ssize(types) ? types[index].scalar : language::Scalar::Float;
    variables.push_back(varies[index] ? parameter_variable(side, declared, index, given, scalar)
                                      : Variable{given, given, given, 0});
  }
  add(Role::Parameter, declared.name, variables).size = declared.size;
}

void Space::add_attribute(const std::string& name, const Declared& declared, int size) {
  const StandardAttribute standard = declared.standard;
  const bool is_index =
      standard == StandardAttribute::VertexIndex || standard == StandardAttribute::InstanceIndex;
  if (standard == StandardAttribute::Position || standard == StandardAttribute::Normal) size = 3;
  const int count = is_index ? 1 : kCorners * size;
  std::vector<Variable> variables;
  variables.reserve(count);
  for (int i = 0; i < count; ++i)
    variables.push_back(attribute_variable(standard, i / size, i % size, towards_viewer_));
  Quantity& quantity = add(Role::Attribute, name, variables);
  quantity.size = size;
  quantity.attribute = {declared.name, declared.semantic, standard, size};
}

/// Each number may then move by a quarter of its size, or of an ordinary change.
void Space::move_near(const Scene& scene) {
  const Draw& draw = near_.emplace(scene.draws[0]);
  const auto centre = [&](int index, double value) {
    Variable& variable = variables_[index];
    const double reach = variable.is_whole ? 0 : std::max(variable.scale, std::abs(value)) / 4;
    variable = {value, std::max(std::min(variable.low, value), value - reach),
                std::min(std::max(variable.high, value), value + reach), variable.scale,
                variable.is_whole};
  };
  const Camera& camera = scene.camera;
  for (const auto& [first, value] : {std::pair{at::kPosition, draw.position},
                                     {at::kRotation, draw.rotation},
                                     {at::kScale, draw.scale},
                                     {at::kUp, camera.up},
                                     {at::kAim, camera.target - draw.position},
                                     {at::kEye, camera.position - draw.position}}) {
    for (int i = 0; i < 3; ++i) centre(first + i, value[i]);
  }
  centre(at::kTime, scene.time);
  centre(at::kFov, camera.fov);
  centre(at::kOrtho, camera.ortho_height ? 1 : 0);
  for (const Quantity& quantity : quantities_) {
    if (quantity.role == Role::Parameter) {
      const auto given = draw.params.find(quantity.name);
      for (int i = 0; i < quantity.count; ++i) {
        const bool is_given = given != draw.params.end() && i < std::ssize(given->second);
        const Variable& variable = variables_[quantity.first + i];
        if (variable.low < variable.high)
          centre(quantity.first + i, is_given ? given->second[i] : variable.usual);
      }
    }
    if (quantity.role != Role::Attribute || quantity.count == 1) continue;
    const std::vector<InputSource> sources = bind_attribute(draw, quantity.attribute);
    const std::size_t vertices = draw.mesh->positions.size();
    for (int i = 0; i < quantity.count && vertices > 0; ++i) {
      const InputSource& source = sources[i % quantity.size];
      Variable& variable = variables_[quantity.first + i];
      variable.low = variable.high = variable.usual = source.at(i / quantity.size % vertices, 0);
      for (std::size_t vertex = 0; vertex < vertices; ++vertex) {
        variable.low = std::min<double>(variable.low, source.at(vertex, 0));
        variable.high = std::max<double>(variable.high, source.at(vertex, 0));
      }
    }
  }
}

const Quantity* Space::find(Role role, std::string_view name) const {
  const auto found = std::ranges::find_if(
      quantities_, [&](const Quantity& each) { return each.role == role && each.name == name; });
  return found == quantities_.end() ? nullptr : &*found;
}

void Space::pin(const Quantity& quantity) {
  for (Variable& variable : std::span(variables_).subspan(quantity.first, quantity.count))
    variable.low = variable.high = variable.usual;
}

Sample Space::usual() const {
  Sample sample;
  for (const Variable& variable : variables_) sample.push_back(variable.usual);
  return sample;
}

double Space::fitted(std::size_t variable, double value) const {
  constexpr double kThinnest = 0.05;
  const Variable& limits = variables_[variable];
  if (!std::isfinite(value)) return limits.usual;
  const bool is_scale = variable >= at::kScale && variable < at::kScale + 3;
  if (is_scale && std::abs(value) < kThinnest) value = std::copysign(kThinnest, value);
  return static_cast<float>(
      std::clamp(limits.is_whole ? std::round(value) : value, limits.low, limits.high));
}

Sample Space::draw(std::uint64_t seed, bool is_generic) const {
  Sample sample = usual();
  // Dice for each name, so that what is drawn for one does not depend on which others there are.
  for (const Quantity& quantity : quantities_) {
    Dice dice(seed, quantity.name);
    redraw(quantity, dice, sample, is_generic);
  }
  return sample;
}

double Space::drawn(const Quantity& quantity, const Variable& variable, Dice& dice,
                    bool is_generic) const {
  const bool is_rare = !is_generic && dice.chance(0.15);
  if (near_) return dice.between(variable.low, variable.high);
  switch (quantity.role) {
    case Role::Time: return (dice.chance(0.3) ? -1 : 1) * dice.magnitude(0.1, is_rare ? 2e4 : 20);
    case Role::Position: return dice.between(-3, 3) * (is_rare ? 10 : 1);
    case Role::Rotation: return dice.between(-180, 180);
    case Role::Scale: return (is_rare ? -1 : 1) * dice.magnitude(0.5, 2.5);
    case Role::Ortho: return is_rare ? 1 : 0;
    case Role::Fov: return dice.between(30, 90);
    case Role::Aim: return dice.between(-0.5, 0.5);
    case Role::Parameter: return drawn_parameter(variable, dice, is_generic);
    case Role::Attribute: break;
    default: return dice.between(std::max(variable.low, -1.0), std::min(variable.high, 1.0));
  }
  const StandardAttribute standard = quantity.attribute.standard;
  if (variable.is_whole) return dice.between(variable.low, variable.high);
  if (standard <= StandardAttribute::Normal || standard == StandardAttribute::Tangent)
    return dice.between(-1, 1);
  if (is_rare) return static_cast<double>(dice.below(standard <= StandardAttribute::Uv ? 2 : 4));
  return standard != StandardAttribute::Color && dice.chance(0.15) ? dice.between(-1, 3)
                                                                   : dice.between(0, 1);
}

void Space::redraw(const Quantity& quantity, Dice& dice, Sample& sample, bool is_generic) const {
  const int first = quantity.first;
  const double share_of_usual = quantity.role == Role::Up      ? 0.6
                                : quantity.role == Role::Point ? 0
                                                               : 0.2;
  const bool is_usual = !is_generic && dice.chance(share_of_usual);
  for (int i = first; i < first + quantity.count; ++i)
    sample[i] = is_usual ? variables_[i].usual : drawn(quantity, variables_[i], dice, is_generic);

  const StandardAttribute standard = quantity.attribute.standard;
  const bool is_attribute = quantity.role == Role::Attribute;
  if (!is_usual && !near_ && quantity.role == Role::Eye)
    make_unit(sample, first,
              is_generic || dice.chance(0.8) ? dice.magnitude(2, 20) : dice.magnitude(0.3, 500));
  if (is_attribute &&
      (standard == StandardAttribute::Normal || standard == StandardAttribute::Tangent)) {
    const bool is_unit = dice.chance(0.8);
    for (int i = first; i < first + quantity.count && quantity.size >= 3; i += quantity.size) {
      if (is_unit) make_unit(sample, i);
      if (quantity.size == 4) sample[i + 3] = sample[i + 3] < 0 ? -1 : 1;
    }
  }
  const bool is_large =
      is_attribute && standard == StandardAttribute::Position && !is_generic && dice.chance(0.1);
  for (int i = first; i < first + quantity.count; ++i)
    sample[i] = fitted(i, sample[i] * (is_large ? 8 : 1));
}

}  // namespace plumbline::detail::diff
