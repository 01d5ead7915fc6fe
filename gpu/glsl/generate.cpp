#include "gpu/glsl/generate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "files/text.hpp"
#include "gpu/glsl/operations.hpp"
#include "rasterizer/names.hpp"
#include "rasterizer/shader/run_rules.hpp"

namespace plumbline::detail::ports {
namespace {

/// What every device takes in one uniform block.
constexpr std::uint32_t kSlotsInBlock = 4096;

/// Derivatives are defined only while a quad's four pixels keep together.
constexpr std::string_view kAnyInQuad = R"(bool any_in_quad(bool truth) {
  float row = float(truth) + abs(dFdxFine(float(truth)));
  return row + abs(dFdyFine(row)) > 0.0;
}
)";

std::string glsl_vector(GlslScalar scalar, const std::vector<std::string>& parts) {
  return fmt::format("{}({})", glsl_type(scalar, static_cast<int>(parts.size())),
                     fmt::join(parts, ", "));
}

std::string glsl_varying(const VaryingInfo& varying, std::size_t index, std::string_view way) {
  const auto mode = static_cast<std::size_t>(varying.interpolation);
  return fmt::format("layout(location = {0}) {1}{2}{3} {4} v{0};  // {5}\n", index,
                     word_list("", "noperspective ", "flat ")[mode],
                     varying.centroid ? "centroid " : "", way,
                     glsl_type(GlslScalar::Float, varying.size), printable(varying.name));
}

class GlslWriter {
 public:
  GlslWriter(const Shader& shader, Stage stage)
      : code_(ShaderCode::of(shader)),
        program_(program_of(shader, stage)),
        is_vertex_(stage == Stage::Vertex),
        live_(live_nodes(program_)),
        types_(program_.nodes.size()) {}

  std::string write() && {
    for (NodeId id = 0; id < program_.nodes.size(); ++id) {
      if (live_[id]) write_node(id);
    }
    is_vertex_ ? write_vertex_results() : write_fragment_results();
    if (block_slots_ > 0) {
      declare(fmt::format("layout(std140, binding = {}) uniform FirstSlots {{ vec4 u[{}]; }};\n",
                          kFirstSlotsBinding, (block_slots_ + 3) / 4));
    }
    return fmt::format("#version 450\n{}void main() {{\n{}}}\n", fmt::join(declarations_, ""),
                       body_);
  }

 private:
  using enum GlslScalar;

  void declare(std::string text) { declarations_.insert(std::move(text)); }
  void line(std::string_view text) { body_ += fmt::format("{:{}}{}\n", "", 2 * depth_, text); }

  std::string as(NodeId id, GlslScalar type) const {
    const Node& node = program_.nodes[id];
    if (node.op == Op::Constant) return glsl_literal(node.constant, type);
    return glsl_as(fmt::format("n{}", id), types_[id], type);
  }

  std::string vector_of(std::span<const NodeId> nodes, GlslScalar type = Float) const {
    std::vector<std::string> parts;
    for (const NodeId id : nodes) parts.push_back(as(id, type));
    return glsl_vector(type, parts);
  }

  void define(NodeId id, GlslScalar type, std::string_view value) {
    types_[id] = type;
    line(fmt::format("{} n{} = {};", glsl_type(type), id, value));
  }

  void write_node(NodeId id) {
    const Node& node = program_.nodes[id];
    const auto [a, b, c] = node.operands;
    const GlslScalar own = glsl_scalar(node.kind);
    if (const auto operation = glsl_operation(node.op)) {
      const GlslScalar type = operation->operands;
      return define(id, operation->result,
                    fmt::format(fmt::runtime(operation->form), as(a, type),
                                operand_count(node.op) > 1 ? as(b, type) : ""));
    }
    switch (node.op) {
      case Op::Input: return define(id, Float, input(node.index));
      case Op::Uniform: return define(id, Float, uniform(node.index));
      case Op::UniformAt:
        declare_all_slots();
        return define(id, Float,
                      fmt::format("{0} < uint(slots.length()) ? slots[{0}] : 0.0", as(a, Uint)));
      case Op::Builtin:
        return define(
            id, Float,
            word_list("gl_FragCoord.x", "gl_FragCoord.y", "gl_FragCoord.z", "gl_FragCoord.w",
                      "float(gl_FrontFacing)", "gl_PointCoord.x", "gl_PointCoord.y")[node.index]);
      case Op::Lookup: return line(fmt::format("vec4 n{} = {};", id, lookup(node)));
      case Op::Texel: return define(id, Float, fmt::format("n{}.{}", a, "rgba"[node.index]));
      case Op::Select:
        return define(id, own, fmt::format("{} ? {} : {}", as(a, Bool), as(b, own), as(c, own)));
      case Op::Narrow:
      case Op::Reinterpret: return define(id, own, as(a, own));
      case Op::LoopBegin: return begin_loop(program_.loops[node.index]);
      case Op::LoopEnd: return end_loop(program_.loops[node.index]);
      default: return;  // constants are written where they are used, and the rest with their loops
    }
  }

