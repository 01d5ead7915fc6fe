#include "gpu/spirv/validate.hpp"

#include <fmt/format.h>

#include <plumbline/error.hpp>

#include "files/text.hpp"

namespace plumbline::detail::ports {

spvtools::MessageConsumer keep_first_message(std::string& kept) {
  return [&kept](spv_message_level_t /*level*/, const char* /*source*/,
                 const spv_position_t& /*position*/, const char* message) {
    if (kept.empty()) kept = message;
  };
}

void require_valid(std::string_view name, const Words& words, SpirvRules rules) {
  const bool hlsl = rules == SpirvRules::Hlsl;
  spvtools::SpirvTools tools(hlsl ? SPV_ENV_UNIVERSAL_1_6 : SPV_ENV_VULKAN_1_3);
  std::string cause;
  tools.SetMessageConsumer(keep_first_message(cause));
  spvtools::ValidatorOptions options;
  options.SetBeforeHlslLegalization(hlsl);
  options.SetSkipBlockLayout(hlsl);
  if (tools.Validate(words.data(), words.size(), options)) return;
  cause.erase(cause.find_last_not_of('\n') + 1);
  throw Error(fmt::format("{}: not valid SPIR-V for Vulkan: {}", name, cause));
}

std::string capability_name(Word capability) {
  const Words module{
      spv::MagicNumber, 0x10000, 0, 1, 0, 2 << spv::WordCountShift | spv::OpCapability, capability};
  std::string text;
  const bool known = spvtools::SpirvTools(SPV_ENV_UNIVERSAL_1_6)
                         .Disassemble(module, &text, SPV_BINARY_TO_TEXT_OPTION_NO_HEADER);
  std::erase(text, '\n');
  return known ? std::string(split_words(text).back()) : std::to_string(capability);
}

}  // namespace plumbline::detail::ports
