// A shader's port to a GPU's language: one that is shipped, a user's file, or the shader itself.
#pragma once

#include <filesystem>
#include <optional>
#include <plumbline/scene.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "gpu/stage.hpp"

namespace plumbline::detail::ports {

enum class Language { Glsl, Hlsl, Spirv };

struct PortSource {
  std::string name;  ///< for messages. Includes are looked for beside it, then among the shipped
  std::string text;  ///< or the bytes of SPIR-V
  Language language = Language::Glsl;
  std::string entry{};  ///< the function to run; if empty, one with a usual name
  /// If our front end has read the port, or it is the draw's own shader: `text` is then the GLSL
  /// that is generated from this.
  std::optional<Shader> translated{};
  /// GLSL from which the draw's shader was loaded. If glslang cannot take it, the shader runs as
  /// generated GLSL.
  bool is_own = false;
  ShaderOrigin origin{};   ///< its keywords and include folders
  bool is_linear = false;  ///< the scene's colour space, which Unity's macros tell of
  /// Why our front end would not take this HLSL. If glslang does, that is a warning.
  std::string refusal{};
};

struct Port {
  PortSource vertex;
  PortSource fragment;
};

/// SPIR-V is known by its first bytes and HLSL, with ShaderLab and effects, by its extension;
/// all else is GLSL.
PortSource read_port(const std::filesystem::path& path);

/// The text of a shipped file, such as "godrays.vert" or "shadowgun.hlsli".
std::optional<std::string_view> shipped_file(std::string_view name);

/// SHADER.vert, SHADER.frag or SHADER.hlsl, with its includes pasted in. Throws `Error` if there is
/// no such port.
std::string standalone_port(std::string_view name);

bool has_shipped_port(const Shader& shader);

/// What to run in place of the shipped ports.
struct PortChoice {
  Language language = Language::Glsl;  ///< of the shipped ports
  std::optional<PortSource> vertex{};
  std::optional<PortSource> fragment{};
  std::vector<std::string> draws{};  ///< that `vertex` and `fragment` replace
  // Of those two. The keywords are added to the draw's.
  std::string technique{};
  std::string pass{};
  std::vector<std::string> keywords{};
};

/// The draws that the choice's own sources replace. If it names none, these are the draws with no
/// shipped port, or else all but the backdrops. Throws `Error` if they do not share one shader.
std::vector<std::size_t> replaced_draws(const Scene& scene, const PortChoice& choice);

/// One port for each draw. A stage that the choice does not replace is the shipped one, or else the
/// draw's own shader. HLSL is read by our front end.
std::vector<Port> choose_ports(const Scene& scene, const PortChoice& choice = {});

}  // namespace plumbline::detail::ports
