#include "language/shaderlab/passes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <plumbline/error.hpp>

#include "files/text.hpp"
#include "language/source/limits.hpp"
#include "language/suggestion.hpp"

namespace plumbline::detail::language::shaderlab {
namespace {

namespace fs = std::filesystem;

void collect_subshaders(Sources& sources, const Block& settings, const Block& holder,
                        std::vector<Block>& found) {
  for (const Block& inner : holder.blocks) {
    if (inner.kind == Block::Kind::SubShader) {
      found.push_back(inheriting(sources, settings, inner));
      continue;
    }
    Block category{.kind = inner.kind,
                   .location = inner.location,
                   .tags = inner.tags,
                   .commands = inner.commands,
                   .stages = inner.stages,
                   .includes = inner.includes};
    collect_subshaders(sources, inheriting(sources, settings, std::move(category)), inner, found);
  }
}

/// The user's folder, and then that of the Unity project around it.
std::vector<fs::path> folders_of_shaders(const fs::path& file) {
  std::error_code error;
  std::vector<fs::path> folders{file.has_parent_path() ? file.parent_path() : "."};
  for (fs::path above = fs::absolute(file, error).lexically_normal().parent_path();
       above.has_relative_path(); above = above.parent_path()) {
    if (above.filename() == "Assets") folders.push_back(above);
  }
  return folders;
}

std::optional<fs::path> file_of_shader(const std::string& name, const fs::path& user) {
  constexpr int kMostEntries = 50'000;
  for (const fs::path& folder : folders_of_shaders(user)) {
    std::vector<fs::path> files;
    std::error_code error;
    int count = 0;
    for (fs::recursive_directory_iterator
             entry(folder, fs::directory_options::skip_permission_denied, error),
         end;
         !error && entry != end && ++count < kMostEntries; entry.increment(error)) {
      if (entry->path().extension() == ".shader") files.push_back(entry->path());
    }
    std::ranges::sort(files);
    for (const fs::path& file : files) {
      try {
        Sources scratch;
        const auto declared = declared_shader_name(scratch, scratch.open(file));
        if (declared == name || declared == "Legacy Shaders/" + name) return file;
      } catch (const Error&) {
        continue;  // a file that cannot be read is not the one
      }
    }
  }
  return std::nullopt;
}

Block find_used_pass(Sources& sources, const Block& use, const Block& own_shader, int depth) {
  constexpr int kLongestChain = 4;
  if (depth == kLongestChain) fail(use.location, "this UsePass leads back to itself, or too far");
  const std::string name = use.target.substr(0, use.target.rfind('/'));
  Block other = own_shader;
  if (name != own_shader.name) {
    const std::string& user = use.location.file->source->name;
    const auto file = user.starts_with('<') ? std::nullopt : file_of_shader(name, user);
    if (!file) {
      fail(use.location,
           fmt::format("UsePass needs the shader '{}', which is neither in this file's folder nor "
                       "in a Unity project around it. Put its file there",
                       printable(name)));
    }
    other = read_outline(sources, sources.open(*file, use.location)).shader;
  }
  for (const Block& subshader : subshaders_of(sources, other)) {
    for (const Block& pass : subshader.blocks) {
      if (!equal_ignoring_case(pass.name, use.name)) continue;
      if (pass.kind != Block::Kind::UsePass) return inheriting(sources, subshader, pass);
      if (pass.target != use.target) return find_used_pass(sources, pass, other, depth + 1);
    }
  }
  fail(use.location,
       fmt::format("the shader '{}' has no pass named '{}'", printable(name), printable(use.name)));
}

}  // namespace

Block inheriting(Sources& sources, const Block& outer, Block inner) {
  sources.count_tokens(
      8 * (outer.tags.size() + outer.commands.size() + outer.includes.size() + outer.stages.size()),
      inner.location);
  for (const auto& [key, value] : outer.tags) {
    sources.count_text(key.size() + value.size(), inner.location);
    inner.tags.emplace(key, value);
  }
  inner.commands.insert(inner.commands.begin(), outer.commands.begin(), outer.commands.end());
  inner.includes.insert(inner.includes.begin(), outer.includes.begin(), outer.includes.end());
  if (inner.stages.empty()) inner.stages = outer.stages;
  return inner;
}

std::vector<Block> subshaders_of(Sources& sources, const Block& shader) {
  std::vector<Block> found;
  collect_subshaders(sources, shader, shader, found);
  return found;
}

PassUse use_of(const Block& pass) {
  // Unity's own passes, which a UsePass takes, are named after their LightMode.
  const bool is_taken = pass.kind == Block::Kind::UsePass;
  const auto tag = pass.tags.find("lightmode");
  const std::string mode = is_taken                 ? lower_case(pass.name)
                           : tag == pass.tags.end() ? ""
                                                    : tag->second;
  if (is_among(mode, word_list("shadowcaster", "shadowcollector", "depthonly", "depthnormals",
                               "depthnormalsonly", "depthforwardonly", "meta", "motionvectors",
                               "xrmotionvectors", "sceneselectionpass", "scenepickingpass",
                               "picking", "selection", "normalsrendering", "never"))) {
    return PassUse::NoColor;
  }
  if (is_among(mode, word_list("deferred", "prepassbase", "prepassfinal", "gbuffer",
                               "universalgbuffer", "vertexlm", "vertexlmrgbm"))) {
    return PassUse::OtherPath;
  }
  if (mode == "forwardadd") return PassUse::PerLight;
  if (mode == "universal2d") return PassUse::Flat;
  if (mode == "vertex") return PassUse::VertexLit;
  const bool is_forward = is_among(
      mode, word_list("", "always", "forwardbase", "srpdefaultunlit", "universalforward",
                      "universalforwardonly", "lightweightforward", "forward", "forwardonly"));
  return is_forward || is_taken ? PassUse::Forward : PassUse::Custom;
}

Block used_pass(Sources& sources, const Block& use, const Block& own_shader) {
  return find_used_pass(sources, use, own_shader, 0);
}

}  // namespace plumbline::detail::language::shaderlab
