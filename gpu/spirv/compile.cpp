#include "gpu/spirv/compile.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <plumbline/error.hpp>
#include <spirv-tools/optimizer.hpp>

#include "gpu/glsl/adapt.hpp"
#include "gpu/spirv/front_end.hpp"
#include "gpu/spirv/validate.hpp"
#include "language/source/lexer.hpp"

namespace plumbline::detail::ports {
namespace {

constexpr Word kGlslangGenerator = 8;
constexpr Word kSlangLanguage = 11;

Module read_binary(const PortSource& source) {
  if (source.text.size() % sizeof(Word) != 0 || !source.text.starts_with("\x03\x02\x23\x07")) {
    throw Error(fmt::format("{}: not a whole little-endian SPIR-V module", source.name));
  }
  Words words(source.text.size() / sizeof(Word));
  std::memcpy(words.data(), source.text.data(), source.text.size());
  require_valid(source.name, words);
  return Module(words);
}

/// HLSL's `fmod` and `%` have the sign of the dividend, but glslang gives them the divisor's.
void truncate_remainders(Module& module) {
  for (Instruction& instruction : module.code) {
    if (instruction.op == spv::OpFMod) instruction.op = spv::OpFRem;
    if (instruction.op == spv::OpSMod) instruction.op = spv::OpSRem;
  }
}

/// HLSL may pass textures about in ways that Vulkan allows only once they have been inlined away.
Words legalize(const PortSource& source, const Module& module) {
  spvtools::Optimizer optimizer(SPV_ENV_VULKAN_1_1);
  std::string cause;
  optimizer.SetMessageConsumer(keep_first_message(cause));
  optimizer.RegisterLegalizationPasses();
  spvtools::OptimizerOptions options;
  options.set_run_validator(false);
  const Words before = module.words();
  require_valid(source.name, before, SpirvRules::Hlsl);
  Words after;
  if (!optimizer.Run(before.data(), before.size(), &after, options)) {
    throw Error(fmt::format("{}: cannot be turned into SPIR-V for Vulkan: {}", source.name, cause));
  }
  return after;
}

Words compile_hlsl(const PortSource& source, Stage stage) {
  try {
    Module module(run_front_end(source, stage));
    truncate_remainders(module);
    Words words = legalize(source, module);
    require_valid(source.name, words);
    return words;
  } catch (const MissingEntry& problem) {
    throw Error(source.refusal.empty() ? problem.what() : source.refusal + '\n' + problem.what());
  } catch (const Error&) {
    if (source.refusal.empty()) throw;
    throw Error(source.refusal);
  }
}

/// As it stands if Vulkan takes it so, and else adapted.
Words compile_glsl(const PortSource& source, Stage stage) {
  if (source.translated) return run_front_end(source, stage);
  PortSource plain = source;
  plain.text = language::plain_code_text(source.name, source.text);
  try {
    return run_front_end(plain, stage);
  } catch (const Error& as_it_stands) {
    try {
      return run_front_end({source.name, adapt_glsl(source, stage)}, stage);
    } catch (const Error&) {
      if (is_modern_glsl(plain.text)) throw as_it_stands;
      throw;
    }
  }
}

Module compile_text(const PortSource& source, Stage stage) {
  if (source.language == Language::Hlsl) return Module(compile_hlsl(source, stage));
  const Words words = compile_glsl(source, stage);
  require_valid(source.name, words);
  return Module(words);
}

void keep_one_entry_point(Module& module, const PortSource& source, Stage stage) {
  const Word model =
      stage == Stage::Vertex ? spv::ExecutionModelVertex : spv::ExecutionModelFragment;
  const bool named = source.language == Language::Spirv && !source.entry.empty();
  const auto found = std::ranges::find_if(module.code, [&](const Instruction& each) {
    return each.op == spv::OpEntryPoint && each.operands[0] == model &&
           (!named || each.text(2) == source.entry);
  });
  if (found == module.code.end()) {
    throw Error(fmt::format("{}: has no {} entry point{}", source.name, stage_name(stage),
                            named ? " named " + source.entry : ""));
  }
  const Words kept = found->operands;
  std::erase_if(module.code, [&](const Instruction& each) {
    if (each.op == spv::OpEntryPoint) return each.operands != kept;
    return (each.op == spv::OpExecutionMode || each.op == spv::OpExecutionModeId) &&
           each.operands[0] != kept[1];
  });
}

bool says_it_is_hlsl(const Module& module) {
  return std::ranges::any_of(module.code, [](const Instruction& each) {
    return each.op == spv::OpSource &&
           (each.operands[0] == spv::SourceLanguageHLSL || each.operands[0] == kSlangLanguage);
  });
}

}  // namespace

CompiledStage compile(const PortSource& source, Stage stage) {
  const bool binary = source.language == Language::Spirv;
  CompiledStage result{source, binary ? read_binary(source) : compile_text(source, stage)};
  Module& module = result.module;
  keep_one_entry_point(module, source, stage);
  result.from_hlsl = source.language == Language::Hlsl || says_it_is_hlsl(module);
  if (!source.refusal.empty()) {
    result.warnings.push_back(fmt::format(
        "{} runs through glslang's HLSL, which miscompiles some programs, since Plumbline's own "
        "front end says: {}",
        source.name, source.refusal.substr(0, source.refusal.find('\n'))));
  }
  // A binary is what its author ships, so it runs as it stands.
  if (result.from_hlsl && module.generator() == kGlslangGenerator &&
      std::ranges::count(module.code, spv::OpFMod, &Instruction::op) > 0) {
    result.warnings.push_back(
        fmt::format("{}: glslang compiled HLSL's fmod to OpFMod, which is wrong for negative "
                    "numbers; write x - y * trunc(x / y)",
                    source.name));
  }
  return result;
}

CompiledStage StageCache::get(const PortSource& source, Stage stage) {
  std::vector<std::string> words{source.name, source.entry, source.text, source.refusal};
  words.insert(words.end(), source.origin.keywords.begin(), source.origin.keywords.end());
  Key key{stage, source.language, source.is_linear, std::move(words)};
  auto found = stages_.find(key);
  if (found == stages_.end()) found = stages_.emplace(std::move(key), compile(source, stage)).first;
  CompiledStage compiled = found->second;
  compiled.source = source;
  return compiled;
}

}  // namespace plumbline::detail::ports