  std::string input(std::uint32_t number) {
    if (!is_vertex_) {
      const auto [index, within] = field_with(code_.varyings, number);
      declare(glsl_varying(code_.varyings[index], index, "in"));
      return fmt::format("v{}.{}", index, "xyzw"[within]);
    }
    const auto [index, within] = field_with(code_.attributes, number);
    const AttributeInfo& attribute = code_.attributes[index];
    if (attribute.standard == StandardAttribute::VertexIndex) return "float(gl_VertexIndex)";
    if (attribute.standard == StandardAttribute::InstanceIndex) return "float(gl_InstanceIndex)";
    declare(fmt::format("layout(location = {0}) in {1} a{0};  // {2}\n", index,
                        glsl_type(Float, attribute.size), printable(attribute.name)));
    return fmt::format("a{}.{}", index, "xyzw"[within]);
  }

  void declare_all_slots() {
    declare(
        fmt::format("layout(std430, binding = {}) readonly buffer AllSlots {{ float slots[]; }};\n",
                    kAllSlotsBinding));
  }

  std::string uniform(std::uint32_t slot) {
    if (slot >= kSlotsInBlock) {
      declare_all_slots();
      return fmt::format("slots[{}]", slot);
    }
    block_slots_ = std::max(block_slots_, slot + 1);
    return fmt::format("u[{}].{}", slot / 4, "xyzw"[slot % 4]);
  }

  std::string lookup(const Node& node) {
    using Kind = LookupSite::Kind;
    const LookupSite& site = program_.lookups[node.index];
    const TextureInfo& info = code_.textures[site.texture];
    const std::string texture = fmt::format("t{}", site.texture);
    declare(fmt::format("layout(binding = {}) uniform sampler{} {};  // {}\n",
                        kFirstTextureBinding + site.texture,
                        word_list("2D", "Cube", "3D")[static_cast<std::size_t>(info.shape)],
                        texture, printable(info.name)));
    std::vector<NodeId> place{node.operands[0], node.operands[1]};
    if (site.third) place.push_back(*site.third);
    const std::string offset = fmt::format(
        "ivec{}({})", place.size(), fmt::join(std::span(site.offset).first(place.size()), ", "));
    const std::span<const NodeId> arguments = site.arguments;
    if (site.kind == Kind::Fetch) {
      return fetch(texture, vector_of(place, Int) + " + " + offset, place.size(),
                   as(arguments[0], Int));
    }

    std::string function = "texture";
    std::string rest;
    if (site.kind == Kind::Gradients) {
      function += "Grad";
      rest = fmt::format(", {}, {}", vector_of(arguments.first(place.size())),
                         vector_of(arguments.subspan(place.size())));
    } else if (site.kind == Kind::Level || is_vertex_) {
      function += "Lod";
      rest = ", " + (arguments.empty() ? "0.0" : as(arguments[0], Float));
    }
    if (site.offset != std::array<int, 3>{} && info.shape != TextureShape::Cube) {
      function += "Offset";
      rest += ", " + offset;
    }
    if (site.kind == Kind::Bias && !is_vertex_) rest += ", " + as(arguments[0], Float);
    return fmt::format("{}({}, {}{})", function, texture, vector_of(place), rest);
  }

  static std::string fetch(const std::string& texture, const std::string& place, std::size_t size,
                           const std::string& level) {
    return fmt::format(
        "uint({2}) < uint(textureQueryLevels({0})) && "
        "all(lessThan(uvec{3}({1}), uvec{3}(textureSize({0}, {2})))) ? "
        "texelFetch({0}, {1}, {2}) : vec4(0)",
        texture, place, level, size);
  }

