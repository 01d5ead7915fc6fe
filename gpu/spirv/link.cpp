#include "gpu/spirv/link.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <plumbline/error.hpp>

#include "gpu/inputs.hpp"
#include "gpu/spirv/front_end.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail::ports {
namespace {

/// Names the line on which `word` first stands, if that is in the port's own text.
[[noreturn]] void refuse(const CompiledStage& stage, std::string_view word,
                         std::string_view cause) {
  const PortSource& source = stage.source;
  const int line = source.language == Language::Spirv ? 0 : line_of_word(source.text, word);
  throw Error(line > 0 ? fmt::format("{}:{}: {}", source.name, line, cause)
                       : fmt::format("{}: {}", source.name, cause));
}

void require_floats(const CompiledStage& stage, const std::string& name, const ValueType& type,
                    int floats) {
  if (type.floats == floats) return;
  refuse(stage, name,
         fmt::format("'{}' is declared as {}, but must be {}", name, type.name,
                     float_type_name(floats, stage.from_hlsl)));
}

std::string without_underscores(std::string_view name) {
  std::string result(name);
  std::erase(result, '_');
  return result;
}

/// Whether `declared` is `wanted`, but for letter case, underscores and a prefix, as in "v_uv".
bool stands_for(std::string_view declared, std::string_view wanted, bool allow_prefix = true) {
  const std::string full = without_underscores(declared);
  const std::string bare = without_underscores(wanted);
  if (!allow_prefix) return equal_ignoring_case(full, bare);
  return std::ranges::any_of(
      word_list("", "a", "i", "o", "v", "f", "in", "out", "vs", "fs", "frag", "vertex"),
      [&](auto prefix) { return equal_ignoring_case(full, std::string(prefix) + bare); });
}

/// "TEXCOORD" is short for "TEXCOORD0".
bool same_semantic(std::string_view a, std::string_view b) {
  const auto numbered = [](std::string_view semantic) {
    const bool digit = !semantic.empty() && semantic.back() >= '0' && semantic.back() <= '9';
    return std::string(semantic) + (digit ? "" : "0");
  };
  return equal_ignoring_case(numbered(a), numbered(b));
}

std::size_t attribute_for(const CompiledStage& vertex, const Connector& input) {
  std::vector<std::string_view> valid;
  const bool by_semantic = !input.semantic.empty();
  for (std::size_t i = 0; i < kAttributes.size(); ++i) {
    const NamedAttribute& attribute = kAttributes[i];
    const bool named =
        stands_for(input.name, attribute.name) || stands_for(input.name, attribute.semantic) ||
        stands_for(input.name + "0", attribute.semantic) ||
        (i == 0 && (stands_for(input.name, "pos") || stands_for(input.name, "vertex")));
    if (by_semantic ? same_semantic(input.semantic, attribute.semantic) : named) return i;
    valid.push_back(by_semantic ? attribute.semantic : attribute.name);
  }
  const std::string& word = by_semantic ? input.semantic : input.name;
  refuse(vertex, word, unknown_name("vertex input", word, valid));
}

void set_location(Module& module, const Connector& connector, Word location) {
  if (!connector.member) {
    module.decorate({connector.variable}, spv::DecorationLocation, location);
    return;
  }
  module.undecorate({connector.variable}, spv::DecorationLocation);
  module.decorate({module.pointee(connector.variable), connector.member}, spv::DecorationLocation,
                  location);
}

/// Vulkan wants data for every input that the entry point lists, even one that is never read.
void drop_input(Module& module, Id variable) {
  Instruction& entry = module.entry_point();
  const std::size_t after_name = 3 + entry.text(2).size() / sizeof(Word);
  Words& list = entry.operands;
  list.erase(std::remove(list.begin() + after_name, list.end(), variable), list.end());
}

/// Gives each input the next location, whatever it was declared with.
void link_attributes(const CompiledStage& vertex, const std::vector<Connector>& inputs,
                     LinkedPort& linked) {
  for (const Connector& input : inputs) {
    if (!input.used) {
      drop_input(linked.vertex, input.variable);
      continue;
    }
    const std::size_t attribute = attribute_for(vertex, input);
    if (input.type.floats == 0 || input.type.floats == kMatrixFloats) {
      require_floats(vertex, input.name, input.type, kAttributes[attribute].floats);
    }
    set_location(linked.vertex, input, static_cast<Word>(linked.attributes.size()));
    linked.attributes.push_back(attribute);
  }
}

void add_uniform(const CompiledStage& stage, const UniformMember& member, const Shader& shader,
                 Binding& binding) {
  const std::vector<NamedUniform> uniforms = port_uniform_names(shader);
  const auto found = std::ranges::find(uniforms, member.name, &NamedUniform::name);
  if (found == uniforms.end()) {
    std::vector<std::string_view> valid;
    valid.reserve(uniforms.size());
    for (const NamedUniform& uniform : uniforms) valid.push_back(uniform.name);
    refuse(stage, member.name,
           fmt::format("for shader {}: {}", shader.info().name,
                       unknown_name("uniform", member.name, valid)));
  }
  require_floats(stage, member.name, member.type, found->floats);
  for (Word i = 0; i < static_cast<Word>(found->floats); ++i) {
    const Word within = found->floats == kMatrixFloats
                            ? i / 4 * member.row_step + i % 4 * member.column_step
                            : i * Word{sizeof(float)};
    binding.copies.push_back({member.offset + within, found->slot + static_cast<int>(i)});
  }
}

/// Push constants become one more uniform block, so that the stages need not agree on a layout.
void turn_push_constants_into_block(Module& module) {
  for (Instruction& instruction : module.code) {
    if (instruction.op != spv::OpTypePointer && instruction.op != spv::OpVariable) continue;
    Word& storage = instruction.operands[instruction.op == spv::OpVariable ? 2 : 1];
    if (storage == spv::StorageClassPushConstant) storage = spv::StorageClassUniform;
  }
}

/// Gives each resource the next binding number, whatever it was declared with.
void link_resources(const CompiledStage& stage, const std::vector<Resource>& resources,
                    const Shader& shader, Module& module, std::vector<Binding>& bindings) {
  turn_push_constants_into_block(module);
  int textures = 0;
  for (const Resource& resource : resources) {
    using Kind = Resource::Kind;
    if (resource.kind == Kind::Unsupported) {
      refuse(stage, resource.name,
             fmt::format("'{}' cannot be bound: a port may use uniforms and one 2D texture",
                         resource.name));
    }
    if (resource.kind != Kind::Block && resource.kind != Kind::Sampler && ++textures > 1) {
      refuse(stage, resource.name,
             fmt::format("'{}' is a second texture, but a draw has one", resource.name));
    }
    module.decorate({resource.variable}, spv::DecorationDescriptorSet, 0);
    module.decorate({resource.variable}, spv::DecorationBinding,
                    static_cast<Word>(bindings.size()));
    Binding& binding = bindings.emplace_back(Binding{resource.kind});
    for (const UniformMember& member : resource.members)
      add_uniform(stage, member, shader, binding);
  }
}

/// For each of the functor's varyings, its connector: by name, or else by order of location.
std::vector<std::optional<Connector>> match_varyings(std::vector<Connector> free,
                                                     const std::vector<VaryingInfo>& varyings) {
  std::vector<std::optional<Connector>> matched(varyings.size());
  const auto take_where = [&](auto&& fits) {
    for (std::size_t i = 0; i < varyings.size(); ++i) {
      const auto found =
          std::ranges::find_if(free, [&](const Connector& each) { return fits(each, i); });
      if (matched[i] || found == free.end()) continue;
      matched[i] = *found;
      free.erase(found);
    }
  };
  for (const bool allow_prefix : {false, true}) {
    take_where([&](const Connector& each, std::size_t i) {
      return stands_for(each.name, varyings[i].name, allow_prefix);
    });
  }
  take_where([&](const Connector& each, std::size_t i) {
    return each.location == i && each.type.floats == varyings[i].size;
  });
  return matched;
}

bool same_connector(const std::optional<Connector>& a, const Connector& b) {
  return a && a->variable == b.variable && a->member == b.member;
}

/// The vertex shader's output that feeds a fragment shader's input.
const Connector* source_of(const Connector& input, const std::vector<Connector>& outputs,
                           const std::optional<Connector>& same_varying) {
  const Connector* source = nullptr;
  const auto else_where = [&](auto&& fits) {
    const auto found = std::ranges::find_if(outputs, fits);
    if (source == nullptr && found != outputs.end()) source = &*found;
  };
  const auto alike = [&](const Connector& each) { return each.type.floats == input.type.floats; };
  else_where([&](const Connector& each) { return !input.name.empty() && each.name == input.name; });
  else_where([&](const Connector& each) {
    return !input.semantic.empty() && same_semantic(each.semantic, input.semantic) && alike(each);
  });
  else_where([&](const Connector& each) { return same_connector(same_varying, each); });
  else_where([&](const Connector& each) { return each.location == input.location && alike(each); });
  return source;
}

/// Moves each input of the fragment shader to the location of the output that feeds it.
void link_varyings(const CompiledStage& vertex, const std::vector<Connector>& outputs,
                   const CompiledStage& fragment, const std::vector<Connector>& inputs,
                   const Shader& shader, LinkedPort& linked) {
  const auto input_varyings = match_varyings(inputs, shader.varyings());
  std::vector<Word> taken;
  std::vector<Connector> idle;
  for (const Connector& input : inputs) {
    std::optional<Connector> same_varying;
    for (std::size_t i = 0; i < input_varyings.size(); ++i) {
      if (same_connector(input_varyings[i], input)) same_varying = linked.varyings[i];
    }
    const Connector* output = source_of(input, outputs, same_varying);
    const bool fed = output != nullptr && std::ranges::count(taken, output->location) == 0;
    if (!fed && input.used) {
      refuse(fragment, input.name,
             fmt::format("reads '{}', which {} does not output", input.name, vertex.source.name));
    }
    if (!fed) {
      idle.push_back(input);
      continue;
    }
    if (output->type.floats > 0) {
      require_floats(fragment, input.name, input.type, output->type.floats);
    }
    set_location(linked.fragment, input, output->location);
    taken.push_back(output->location);
  }
  Word spare = 0;
  for (const Connector& output : outputs) spare = std::max(spare, output.location + 1);
  for (const Connector& input : idle) set_location(linked.fragment, input, spare++);
  linked.varying_locations = spare;
}

void check_varyings(const CompiledStage& vertex, const Shader& shader, LinkedPort& linked) {
  for (std::size_t i = 0; i < linked.varyings.size(); ++i) {
    const VaryingInfo& varying = shader.varyings()[i];
    if (const auto& output = linked.varyings[i]) {
      require_floats(vertex, output->name, output->type, varying.size);
    } else {
      linked.warnings.push_back(
          fmt::format("{}: no output stands for the varying '{}', so only pixels can judge it",
                      vertex.source.name, varying.name));
    }
  }
}

Connector color_output(const CompiledStage& fragment, const std::vector<Connector>& outputs) {
  const auto found = std::ranges::find(outputs, Word{0}, &Connector::location);
  if (found == outputs.end() || !found->used) {
    refuse(fragment, "", "the fragment shader writes no colour to location 0 (SV_Target)");
  }
  require_floats(fragment, found->name, found->type, 4);
  return *found;
}

void require_names(const CompiledStage& stage) {
  if (std::ranges::count(stage.module.code, spv::OpName, &Instruction::op) == 0) {
    refuse(stage, "", "has been stripped of the names by which its inputs are bound; keep them");
  }
}

/// Semantics have served their purpose, and would need a device extension.
void strip_semantics(Module& module) {
  std::erase_if(module.code, [](const Instruction& each) {
    return each.op == spv::OpDecorateString || each.op == spv::OpMemberDecorateString ||
           (each.op == spv::OpExtension && each.text(0).starts_with("SPV_GOOGLE_"));
  });
}

}  // namespace

