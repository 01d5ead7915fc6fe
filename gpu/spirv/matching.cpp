#include "gpu/spirv/matching.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <plumbline/error.hpp>

#include "gpu/spirv/front_end.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail::ports {
namespace {

std::string bare_name(std::string_view name) {
  std::string result(name.substr(name.rfind('.') + 1));
  std::erase(result, '_');
  return result;
}

/// Empty if there is none.
std::string_view written_text(const PortSource& source) {
  if (!source.translated)
    return source.language == Language::Spirv ? "" : std::string_view(source.text);
  for (const auto& file : ShaderCode::of(*source.translated).sources) {
    if (file->name == source.name) return file->text;
  }
  return {};
}

}  // namespace

void refuse(const CompiledStage& stage, std::string_view word, std::string_view cause) {
  const PortSource& source = stage.source;
  const int line = line_of_word(written_text(source), word);
  throw Error(line > 0 ? fmt::format("{}:{}: {}", source.name, line, cause)
                       : fmt::format("{}: {}", source.name, cause));
}

void require_floats(const CompiledStage& stage, const std::string& name, const ValueType& type,
                    int floats) {
  if (type.floats == floats) return;
  refuse(stage, name,
         fmt::format("'{}' is declared as {}, but must be {}", name, type.name,
                     float_type_name(floats, stage.from_hlsl)));
}

bool stands_for(std::string_view declared, std::string_view wanted, bool allow_prefix) {
  const std::string full = bare_name(declared);
  const std::string bare = bare_name(wanted);
  if (!allow_prefix) return equal_ignoring_case(full, bare);
  return std::ranges::any_of(
      word_list("", "a", "i", "o", "v", "f", "in", "out", "vs", "fs", "frag", "vertex"),
      [&](auto prefix) { return equal_ignoring_case(full, std::string(prefix) + bare); });
}

bool same_semantic(std::string_view a, std::string_view b) {
  const auto numbered = [](std::string_view semantic) {
    const bool digit = !semantic.empty() && semantic.back() >= '0' && semantic.back() <= '9';
    return std::string(semantic) + (digit ? "" : "0");
  };
  return equal_ignoring_case(numbered(a), numbered(b));
}

void set_location(Module& module, const Connector& connector, Word location) {
  if (!connector.member) {
    module.decorate({connector.variable}, spv::DecorationLocation, location);
    return;
  }
  module.undecorate({connector.variable}, spv::DecorationLocation);
  module.decorate({module.pointee(connector.variable), connector.member}, spv::DecorationLocation,
                  location);
}

}  // namespace plumbline::detail::ports
