#include "gpu/spirv/link.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <plumbline/error.hpp>

#include "gpu/inputs.hpp"
#include "gpu/spirv/matching.hpp"

namespace plumbline::detail::ports {
namespace {

/// For each of the shader's varyings, its connector: by name, by semantic, or else, if `may_guess`,
/// by order of location.
std::vector<std::optional<Connector>> match_varyings(std::vector<Connector> free,
                                                     const Shader& shader, bool may_guess) {
  const std::vector<VaryingInfo>& varyings = shader.varyings();
  const std::vector<std::string>& semantics = ShaderCode::of(shader).varying_semantics;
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
  take_where([&](const Connector& each, std::size_t i) { return each.name == varyings[i].name; });
  if (!may_guess) return matched;
  for (const bool allow_prefix : {false, true}) {
    take_where([&](const Connector& each, std::size_t i) {
      return stands_for(each.name, varyings[i].name, allow_prefix);
    });
  }
  const auto alike = [&](const Connector& each, std::size_t i) {
    return each.type.floats == varyings[i].size && !is_remainder(each.name) &&
           !is_remainder(varyings[i].name);
  };
  take_where([&](const Connector& each, std::size_t i) {
    return !each.semantic.empty() && !semantics.empty() &&
           same_semantic(each.semantic, semantics[i]) && alike(each, i);
  });
  take_where(
      [&](const Connector& each, std::size_t i) { return each.location == i && alike(each, i); });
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
  const auto input_varyings = match_varyings(inputs, shader, !fragment.source.is_own);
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
  for (const Connector& output : outputs) {
    spare = std::max(spare, output.location + output.type.locations);
  }
  for (const Connector& input : idle) {
    set_location(linked.fragment, input, spare);
    spare += input.type.locations;
  }
  linked.varying_locations = spare;
}

void check_varyings(const CompiledStage& vertex, const Shader& shader, LinkedPort& linked) {
  for (std::size_t i = 0; i < linked.varyings.size(); ++i) {
    const VaryingInfo& varying = shader.varyings()[i];
    if (const auto& output = linked.varyings[i]) {
      if (output->type.wholes == varying.size) continue;
      if (vertex.source.is_own && output->type.floats != varying.size) {
        linked.varyings[i].reset();  // a part of an array or of a matrix
      } else {
        require_floats(vertex, output->name, output->type, varying.size);
      }
    } else if (!vertex.source.is_own && !is_remainder(varying.name)) {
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
  const Reflection first = reflect(vertex, Stage::Vertex);
  const Reflection second = reflect(fragment, Stage::Fragment);
  if (!first.position) {
    refuse(vertex, "", "the vertex shader writes no position (gl_Position or SV_Position)");
  }

  LinkedPort linked{vertex.module, fragment.module, {vertex.source.name, fragment.source.name}};
  linked.attributes = link_attributes(vertex, first.inputs, shader, linked.vertex);
  link_resources(vertex, Stage::Vertex, first.resources, shader, linked.vertex, linked.bindings);
  link_resources(fragment, Stage::Fragment, second.resources, shader, linked.fragment,
                 linked.bindings);
  linked.position = *first.position;
  linked.point_size = first.point_size;
  linked.varyings = match_varyings(first.outputs, shader, !vertex.source.is_own);
  check_varyings(vertex, shader, linked);
  link_varyings(vertex, first.outputs, fragment, second.inputs, shader, linked);
  linked.color = color_output(fragment, second.outputs);
  strip_semantics(linked.vertex);
  strip_semantics(linked.fragment);
  for (const CompiledStage* stage : {&vertex, &fragment}) {
    for (const std::string& warning : stage->warnings) {
      if (std::ranges::count(linked.warnings, warning) == 0) linked.warnings.push_back(warning);
    }
  }
  return linked;
}

}  // namespace plumbline::detail::ports
