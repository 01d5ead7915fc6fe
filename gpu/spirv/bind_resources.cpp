#include <fmt/format.h>

#include <algorithm>

#include "gpu/glsl/generate.hpp"
#include "gpu/inputs.hpp"
#include "gpu/spirv/bind.hpp"
#include "gpu/spirv/matching.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail::ports {
namespace {

/// Push constants become one more uniform block, so that the stages need not agree on a layout.
void turn_push_constants_into_block(Module& module) {
  for (Instruction& instruction : module.code) {
    if (instruction.op != spv::OpTypePointer && instruction.op != spv::OpVariable) continue;
    Word& storage = instruction.operands[instruction.op == spv::OpVariable ? 2 : 1];
    if (storage == spv::StorageClassPushConstant) storage = spv::StorageClassUniform;
  }
}

std::string numbers_text(std::size_t count, bool is_buffer, bool hlsl) {
  if (is_buffer) return fmt::format("a buffer with {} numbers in each element", count);
  if (count <= 4 || count == kMatrixFloats) return float_type_name(static_cast<int>(count), hlsl);
  return fmt::format("{} numbers", count);
}

std::size_t numbers_in(const ParameterInfo& parameter) {
  return parameter.element_size > 0 ? parameter.element_size : parameter.default_value.size();
}

bool is_texture(const Resource& resource) {
  return resource.kind == Resource::Kind::Texture ||
         resource.kind == Resource::Kind::TextureAndSampler;
}

class ResourceBinder {
 public:
  ResourceBinder(const CompiledStage& compiled, Stage stage, const std::vector<Resource>& resources,
                 const Shader& shader)
      : compiled_(compiled), stage_(stage), resources_(resources), shader_(shader) {
    if (const auto& translated = compiled.source.translated) {
      textures_ = ShaderCode::of(*translated).textures;
      is_itself_ = &ShaderCode::of(*translated) == &ShaderCode::of(shader);
      if (!is_itself_) check_parameters(*translated);
    } else {
      for (const Resource& resource : resources) {
        if (is_texture(resource))
          textures_.push_back({.name = resource.name, .shape = resource.shape});
      }
    }
    matches_ = match_textures(textures_, shader);
  }

  Binding bind(const Resource& resource) const {
    using Kind = Resource::Kind;
    if (resource.kind == Kind::Unsupported) {
      refuse(compiled_, resource.name,
             fmt::format("'{}' cannot be bound: a port may use uniforms, buffers, and 2D, cube and "
                         "3D textures of floats",
                         resource.name));
    }
    Binding binding{resource.kind, stage_};
    if (resource.kind == Kind::Sampler) {
      binding.texture = sampled_texture(resource);
    } else if (is_texture(resource)) {
      binding.texture = texture_of(resource);
    } else if (compiled_.source.translated) {
      binding.slots_of = compiled_.source.translated;
      binding.block_slots = resource.members.at(0).numbers.size();
    } else if (resource.whole && !resource.whole->numbers.empty() &&
               find_parameter(shader_, resource.name)) {
      binding.uniforms.push_back(bind_uniform(*resource.whole, resource));
    } else {
      for (const UniformMember& member : resource.members) {
        binding.uniforms.push_back(bind_uniform(member, resource));
      }
    }
    return binding;
  }

 private:
  [[noreturn]] void refuse_unknown(const std::string& name) const {
    std::vector<std::string_view> valid;
    for (const ParameterInfo& parameter : shader_.parameters()) {
      if (!is_remainder(parameter.name)) valid.push_back(parameter.name);
    }
    for (const NamedUniform& uniform : kSceneUniforms) {
      valid.push_back(uniform.name);
      if (!uniform.unity_name.empty()) valid.push_back(uniform.unity_name);
    }
    refuse(compiled_, name,
           fmt::format("for shader {}: {}", shader_.info().name,
                       unknown_name("uniform", name, valid)));
  }

  [[noreturn]] void refuse_type(const std::string& name, std::string_view declared,
                                const ParameterInfo& parameter, bool hlsl) const {
    refuse(compiled_, name,
           fmt::format("'{}' is declared as {}, but must be {}", name, declared,
                       numbers_text(numbers_in(parameter), parameter.element_size > 0, hlsl)));
  }

