#include "gpu/spirv/reflect.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "gpu/glsl/adapt.hpp"
#include "rasterizer/shader/uniforms.hpp"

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
    pair_samplers();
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
        return {id, 0, fmt::format("vector of {} {}s", type.operands[2], element.name),
                element.wholes * static_cast<int>(type.operands[2]), element.kind};
      }
      case spv::OpTypeMatrix: {
        const ValueType column = value_type(type.operands[1]);
        const Word columns = type.operands[2];
        ValueType matrix =
            column.floats == 4 && columns == 4
                ? floats(kMatrixFloats)
                : ValueType{id, 0, fmt::format("matrix of {} {}s", columns, column.name)};
        matrix.locations = columns;
        matrix.column_size = column.floats;
        return matrix;
      }
      case spv::OpTypeInt:
        return {id, 0, "integer", type.operands[1] == 32 ? 1 : 0,
                type.operands[2] != 0 ? NumberKind::Int : NumberKind::Uint};
      case spv::OpTypeStruct: return {id, 0, "struct"};
      case spv::OpTypeArray:
        return {.id = id,
                .name = "array",
                .locations = array_length(type) * value_type(type.operands[1]).locations};
      default: return {id, 0, "array"};
    }
  }

  /// 0 if it is worked out from specialisation constants.
  Word array_length(const Instruction& array) const {
    const Instruction& length = module_.definition(array.operands[2]);
    return length.op == spv::OpSpecConstantOp ? 0 : length.operands[2];
  }

  std::string written_name(Decorated target) const { return name_in_source(module_.name(target)); }

  Connector connector(Id variable, std::optional<Word> member, Decorated target, Id type) const {
    constexpr std::string_view kDxcIn = "in.var.";
    constexpr std::string_view kDxcOut = "out.var.";
    const std::string name = written_name(target);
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
    for (Word i = 0; i < count; ++i) {
      const Decorated target = block ? Decorated{type.result, i} : Decorated{variable};
      Connector next =
          connector(variable, target.member, target, block ? type.operands[i + 1] : type.result);
      location = module_.decoration(target, spv::DecorationLocation).value_or(location);
      next.location = location;
      location += next.type.locations;
      const auto built_in = module_.decoration(target, spv::DecorationBuiltIn);
      if (!built_in) {
        list.push_back(std::move(next));
      } else if (*built_in == spv::BuiltInPosition && next.used) {
        found_.position = std::move(next);
      } else if (*built_in == spv::BuiltInPointSize) {
        found_.point_size = std::move(next);
      }
    }
  }

  /// The matrix as the source's language sees it.
  UniformShape matrix_shape(const Instruction& matrix) const {
    const auto columns = static_cast<int>(matrix.operands[2]);
    const auto rows = static_cast<int>(module_.definition(matrix.operands[1]).operands[2]);
    return hlsl_ ? UniformShape{columns, rows} : UniformShape{rows, columns};
  }

  /// `member` is the innermost that holds the value. False if a parameter cannot fill it.
  bool add_numbers(Id id, Word offset, Decorated member, std::vector<StoredNumber>& numbers) const {
    const Instruction& type = module_.definition(id);
    bool is_whole = numbers.size() <= kMaxSlots;
    if (type.op == spv::OpTypeStruct) {
      for (Word i = 0; is_whole && i + 1 < type.operands.size(); ++i) {
        const Word within = module_.decoration({id, i}, spv::DecorationOffset).value_or(0);
        is_whole = add_numbers(type.operands[i + 1], offset + within, {id, i}, numbers);
      }
    } else if (type.op == spv::OpTypeArray) {
      const Word step = module_.decoration({id}, spv::DecorationArrayStride).value_or(0);
      const Word length = array_length(type);
      std::vector<StoredNumber> element;
      is_whole = add_numbers(type.operands[1], offset, member, element) &&
                 numbers.size() + element.size() * length <= kMaxSlots;
      for (Word i = 0; is_whole && i < length; ++i) {
        for (const auto& [first, kind] : element) numbers.push_back({first + i * step, kind});
      }
    } else if (type.op == spv::OpTypeMatrix) {
      Word row_step = sizeof(float);
      Word column_step = module_.decoration(member, spv::DecorationMatrixStride).value_or(0);
      if (module_.decoration(member, spv::DecorationRowMajor).has_value() != hlsl_) {
        std::swap(row_step, column_step);
      }
      const auto [rows, columns] = matrix_shape(type);
      for (int i = 0; i < rows * columns; ++i) {
        numbers.push_back(
            {offset + i / columns * row_step + i % columns * column_step, NumberKind::Float});
      }
      is_whole = value_type(type.operands[1]).floats > 0;
    } else {
      const ValueType value = value_type(id);
      for (int i = 0; i < value.size(); ++i) numbers.push_back({offset + 4 * i, value.kind});
      is_whole = value.size() > 0;
    }
    return is_whole;
  }

  UniformMember uniform_member(std::string name, Id id, Decorated target) const {
    UniformMember member{std::move(name), value_type(id)};
    const Instruction& type = module_.definition(id);
    if (type.op == spv::OpTypeMatrix) member.shape = matrix_shape(type);
    if (member.type.size() > 0) member.shape = UniformShape{1, member.type.size()};
    if (type.op == spv::OpTypeRuntimeArray) {
      member.element_step = module_.decoration({id}, spv::DecorationArrayStride).value_or(0);
      id = type.operands[1];
    }
    const Word offset = module_.decoration(target, spv::DecorationOffset).value_or(0);
    if (!add_numbers(id, offset, target, member.numbers)) member.numbers.clear();
    return member;
  }

  std::optional<TextureShape> texture_shape(const Instruction& type) const {
    // Sampled type, dimensions, depth, arrayed, multisampled, sampled.
    const Words& operands = type.operands;
    const bool is_plain = type.op == spv::OpTypeImage && value_type(operands[1]).floats == 1 &&
                          operands[3] != 1 && operands[4] == 0 && operands[5] == 0 &&
                          operands[6] == 1;
    if (is_plain && operands[2] == spv::Dim2D) return TextureShape::Flat;
    if (is_plain && operands[2] == spv::DimCube) return TextureShape::Cube;
    if (is_plain && operands[2] == spv::Dim3D) return TextureShape::Volume;
    return std::nullopt;
  }

  Resource resource(Id variable, Word storage) const {
    using Kind = Resource::Kind;
    const Instruction& type = module_.definition(module_.pointee(variable));
    const std::string name = written_name({variable});
    Resource result{variable, Kind::Unsupported, name.empty() ? module_.name({type.result}) : name,
                    module_.decoration({variable}, spv::DecorationBinding).value_or(0)};
    const bool has_sampler = type.op == spv::OpTypeSampledImage;
    const bool is_buffer = storage == spv::StorageClassStorageBuffer ||
                           module_.decoration({type.result}, spv::DecorationBufferBlock);
    if (type.op == spv::OpTypeSampler) {
      result.kind = Kind::Sampler;
    } else if (const auto shape =
                   texture_shape(has_sampler ? module_.definition(type.operands[1]) : type)) {
      result.kind = has_sampler ? Kind::TextureAndSampler : Kind::Texture;
      result.shape = *shape;
    } else if (type.op == spv::OpTypeStruct) {
      result.kind = is_buffer ? Kind::Buffer : Kind::Block;
      for (Word i = 0; i + 1 < type.operands.size(); ++i) {
        if (!usage_.of(variable, i)) continue;
        const Decorated member{type.result, i};
        result.members.push_back(
            uniform_member(written_name(member), type.operands[i + 1], member));
      }
      if (!name.empty()) result.whole = uniform_member(name, type.result, {variable});
    }
    return result;
  }

  void pair_samplers() {
    const auto variable_of = [&](Id value) {
      const Instruction& load = module_.definition(value);
      return load.op == spv::OpLoad ? load.operands[2] : 0;
    };
    for (const Instruction& instruction : module_.code) {
      if (instruction.op != spv::OpSampledImage) continue;
      const auto sampler = std::ranges::find(found_.resources, variable_of(instruction.operands[3]),
                                             &Resource::variable);
      if (sampler == found_.resources.end()) continue;
      sampler->textures.push_back(variable_of(instruction.operands[2]));
    }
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

Reflection reflect(const CompiledStage& compiled, Stage stage) {
  Reflection found = Reflector(compiled).run();
  if (!compiled.source.translated) return found;
  const ShaderCode& code = ShaderCode::of(*compiled.source.translated);
  for (Connector& varying : stage == Stage::Vertex ? found.outputs : found.inputs) {
    varying.name = code.varyings[varying.location].name;
    if (!code.varying_semantics.empty())
      varying.semantic = code.varying_semantics[varying.location];
  }
  return found;
}

}  // namespace plumbline::detail::ports