LinkedPort link(const CompiledStage& vertex, const CompiledStage& fragment, const Shader& shader) {
  require_names(vertex);
  require_names(fragment);
  const Reflection first = reflect(vertex);
  const Reflection second = reflect(fragment);
  if (!first.position) {
    refuse(vertex, "", "the vertex shader writes no position (gl_Position or SV_Position)");
  }

  LinkedPort linked{vertex.module, fragment.module, {vertex.source.name, fragment.source.name}};
  link_attributes(vertex, first.inputs, linked);
  link_resources(vertex, first.resources, shader, linked.vertex, linked.bindings);
  link_resources(fragment, second.resources, shader, linked.fragment, linked.bindings);
  linked.position = *first.position;
  linked.varyings = match_varyings(first.outputs, shader.varyings());
  check_varyings(vertex, shader, linked);
  link_varyings(vertex, first.outputs, fragment, second.inputs, shader, linked);
  linked.color = color_output(fragment, second.outputs);
  strip_semantics(linked.vertex);
  strip_semantics(linked.fragment);
  for (const CompiledStage* stage : {&vertex, &fragment}) {
    linked.warnings.insert(linked.warnings.end(), stage->warnings.begin(), stage->warnings.end());
  }
  return linked;
}

}  // namespace plumbline::detail::ports
