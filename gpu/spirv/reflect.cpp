#include "gpu/spirv/reflect.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace plumbline::detail::ports {
namespace {

/// Which variables the entry point's call tree touches, and which of their members.
class Usage {
 public:
  explicit Usage(const Module& module) : module_(module) {
    std::vector<Id> functions{module.entry_point().operands[1]};
    for (std::size_t i = 0; i < functions.size(); ++i) {
      for (auto at = std::ranges::find(module.code, functions[i], &Instruction::result);
           at->op != spv::OpFunctionEnd; ++at) {
        note(*at);
        if (at->op == spv::OpFunctionCall && std::ranges::count(functions, at->operands[2]) == 0) {
          functions.push_back(at->operands[2]);
        }
      }
    }
  }

  bool of(Id variable, std::optional<Word> member = {}) const {
    if (whole_.contains(variable)) return true;
    const auto found = members_.find(variable);
    return found != members_.end() && (!member || found->second.contains(*member));
  }

 private:
  void note(const Instruction& instruction) {
    const bool chain =
        instruction.op == spv::OpAccessChain || instruction.op == spv::OpInBoundsAccessChain;
    if (chain && instruction.uses.size() > 1) {
      const Instruction& index = module_.definition(instruction.uses[1]);
      if (index.op == spv::OpConstant) {
        members_[instruction.uses[0]].insert(index.operands[2]);
        return;
      }
    }
    whole_.insert(instruction.uses.begin(), instruction.uses.end());
  }

  const Module& module_;
  std::set<Id> whole_;
  std::map<Id, std::set<Word>> members_;
};

class Reflector {
 public:
  explicit Reflector(const CompiledStage& compiled)
      : module_(compiled.module), hlsl_(compiled.from_hlsl), usage_(compiled.module) {}

  Reflection run() && {
    const Instruction& entry = module_.entry_point();
    for (const Instruction& instruction : module_.code) {
      if (instruction.op != spv::OpVariable) continue;
      const Id variable = instruction.result;
      const Word storage = instruction.operands[2];
      if (storage == spv::StorageClassInput || storage == spv::StorageClassOutput) {
        if (std::ranges::count(entry.uses, variable) == 0) continue;
        add_connectors(variable,
                       storage == spv::StorageClassInput ? found_.inputs : found_.outputs);
      } else if (storage != spv::StorageClassFunction && storage != spv::StorageClassPrivate &&
                 usage_.of(variable)) {
        found_.resources.push_back(resource(variable, storage));
      }
    }
    return std::move(found_);
  }

 private:
  ValueType value_type(Id id) const {
    const Instruction& type = module_.definition(id);
    const auto floats = [&](int count) {
      return ValueType{id, count, float_type_name(count, hlsl_)};
    };
    switch (type.op) {
      case spv::OpTypeFloat:
        if (type.operands[1] == 32) return floats(1);
        return {id, 0, fmt::format("{}-bit float", type.operands[1])};
      case spv::OpTypeVector: {
        const ValueType element = value_type(type.operands[1]);
        if (element.floats == 1) return floats(static_cast<int>(type.operands[2]));
        return {id, 0, fmt::format("vector of {} {}s", type.operands[2], element.name)};
      }
      case spv::OpTypeMatrix: {
        const ValueType column = value_type(type.operands[1]);
        if (column.floats == 4 && type.operands[2] == 4) return floats(kMatrixFloats);
        return {id, 0, fmt::format("matrix of {} {}s", type.operands[2], column.name)};
      }
      case spv::OpTypeInt: return {id, 0, "integer"};
      case spv::OpTypeStruct: return {id, 0, "struct"};
      default: return {id, 0, "array"};
    }
  }

  Connector connector(Id variable, std::optional<Word> member, Decorated target, Id type) const {
    constexpr std::string_view kDxcIn = "in.var.";
    constexpr std::string_view kDxcOut = "out.var.";
    const std::string name = module_.name(target);
    Connector result{variable, member, value_type(type), name.substr(name.rfind('.') + 1),
                     module_.semantic(target)};
    if (name.starts_with(kDxcIn) || name.starts_with(kDxcOut)) result.semantic = result.name;
    result.used = usage_.of(variable, member);
    return result;
  }

  void add_connectors(Id variable, std::vector<Connector>& list) {
    const Instruction& type = module_.definition(module_.pointee(variable));
    const bool block = type.op == spv::OpTypeStruct;
    const auto count = static_cast<Word>(block ? type.operands.size() - 1 : 1);
    Word location = module_.decoration({variable}, spv::DecorationLocation).value_or(0);
    for (Word i = 0; i < count; ++i, ++location) {
      const Decorated target = block ? Decorated{type.result, i} : Decorated{variable};
      Connector next =
          connector(variable, target.member, target, block ? type.operands[i + 1] : type.result);
      location = module_.decoration(target, spv::DecorationLocation).value_or(location);
      next.location = location;
      const auto built_in = module_.decoration(target, spv::DecorationBuiltIn);
      if (!built_in) {
        list.push_back(std::move(next));
      } else if (*built_in == spv::BuiltInPosition && next.used) {
        found_.position = std::move(next);
      }
    }
  }

  UniformMember uniform_member(const Instruction& block, Word index) const {
    const Decorated target{block.result, index};
    UniformMember member{module_.name(target), value_type(block.operands[index + 1]),
                         module_.decoration(target, spv::DecorationOffset).value_or(0),
                         sizeof(float),
                         module_.decoration(target, spv::DecorationMatrixStride).value_or(0)};
    if (module_.decoration(target, spv::DecorationRowMajor).has_value() != hlsl_) {
      std::swap(member.row_step, member.column_step);
    }
    return member;
  }

  bool is_plain_texture(const Instruction& type) const {
    // Sampled type, dimensions, depth, arrayed, multisampled, sampled.
    const Words& operands = type.operands;
    return type.op == spv::OpTypeImage && value_type(operands[1]).floats == 1 &&
           operands[2] == spv::Dim2D && operands[3] != 1 && operands[4] == 0 && operands[5] == 0 &&
           operands[6] == 1;
  }

  Resource resource(Id variable, Word storage) const {
    const Instruction& type = module_.definition(module_.pointee(variable));
    Resource result{variable, Resource::Kind::Unsupported, module_.name({variable})};
    if (result.name.empty()) result.name = module_.name({type.result});
    if (type.op == spv::OpTypeSampler) {
      result.kind = Resource::Kind::Sampler;
    } else if (is_plain_texture(type)) {
      result.kind = Resource::Kind::Texture;
    } else if (type.op == spv::OpTypeSampledImage &&
               is_plain_texture(module_.definition(type.operands[1]))) {
      result.kind = Resource::Kind::TextureAndSampler;
    } else if (storage != spv::StorageClassStorageBuffer &&
               module_.decoration({type.result}, spv::DecorationBlock)) {
      result.kind = Resource::Kind::Block;
      for (Word i = 0; i + 1 < type.operands.size(); ++i) {
        if (usage_.of(variable, i)) result.members.push_back(uniform_member(type, i));
      }
    }
    return result;
  }

  const Module& module_;
  bool hlsl_;
  Usage usage_;
  Reflection found_;
};

}  // namespace

std::string float_type_name(int floats, bool hlsl) {
  if (floats == 1) return "float";
  if (floats == kMatrixFloats) return hlsl ? "float4x4" : "mat4";
  return fmt::format("{}{}", hlsl ? "float" : "vec", floats);
}

Reflection reflect(const CompiledStage& compiled) { return Reflector(compiled).run(); }

}  // namespace plumbline::detail::ports
