#include "gpu/port.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <plumbline/error.hpp>
#include <set>

#include "files/embedded.hpp"
#include "files/file_io.hpp"
#include "files/text.hpp"
#include "rasterizer/names.hpp"
#include "rasterizer/validate.hpp"

namespace plumbline::detail {
std::span<const EmbeddedFile> shipped_port_files();
}

namespace plumbline::detail::ports {
namespace {

constexpr std::size_t kMaxPortBytes = 64 * kMebibyte;

std::string_view without_folder(std::string_view path) { return path.substr(path.rfind('/') + 1); }

bool is_hlsl_extension(const std::string& extension) {
  return std::ranges::any_of(word_list(".hlsl", ".hlsli", ".fx", ".cg", ".cginc"),
                             [&](auto known) { return equal_ignoring_case(known, extension); });
}

void paste_includes(std::string_view text, std::set<std::string_view>& pasted, std::string& out) {
  constexpr std::string_view kInclude = "#include \"";
  while (!text.empty()) {
    const std::string_view line = text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1);
    text.remove_prefix(line.size());
    if (line.starts_with(kInclude)) {
      const std::string_view name = line.substr(kInclude.size(), line.rfind('"') - kInclude.size());
      if (pasted.insert(name).second) paste_includes(shipped_file(name).value(), pasted, out);
    } else if (line.find("GL_GOOGLE_include_directive") == std::string_view::npos) {
      out += line;
    }
  }
}

std::optional<PortSource> shipped_source(const std::string& name, Language language) {
  const auto text = shipped_file(name);
  if (!text) return std::nullopt;
  return PortSource{"<shipped>/" + name, std::string(*text), language};
}

std::optional<PortSource> shipped_vertex(const Shader& shader, Language language) {
  return shipped_source(shader.info().name + (language == Language::Hlsl ? ".hlsl" : ".vert"),
                        language);
}

bool has_usual_varyings(const Shader& shader) {
  const std::vector<VaryingInfo>& varyings = shader.varyings();
  return varyings.size() == 2 && varyings[0].name == "uv" && varyings[0].size == 2 &&
         varyings[1].name == "color" && varyings[1].size == 4;
}

/// A shader with no fragment port of its own gets texture times colour, if its varyings allow.
std::optional<PortSource> shipped_fragment(const Shader& shader, Language language) {
  const bool hlsl = language == Language::Hlsl;
  auto own = shipped_source(shader.info().name + (hlsl ? ".hlsl" : ".frag"), language);
  if (own || !has_usual_varyings(shader)) return own;
  return shipped_source(hlsl ? "textured.hlsli" : "textured.frag", language);
}

std::vector<std::size_t> draws_where(const Scene& scene, auto&& wanted) {
  std::vector<std::size_t> draws;
  for (std::size_t i = 0; i < scene.draws.size(); ++i) {
    if (wanted(scene.draws[i].shader)) draws.push_back(i);
  }
  return draws;
}

std::vector<std::size_t> likely_subjects(const Scene& scene) {
  auto draws = draws_where(
      scene, [](const Shader& shader) { return !shipped_file(shader.info().name + ".vert"); });
  if (!draws.empty()) return draws;
  draws = draws_where(scene, [](const Shader& shader) {
    return shader.info().name != "unlit" && shader.info().name != "vertex-color";
  });
  if (!draws.empty()) return draws;
  return draws_where(scene, [](const Shader& /*shader*/) { return true; });
}

}  // namespace

PortSource read_port(const std::filesystem::path& path) {
  PortSource source{path.string(), read_file(path, kMaxPortBytes)};
  const std::string extension = path.extension().string();
  if (source.text.starts_with("\x03\x02\x23\x07") || equal_ignoring_case(extension, ".spv")) {
    source.language = Language::Spirv;
    return source;
  }
  source.language = is_hlsl_extension(extension) ? Language::Hlsl : Language::Glsl;
  source.text = decode_text(std::move(source.text), source.name);
  return source;
}

std::optional<std::string_view> shipped_file(std::string_view name) {
  for (const EmbeddedFile& file : shipped_port_files()) {
    if (without_folder(file.name) == name) return file.content;
  }
  return std::nullopt;
}

std::string standalone_port(std::string_view name) {
  auto text = shipped_file(name);
  constexpr std::string_view kFragment = ".frag";
  if (!text && name.ends_with(kFragment) &&
      shipped_file(std::string(name.substr(0, name.size() - kFragment.size())) + ".vert")) {
    text = shipped_file("textured.frag");
  }
  if (!text) {
    std::vector<std::string_view> valid;
    for (const EmbeddedFile& file : shipped_port_files())
      valid.push_back(without_folder(file.name));
    throw Error(unknown_name("port", name, valid));
  }
  std::set<std::string_view> pasted;
  std::string result;
  paste_includes(*text, pasted, result);
  return result;
}

std::vector<std::size_t> replaced_draws(const Scene& scene, const PortChoice& choice) {
  if (!choice.vertex && !choice.fragment) return {};
  if (!choice.draws.empty()) {
    std::set<std::size_t> named;
    for (const std::string& name : choice.draws) named.insert(find_draw(scene, name));
    return {named.begin(), named.end()};
  }
  std::vector<std::size_t> draws = likely_subjects(scene);
  if (draws.empty()) throw Error("the scene has no draw to run your port on");
  std::set<std::string_view> shaders;
  std::vector<std::string> examples;
  for (const std::size_t draw : draws) {
    const std::string& shader = scene.draws[draw].shader.info().name;
    if (shaders.insert(shader).second) {
      examples.push_back(fmt::format("'{}' uses {}", draw_name(scene, draw), shader));
    }
  }
  if (shaders.size() == 1) return draws;
  throw Error(
      fmt::format("say with --draw which draw your port is for: {}", fmt::join(examples, ", ")));
}

std::vector<Port> choose_ports(const Scene& scene, const PortChoice& choice) {
  const std::vector<std::size_t> replaced = replaced_draws(scene, choice);
  std::vector<Port> ports;
  for (std::size_t i = 0; i < scene.draws.size(); ++i) {
    const Shader& shader = scene.draws[i].shader;
    const bool own = std::ranges::binary_search(replaced, i);
    auto vertex = own && choice.vertex ? choice.vertex : shipped_vertex(shader, choice.language);
    auto fragment =
        own && choice.fragment ? choice.fragment : shipped_fragment(shader, choice.language);
    if (!vertex || !fragment) {
      throw Error(fmt::format("draw '{}' uses {}, which has no shipped port: give one with --{}",
                              draw_name(scene, i), shader.info().name,
                              stage_name(vertex ? Stage::Fragment : Stage::Vertex)));
    }
    ports.push_back({std::move(*vertex), std::move(*fragment)});
  }
  return ports;
}

}  // namespace plumbline::detail::ports
