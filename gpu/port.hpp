// A shader's port to a GPU's language: one that is shipped, or a user's file.
#pragma once

#include <filesystem>
#include <optional>
#include <plumbline/scene.hpp>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

namespace plumbline::detail::ports {

enum class Language { Glsl, Hlsl, Spirv };
enum class Stage { Vertex, Fragment };

inline std::string_view stage_name(Stage stage) {
  return stage == Stage::Vertex ? "vertex" : "fragment";
}

struct PortSource {
  std::string name;  ///< for messages. Includes are looked for beside it, then among the shipped
  std::string text;  ///< or the bytes of SPIR-V
  Language language = Language::Glsl;
  std::string entry{};  ///< the function to run; if empty, one with a usual name

  bool operator<(const PortSource& other) const {
    return std::tie(name, entry, language, text) <
           std::tie(other.name, other.entry, other.language, other.text);
  }
};

struct Port {
  PortSource vertex;
  PortSource fragment;
};

/// SPIR-V is known by its first bytes and HLSL by its extension; all else is GLSL.
PortSource read_port(const std::filesystem::path& path);

/// The text of a shipped file, such as "godrays.vert" or "shadowgun.hlsli".
std::optional<std::string_view> shipped_file(std::string_view name);

/// SHADER.vert, SHADER.frag or SHADER.hlsl, with its includes pasted in. Throws `Error` if there is
/// no such port.
std::string standalone_port(std::string_view name);

/// What to run in place of the shipped ports.
struct PortChoice {
  Language language = Language::Glsl;  ///< of the shipped ports
  std::optional<PortSource> vertex{};
  std::optional<PortSource> fragment{};
  std::vector<std::string> draws{};  ///< that `vertex` and `fragment` replace
};

/// The draws that the choice's own sources replace. If it names none, these are the draws with no
/// shipped port, or else all but the backdrops. Throws `Error` if they do not share one shader.
std::vector<std::size_t> replaced_draws(const Scene& scene, const PortChoice& choice);

/// One port for each draw. Throws `Error` if a draw is left without.
std::vector<Port> choose_ports(const Scene& scene, const PortChoice& choice = {});

}  // namespace plumbline::detail::ports
