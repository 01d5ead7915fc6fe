#include "gpu/spirv/module.hpp"

#include <spirv-tools/libspirv.h>

#include <algorithm>
#include <plumbline/error.hpp>

namespace plumbline::detail::ports {
namespace {

spv_result_t append_parsed(void* code, const spv_parsed_instruction_t* parsed) {
  Instruction instruction{static_cast<spv::Op>(parsed->opcode),
                          Words(parsed->words + 1, parsed->words + parsed->num_words),
                          parsed->result_id};
  for (const spv_parsed_operand_t& operand : std::span(parsed->operands, parsed->num_operands)) {
    if (operand.type == SPV_OPERAND_TYPE_ID) {
      instruction.uses.push_back(parsed->words[operand.offset]);
    }
  }
  static_cast<std::vector<Instruction>*>(code)->push_back(std::move(instruction));
  return SPV_SUCCESS;
}

/// Where an annotation's own operands start, after those that name its target.
std::size_t after_target(Decorated target) { return target.member ? 2 : 1; }

bool annotates(const Instruction& instruction, Decorated target, spv::Op whole, spv::Op member) {
  return instruction.op == (target.member ? member : whole) &&
         instruction.operands[0] == target.id &&
         (!target.member || instruction.operands[1] == *target.member);
}

bool decorates(const Instruction& instruction, Decorated target, spv::Decoration kind) {
  return annotates(instruction, target, spv::OpDecorate, spv::OpMemberDecorate) &&
         instruction.operands[after_target(target)] == kind;
}

}  // namespace

std::string Instruction::text(std::size_t first) const {
  std::string letters;
  for (std::size_t byte = 4 * first; byte < 4 * operands.size(); ++byte) {
    const auto letter = static_cast<char>(operands[byte / 4] >> (8 * (byte % 4)));
    if (letter == 0) break;
    letters += letter;
  }
  return letters;
}

Module::Module(std::span<const Word> words) {
  spv_context context = spvContextCreate(SPV_ENV_UNIVERSAL_1_6);
  const spv_result_t status =
      spvBinaryParse(context, &code, words.data(), words.size(), nullptr, append_parsed, nullptr);
  spvContextDestroy(context);
  if (status != SPV_SUCCESS) throw Error("this is not a SPIR-V module");
  std::copy_n(words.begin(), header_.size(), header_.begin());
}

Words Module::words() const {
  Words result(header_.begin(), header_.end());
  for (const Instruction& instruction : code) {
    const auto length = static_cast<Word>(instruction.operands.size() + 1);
    result.push_back(length << spv::WordCountShift | instruction.op);
    result.insert(result.end(), instruction.operands.begin(), instruction.operands.end());
  }
  return result;
}

void Module::require_version(Word version) { header_[1] = std::max(header_[1], version); }

const Instruction& Module::entry_point() const {
  return *std::ranges::find(code, spv::OpEntryPoint, &Instruction::op);
}

Instruction& Module::entry_point() {
  return *std::ranges::find(code, spv::OpEntryPoint, &Instruction::op);
}

void Module::drop_from_interface(Id variable) {
  Instruction& entry = entry_point();
  const std::size_t after_name = 3 + entry.text(2).size() / sizeof(Word);
  Words& list = entry.operands;
  list.erase(std::remove(list.begin() + after_name, list.end(), variable), list.end());
}

const Instruction& Module::definition(Id id) const {
  const auto found = std::ranges::find(code, id, &Instruction::result);
  if (found == code.end()) throw Error("the SPIR-V uses an id that it does not define");
  return *found;
}

Id Module::pointee(Id variable) const {
  return definition(definition(variable).operands[0]).operands[2];
}

std::string Module::name(Decorated target) const {
  for (const Instruction& instruction : code) {
    if (annotates(instruction, target, spv::OpName, spv::OpMemberName)) {
      return instruction.text(after_target(target));
    }
  }
  return {};
}

std::string Module::semantic(Decorated target) const {
  for (const Instruction& instruction : code) {
    if (annotates(instruction, target, spv::OpDecorateString, spv::OpMemberDecorateString) &&
        instruction.operands[after_target(target)] == spv::DecorationUserSemantic) {
      return instruction.text(after_target(target) + 1);
    }
  }
  return {};
}

std::optional<Word> Module::decoration(Decorated target, spv::Decoration kind) const {
  for (const Instruction& instruction : code) {
    if (!decorates(instruction, target, kind)) continue;
    const std::size_t value = after_target(target) + 1;
    return value < instruction.operands.size() ? instruction.operands[value] : 0;
  }
  return std::nullopt;
}

void Module::undecorate(Decorated target, spv::Decoration kind) {
  std::erase_if(code, [&](const Instruction& each) { return decorates(each, target, kind); });
}

void Module::decorate(Decorated target, spv::Decoration kind, std::optional<Word> value) {
  undecorate(target, kind);
  Instruction added{target.member ? spv::OpMemberDecorate : spv::OpDecorate, {target.id}};
  if (target.member) added.operands.push_back(*target.member);
  added.operands.push_back(kind);
  if (value) added.operands.push_back(*value);
  // Decorations end where types begin, and a line number may stand before the first type.
  const auto types = std::ranges::find_if(code, [](const Instruction& each) {
    return each.op == spv::OpLine ||
           (each.op >= spv::OpTypeVoid && each.op <= spv::OpTypeForwardPointer);
  });
  code.insert(types, std::move(added));
}

Id Module::type(spv::Op op, const Words& operands) {
  for (const Instruction& instruction : code) {
    if (instruction.op == op &&
        std::equal(operands.begin(), operands.end(), instruction.operands.begin() + 1,
                   instruction.operands.end())) {
      return instruction.result;
    }
  }
  return new_type(op, operands);
}

Id Module::new_type(spv::Op op, const Words& operands) {
  const Id id = new_id();
  Instruction added{op, {id}, id};
  added.operands.insert(added.operands.end(), operands.begin(), operands.end());
  insert_global(std::move(added));
  return id;
}

Id Module::new_global(spv::Op op, Id type, const Words& operands) {
  const Id id = new_id();
  Instruction added{op, {type, id}, id};
  added.operands.insert(added.operands.end(), operands.begin(), operands.end());
  insert_global(std::move(added));
  return id;
}

void Module::insert_global(Instruction instruction) {
  code.insert(std::ranges::find(code, spv::OpFunction, &Instruction::op), std::move(instruction));
}

}  // namespace plumbline::detail::ports
