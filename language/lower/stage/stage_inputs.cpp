#include <fmt/core.h>

#include "language/lower/stage/stage_io.hpp"
#include "language/suggestion.hpp"

namespace plumbline::detail::language::lower {
namespace {

/// The Input index of the first gap, beyond any real one.
constexpr int kFirstGap = 1 << 20;
constexpr std::size_t kMostLeaves = 64;

}  // namespace

// A matrix passes a column at a time, and each part of a port takes the next semantic or location.
void StageIo::add_leaves(const Member& part, const std::string& name, int offset, Leaf& next,
                         std::vector<Leaf>& leaves) const {
  const Type& type = part.type;
  if (type.kind == Type::Kind::Struct) {
    for (const Member& member : type.structure->members) {
      Leaf own = next;
      if (!member.semantic.empty()) own.semantic = link::Semantic::of(member.semantic);
      if (member.interpolation != Interpolation::Smooth) own.interpolation = member.interpolation;
      own.centroid |= member.centroid;
      own.location = member.location;
      add_leaves(member, name.empty() ? member.name : name + '.' + member.name, offset, own,
                 leaves);
      if (member.semantic.empty()) next.semantic = own.semantic;
      next.layout_location = own.layout_location;
      offset += member.type.size();
    }
    return;
  }
  if (type.kind == Type::Kind::Array) {
    const Member element{.type = *type.element, .is_row_major = part.is_row_major};
    for (int i = 0; i < type.length; ++i)
      add_leaves(element, fmt::format("{}[{}]", name, i), offset + i * element.type.size(), next,
                 leaves);
    return;
  }
  if (!type.is_numeric())
    fail(next.location, fmt::format("{} cannot pass between stages", values_.name(type)));
  const bool by_columns = type.kind == Type::Kind::Matrix && !part.is_row_major;
  for (int i = 0; i < (by_columns ? type.columns : type.rows); ++i) {
    if (leaves.size() == kMostLeaves)
      fail(next.location,
           fmt::format("this has more than {} vectors, too many for an input or output",
                       kMostLeaves));
    Leaf& leaf = leaves.emplace_back(next);
    leaf.name = type.kind == Type::Kind::Matrix ? fmt::format("{}[{}]", name, i)
                : name.empty()                  ? next.semantic.text()
                                                : name;
    leaf.type = numeric_type(type.scalar, by_columns ? type.rows : type.columns, type.precision);
    for (int k = 0; k < leaf.type.columns; ++k)
      leaf.offsets.push_back(offset + (by_columns ? k * type.columns + i : i * type.columns + k));
    if (type.scalar != Scalar::Float) leaf.interpolation = Interpolation::Flat;
    ++next.semantic.number;
    if (next.layout_location) ++*next.layout_location;
  }
}

std::vector<StageIo::Leaf> StageIo::leaves_of(const StagePort& port) const {
  std::string_view semantic = port.semantic;
  const bool has_suffix = lower_case(port.semantic).ends_with("_centroid");
  if (has_suffix) semantic.remove_suffix(std::string_view("_centroid").size());
  Leaf next{.semantic = link::Semantic::of(semantic),
            .layout_location = port.layout_location,
            .interpolation = port.interpolation,
            .centroid = port.centroid || has_suffix,
            .location = port.location};
  std::vector<Leaf> leaves;
  const bool members_have_own_names =
      dialect_ == Dialect::Hlsl && port.type.kind == Type::Kind::Struct;
  add_leaves(port, members_have_own_names ? "" : port.name, 0, next, leaves);
  return leaves;
}

Value StageIo::read(const StagePort& port) {
  Value value = values_.undefined(port.type);
  for (const Leaf& leaf : leaves_of(port)) {
    graph_.precision = DeclaredPrecision::Full;
    const auto supplied =
        stage_ == link::StageKind::Vertex ? read_attribute(leaf) : read_fragment_value(leaf);
    const std::vector<NodeId> nodes = supplied ? *supplied : read_varying(leaf);
    for (std::size_t i = 0; i < leaf.offsets.size(); ++i) {
      const NodeId number = i < nodes.size() ? nodes[i] : graph_.truth(i == 3);
      const NodeId id = graph_[number].kind == NumberKind::Float
                            ? values_.convert(number, Scalar::Float, leaf.type.scalar)
                            : number;
      value.nodes[leaf.offsets[i]] =
          leaf.type.scalar == Scalar::Float ? graph_.narrow(id, leaf.type.precision) : id;
    }
  }
  return value;
}

std::vector<NodeId> StageIo::read_attribute(const Leaf& leaf) {
  const StandardAttribute standard = link::standard_attribute(leaf.name, leaf.semantic);
  if (standard == StandardAttribute::None && leaf.semantic.word.starts_with("SV_")) {
    return {gap(leaf, fmt::format("{} is not supported", leaf.semantic.word), true)};
  }
  const bool is_index =
      standard == StandardAttribute::VertexIndex || standard == StandardAttribute::InstanceIndex;
  const int size = is_index ? 1 : leaf.type.size();
  linkage_.code.attributes.push_back({leaf.name, leaf.semantic.text(), standard, size});
  std::vector<NodeId> nodes(size);
  for (NodeId& id : nodes) id = graph_.source(Op::Input, input_count_++);
  return nodes;
}

std::optional<std::vector<NodeId>> StageIo::read_fragment_value(const Leaf& leaf) {
  using enum FragmentValue;
  const auto builtin = [&](FragmentValue which) {
    return graph_.source(Op::Builtin, static_cast<int>(which));
  };
  const std::string& word = leaf.semantic.word;
  if (word == "GL_FRAGCOORD" || word == "WPOS")
    return {{builtin(PixelX), builtin(PixelY), builtin(Depth), builtin(InverseW)}};
  const bool is_old_position =
      leaf.semantic.text() == "POSITION0" && leaf.type.size() == 4 && find_varying(leaf) == nullptr;
  if (word == "SV_POSITION" || word == "VPOS" || is_old_position) {
    return {{builtin(PixelX), builtin(PixelY), builtin(Depth),
             graph_.apply(Op::Divide, graph_.constant(1), builtin(InverseW))}};
  }
  if (word == "SV_ISFRONTFACE") return std::vector{builtin(FrontFacing)};
  if (word == "VFACE" || word == "FACE") {
    const bool is_bool = leaf.type.scalar == Scalar::Bool;
    return std::vector{graph_.apply(Op::Select, builtin(FrontFacing), graph_.constant(1),
                                    graph_.constant(is_bool ? 0 : -1))};
  }
  // Direct3D 9 gives a point sprite's coordinates in place of texture coordinates.
  const bool lacks_other_source =
      linkage_.source.is_effect && linkage_.code.vertex.point_size && find_varying(leaf) == nullptr;
  const bool is_sprite =
      word == "TEXCOORD" && (linkage_.source.has_point_sprites || lacks_other_source);
  if (word == "SPRITETEXCOORD" || is_sprite) return std::vector{builtin(PointU), builtin(PointV)};
  return std::nullopt;
}

const link::VaryingLink* StageIo::find_varying(const Leaf& leaf) const {
  const std::vector<link::VaryingLink>& links = linkage_.varyings;
  const auto first_with = [&](const auto& agrees) -> const link::VaryingLink* {
    const auto found = std::ranges::find_if(links, agrees);
    return found == links.end() ? nullptr : &*found;
  };
  const auto name_of_link = [&](const link::VaryingLink& other) {
    return linkage_.code.varyings[other.index].name;
  };
  const auto* found = first_with([&](const link::VaryingLink& other) {
    if (!leaf.semantic.word.empty() && !other.semantic.word.empty())
      return leaf.semantic == other.semantic;
    return leaf.layout_location && other.location ? leaf.layout_location == other.location
                                                  : leaf.name == name_of_link(other);
  });
  if (found != nullptr || !linkage_.source.vertex || linkage_.source.vertex->dialect == dialect_)
    return found;
  // Between two languages there is no rule, and so any likeness counts.
  found = first_with([&](const link::VaryingLink& other) {
    return link::names_agree(leaf.name, name_of_link(other));
  });
  if (found != nullptr || !leaf.layout_location || *leaf.layout_location >= std::ssize(links))
    return found;
  return &links[*leaf.layout_location];
}

std::vector<NodeId> StageIo::read_varying(const Leaf& leaf) {
  const link::VaryingLink* found = find_varying(leaf);
  const bool is_system_value = leaf.semantic.word.starts_with("SV_");
  if (found == nullptr && !linkage_.source.vertex && !is_system_value)
    found = &add_varying(leaf, std::vector(leaf.offsets.size(), true));
  const std::string called = fmt::format(
      "'{}'{}", leaf.name, leaf.semantic.word.empty() ? "" : " (" + leaf.semantic.text() + ")");
  if (found == nullptr) {
    const std::string problem =
        is_system_value
            ? fmt::format("{} is not supported", leaf.semantic.word)
            : fmt::format("the fragment stage reads {}, which the vertex stage does not output",
                          called);
    return std::vector(leaf.offsets.size(), gap(leaf, problem, true));
  }
  VaryingInfo& varying = linkage_.code.varyings[found->index];
  if (leaf.interpolation != Interpolation::Smooth && !found->has_twin)
    varying.interpolation = leaf.interpolation;
  varying.centroid |= leaf.centroid;
  std::vector<NodeId> nodes;
  for (int i = 0; i < leaf.type.size(); ++i) {
    if (i >= varying.size || !found->is_written[i]) {
      nodes.push_back(
          gap(leaf,
              fmt::format(
                  "the vertex stage leaves all or part of {} without a value, so that counts as 0",
                  called),
              false));
      continue;
    }
    nodes.push_back(graph_.source(Op::Input, found->first_number + i));
    if (!found->has_twin || kind_of(leaf.type.scalar) == NumberKind::Float) continue;
    const NodeId remainder =
        graph_.apply(Op::ToInt, graph_.source(Op::Input, found->first_number + varying.size + i));
    nodes.back() =
        graph_.apply(Op::IntAdd, values_.convert(nodes.back(), Scalar::Float, leaf.type.scalar),
                     graph_.reinterpret(remainder, kind_of(leaf.type.scalar)));
  }
  return nodes;
}

NodeId StageIo::gap(const Leaf& leaf, std::string problem, bool is_error) {
  gaps_.push_back({leaf.location, std::move(problem), is_error});
  return graph_.source(Op::Input, kFirstGap + static_cast<int>(gaps_.size()) - 1);
}

void StageIo::close_gaps(Program& program) {
  const std::vector<bool> live = live_nodes(program);
  for (NodeId id = 0; id < program.nodes.size(); ++id) {
    Node& node = program.nodes[id];
    if (node.op != Op::Input || node.index < kFirstGap) continue;
    const Gap& open = gaps_[node.index - kFirstGap];
    if (live[id] && open.is_error) fail(open.location, open.problem);
    if (live[id]) linkage_.warn(fmt::format("{}: {}", place_text(open.location), open.problem));
    node = {};
  }
}

}  // namespace plumbline::detail::language::lower
