#include "gpu/spirv/epilogue.hpp"

#include <algorithm>
#include <bit>

#include "rasterizer/shader/shader_code.hpp"

namespace plumbline::detail::ports {
namespace {

constexpr Word kSpirv13 = 0x10300;  // has storage buffers
constexpr Word kSpirv14 = 0x10400;  // has entry points list every global that they use

/// Writes a new entry point, which calls the old one.
class Epilogue {
 public:
  explicit Epilogue(Module original) : module(std::move(original)) {
    const Id nothing = module.type(spv::OpTypeVoid);
    const Id signature = module.type(spv::OpTypeFunction, {nothing});
    function_ = value(spv::OpFunction, nothing, {spv::FunctionControlMaskNone, signature});
    statement(spv::OpLabel, {module.new_id()});
  }

  void call_original() {
    value(spv::OpFunctionCall, module.type(spv::OpTypeVoid), {module.entry_point().operands[1]});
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
    const NumberKind kind = output.type.kind;
    const Id scalar = kind == NumberKind::Float
                          ? real_type()
                          : module.type(spv::OpTypeInt, {32, kind == NumberKind::Int ? 1U : 0U});
    const Id number = output.type.size() == 1
                          ? whole
                          : value(spv::OpCompositeExtract, scalar, {whole, component});
    if (kind == NumberKind::Float) return number;
    return value(kind == NumberKind::Int ? spv::OpConvertSToF : spv::OpConvertUToF, real_type(),
                 {number});
  }

  Id arithmetic(spv::Op op, Id a, Id b) { return value(op, real_type(), {a, b}); }

