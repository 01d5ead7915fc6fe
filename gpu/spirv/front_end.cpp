#include "gpu/spirv/front_end.hpp"

#define ENABLE_HLSL  // as when glslang itself was compiled
#include <fmt/format.h>
#include <glslang/Public/ResourceLimits.h>
#include <glslang/Public/ShaderLang.h>
#include <glslang/SPIRV/GlslangToSpv.h>

#include <algorithm>
#include <deque>
#include <plumbline/error.hpp>
#include <sstream>

#include "language/source/lexer.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail::ports {
namespace {

constexpr std::size_t kMaxIncludeDepth = 32;
constexpr std::size_t kMaxIncludes = 4096;
constexpr std::size_t kMaxMessages = 10;

/// Looks beside the including file, then among the shipped files.
class PortIncluder : public glslang::TShader::Includer {
 public:
  IncludeResult* includeLocal(const char* name, const char* includer, std::size_t depth) override {
    if (depth > kMaxIncludeDepth || texts_.size() > kMaxIncludes) {
      return failure("files include each other without end");
    }
    std::string relative = name;
    std::ranges::replace(relative, '\\', '/');
    const auto path = std::filesystem::path(includer).parent_path() / relative;
    std::error_code ignored;
    if (std::filesystem::exists(path, ignored)) {
      try {
        const std::string file = path.lexically_normal().string();
        return found(file, language::plain_code_text(file, read_port(path).text));
      } catch (const Error& error) {
        return failure(error.what());
      }
    }
    const auto shipped = shipped_file(name);
    return shipped ? found("<shipped>/" + relative, std::string(*shipped)) : nullptr;
  }

  IncludeResult* includeSystem(const char* name, const char* includer, std::size_t depth) override {
    return includeLocal(name, includer, depth);
  }

  void releaseInclude(IncludeResult* result) override { delete result; }

 private:
  IncludeResult* found(const std::string& name, std::string text) {
    const std::string& kept = texts_.emplace_back(std::move(text));
    return new IncludeResult(name, kept.data(), kept.size(), nullptr);
  }

  /// glslang takes a result with no name for an error message.
  IncludeResult* failure(std::string cause) { return found("", std::move(cause)); }

