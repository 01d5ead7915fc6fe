#include "verdict/diff/show/scene_files.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "files/image/image_file.hpp"
#include "files/text.hpp"
#include "rasterizer/names.hpp"
#include "scenes/preview/plan.hpp"
#include "scenes/state_json.hpp"

namespace plumbline::detail::diff {
namespace {

using Files = std::map<std::filesystem::path, std::string>;

std::string list_text(std::span<const float> numbers) {
  return fmt::format("[{}]", fmt::join(numbers, ", "));
}

std::string vec3_text(const glm::vec3& vector) { return list_text({&vector.x, 3}); }

/// Takes its numbers from the front of `numbers`.
std::string typed_text(const language::Type& type, std::span<const float>& numbers) {
  using Kind = language::Type::Kind;
  std::vector<std::string> parts;
  if (type.kind == Kind::Number) {
    const float number = std::exchange(numbers, numbers.subspan(1))[0];
    return type.scalar == language::Scalar::Float ? fmt::format("{}", number)
                                                  : fmt::format("{:.0f}", number);
  }
  if (type.kind == Kind::Struct) {
    for (const language::Member& member : type.structure->members)
      parts.push_back(toml_key(member.name) + " = " + typed_text(member.type, numbers));
    return fmt::format("{{ {} }}", fmt::join(parts, ", "));
  }
  const language::Type part =
      type.is_numeric() ? numeric_type(type.scalar, type.kind == Kind::Matrix ? type.columns : 1)
                        : *type.element;
  const std::size_t count =
      (type.kind == Kind::Buffer ? numbers.size() : type.size()) / part.size();
  while (parts.size() < count) parts.push_back(typed_text(part, numbers));
  return fmt::format("[{}]", fmt::join(parts, ", "));
}

std::string rows_text(std::string_view key, std::span<const float> numbers, std::size_t size,
                      std::size_t least_size = 1) {
  std::vector<std::string> rows;
  for (std::size_t i = 0; i < numbers.size(); i += size) {
    std::vector<float> row(&numbers[i], &numbers[i] + size);
    row.resize(std::max(size, least_size));
    rows.push_back(row.size() == 1 ? fmt::format("{}", row[0]) : list_text(row));
  }
  return rows.empty() ? "" : rows_line(key, rows);
}

std::string mesh_text(const Mesh& mesh) {
  const auto rows_of = []<class Vector>(std::string_view key, const std::vector<Vector>& all) {
    return all.empty()
               ? ""
               : rows_text(key, {&all[0].x, all.size() * Vector::length()}, Vector::length());
  };
  std::string text = "\n[draw.mesh]\n" + rows_of("positions", mesh.positions) +
                     rows_of("colors", mesh.colors) + rows_of("tangents", mesh.tangents);
  const std::map<std::string_view, std::pair<std::string, std::size_t>> standard{
      {"NORMAL0", {"normals", 3}},
      {"COLOR0", {"colors", 3}},
      {"TEXCOORD0", {"uv", 2}},
      {"TEXCOORD1", {"uv1", 2}}};
  for (const auto& [name, values] : mesh.attributes) {
    const auto [key, least] = standard.contains(name)
                                  ? standard.at(name)
                                  : std::pair("attributes." + toml_key(name), std::size_t{1});
    text += rows_text(key, values.numbers, values.size, least);
  }
  if (mesh.points) return text + "points = true\n";
  return text + fmt::format("triangles = [[{}, {}, {}]]\n", mesh.triangles[0].x,
                            mesh.triangles[0].y, mesh.triangles[0].z);
}

/// JSON's objects are not TOML's.
std::string toml_of_state(const Json& value) {
  std::string text;
  for (const char letter : value.text())
    text += letter == ':'                             ? " = "
            : letter == ',' && value.text()[0] != '"' ? ", "
                                                      : std::string(1, letter);
  return text;
}

class SceneWriter {
 public:
  SceneWriter(const Findings& findings, const Showing& showing, int side,
              const std::filesystem::path& path, Files& files)
      : findings_(findings),
        side_(side == 0 ? findings.pair.original : findings.pair.port),
        other_(side == 0 ? findings.pair.port : findings.pair.original),
        is_port_(side == 1),
        scene_(showing.scenes[side]),
        path_(path),
        files_(files) {}