  Id new_builtin(spv::BuiltIn builtin, spv::StorageClass storage, Id type) {
    const Id variable = module.new_global(spv::OpVariable, pointer_type(storage, type), {storage});
    module.decorate({variable}, spv::DecorationBuiltIn, builtin);
    add_to_interface(variable);
    return variable;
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

/// 0 if there is none.
Id builtin_input(const Module& module, spv::BuiltIn builtin) {
  const auto found = std::ranges::find_if(module.code, [&](const Instruction& each) {
    return each.op == spv::OpDecorate && each.operands[1] == spv::DecorationBuiltIn &&
           each.operands[2] == builtin;
  });
  return found == module.code.end() ? 0 : found->operands[0];
}

Id load_index(Epilogue& code, spv::BuiltIn builtin) {
  Id variable = builtin_input(code.module, builtin);
  if (variable == 0) {
    variable = code.new_builtin(builtin, spv::StorageClassInput, code.integer_type());
  } else {
    code.add_to_interface(variable);
  }
  return code.value(spv::OpLoad, code.module.pointee(variable), {variable});
}

/// Makes a built-in input a private variable, which starts with `changed(the device's value)`.
void change_input(Epilogue& code, spv::BuiltIn builtin, auto&& changed) {
  Module& module = code.module;
  const Id variable = builtin_input(module, builtin);
  if (variable == 0) return;
  const Id type = module.pointee(variable);
  const Id whole = code.pointer_type(spv::StorageClassPrivate, type);
  const Id part = code.pointer_type(spv::StorageClassPrivate, code.real_type());
  std::erase_if(module.code, [&](const Instruction& each) {
    return each.result == variable || (each.op == spv::OpDecorate && each.operands[0] == variable);
  });
  module.insert_global({spv::OpVariable, {whole, variable, spv::StorageClassPrivate}, variable});
  for (Instruction& each : module.code) {
    const bool is_chain = each.op == spv::OpAccessChain || each.op == spv::OpInBoundsAccessChain;
    if (is_chain && each.operands[2] == variable) each.operands[0] = part;
  }
  if (module.version() < kSpirv14) module.drop_from_interface(variable);
  const Id input = code.new_builtin(builtin, spv::StorageClassInput, type);
  code.statement(spv::OpStore, {variable, changed(type, code.value(spv::OpLoad, type, {input}))});
}

void run_y_from(Epilogue& code, spv::BuiltIn builtin, float start) {
  change_input(code, builtin, [&](Id type, Id vector) {
    const Id y = code.value(spv::OpCompositeExtract, code.real_type(), {vector, 1});
    return code.value(spv::OpCompositeInsert, type,
                      {code.arithmetic(spv::OpFSub, code.real(start), y), vector, 1});
  });
}

void negate_y_derivatives(Module& module) {
  std::vector<Instruction> changed;
  for (Instruction& instruction : module.code) {
    const spv::Op op = instruction.op;
    changed.push_back(std::move(instruction));
    if (op != spv::OpDPdy && op != spv::OpDPdyFine && op != spv::OpDPdyCoarse) continue;
    Instruction& derivative = changed.back();
    const Id result = derivative.result;
    derivative.result = derivative.operands[1] = module.new_id();
    changed.push_back(
        {spv::OpFNegate, {derivative.operands[0], result, derivative.result}, result});
  }
  module.code = std::move(changed);
}

bool writes_point_size(const LinkedPort& port) { return port.point_size && port.point_size->used; }

void settle_point_size(Epilogue& code, const LinkedPort& port) {
  const Id address = port.point_size ? code.address(*port.point_size)
                                     : code.new_builtin(spv::BuiltInPointSize,
                                                        spv::StorageClassOutput, code.real_type());
  Id size = code.real(1);
  if (writes_point_size(port)) {
    const Id written = code.value(spv::OpLoad, code.real_type(), {address});
    const Id is_more =
        code.value(spv::OpFOrdGreaterThan, code.module.type(spv::OpTypeBool), {written, size});
    size = code.value(spv::OpSelect, code.real_type(), {is_more, written, size});
  }
  code.statement(spv::OpStore, {address, size});
}

void discard_under(Epilogue& code, const Connector& color, float cutoff) {
  const Id alpha = code.load(color, 3);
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
}

Id declare_capture_buffer(Epilogue& code) {
  Module& module = code.module;
  module.require_version(kSpirv13);
  const Id array = module.new_type(spv::OpTypeRuntimeArray, {code.real_type()});
  module.decorate({array}, spv::DecorationArrayStride, sizeof(float));
  const Id integer = code.integer_type();
  const Id block = module.new_type(spv::OpTypeStruct, {integer, integer, integer, array});
  module.decorate({block}, spv::DecorationBlock);
  for (Word i = 0; i < 4; ++i) module.decorate({block, i}, spv::DecorationOffset, 4 * i);
  const Id buffer =
      module.new_global(spv::OpVariable, code.pointer_type(spv::StorageClassStorageBuffer, block),
                        {spv::StorageClassStorageBuffer});
  module.decorate({buffer}, spv::DecorationDescriptorSet, 1);
  module.decorate({buffer}, spv::DecorationBinding, 0);
  if (module.version() >= kSpirv14) code.add_to_interface(buffer);
  return buffer;
}

}  // namespace

Module changed_vertex_shader(const LinkedPort& port, const VertexChanges& changes) {
  const bool moves = changes.x_offset != 0 || changes.y_offset != 0;
  if (!moves && !changes.remaps_depth && !changes.draws_points) return port.vertex;
  Epilogue code(port.vertex);
  code.call_original();
  Words clip;
  for (Word i = 0; i < 4; ++i) clip.push_back(code.load(port.position, i));
  for (Word i = 0; moves && i < 2; ++i) {
    const Id offset = code.real(i == 0 ? changes.x_offset : changes.y_offset);
    clip[i] = code.arithmetic(spv::OpFAdd, clip[i], code.arithmetic(spv::OpFMul, offset, clip[3]));
  }
  if (changes.remaps_depth) {
    const Id sum = code.arithmetic(spv::OpFAdd, clip[2], clip[3]);
    clip[2] = code.arithmetic(spv::OpFMul, sum, code.real(0.5F));
  }
  code.statement(spv::OpStore,
                 {code.address(port.position),
                  code.value(spv::OpCompositeConstruct, port.position.type.id, clip)});
  if (changes.draws_points) settle_point_size(code, port);
  return std::move(code).finish();
}

Module changed_fragment_shader(const LinkedPort& port, const FragmentChanges& changes) {
  Epilogue code(port.fragment);
  if (changes.y_runs_from) {
    negate_y_derivatives(code.module);
    run_y_from(code, spv::BuiltInFragCoord, *changes.y_runs_from);
  }
  if (!changes.draws_points) {
    change_input(code, spv::BuiltInPointCoord, [&](Id type, Id /*vector*/) {
      return code.module.new_global(spv::OpConstantNull, type, {});
    });
  } else if (changes.is_upside_down) {
    run_y_from(code, spv::BuiltInPointCoord, 1);
  }
  code.call_original();
  if (changes.alpha_cutoff > 0) discard_under(code, port.color, changes.alpha_cutoff);
  return std::move(code).finish();
}

Module with_capture(const LinkedPort& port, const Shader& shader, bool with_point_size) {
  Epilogue code(port.vertex);
  code.call_original();
  const Id buffer = declare_capture_buffer(code);
  const Id integer = code.integer_type();
  const auto header = [&](Word member) {
    const Id pointer = code.pointer_type(spv::StorageClassStorageBuffer, integer);
    return code.value(spv::OpLoad, integer,
                      {code.value(spv::OpAccessChain, pointer, {buffer, code.integer(member)})});
  };
  const auto whole = [&](spv::Op op, Id a, Id b) { return code.value(op, integer, {a, b}); };
  const Id vertex = whole(spv::OpISub, load_index(code, spv::BuiltInVertexIndex), header(0));
  const Id instance = whole(spv::OpISub, load_index(code, spv::BuiltInInstanceIndex), header(1));
  const Id record = whole(spv::OpIAdd, whole(spv::OpIMul, instance, header(2)), vertex);
  const Word length = (with_point_size ? 5 : 4) + ShaderCode::of(shader).varying_count;
  const Id start = whole(spv::OpIMul, record, code.integer(length));
  const Id pointer = code.pointer_type(spv::StorageClassStorageBuffer, code.real_type());
  const Id records = code.integer(3);

  Word next = 0;
  const auto store = [&](const std::optional<Connector>& output, Word floats) {
    for (Word i = 0; output && i < floats; ++i) {
      const Id index = code.value(spv::OpIAdd, integer, {start, code.integer(next + i)});
      const Id address = code.value(spv::OpAccessChain, pointer, {buffer, records, index});
      code.statement(spv::OpStore, {address, code.load(*output, i)});
    }
    next += floats;
  };
  store(port.position, 4);
  for (std::size_t i = 0; i < port.varyings.size(); ++i) {
    store(port.varyings[i], shader.varyings()[i].size);
  }
  if (with_point_size && writes_point_size(port)) store(port.point_size, 1);
  return std::move(code).finish();
}

}  // namespace plumbline::detail::ports
