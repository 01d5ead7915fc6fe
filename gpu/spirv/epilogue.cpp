#include "gpu/spirv/epilogue.hpp"

#include <algorithm>
#include <bit>

#include "rasterizer/shader/shader_code.hpp"

namespace plumbline::detail::ports {
namespace {

constexpr Word kSpirv13 = 0x10300;  // has storage buffers
constexpr Word kSpirv14 = 0x10400;  // has entry points list every global that they use

/// Writes a new entry point, which starts by calling the old one.
class Epilogue {
 public:
  explicit Epilogue(Module original) : module(std::move(original)) {
    const Id nothing = module.type(spv::OpTypeVoid);
    const Id signature = module.type(spv::OpTypeFunction, {nothing});
    function_ = value(spv::OpFunction, nothing, {spv::FunctionControlMaskNone, signature});
    statement(spv::OpLabel, {module.new_id()});
    value(spv::OpFunctionCall, nothing, {module.entry_point().operands[1]});
  }

  Id real_type() { return module.type(spv::OpTypeFloat, {32}); }
  Id integer_type() { return module.type(spv::OpTypeInt, {32, 1}); }
  Id pointer_type(spv::StorageClass storage, Id type) {
    return module.type(spv::OpTypePointer, {storage, type});
  }
  Id real(float number) {
    return module.new_global(spv::OpConstant, real_type(), {std::bit_cast<Word>(number)});
  }
  Id integer(Word number) { return module.new_global(spv::OpConstant, integer_type(), {number}); }

  void statement(spv::Op op, Words operands) { body_.push_back({op, std::move(operands)}); }

  Id value(spv::Op op, Id type, Words operands) {
    const Id id = module.new_id();
    operands.insert(operands.begin(), {type, id});
    statement(op, std::move(operands));
    return id;
  }

  Id address(const Connector& output) {
    if (!output.member) return output.variable;
    return value(spv::OpAccessChain, pointer_type(spv::StorageClassOutput, output.type.id),
                 {output.variable, integer(*output.member)});
  }

  Id load(const Connector& output, Word component) {
    const Id whole = value(spv::OpLoad, output.type.id, {address(output)});
    if (output.type.floats == 1) return whole;
    return value(spv::OpCompositeExtract, real_type(), {whole, component});
  }

  void add_to_interface(Id variable) {
    Instruction& entry = module.entry_point();
    if (std::ranges::count(entry.uses, variable) == 0) entry.operands.push_back(variable);
  }

  Module finish() && {
    statement(spv::OpReturn, {});
    statement(spv::OpFunctionEnd, {});
    for (Instruction& instruction : module.code) {
      if (instruction.op == spv::OpEntryPoint) instruction.operands[1] = function_;
      if (instruction.op == spv::OpExecutionMode || instruction.op == spv::OpExecutionModeId) {
        instruction.operands[0] = function_;
      }
    }
    module.code.insert(module.code.end(), body_.begin(), body_.end());
    return std::move(module);
  }

  Module module;