  std::string text() {
    const Camera& camera = scene_.camera;
    std::string text = fmt::format(
        "# Tells {} from {}.\nconvention = \"{}\"\n", printable(side_.shader.info().name),
        printable(other_.shader.info().name), name_of(scene_.convention));
    if (scene_.time != 0) text += fmt::format("time = {}\n", scene_.time);
    text += fmt::format(
        "\n[image]\nsize = [{}, {}]\nclear = {}\n\n[camera]\nposition = {}\ntarget = {}\n",
        scene_.image.width, scene_.image.height, list_text({&scene_.image.clear.x, 4}),
        vec3_text(camera.position), vec3_text(camera.target));
    if (camera.up != Camera{}.up) text += "up = " + vec3_text(camera.up) + '\n';
    text += camera.ortho_height ? fmt::format("ortho_height = {}\n", *camera.ortho_height)
                                : fmt::format("fov = {}\n", camera.fov);
    if (camera.far != Camera{}.far) text += fmt::format("far = {}\n", camera.far);
    for (const Draw& draw : scene_.draws) {
      text += fmt::format("\n[[draw]]\nname = {}\n", toml_string(draw.name));
      text += draw.name == kSubjectName ? subject_text(draw)
                                        : "shader = \"vertex-color\"\ncull = \"off\"\n";
      text += mesh_text(*draw.mesh);
    }
    return text;
  }

 private:
  std::string subject_text(const Draw& draw) {
    std::string text = side_.request ? shader_lines(*side_.request, path_.parent_path())
                                     : "shader = " + toml_string(side_.name) + '\n';
    if (draw.position != glm::vec3(0)) text += "position = " + vec3_text(draw.position) + '\n';
    if (draw.rotation != glm::vec3(0)) text += "rotation = " + vec3_text(draw.rotation) + '\n';
    if (draw.scale != glm::vec3(1)) text += "scale = " + vec3_text(draw.scale) + '\n';
    if (draw.instances > 1) text += fmt::format("instances = {}\n", draw.instances);
    // State is spelt out where a side is silent, so that either shader may be put in.
    const bool both_tell = tells_state(side_, other_) && tells_state(other_, side_);
    const auto plain = state_members({});
    for (const auto& member : state_members(draw.state)) {
      const auto is_it = [&](const auto& other) {
        return other.first == member.first && other.second.text() == member.second.text();
      };
      if (std::ranges::none_of(plain, is_it) &&
          (!both_tell || member.first == "filter" || member.first == "wrap"))
        text += fmt::format("{} = {}\n", member.first, toml_of_state(member.second));
    }
    return text + textures_text(draw) + params_text(draw);
  }

