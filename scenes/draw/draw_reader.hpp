// One [[draw]] table of a scene file.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <plumbline/scene.hpp>
#include <string>
#include <vector>

#include "scenes/assets.hpp"
#include "scenes/draw/shader_cache.hpp"
#include "scenes/toml/field.hpp"

namespace plumbline::detail {

inline constexpr auto kDrawKeys =
    word_list("name", "shader", "technique", "pass", "keywords", "vertex_entry", "fragment_entry",
              "include_folders", "params", "mesh", "raw_mesh", "color_set", "color_max",
              "texture_transform", "instances", "instance_attributes", "position", "rotation",
              "scale", "texture", "textures", "filter", "wrap", "border", "mipmaps", "blend",
              "blend_op", "blend_color", "color_mask", "cull", "front_face", "mirror_flips_faces",
              "ztest", "zwrite", "depth_offset", "stencil", "alpha_cutoff", "alpha_to_coverage");

/// Where the names in a draw's keys lead.
struct DrawContext {
  const Catalog& catalog;
  ShaderCache& shaders;
  Assets& assets;
  /// Reads a scene whose picture is a texture.
  std::function<std::shared_ptr<const Scene>(const std::filesystem::path&)> other_scene;
};

/// A draw for each pass of its shader. The first is called `name`, and the others "name#PASS".
/// `scene` gives the convention and the colour space.
std::vector<Draw> read_draw(const Field& table, const std::string& name, const Scene& scene,
                            const DrawContext& context);

/// Fails for `name`, a key of `table`, which is none of the shader's `valid` names of this kind.
[[noreturn]] void fail_for_name(const Field& table, std::string_view name, std::string_view kind,
                                const Shader& shader, std::vector<std::string_view> valid);

}  // namespace plumbline::detail
