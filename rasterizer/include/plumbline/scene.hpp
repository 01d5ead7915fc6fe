// What to draw, as plain values. The fields are those of docs/scene-format.md.
#pragma once

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <map>
#include <memory>
#include <optional>
#include <plumbline/image.hpp>
#include <plumbline/shader.hpp>
#include <plumbline/state.hpp>
#include <string>
#include <utility>
#include <vector>

static_assert(sizeof(glm::vec3) == 12 && alignof(glm::vec4) == 4,
              "Plumbline is built with glm's packed types: leave "
              "GLM_FORCE_DEFAULT_ALIGNED_GENTYPES undefined in files that include it");

namespace plumbline {

namespace detail {
class PreparedTextures;
}

/// One to four numbers for each vertex, or for each instance.
struct AttributeValues {
  int size = 1;
  std::vector<float> numbers;

  bool operator==(const AttributeValues&) const = default;
};

/// By GLSL name or HLSL semantic.
using NamedAttributes = std::map<std::string, AttributeValues, std::less<>>;

/// Indexed triangles. An attribute is either empty or as long as `positions`; an empty one reads
/// as zero, but `colors` as white.
struct Mesh {
  std::vector<glm::vec3> positions;
  std::vector<glm::vec3> normals;
  std::vector<glm::vec4> colors;
  std::vector<glm::vec2> uv;
  std::vector<glm::vec2> uv1;
  std::vector<glm::uvec3> triangles;
  std::vector<glm::vec4> tangents{};
  /// Further ones. "TEXCOORD0" and "TEXCOORD1" here stand in for `uv` and `uv1`, and may be longer.
  NamedAttributes attributes{};
  bool points = false;  ///< in place of `triangles`: a point sprite at each position
};

/// An image to sample. Copies are cheap, and share the mipmaps, which are made on first use.
class Texture {
 public:
  /// One white texel.
  Texture();
  explicit Texture(Image image);
  /// `levels[level][layer]`. With one level the mipmaps are made; with more, those are all that
  /// there are. Throws `Error` if a size or the number of layers is wrong.
  Texture(TextureShape shape, std::vector<std::vector<Image>> levels);

  /// The first layer of level 0.
  const Image& image() const;

 private:
  friend class detail::PreparedTextures;
  std::shared_ptr<const detail::PreparedTextures> prepared_;
};

struct Scene;

/// What one of a shader's textures reads, and how.
struct TextureBinding {
  TextureSource source = TextureSource::Image;
  std::optional<Texture> texture{};      ///< for `Image`; if unset, only the sampler is given
  std::shared_ptr<const Scene> scene{};  ///< for `Scene`
  /// For `Depth` and `Color`: as they stood this many draws earlier, for the passes of one shader.
  int draws_earlier = 0;
  SamplerState sampler{};
};

struct Draw {
  /// Starts with the shader's default state.
  Draw(Shader with_shader, std::shared_ptr<const Mesh> with_mesh)
      : shader(std::move(with_shader)), mesh(std::move(with_mesh)), state(shader.info().state) {}
  Draw(Shader with_shader, Mesh with_mesh)
      : Draw(std::move(with_shader), std::make_shared<const Mesh>(std::move(with_mesh))) {}

  std::string name;  ///< for messages and look-ups; if empty, the draw goes by its index
  Shader shader;
  std::shared_ptr<const Mesh> mesh;
  Texture texture;
  glm::vec3 position{0.0F};
  glm::vec3 rotation{0.0F};  ///< degrees about x, y and z, applied in the order z, x, y
  glm::vec3 scale{1.0F};
  DrawState state;
  /// Parameters that differ from the shader's defaults, each with as many numbers as it declares.
  std::map<std::string, std::vector<float>, std::less<>> params;
  /// By the shader's names for them. `texture` is the main one, unless that is given here.
  std::map<std::string, TextureBinding, std::less<>> textures;
  int instances = 1;
  std::shared_ptr<const NamedAttributes> instance_attributes;  ///< may be null
  std::vector<std::string> warnings;  ///< what reading its files found, for the frame to pass on
};

/// Unity: left-handed, v = 0 at an image's bottom. Xna: right-handed, v = 0 at its top.
/// OpenGl: right-handed, v = 0 at its bottom, and clip space has -w <= z <= w.
enum class Convention { Unity, Xna, OpenGl };

/// Linear: textures and target hold sRGB, and filtering and blending work on decoded values.
enum class ColorSpace { Gamma, Linear };

/// D3d9: the picture lies half a pixel right and down.
enum class PixelCenter { Half, D3d9 };

/// The `[image]` table of a scene file.
struct Target {
  int width = 640;
  int height = 360;
  glm::vec4 clear{0.0F, 0.0F, 0.0F, 1.0F};
  ColorSpace color_space = ColorSpace::Gamma;
  int samples = 1;  ///< 1 or 4
  PixelCenter pixel_center = PixelCenter::Half;
};

struct Camera {
  glm::vec3 position{0.0F, 1.0F, -5.0F};
  glm::vec3 target{0.0F};
  glm::vec3 up{0.0F, 1.0F, 0.0F};
  float fov = 60;                     ///< vertical, in degrees
  std::optional<float> ortho_height;  ///< in world units; if set, `fov` is ignored
  float near = 0.3F;
  float far = 1000;
};

struct Scene {
  Convention convention = Convention::Unity;
  float time = 0;  ///< seconds
  Target image;
  Camera camera;
  std::vector<Draw> draws;
};

}  // namespace plumbline