  std::deque<std::string> texts_;
};

bool is_identifier_letter(char c) {
  return c == '_' || (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

std::string hlsl_entry(const PortSource& source, Stage stage) {
  if (!source.entry.empty()) return source.entry;
  const auto usual = stage == Stage::Vertex ? word_list("vert", "VSMain", "main")
                                            : word_list("frag", "PSMain", "main");
  for (const std::string_view name : usual) {
    if (line_of_word(source.text, name) > 0) return std::string(name);
  }
  return std::string(usual[0]);  // perhaps in an included file
}

std::string preamble_for(const PortSource& source) {
  std::string preamble;
  for (std::size_t i = 0; !source.translated && i < source.origin.keywords.size(); ++i) {
    const std::string& keyword = source.origin.keywords[i];
    const std::size_t equals = keyword.find('=');
    preamble += fmt::format("#define {} {}\n", keyword.substr(0, equals),
                            equals == std::string::npos ? "1" : keyword.substr(equals + 1));
  }
  if (source.language == Language::Glsl) {
    return preamble + "#extension GL_GOOGLE_include_directive : enable\n";
  }
  // Unity's lowp types.
  preamble +=
      "#define fixed float\n#define fixed2 float2\n#define fixed3 float3\n#define fixed4 float4\n";
  // glslang would work out an fmod of constants itself, with the wrong sign and beyond mending.
  if (source.text.find("define fmod") == std::string::npos &&
      source.text.find("float fmod") == std::string::npos) {
    preamble +=
        "static float plumbline_one = 1;\n#define fmod(x, y) fmod((x) * plumbline_one, y)\n";
  }
  return preamble;
}

/// WebGL 2's GLSL is a subset of the first version that Vulkan takes.
std::string with_vulkan_version(std::string text) {
  constexpr std::string_view kWebGl = "#version 300 es";
  const std::size_t at = text.find(kWebGl);
  if (at != std::string::npos) text.replace(at, kWebGl.size(), "#version 310 es");
  return text;
}

/// glslang's log, without its prefixes and its counts of errors.
[[noreturn]] void throw_log(const PortSource& source, const std::string& log) {
  constexpr std::string_view kPrefix = "ERROR: ";
  std::vector<std::string> messages;
  std::istringstream lines(log);
  for (std::string line; std::getline(lines, line) && messages.size() < kMaxMessages;) {
    const auto has = [&](const char* part) { return line.find(part) != std::string::npos; };
    if (line.empty() || line.starts_with("WARNING") || line.starts_with("    ") ||
        has("compilation errors") || has("compilation terminated") || has("HLSL parsing failed")) {
      continue;
    }
    if (line.starts_with(kPrefix)) line.erase(0, kPrefix.size());
    line.erase(line.find_last_not_of(' ') + 1);
    // The HLSL grammar writes "file(12): error at column 3, ...".
    if (const std::size_t close = line.find("): error"); close != std::string::npos) {
      const std::size_t open = line.rfind('(', close);
      if (open != std::string::npos) line.erase(close, 1)[open] = ':';
    }
    const bool placed = !line.starts_with("Linking") && !line.starts_with('#');
    messages.push_back(placed ? line : source.name + ": " + line);
  }
  if (messages.empty()) messages.push_back(source.name + ": does not compile");
  throw Error(fmt::format("{}", fmt::join(messages, "\n")));
}

EShMessages rules_for(const PortSource& source) {
  int rules = EShMsgSpvRules | EShMsgVulkanRules;
  if (source.language == Language::Hlsl) {
    rules |= EShMsgReadHlsl | EShMsgHlslOffsets;
    // Direct3D 9's dialect gives the word `sampler` another meaning, so it is on only if needed.
    if (line_of_word(source.text, "sampler2D") > 0 || line_of_word(source.text, "tex2D") > 0) {
      rules |= EShMsgHlslDX9Compatible;
    }
  }
  return static_cast<EShMessages>(rules);
}

std::vector<std::uint32_t> run_glslang(const PortSource& source, Stage stage, EShLanguage kind) {
  [[maybe_unused]] static const bool initialized = glslang::InitializeProcess();

  const bool hlsl = source.language == Language::Hlsl;
  const std::string text = hlsl ? source.text : with_vulkan_version(source.text);
  const std::string entry = hlsl ? hlsl_entry(source, stage) : "main";
  const std::string preamble = preamble_for(source);
  const char* const begin = text.data();
  const auto length = static_cast<int>(text.size());
  const char* const name = source.name.c_str();

  glslang::TShader shader(kind);
  shader.setStringsWithLengthsAndNames(&begin, &length, &name, 1);
  shader.setPreamble(preamble.c_str());
  shader.setEnvInput(hlsl ? glslang::EShSourceHlsl : glslang::EShSourceGlsl, kind,
                     glslang::EShClientVulkan, 100);
  shader.setEnvClient(glslang::EShClientVulkan, glslang::EShTargetVulkan_1_1);
  shader.setEnvTarget(glslang::EShTargetSpv, glslang::EShTargetSpv_1_3);
  shader.setAutoMapBindings(true);
  shader.setAutoMapLocations(true);
  shader.setEntryPoint(entry.c_str());
  if (hlsl) {
    shader.setEnvTargetHlslFunctionality1();  // keeps the semantics
  } else {
    shader.setEnvInputVulkanRulesRelaxed();  // allows OpenGL's uniforms outside blocks
  }

  const EShMessages rules = rules_for(source);
  PortIncluder includer;
  const bool parsed = shader.parse(GetDefaultResources(), 450, false, rules, includer);
  glslang::TProgram program;
  program.addShader(&shader);
  const bool linked = parsed && program.link(rules) && program.mapIO();
  const std::string log = std::string(shader.getInfoLog()) + program.getInfoLog();
  // For HLSL this is only a warning.
  if (log.find("Entry point not found") != std::string::npos) {
    throw MissingEntry(fmt::format("{}: has no function '{}'; name the {} shader with --{}-entry",
                                   source.name, entry, stage_name(stage), stage_name(stage)));
  }
  if (!linked) throw_log(source, log);
  std::vector<std::uint32_t> words;
  glslang::GlslangToSpv(*program.getIntermediate(kind), words);
  return words;
}

}  // namespace

std::vector<std::uint32_t> run_front_end(const PortSource& source, Stage stage) {
  return run_glslang(source, stage, stage == Stage::Vertex ? EShLangVertex : EShLangFragment);
}

std::vector<std::uint32_t> compile_compute_glsl(std::string text) {
  return run_glslang({"<runner>", std::move(text)}, Stage::Fragment, EShLangCompute);
}

int line_of_word(std::string_view text, std::string_view word) {
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view rest = text.substr(at);
    std::size_t length = std::ranges::find_if_not(rest, is_identifier_letter) - rest.begin();
    if (length > 0 && rest.substr(0, length) == word) {
      return 1 + static_cast<int>(std::ranges::count(text.substr(0, at), '\n'));
    }
    if (rest.starts_with("//")) length = rest.find('\n');
    if (rest.starts_with("/*")) length = std::min(rest.find("*/", 2), rest.size()) + 2;
    at += std::clamp<std::size_t>(length, 1, rest.size());
  }
  return 0;
}

}  // namespace plumbline::detail::ports
