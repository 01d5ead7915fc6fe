#include "verdict/diff/pairing/link.hpp"

#include <algorithm>
#include <set>

#include "rasterizer/names.hpp"
#include "rasterizer/shader/uniforms.hpp"

namespace plumbline::detail::diff {
namespace {

constexpr std::array<Builtin, 18> kLinkableBuiltins{{
    {"object_to_world", slot::kObjectToWorld, 16, "objecttoworld localtoworld modeltoworld"},
    {"world_to_object", slot::kWorldToObject, 16, "worldtoobject worldtolocal worldtomodel"},
    {"view", slot::kView, 16, "worldtoview"},
    {"projection", slot::kProjection, 16, "viewtoclip"},
    {"object_to_view", slot::kObjectToView, 16, "objecttoview"},
    {"world_to_clip", slot::kWorldToClip, 16, "worldtoclip"},
    {"object_to_clip", slot::kObjectToClip, 16, "objecttoclip"},
    {"view_to_world", slot::kViewToWorld, 16, "viewtoworld"},
    {"clip_to_view", slot::kClipToView, 16, "cliptoview"},
    {"view_to_object", slot::kViewToObject, 16, "viewtoobject"},
    {"eye", slot::kEye, 3,
     "eye eyepos eyeposition campos camposition camerapos cameraposition viewpos viewposition "
     "viewerpos viewerposition worldspacecamerapos cameraworldpos cameraposworld"},
    {"camera_up", slot::kCameraUp, 3, "camup cameraup"},
    {"camera_forward", slot::kCameraForward, 3, "camforward cameraforward"},
    {"camera_right", slot::kView, 3, "camright cameraright"},
    {"time", slot::kTime, 1, "time seconds elapsed elapsedtime currenttime globaltime totaltime"},
    {"picture_size", slot::kPictureSize, 2, "resolution screensize viewportsize picturesize"},
    {"near_plane", slot::kNear, 1, "cameranear nearplane znear"},
    {"far_plane", slot::kFar, 1, "camerafar farplane zfar"},
}};

/// What the live nodes of a stage read.
struct Reads {
  void add(const Program& program, std::set<int>& inputs) {
    const std::vector<bool> live = live_nodes(program);
    for (NodeId id = 0; id < live.size(); ++id) {
      const Node& node = program.nodes[id];
      if (!live[id]) continue;
      if (node.op == Op::Input) inputs.insert(static_cast<int>(node.index));
      if (node.op == Op::Uniform) slots.insert(static_cast<int>(node.index));
      if (node.op == Op::Lookup) textures.insert(program.lookups[node.index].texture);
      indexes_uniforms |= node.op == Op::UniformAt;
    }
  }