  /// A vector may differ in length, as ShaderLab's properties all have four numbers.
  void check_parameters(const Shader& port) const {
    const ShaderCode& code = ShaderCode::of(port);
    for (const ParameterInfo& declared : code.parameters) {
      if (is_remainder(declared.name)) continue;
      const auto index = find_parameter(shader_, declared.name);
      if (!index) {
        if (std::ranges::count(code.unset, declared.name) > 0) refuse_unknown(declared.name);
        continue;
      }
      const ParameterInfo& parameter = shader_.parameters()[*index];
      const auto [least, most] = std::minmax({numbers_in(declared), numbers_in(parameter)});
      const bool is_buffer = declared.element_size > 0;
      if (is_buffer != (parameter.element_size > 0) ||
          (least != most && (is_buffer || least < 2 || most > 4))) {
        refuse_type(declared.name, numbers_text(numbers_in(declared), is_buffer, true), parameter,
                    true);
      }
    }
  }

  /// A buffer may go by its block's name, as HLSL's do.
  std::optional<std::size_t> parameter_for(const UniformMember& member,
                                           const Resource& block) const {
    auto index = find_parameter(shader_, block.name + '.' + member.name);
    if (!index) index = find_parameter(shader_, member.name);
    if (!index && member.element_step > 0) index = find_parameter(shader_, block.name);
    return index;
  }

  BoundUniform bind_uniform(const UniformMember& member, const Resource& block) const {
    if (const auto index = parameter_for(member, block)) {
      const ParameterInfo& parameter = shader_.parameters()[*index];
      if (member.numbers.size() != numbers_in(parameter) ||
          (member.element_step > 0) != (parameter.element_size > 0)) {
        refuse_type(member.name, member.type.name, parameter, compiled_.from_hlsl);
      }
      return {member, index};
    }
    const auto* const named = std::ranges::find_if(kSceneUniforms, [&](const NamedUniform& each) {
      return !member.name.empty() && (each.name == member.name || each.unity_name == member.name);
    });
    if (named != kSceneUniforms.end() && !compiled_.source.is_own &&
        !ShaderCode::of(shader_).origin.bindings.contains(member.name)) {
      require_floats(compiled_, member.name, member.type, named->floats);
      return {.member = member, .slot = named->slot};
    }
    BoundUniform bound{member};
    if (member.shape && !member.numbers.empty()) {
      bound.probe = builtin_probe(member.name, *member.shape, textures_, shader_);
    }
    if (!bound.probe) refuse_unknown(member.name);
    return bound;
  }

  std::optional<std::size_t> texture_of(const Resource& resource) const {
    const std::size_t index =
        compiled_.source.translated
            ? resource.binding - kFirstTextureBinding
            : std::ranges::find(textures_, resource.name, &TextureInfo::name) - textures_.begin();
    if (is_itself_) return index;
    const TextureInfo& texture = textures_[index];
    const bool is_never_read = compiled_.source.is_own && texture.shape == TextureShape::Flat;
    if (!matches_[index].is_found && !is_never_read) {
      refuse(compiled_, texture.name, unmatched_texture(texture, shader_));
    }
    return matches_[index].index;
  }

  /// The texture whose state a sampler of its own takes.
  std::optional<std::size_t> sampled_texture(const Resource& sampler) const {
    const std::vector<TextureInfo>& known = ShaderCode::of(shader_).textures;
    const auto named = std::ranges::find(known, sampler.name, &TextureInfo::sampler_name);
    if (named != known.end()) return named - known.begin();
    const Resource* first = nullptr;
    for (const Resource& resource : resources_) {
      if (!is_texture(resource)) continue;
      if (std::ranges::count(sampler.textures, resource.variable) > 0) return texture_of(resource);
      if (first == nullptr) first = &resource;
    }
    return first == nullptr ? std::nullopt : texture_of(*first);
  }

  const CompiledStage& compiled_;
  Stage stage_;
  const std::vector<Resource>& resources_;
  const Shader& shader_;
  bool is_itself_ = false;  ///< the port is generated from the draw's own shader
  std::vector<TextureInfo> textures_;
  std::vector<TextureMatch> matches_;
};

}  // namespace

void link_resources(const CompiledStage& compiled, Stage stage,
                    const std::vector<Resource>& resources, const Shader& shader, Module& module,
                    std::vector<Binding>& bindings) {
  turn_push_constants_into_block(module);
  const ResourceBinder binder(compiled, stage, resources, shader);
  for (const Resource& resource : resources) {
    module.decorate({resource.variable}, spv::DecorationDescriptorSet, 0);
    module.decorate({resource.variable}, spv::DecorationBinding,
                    static_cast<Word>(bindings.size()));
    bindings.push_back(binder.bind(resource));
  }
}

}  // namespace plumbline::detail::ports