 private:
  Id function_ = 0;
  std::vector<Instruction> body_;
};

Id load_vertex_index(Epilogue& code) {
  Module& module = code.module;
  const auto declared = std::ranges::find_if(module.code, [&](const Instruction& each) {
    return each.op == spv::OpVariable &&
           module.decoration({each.result}, spv::DecorationBuiltIn) == spv::BuiltInVertexIndex;
  });
  Id variable = declared == module.code.end() ? 0 : declared->result;
  if (variable == 0) {
    variable = module.new_global(spv::OpVariable,
                                 code.pointer_type(spv::StorageClassInput, code.integer_type()),
                                 {spv::StorageClassInput});
    module.decorate({variable}, spv::DecorationBuiltIn, spv::BuiltInVertexIndex);
  }
  code.add_to_interface(variable);
  return code.value(spv::OpLoad, module.pointee(variable), {variable});
}

Id declare_capture_buffer(Epilogue& code) {
  Module& module = code.module;
  module.require_version(kSpirv13);
  const Id array = module.new_type(spv::OpTypeRuntimeArray, {code.real_type()});
  module.decorate({array}, spv::DecorationArrayStride, sizeof(float));
  const Id block = module.new_type(spv::OpTypeStruct, {array});
  module.decorate({block}, spv::DecorationBlock);
  module.decorate({block, 0}, spv::DecorationOffset, 0);
  const Id buffer =
      module.new_global(spv::OpVariable, code.pointer_type(spv::StorageClassStorageBuffer, block),
                        {spv::StorageClassStorageBuffer});
  module.decorate({buffer}, spv::DecorationDescriptorSet, 1);
  module.decorate({buffer}, spv::DecorationBinding, 0);
  if (module.version() >= kSpirv14) code.add_to_interface(buffer);
  return buffer;
}

}  // namespace

Module with_clip_offset(const LinkedPort& port, float x, float y) {
  Epilogue code(port.vertex);
  const Id vector = port.position.type.id;
  const Id zero = code.real(0);
  const Id direction = code.module.new_global(spv::OpConstantComposite, vector,
                                              {code.real(x), code.real(y), zero, zero});
  const Id offset =
      code.value(spv::OpVectorTimesScalar, vector, {direction, code.load(port.position, 3)});
  const Id address = code.address(port.position);
  const Id clip = code.value(spv::OpLoad, vector, {address});
  code.statement(spv::OpStore, {address, code.value(spv::OpFAdd, vector, {clip, offset})});
  return std::move(code).finish();
}

Module with_alpha_cutoff(const LinkedPort& port, float cutoff) {
  Epilogue code(port.fragment);
  const Id alpha = code.load(port.color, 3);
  // Up to 1, clamping changes nothing but that NaN is less. Above 1, every clamped alpha is less.
  const Id truth = code.module.type(spv::OpTypeBool);
  const Id less = cutoff > 1 ? code.module.new_global(spv::OpConstantTrue, truth, {})
                             : code.value(spv::OpFUnordLessThan, truth, {alpha, code.real(cutoff)});
  const Id discard = code.module.new_id();
  const Id keep = code.module.new_id();
  code.statement(spv::OpSelectionMerge, {keep, spv::SelectionControlMaskNone});
  code.statement(spv::OpBranchConditional, {less, discard, keep});
  code.statement(spv::OpLabel, {discard});
  code.statement(spv::OpKill, {});
  code.statement(spv::OpLabel, {keep});
  return std::move(code).finish();
}

Module with_capture(const LinkedPort& port, const Shader& shader, Word records) {
  Epilogue code(port.vertex);
  const Id buffer = declare_capture_buffer(code);
  const Id integer = code.integer_type();
  const Id record =
      code.value(spv::OpSRem, integer, {load_vertex_index(code), code.integer(records)});
  const auto length = static_cast<Word>(4 + ShaderCode::of(shader).varying_count);
  const Id start = code.value(spv::OpIMul, integer, {record, code.integer(length)});
  const Id pointer = code.pointer_type(spv::StorageClassStorageBuffer, code.real_type());
  const Id only_member = code.integer(0);

  Word next = 0;
  const auto store = [&](const std::optional<Connector>& output, Word floats) {
    for (Word i = 0; output && i < floats; ++i) {
      const Id index = code.value(spv::OpIAdd, integer, {start, code.integer(next + i)});
      const Id address = code.value(spv::OpAccessChain, pointer, {buffer, only_member, index});
      code.statement(spv::OpStore, {address, code.load(*output, i)});
    }
    next += floats;
  };
  store(port.position, 4);
  for (std::size_t i = 0; i < port.varyings.size(); ++i) {
    store(port.varyings[i], shader.varyings()[i].size);
  }
  return std::move(code).finish();
}

}  // namespace plumbline::detail::ports
