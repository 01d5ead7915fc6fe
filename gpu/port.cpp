#include "gpu/port.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <plumbline/error.hpp>
#include <set>

#include "files/embedded.hpp"
#include "files/file_io.hpp"
#include "files/text.hpp"
#include "gpu/translate.hpp"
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
  return std::ranges::any_of(
      word_list(".hlsl", ".hlsli", ".fx", ".fxh", ".cg", ".cginc", ".shader"),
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

PortSource shipped_source(const Shader& shader, Stage stage, Language language) {
  std::string name = shader.info().name + (language == Language::Hlsl ? ".hlsl"
                                           : stage == Stage::Vertex   ? ".vert"
                                                                      : ".frag");
  if (!shipped_file(name)) name = "textured.frag";
  return {"<shipped>/" + name, std::string(shipped_file(name).value()), language};
}

PortSource usual_source(const Shader& shader, Stage stage, Language language) {
  if (has_shipped_port(shader)) return shipped_source(shader, stage, language);
  const ShaderOrigin& origin = ShaderCode::of(shader).origin;
  const std::string& file = origin.glsl_files[static_cast<std::size_t>(stage)];
  if (file.empty()) return translated_source(shader, stage);
  return {.name = file, .text = decode_text(read_file(file, kMaxPortBytes), file), .is_own = true};
}

Port port_for_shader(const Scene& scene, const Shader& shader, const PortChoice& choice,
                     bool is_replaced) {
  const auto source = [&](Stage stage, const std::optional<PortSource>& given) {
    PortSource result =
        given && is_replaced ? *given : usual_source(shader, stage, choice.language);
    result.origin = ShaderCode::of(shader).origin;
    result.is_linear = scene.image.color_space == ColorSpace::Linear;
    if (given && is_replaced) {
      std::vector<std::string>& keywords = result.origin.keywords;
      keywords.insert(keywords.end(), choice.keywords.begin(), choice.keywords.end());
    }
    return result;
  };
  Port port{source(Stage::Vertex, choice.vertex), source(Stage::Fragment, choice.fragment)};
  translate_hlsl(port, shader, is_replaced ? choice : PortChoice{});
  return port;
}

std::vector<std::size_t> draws_where(const Scene& scene, auto&& wanted) {
  std::vector<std::size_t> draws;
  for (std::size_t i = 0; i < scene.draws.size(); ++i) {
    if (wanted(scene.draws[i].shader)) draws.push_back(i);
  }
  return draws;
}

std::vector<std::size_t> likely_subjects(const Scene& scene) {
  auto draws = draws_where(scene, [](const Shader& shader) { return !has_shipped_port(shader); });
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

bool has_shipped_port(const Shader& shader) {
  return ShaderCode::of(shader).plain && shipped_file(shader.info().name + ".vert");
}

std::vector<std::size_t> replaced_draws(const Scene& scene, const PortChoice& choice) {
  if (!choice.vertex && !choice.fragment) return {};
  if (!choice.draws.empty()) {
    std::set<std::size_t> named;
    for (const std::string& name : choice.draws) {
      // A shader's later passes are the draws "NAME#PASS" that follow it.
      std::size_t draw = find_draw(scene, name);
      do {
        named.insert(draw++);
      } while (draw < scene.draws.size() && scene.draws[draw].name.starts_with(name + '#') &&
               ShaderCode::of(scene.draws[draw].shader).origin.pass > 0);
    }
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
  std::map<std::pair<const ShaderCode*, bool>, std::size_t> first_draws;
  std::vector<Port> ports;
  ports.reserve(scene.draws.size());
  for (std::size_t i = 0; i < scene.draws.size(); ++i) {
    const Shader& shader = scene.draws[i].shader;
    const bool is_replaced = std::ranges::binary_search(replaced, i);
    const auto [first, is_new] = first_draws.try_emplace({&ShaderCode::of(shader), is_replaced}, i);
    ports.push_back(is_new ? port_for_shader(scene, shader, choice, is_replaced)
                           : ports[first->second]);
  }
  return ports;
}

}  // namespace plumbline::detail::ports