  std::vector<NodeId> results_of(const Loop& loop) const {
    std::vector<NodeId> results;
    for (NodeId id = loop.end + 1; id < live_.size() && program_.nodes[id].op == Op::Result; ++id) {
      if (live_[id]) results.push_back(id);
    }
    return results;
  }

  bool needs_whole_quads(const Loop& loop) const {
    for (NodeId id = loop.begin; !is_vertex_ && id < loop.end; ++id) {
      const Node& node = program_.nodes[id];
      const bool reads_quad =
          node.op == Op::DerivativeX || node.op == Op::DerivativeY ||
          (node.op == Op::Lookup && takes_level_from_quad(program_.lookups[node.index]));
      if (live_[id] && reads_quad) return true;
    }
    return false;
  }

  void begin_loop(const Loop& loop) {
    declare("int rounds = 0;\n");
    for (const Loop::Carry& carry : loop.carries) {
      const Node& node = program_.nodes[carry.carried];
      const GlslScalar type = glsl_scalar(node.kind);
      if (live_[carry.carried]) define(carry.carried, type, as(node.operands[0], type));
    }
    for (const NodeId id : results_of(loop)) {
      const GlslScalar type = glsl_scalar(program_.nodes[id].kind);
      define(id, type, glsl_literal(0, type));
    }
    line(fmt::format("bool going{} = true;", loop.begin));
    line("do {");
    ++depth_;
  }

  void end_loop(const Loop& loop) {
    const std::string going = fmt::format("going{}", loop.begin);
    const bool keeps_together = needs_whole_quads(loop);
    const auto assign = [&](NodeId id, const std::string& value, bool may_have_left) {
      line(may_have_left ? fmt::format("n{0} = {1} ? {2} : n{0};", id, going, value)
                         : fmt::format("n{} = {};", id, value));
    };
    for (const NodeId id : results_of(loop)) {
      assign(id, as(program_.nodes[id].operands[0], types_[id]), keeps_together);
    }
    line(fmt::format("rounds += int({});", going));
    line(fmt::format("{0} = {0} && {1} && rounds < {2};", going,
                     as(program_.nodes[loop.end].operands[0], Bool), kMaxLoopRounds));
    // All are read before any is written, since one may be another's next.
    for (const auto& [carried, next] : loop.carries) {
      if (!live_[carried]) continue;
      line(fmt::format("{} next{} = {};", glsl_type(types_[carried]), carried,
                       as(next, types_[carried])));
    }
    for (const auto& [carried, next] : loop.carries) {
      if (live_[carried]) assign(carried, fmt::format("next{}", carried), keeps_together);
    }
    --depth_;
    if (keeps_together) declare(std::string(kAnyInQuad));
    line(fmt::format("}} while ({});", keeps_together ? "any_in_quad(" + going + ")" : going));
  }

  void write_vertex_results() {
    std::span<const NodeId> outputs = program_.outputs;
    line(fmt::format("gl_Position = {};", vector_of(outputs.first(4))));
    outputs = outputs.subspan(4);
    for (std::size_t i = 0; i < code_.varyings.size(); ++i) {
      const VaryingInfo& varying = code_.varyings[i];
      declare(glsl_varying(varying, i, "out"));
      line(fmt::format("v{} = {};", i, vector_of(outputs.first(varying.size))));
      outputs = outputs.subspan(varying.size);
    }
    if (program_.point_size)
      line(fmt::format("gl_PointSize = {};", as(*program_.point_size, Float)));
  }

  void write_fragment_results() {
    declare("layout(location = 0) out vec4 color;\n");
    line(fmt::format("color = {};", vector_of(program_.outputs)));
    if (program_.depth) {
      line(fmt::format("gl_FragDepth = clamp({}, 0.0, 1.0);", as(*program_.depth, Float)));
    }
    if (program_.discard) line(fmt::format("if ({}) discard;", as(*program_.discard, Bool)));
  }

  const ShaderCode& code_;
  const Program& program_;
  bool is_vertex_;
  std::vector<bool> live_;
  std::vector<GlslScalar> types_;
  std::set<std::string> declarations_;
  std::string body_;
  std::uint32_t block_slots_ = 0;
  int depth_ = 1;
};

}  // namespace

std::string generate_glsl(const Shader& shader, Stage stage) {
  return GlslWriter(shader, stage).write();
}

}  // namespace plumbline::detail::ports