  std::set<int> attributes, varyings, slots;
  std::set<std::size_t> textures;
  bool indexes_uniforms = false;
};

bool has_any(const std::set<int>& numbers, int first, int count) {
  const auto found = numbers.lower_bound(first);
  return found != numbers.end() && *found < first + count;
}

void declare_parameters(const Side& side, const Reads& reads, std::vector<Declared>& all) {
  const ShaderCode& code = side.code();
  for (std::size_t i = 0; i < code.parameters.size(); ++i) {
    const ParameterInfo& parameter = code.parameters[i];
    if (parameter.name.ends_with(kRemainderSuffix)) continue;
    const language::DeclaredUniform* uniform = side.uniform(parameter.name);
    const int size =
        std::max(parameter.element_size, static_cast<int>(parameter.default_value.size()));
    const bool is_indexed =
        reads.indexes_uniforms && (uniform != nullptr ? uniform->is_read : size > 4);
    const bool is_read = is_indexed || has_any(reads.slots, code.parameter_slots[i], size);
    const bool is_square = uniform != nullptr &&
                           uniform->type.kind == language::Type::Kind::Matrix &&
                           uniform->type.rows == uniform->type.columns;
    const bool is_zero =
        std::ranges::all_of(parameter.default_value, [](float x) { return x == 0; });
    const bool is_unset =
        uniform != nullptr && side.property(parameter.name) == nullptr &&
        (uniform->is_read ? std::ranges::count(code.unset, parameter.name) > 0 : is_zero);
    all.push_back({.kind = PortKind::Parameter,
                   .name = parameter.name,
                   .size = size,
                   .is_read = is_read,
                   .first = code.parameter_slots[i],
                   .has_default = !is_unset,
                   .matrix_side = is_square ? uniform->type.rows : 0});
  }
}

void declare_textures(const Side& side, const Reads& reads, std::vector<Declared>& all) {
  const std::vector<TextureInfo>& textures = side.code().textures;
  std::set<std::string> samplers;
  for (std::size_t i = 0; i < textures.size(); ++i) {
    samplers.insert(textures[i].sampler_name);
    if (!reads.textures.contains(i) ||
        find_declared(all, PortKind::Texture, textures[i].name) != nullptr)
      continue;
    all.push_back({.kind = PortKind::Texture,
                   .name = textures[i].name,
                   .size = static_cast<int>(textures[i].shape),
                   .is_read = true,
                   .first = static_cast<int>(i),
                   .has_default = textures[i].source != TextureSource::Image});
  }
  for (const std::string& name : side.texture_names) {
    if (!samplers.contains(name) && find_declared(all, PortKind::Texture, name) == nullptr)
      all.push_back({.kind = PortKind::Texture, .name = name, .size = 0, .first = -1});
  }
}

const Link* link_where(const Links& links, PortKind kind, std::string_view name,
                       std::string Link::*member) {
  const auto found = std::ranges::find_if(
      links, [&](const Link& link) { return link.kind == kind && link.*member == name; });
  return found == links.end() ? nullptr : &*found;
}

}  // namespace

std::string_view kind_name(PortKind kind) {
  return word_list("attribute", "parameter", "texture", "varying")[static_cast<std::size_t>(kind)];
}

std::span<const Builtin> linkable_builtins() { return kLinkableBuiltins; }

const Link* link_of_port(const Links& links, PortKind kind, std::string_view name) {
  return link_where(links, kind, name, &Link::port);
}

const Link* link_of_original(const Links& links, PortKind kind, std::string_view name) {
  return link_where(links, kind, name, &Link::original);
}

const Declared* find_declared(const std::vector<Declared>& all, PortKind kind,
                              std::string_view name) {
  const auto found = std::ranges::find_if(
      all, [&](const Declared& each) { return each.kind == kind && each.name == name; });
  return found == all.end() ? nullptr : &*found;
}

std::vector<Declared> declarations(const Pair& pair, const Side& side) {
  const ShaderCode& code = side.code();
  const bool runs_vertex = side.has_vertex() && pair.original.has_vertex();
  Reads reads;
  if (runs_vertex) reads.add(code.vertex, reads.attributes);
  Reads unused;
  (pair.compares_fragments() ? reads : unused).add(code.fragment, reads.varyings);

  std::vector<Declared> all;
  int first = 0;
  for (const AttributeInfo& attribute : code.attributes) {
    if (!runs_vertex) break;
    all.push_back({PortKind::Attribute, attribute.name, attribute.size,
                   has_any(reads.attributes, first, attribute.size), attribute.semantic,
                   attribute.standard, first});
    first += attribute.size;
  }
  declare_parameters(side, reads, all);
  declare_textures(side, reads, all);
  if (runs_vertex && !pair.compares_vertices()) {
    Reads of_fragment;
    of_fragment.add(code.fragment, of_fragment.varyings);
    for (Declared& each : all) {
      each.only_feeds_varyings =
          each.kind == PortKind::Attribute ||
          (each.kind == PortKind::Parameter && !has_any(of_fragment.slots, each.first, each.size));
    }
  }
  if (pair.compares_vertices() && pair.compares_fragments()) return all;
  first = 0;
  for (std::size_t i = 0; i < code.varyings.size(); ++i) {
    const VaryingInfo& varying = code.varyings[i];
    if (!varying.name.ends_with(kRemainderSuffix)) {
      all.push_back({PortKind::Varying, varying.name, varying.size,
                     !side.has_fragment() || has_any(reads.varyings, first, varying.size),
                     i < code.varying_semantics.size() ? code.varying_semantics[i] : "",
                     StandardAttribute::None, first});
    }
    first += varying.size;
  }
  return all;
}

}  // namespace plumbline::detail::diff
