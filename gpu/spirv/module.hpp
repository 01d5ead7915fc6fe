// A SPIR-V module as a list of instructions to read and edit.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#if __has_include(<glslang/SPIRV/spirv.hpp>)
#include <glslang/SPIRV/spirv.hpp>
#else
#include <spirv/unified1/spirv.hpp>
#endif

namespace plumbline::detail::ports {

using Word = std::uint32_t;
using Id = Word;
using Words = std::vector<Word>;

struct Instruction {
  spv::Op op;
  Words operands;  ///< every word after the first, as the specification lists them
  Id result = 0;
  std::vector<Id> uses{};  ///< the operands that are ids of values; known only if parsed

  /// The string that starts at an operand.
  std::string text(std::size_t first) const;
};

/// A variable or a type, or one member of a struct type: what a name or a decoration applies to.
struct Decorated {
  Id id = 0;
  std::optional<Word> member{};
};

class Module {
 public:
  /// Throws `Error` if the words cannot be parsed.
  explicit Module(std::span<const Word> words);

  Words words() const;

  Word version() const { return header_[1]; }
  void require_version(Word version);
  /// The number under which the tool that wrote the module is registered with Khronos.
  Word generator() const { return header_[2] >> 16; }

  /// Its operands are the stage, the function, the name and the interface's variables.
  const Instruction& entry_point() const;
  Instruction& entry_point();
  void drop_from_interface(Id variable);

  const Instruction& definition(Id id) const;
  /// The type that a variable points to.
  Id pointee(Id variable) const;
  std::string name(Decorated target) const;
  /// The HLSL semantic, or nothing.
  std::string semantic(Decorated target) const;
  /// The decoration's value, which is zero if it takes none.
  std::optional<Word> decoration(Decorated target, spv::Decoration kind) const;

  void undecorate(Decorated target, spv::Decoration kind);
  /// Replaces any such decoration.
  void decorate(Decorated target, spv::Decoration kind, std::optional<Word> value = {});

  Id new_id() { return header_[3]++; }
  /// Finds the type, or else adds it.
  Id type(spv::Op op, const Words& operands = {});
  /// Adds a type even if there is one like it, so that it can be decorated.
  Id new_type(spv::Op op, const Words& operands);
  /// Adds a constant or a variable.
  Id new_global(spv::Op op, Id type, const Words& operands);
  void insert_global(Instruction instruction);

  std::vector<Instruction> code;

 private:
  std::array<Word, 5> header_{};
};

}  // namespace plumbline::detail::ports
