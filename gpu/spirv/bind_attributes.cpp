#include <fmt/core.h>

#include <algorithm>

#include "gpu/spirv/bind.hpp"
#include "gpu/spirv/matching.hpp"
#include "rasterizer/names.hpp"
#include "rasterizer/shader/bindings.hpp"

namespace plumbline::detail::ports {
namespace {

/// Those of the draw's shader, then the standard ones.
std::vector<AttributeInfo> attributes_for_ports(const Shader& shader) {
  std::vector<AttributeInfo> all = ShaderCode::of(shader).attributes;
  std::erase_if(all, [](const AttributeInfo& each) {
    return each.standard == StandardAttribute::VertexIndex ||
           each.standard == StandardAttribute::InstanceIndex;
  });
  std::ranges::copy(standard_attributes(), std::back_inserter(all));
  all.push_back(functor_attribute("tangent", 4));
  return all;
}

const AttributeInfo* find_attribute(const std::vector<AttributeInfo>& all, const std::string& name,
                                    const std::string& semantic) {
  const AttributeInfo* found = nullptr;
  const auto else_where = [&](auto&& fits) {
    const auto first = std::ranges::find_if(all, fits);
    if (found == nullptr && first != all.end()) found = &*first;
  };
  if (!semantic.empty()) {
    else_where([&](const AttributeInfo& each) { return same_semantic(semantic, each.semantic); });
    else_where(
        [&](const AttributeInfo& each) { return each.semantic.empty() && each.name == name; });
    return found;
  }
  else_where([&](const AttributeInfo& each) { return each.name == name; });
  else_where([&](const AttributeInfo& each) {
    const bool by_semantic = !each.semantic.empty() && (stands_for(name, each.semantic) ||
                                                        stands_for(name + "0", each.semantic));
    return by_semantic || stands_for(name, each.name) ||
           (each.standard == StandardAttribute::Position &&
            (stands_for(name, "pos") || stands_for(name, "vertex")));
  });
  return found;
}

AttributeInfo attribute_for(const CompiledStage& vertex, const Connector& input,
                            const Shader& shader) {
  AttributeInfo wanted{input.name, input.semantic, StandardAttribute::None, input.type.size()};
  if (const auto& translated = vertex.source.translated) {
    wanted = ShaderCode::of(*translated).attributes[input.location];
    const bool is_own = &ShaderCode::of(*translated) == &ShaderCode::of(shader);
    if (is_own || wanted.standard != StandardAttribute::None) return wanted;
  }
  const std::vector<AttributeInfo> all = attributes_for_ports(shader);
  if (const AttributeInfo* found = find_attribute(all, wanted.name, wanted.semantic)) return *found;

  const bool by_semantic = !wanted.semantic.empty();
  std::vector<std::string_view> valid;
  for (const AttributeInfo& each : all) {
    const std::string& word = by_semantic && !each.semantic.empty() ? each.semantic : each.name;
    if (std::ranges::count(valid, word) == 0) valid.push_back(word);
  }
  const std::string& word = by_semantic ? wanted.semantic : wanted.name;
  refuse(vertex, wanted.name, unknown_name("vertex input", word, valid));
}

}  // namespace

std::vector<PortAttribute> link_attributes(const CompiledStage& vertex,
                                           const std::vector<Connector>& inputs,
                                           const Shader& shader, Module& module) {
  std::vector<PortAttribute> attributes;
  for (const Connector& input : inputs) {
    // Vulkan wants data for every input that the entry point lists, even one that is never read.
    if (!input.used) {
      module.drop_from_interface(input.variable);
      continue;
    }
    set_location(module, input, static_cast<Word>(attributes.size()));
    // A shader file's matrix is an attribute for each column.
    const bool is_matrix = input.type.column_size > 0 && !ShaderCode::of(shader).plain;
    for (Word i = 0; i < (is_matrix ? input.type.locations : 1); ++i) {
      Connector part = input;
      if (is_matrix) part.name += fmt::format("[{}]", i);
      AttributeInfo info = attribute_for(vertex, part, shader);
      const int size = is_matrix ? input.type.column_size : input.type.size();
      if (size == 0) require_floats(vertex, input.name, input.type, info.size);
      info.size = size;
      attributes.push_back({std::move(info), input.type.kind});
    }
  }
  return attributes;
}

}  // namespace plumbline::detail::ports
