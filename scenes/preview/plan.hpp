// A scene that may show a shader, with the other things to try where it does not.
#pragma once

#include <filesystem>
#include <plumbline/scene.hpp>
#include <string>
#include <vector>

#include "language/shader_file.hpp"
#include "scenes/preview/sample_mesh.hpp"

namespace plumbline::detail {

/// The likeliest comes first.
template <class Value>
struct Alternatives {
  std::vector<Value> all;
  std::size_t pick = 0;

  const Value& operator*() const { return all[pick]; }
};

/// A line of the scene. An empty value leaves it out.
struct PlannedKey {
  std::string key;
  Alternatives<std::string> value;
  std::string comment{};
};

struct PlannedAttribute {
  AttributeInfo info;
  int size;
  Alternatives<Feed> feed;
};

/// Vectors are in the viewer's frame: x to the right, y up, z towards the viewer.
struct Pose {
  glm::vec3 position{0.0F};
  glm::vec3 rotation{0.0F};
  glm::vec3 scale{1.0F};
  glm::vec3 towards_camera{0.36F, 0.26F, 0.9F};
  glm::vec3 camera_up{0.0F, 1.0F, 0.0F};
};

inline constexpr glm::ivec2 kPreviewSize{640, 360};

struct PreviewPlan {
  language::ShaderRequest request;
  Convention convention = Convention::Unity;
  Pose pose{};
  glm::ivec2 size = kPreviewSize;
  Alternatives<Layout> layout{};
  Alternatives<float> distance{};  ///< of the camera from its target
  Alternatives<float> magnification{{1}};
  Alternatives<float> time{{0}};
  bool has_backdrop = false;
  bool hides_alpha = false;
  std::vector<PlannedKey> draw_keys{};
  std::vector<PlannedKey> params{};
  std::vector<PlannedKey> textures{};
  std::vector<PlannedAttribute> attributes{};

  /// One object needs less room than several sprites.
  float camera_distance() const {
    const bool is_one =
        *layout == Layout::Quad || (*layout >= Layout::Ground && *layout <= Layout::Box);
    return *distance * (is_one ? 0.75F : 1.0F);
  }
};

/// What the scene calls the shader's draw.
std::string preview_draw_name(const language::ShaderRequest& request);

/// The scene file, for saving in `folder`.
std::string scene_text(const PreviewPlan& plan, const std::filesystem::path& folder);

/// JSON's strings are also TOML's.
std::string toml_string(std::string_view text);
std::string toml_key(std::string_view key);
/// "key = [rows]", over several lines if it is long.
std::string rows_line(std::string_view key, const std::vector<std::string>& rows);
/// A draw's keys that name the shader, for a scene in `folder`.
std::string shader_lines(const language::ShaderRequest& request,
                         const std::filesystem::path& folder);

/// "1.5" or "[1, 0.25]", to four decimals.
std::string numbers_text(const glm::vec4& numbers, int count);

}  // namespace plumbline::detail
