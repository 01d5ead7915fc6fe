// Where a draw's shader gets its attributes and textures from.
#pragma once

#include <cstddef>
#include <plumbline/scene.hpp>
#include <vector>

#include "rasterizer/shader/shader_code.hpp"

namespace plumbline::detail {

/// Position, normal, colour, uv and uv1, as a functor's `Vertex` has them.
std::vector<AttributeInfo> standard_attributes();

/// What a functor's `VertexAttribute` stands for.
AttributeInfo functor_attribute(std::string_view name, int size);

/// One of the vertex stage's inputs.
struct InputSource {
  enum class Kind { Constant, OfVertex, OfInstance, VertexIndex, InstanceIndex };

  Kind kind = Kind::Constant;
  const float* numbers = nullptr;  ///< that of vertex or instance 0
  int stride = 0;
  float constant = 0;
  bool is_missing = false;  ///< the draw has none of its attribute's numbers

  float at(std::size_t vertex, std::size_t instance) const;
};

/// All of one attribute's inputs.
struct AttributeSource {
  InputSource::Kind kind;
  const float* numbers = nullptr;
  int size = 0;
  bool is_color = false;

  InputSource component(int i) const {
    if (kind >= InputSource::Kind::VertexIndex) return {kind};
    if (i < size) return {kind, numbers + i, size};
    return {.constant = i == 3 || (is_color && size == 0) ? 1.0F : 0.0F, .is_missing = size == 0};
  }
};

AttributeSource find_attribute(const Draw& draw, const AttributeInfo& attribute);

/// A source for each input. An attribute is sought by its semantic and then its name: among the
/// instances' attributes, then the mesh's named ones, then its standard ones. Numbers that are not
/// there read as in (0, 0, 0, 1), but a colour as white. The sources point into the draw.
std::vector<InputSource> bind_inputs(const Draw& draw);

/// The same for one attribute, which need not be the shader's.
std::vector<InputSource> bind_attribute(const Draw& draw, const AttributeInfo& attribute);

/// Whether the draw has numbers for it.
bool has_attribute(const Draw& draw, const AttributeInfo& attribute);

/// Whether the draw's `key` in a table of attributes feeds this one. glTF's own, such as "_SIZE",
/// also feed one that is not standard without their underscore, and in any letter case.
bool names_attribute(std::string_view key, const AttributeInfo& attribute);

/// A sampler with nothing left unset.
struct ResolvedSampler {
  Filter filter;
  std::array<Wrap, 3> wrap;
  std::array<float, 4> border;

  bool operator==(const ResolvedSampler&) const = default;
};

struct BoundTexture {
  TextureSource source;
  Texture texture;     ///< for `Image`
  const Scene* scene;  ///< for `Scene`
  int draws_earlier;   ///< for `Depth` and `Color`
  ResolvedSampler sampler;
};

/// What `ShaderCode::textures[index]` reads. The draw's entry for it wins over the source's word.
/// Where both are silent, an image has the draw's filter and wrap mode; the frame and other scenes
/// are clamped and bilinear, but depth is not filtered.
BoundTexture bind_texture(const Draw& draw, std::size_t index);

/// `bind_texture(draw, index).source`
TextureSource texture_source(const Draw& draw, std::size_t index);

/// Whether that texture reads anything but its fallback.
bool is_texture_given(const Draw& draw, std::size_t index);

}  // namespace plumbline::detail