  std::string textures_text(const Draw& draw) {
    std::string text;
    for (const auto& [name, binding] : draw.textures) {
      const TextureInfo& info = *std::ranges::find(side_.code().textures, name, &TextureInfo::name);
      const std::string key =
          info.is_main && binding.texture ? "texture" : "textures." + toml_key(name);
      if (!binding.texture) {
        if (binding.source != info.source)
          text += fmt::format("{} = {{ source = \"{}\" }}\n", key,
                              binding.source == TextureSource::Depth ? "depth" : "color");
        continue;
      }
      std::string keys = "pattern = \"noise\"";
      if (info.shape == TextureShape::Flat) {
        const Link* link =
            is_port_ ? link_of_port(findings_.pairing.links, PortKind::Texture, name) : nullptr;
        std::string word = link != nullptr ? link->original : name;
        std::erase_if(word, [](char c) { return !is_letter(c) && !is_digit(c) && c != '_'; });
        const std::filesystem::path file =
            std::filesystem::path(path_).replace_extension(word + ".png");
        files_.emplace(file, encode_png(binding.texture->image(), Stamp::None));
        keys = "file = " + toml_string(file.filename().string());
      }
      const auto is_compared = [](const StateDifference& difference) {
        return difference.key.find('.') != std::string::npos;
      };
      const SamplerState& sampler =
          binding.sampler != SamplerState{} || std::ranges::any_of(findings_.state, is_compared)
              ? binding.sampler
              : info.sampler;
      if (sampler.filter) keys += fmt::format(", filter = \"{}\"", name_of(*sampler.filter));
      if (sampler.wrap[0] || sampler.wrap[1])
        keys += fmt::format(R"(, wrap = ["{}", "{}"])",
                            name_of(sampler.wrap[0].value_or(draw.state.wrap)),
                            name_of(sampler.wrap[1].value_or(draw.state.wrap)));
      text += fmt::format("{} = {{ {} }}\n", key, keys);
    }
    return text;
  }

  /// Whether both sides have this value anyway, or the other side has no such parameter.
  bool goes_without_saying(const std::string& name, const std::vector<float>& value,
                           const Link* link) const {
    if (value != side_.parameter(name)->default_value ||
        std::ranges::count(side_.code().unset, name) > 0)
      return false;
    const ParameterInfo* partner =
        link == nullptr ? nullptr : other_.parameter(is_port_ ? link->original : link->port);
    return partner == nullptr || partner->default_value == value;
  }

  std::string params_text(const Draw& draw) const {
    std::string text;
    if (side_.request) {
      for (const auto& [name, builtin] : side_.request->uniforms.bindings) {
        if (side_.uniform(name) != nullptr)
          text += fmt::format("{} = {}\n", toml_key(name), toml_string(builtin));
      }
    }
    for (const auto& [name, value] : draw.params) {
      const Link* link = (is_port_ ? link_of_port : link_of_original)(findings_.pairing.links,
                                                                      PortKind::Parameter, name);
      const language::DeclaredUniform* uniform = side_.uniform(name);
      const Builtin* builtin = link != nullptr ? link->builtin : nullptr;
      if (name.ends_with(kRemainderSuffix) ||
          (builtin == nullptr && goes_without_saying(name, value, link)))
        continue;
      std::span<const float> numbers = value;
      const bool has_name = builtin != nullptr && uniform != nullptr &&
                            std::ssize(value) == builtin->size &&
                            link->is_transposed == (builtin->size == 16 && side_.is_effect());
      const auto row = static_cast<std::size_t>(side_.parameter(name)->element_size);
      if (uniform == nullptr && row > 0) {
        text += rows_text(toml_key(name), value, row);
        continue;
      }
      text += fmt::format("{} = {}\n", toml_key(name),
                          has_name             ? toml_string(builtin->name)
                          : uniform != nullptr ? typed_text(uniform->type, numbers)
                          : value.size() == 1  ? fmt::format("{}", value[0])
                                               : list_text(value));
    }
    return text.empty() ? text : "\n[draw.params]\n" + text;
  }

  const Findings& findings_;
  const Side& side_;
  const Side& other_;
  bool is_port_;
  const Scene& scene_;
  const std::filesystem::path& path_;
  Files& files_;
};

}  // namespace

std::filesystem::path port_scene_path(std::filesystem::path path) {
  return path.replace_extension("port.toml");
}

Files scene_files(const Findings& findings, const Showing& showing,
                  const std::filesystem::path& path) {
  Files files;
  files[path] = SceneWriter(findings, showing, 0, path, files).text();
  if (findings.pair.port.has_vertex() && findings.pair.port.has_fragment())
    files[port_scene_path(path)] = SceneWriter(findings, showing, 1, path, files).text();
  return files;
}

}  // namespace plumbline::detail::diff
