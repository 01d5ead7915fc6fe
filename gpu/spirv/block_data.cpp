#include "gpu/spirv/block_data.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <plumbline/error.hpp>

#include "gpu/inputs.hpp"

namespace plumbline::detail::ports {
namespace {

Word stored_bits(float number, float remainder, NumberKind kind) {
  if (kind == NumberKind::Float) return std::bit_cast<Word>(number);
  return std::bit_cast<Word>(compute(kind == NumberKind::Int ? Op::ToInt : Op::ToUint, number)) +
         std::bit_cast<Word>(compute(Op::ToInt, remainder));
}

std::vector<float> uniform_numbers(const Scene& scene, const Draw& draw, const BoundUniform& bound,
                                   std::vector<float>& slots) {
  if (bound.parameter) return parameter_value(draw, *bound.parameter);
  if (bound.probe) return probed_value(scene, draw, *bound.probe);
  if (slots.empty()) slots = uniform_values(scene, draw);
  const auto first = slots.begin() + bound.slot;
  return {first, first + std::ssize(bound.member.numbers)};
}

}  // namespace

Words block_data(const Scene& scene, const Draw& draw, const Binding& binding,
                 std::size_t most_bytes, std::string_view device) {
  const bool is_block = binding.kind == Resource::Kind::Block;
  Words words;
  const auto reach = [&](std::size_t bytes) {
    if (bytes > most_bytes) {
      throw Error(fmt::format("a port's {} takes {} bytes, but {} allows {}",
                              is_block ? "uniform block" : "buffer", bytes, device, most_bytes));
    }
    words.resize(std::max(words.size(), bytes / sizeof(Word)));
  };
  if (binding.slots_of) {
    std::vector<float> slots = port_slots(scene, draw, *binding.slots_of);
    if (is_block) slots.resize(binding.block_slots);
    reach(slots.size() * sizeof(Word));
    std::ranges::transform(slots, words.begin(), std::bit_cast<Word, float>);
  }
  std::vector<float> slots;
  for (const BoundUniform& bound : binding.uniforms) {
    const std::vector<StoredNumber>& layout = bound.member.numbers;
    const std::vector<float> numbers = uniform_numbers(scene, draw, bound, slots);
    const std::span<const float> remainders =
        bound.parameter ? parameter_remainders(draw, *bound.parameter) : std::span<const float>();
    const std::size_t step = bound.member.element_step;
    // The array's length is worked out from the buffer's.
    reach(layout[0].offset + numbers.size() / layout.size() * step);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      const auto [offset, kind] = layout[i % layout.size()];
      const std::size_t at = offset + i / layout.size() * step;
      reach(at + sizeof(Word));
      words[at / sizeof(Word)] =
          stored_bits(numbers[i], i < remainders.size() ? remainders[i] : 0, kind);
    }
  }
  if (is_block) words.resize(std::max<std::size_t>(4, (words.size() + 3) / 4 * 4));
  return words;
}

}  // namespace plumbline::detail::ports
