#include "verdict/diff/side.hpp"

#include <algorithm>
#include <plumbline/error.hpp>

#include "files/file_io.hpp"

namespace plumbline::detail::diff {
namespace {

template <class Item>
const Item* item_named(const std::vector<Item>& items, std::string_view name) {
  const auto found = std::ranges::find(items, name, &Item::name);
  return found == items.end() ? nullptr : &*found;
}

std::vector<Side> sides_as_requested(const language::ShaderRequest& request) {
  const language::LoadedShader loaded = language::load_shader_file(request);
  std::vector<Side> sides;
  for (const language::LoadedPass& pass : loaded.passes) {
    Side& side = sides.emplace_back(pass.compiled.shader);
    side.name = (request.vertex.empty() ? request.fragment : request.vertex).string();
    if (!request.vertex.empty() && !request.fragment.empty() && request.vertex != request.fragment)
      side.name += " + " + request.fragment.string();
    side.language = loaded.language;
    side.request = request;
    if (loaded.passes.size() > 1) side.request->pass = pass.name;
    side.uniforms = pass.compiled.uniforms;
    side.properties = loaded.properties;
    side.texture_names = pass.compiled.texture_names;
    side.techniques = loaded.techniques;
    for (const std::vector<std::string>& set : loaded.keyword_sets) {
      std::ranges::copy_if(set, std::back_inserter(side.keywords),
                           [](const std::string& word) { return !word.empty(); });
    }
  }
  if (sides.empty()) throw Error(request.vertex.string() + ": the file has no pass that draws");
  return sides;
}

bool says(const Error& error, std::string_view words) {
  return std::string_view(error.what()).find(words) != std::string_view::npos;
}

bool has_vertex_function(language::ShaderRequest request) {
  request.fragment.clear();
  try {
    language::load_shader_file(request);
  } catch (const Error&) {
    return false;
  }
  return true;
}

}  // namespace

bool Side::is_effect() const {
  return request && (request->vertex.extension() == ".fx" || language == "effect");
}

const ParameterInfo* Side::parameter(std::string_view wanted) const {
  return item_named(shader.parameters(), wanted);
}

const language::DeclaredUniform* Side::uniform(std::string_view wanted) const {
  return item_named(uniforms, wanted);
}

const language::Property* Side::property(std::string_view wanted) const {
  return item_named(properties, wanted);
}

std::vector<Side> load_sides(language::ShaderRequest request) {
  if (request.vertex != request.fragment) return sides_as_requested(request);
  try {
    std::vector<Side> sides = sides_as_requested(request);
    // A lone pixel shader is given a sprite's vertex stage, which is no part of the port.
    if (sides[0].language != "hlsl" || has_vertex_function(request)) return sides;
    request.vertex.clear();
  } catch (const Error& error) {
    if (says(error, "a GLSL file holds one stage")) {
      const bool is_vertex = read_file(request.vertex).find("gl_Position") != std::string::npos;
      (is_vertex ? request.fragment : request.vertex).clear();
    } else if (says(error, "no fragment function") && request.fragment_entry.empty()) {
      request.fragment.clear();
    } else if (says(error, "no vertex function") && request.vertex_entry.empty()) {
      request.vertex.clear();
    } else {
      throw;
    }
  }
  return sides_as_requested(request);
}

Side with_text(const Side& side, const std::string& file, std::string text) {
  language::ShaderRequest request = side.request.value();
  request.texts[file] = std::move(text);
  return sides_as_requested(request)[0];
}

bool is_own_file(std::string_view file) { return !file.empty() && !file.starts_with('<'); }

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, text.find('\n')));
    text.remove_prefix(std::min(text.size(), lines.back().size() + 1));
  }
  return lines;
}

}  // namespace plumbline::detail::diff
