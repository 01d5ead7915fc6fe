#include "inspect/trace/fields.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "rasterizer/shader/uniforms.hpp"

namespace plumbline::detail {
namespace {

/// Enters a twin as the remainder of the field that it belongs to.
void add_field(std::vector<NumberRun>& fields, NumberRun field) {
  if (!field.name.ends_with(kRemainderSuffix)) return fields.push_back(std::move(field));
  field.name.resize(field.name.size() - kRemainderSuffix.size());
  const auto whole = std::ranges::find(fields, field.name, &NumberRun::name);
  if (whole == fields.end()) return;
  whole->is_whole = true;
  whole->remainder = field.first;
}

/// Returns where the numbers end.
int add_varyings(std::vector<NumberRun>& fields, const Shader& shader, int first) {
  for (const VaryingInfo& varying : shader.varyings()) {
    add_field(fields, {varying.name, first, varying.size});
    first += varying.size;
  }
  return first;
}

/// The indices of the nodes of this kind that a result or a mark needs, in order.
std::vector<int> sources_read(const Program& program, Op op, bool counts_marks) {
  std::vector<NodeId> roots = output_nodes(program);
  if (program.discard) roots.push_back(*program.discard);
  for (const Mark& mark : program.marks) {
    if (counts_marks) roots.insert(roots.end(), mark.nodes.begin(), mark.nodes.end());
  }
  const std::vector<bool> live = live_nodes(program, roots);
  std::vector<int> indices;
  for (std::size_t id = 0; id < live.size(); ++id) {
    const Node& node = program.nodes[id];
    if (live[id] && node.op == op) indices.push_back(static_cast<int>(node.index));
  }
  std::ranges::sort(indices);
  return indices;
}

std::vector<NumberRun> attribute_fields(const Shader& shader) {
  const ShaderCode& code = ShaderCode::of(shader);
  const std::vector<int> read = sources_read(code.vertex, Op::Input, true);
  std::vector<NumberRun> fields;
  int end = 0;
  for (const AttributeInfo& attribute : code.attributes) {
    const int first = std::exchange(end, end + attribute.size);
    const bool is_usual = !is_from_file(shader) && attribute.standard <= StandardAttribute::Uv1;
    if (!is_usual && !NumberRun{"", first, attribute.size}.holds_any_of(read)) continue;
    const bool is_index = attribute.standard == StandardAttribute::VertexIndex ||
                          attribute.standard == StandardAttribute::InstanceIndex;
    for (int part = 0; part < attribute.size; part += 4) {
      const std::string name =
          attribute.size > 4 ? fmt::format("{}[{}]", attribute.name, part / 4) : attribute.name;
      add_field(fields, {name, first + part, std::min(attribute.size - part, 4), is_index});
    }
  }
  return fields;
}

std::vector<NumberRun> fragment_input_fields(const Shader& shader) {
  std::vector<NumberRun> fields;
  const int end = add_varyings(fields, shader, 0);
  const std::vector<int> read = sources_read(ShaderCode::of(shader).fragment, Op::Builtin, true);
  const auto add = [&](const char* name, FragmentValue value, int size) {
    const int first = static_cast<int>(value);
    if (NumberRun{name, first, size}.holds_any_of(read))
      fields.push_back({name, end + first, size});
  };
  add("pixel_position", FragmentValue::PixelX, 4);
  add("front_facing", FragmentValue::FrontFacing, 1);
  add("point_coord", FragmentValue::PointU, 2);
  return fields;
}

}  // namespace

bool NumberRun::holds_any_of(std::span<const int> indices) const {
  return std::ranges::lower_bound(indices, first) !=
         std::ranges::lower_bound(indices, first + size);
}

void read_field(const NumberRun& field, std::span<const float> numbers, Step& step) {
  const std::span<const float> own = numbers.subspan(field.first, field.size);
  step.name = field.name;
  step.value.assign(own.begin(), own.end());
  step.whole.clear();
  const auto is_whole = [](float number) {
    return std::fabs(number) <= 0x1p32F && number == std::trunc(number);
  };
  if (!field.is_whole || !std::ranges::all_of(own, is_whole)) return;
  for (int i = 0; i < field.size; ++i) {
    const float rest = field.remainder < 0 ? 0 : numbers[field.remainder + i];
    step.whole.push_back(std::llround(own[i]) + std::llround(rest));
  }
}

bool is_from_file(const Shader& shader) { return !ShaderCode::of(shader).plain; }

const Program& program_of(const Shader& shader, Stage stage) {
  return stage == Stage::Vertex ? ShaderCode::of(shader).vertex : ShaderCode::of(shader).fragment;
}

std::vector<NumberRun> input_fields(const Shader& shader, Stage stage) {
  return stage == Stage::Vertex ? attribute_fields(shader) : fragment_input_fields(shader);
}

std::vector<NumberRun> output_fields(const Shader& shader, Stage stage) {
  const Program& program = program_of(shader, stage);
  std::vector<NumberRun> fields{{stage == Stage::Vertex ? "clip" : "color", 0, 4}};
  const int end = stage == Stage::Vertex ? add_varyings(fields, shader, 4) : 4;
  if (program.point_size) fields.push_back({"point_size", end, 1});
  if (program.depth) fields.push_back({"depth", end, 1});
  // The names are keys of one JSON object.
  for (auto field = fields.begin(); field != fields.end(); ++field) {
    const auto is_namesake = [&](const NumberRun& other) { return other.name == field->name; };
    while (std::any_of(fields.begin(), field, is_namesake)) field->name += '_';
  }
  return fields;
}

std::vector<NodeId> output_nodes(const Program& program) {
  std::vector<NodeId> nodes = program.outputs;
  for (const std::optional<NodeId>& more : {program.point_size, program.depth}) {
    if (more) nodes.push_back(*more);
  }
  return nodes;
}

std::vector<NumberRun> uniform_fields(const Shader& shader) {
  const ShaderCode& code = ShaderCode::of(shader);
  std::vector<NumberRun> fields = {{"object_to_world", slot::kObjectToWorld, 16},
                                   {"world_to_object", slot::kWorldToObject, 16},
                                   {"view", slot::kView, 16},
                                   {"projection", slot::kProjection, 16},
                                   {"object_to_view", slot::kObjectToView, 16},
                                   {"world_to_clip", slot::kWorldToClip, 16},
                                   {"object_to_clip", slot::kObjectToClip, 16},
                                   {"eye", slot::kEye, 3},
                                   {"camera_up", slot::kCameraUp, 3},
                                   {"camera_forward", slot::kCameraForward, 3},
                                   {"time", slot::kTime, 1},
                                   {"view_to_world", slot::kViewToWorld, 16},
                                   {"clip_to_view", slot::kClipToView, 16},
                                   {"view_to_object", slot::kViewToObject, 16},
                                   {"clip_to_world", slot::kClipToWorld, 16},
                                   {"clip_to_object", slot::kClipToObject, 16},
                                   {"picture_size", slot::kPictureSize, 2},
                                   {"near", slot::kNear, 1},
                                   {"far", slot::kFar, 1},
                                   {"ortho_height", slot::kOrthoHeight, 1},
                                   {"v_runs_up", slot::kVRunsUp, 1},
                                   {"near_clip_z", slot::kNearClipZ, 1}};
  for (int i = 0; i < std::ssize(code.textures); ++i) {
    fields.push_back(
        {fmt::format("size({})", code.textures[i].name), slot::kTextureSizes + 4 * i, 4});
  }
  for (std::size_t i = 0; i < code.parameters.size(); ++i) {
    const ParameterInfo& parameter = code.parameters[i];
    if (parameter.element_size > 0) continue;
    add_field(fields, {parameter.name, code.parameter_slots[i],
                       static_cast<int>(parameter.default_value.size())});
  }
  return fields;
}

std::vector<int> uniforms_read(const Program& program) {
  return sources_read(program, Op::Uniform, false);
}

bool reads_time(const Program& program) {
  return std::ranges::binary_search(uniforms_read(program), slot::kTime);
}

}  // namespace plumbline::detail
