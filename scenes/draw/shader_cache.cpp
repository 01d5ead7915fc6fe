#include "scenes/draw/shader_cache.hpp"

#include <algorithm>
#include <plumbline/error.hpp>

#include "files/json.hpp"
#include "scenes/draw/plain_vertex_stage.hpp"

namespace plumbline::detail {
namespace {

/// A plot over a property that sets state would otherwise keep a shader for each of its points.
constexpr std::size_t kMostCachedVariants = 256;

std::string request_key(const language::ShaderRequest& request) {
  Json bindings = Json::array();
  for (const auto& [name, builtin] : request.uniforms.bindings) bindings.push(name).push(builtin);
  // JSON has no place for the bytes of a path that is not UTF-8.
  std::string key = request.vertex.string() + '\0' + request.fragment.string() + '\0';
  for (const std::filesystem::path& folder : request.include_folders) key += folder.string() + '\0';
  return key +
         Json::array({request.vertex_entry, request.fragment_entry, request.technique, request.pass,
                      request.keywords, request.is_linear, bindings, request.uniforms.given})
             .text();
}

std::optional<float> number_named(const std::map<std::string, float>& numbers,
                                  const std::string& name) {
  const auto found = numbers.find(name);
  return found == numbers.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace

std::shared_ptr<const language::LoadedShader> ShaderCache::load(
    const language::ShaderRequest& request) {
  std::deque<Variant>& variants = variants_[request_key(request)];
  for (const Variant& variant : variants) {
    const auto agrees = [&](const std::string& name) {
      return number_named(variant.numbers, name) == number_named(request.numbers, name);
    };
    const auto& read = variant.shader->numbers_read;
    if (std::all_of(read.begin(), read.end(), agrees)) return variant.shader;
  }
  auto shader = std::make_shared<const language::LoadedShader>(language::load_shader_file(
      request.vertex.empty() ? with_plain_vertex_stage(request) : request));
  if (variants.size() == kMostCachedVariants) variants.pop_front();
  variants.push_back({request.numbers, shader});
  return shader;
}

bool ShaderCache::can_load(const language::ShaderRequest& request) {
  try {
    load(request);
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace plumbline::detail
