#include <plumbline/error.hpp>
#include <plumbline/files.hpp>
#include <set>

#include "files/file_io.hpp"
#include "files/image/image_file.hpp"
#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/names.hpp"
#include "scenes/draw/shader_cache.hpp"
#include "scenes/preview/shader_paths.hpp"
#include "scenes/scene_file.hpp"

namespace plumbline {

Scene load_scene(const std::filesystem::path& path, const Catalog& catalog,
                 const std::vector<std::string>& settings) {
  return detail::SceneFile(path, catalog).scene(settings);
}

std::vector<Shader> load_shader(const std::filesystem::path& path, const ShaderOptions& options) {
  const detail::StandardFloats floats;
  std::vector<std::filesystem::path> files{path};
  if (!options.fragment.empty()) files.push_back(options.fragment);
  detail::language::ShaderRequest request = detail::request_for_files(files);
  request.technique = options.technique;
  request.pass = options.pass;
  request.keywords = options.keywords;
  request.include_folders = options.include_folders;
  request.is_linear = options.color_space == ColorSpace::Linear;
  request.uniforms.bindings = options.bindings;

  std::vector<Shader> shaders;
  std::set<std::string_view> declared;
  const auto loaded = detail::ShaderCache().load(request);
  for (const detail::language::LoadedPass& pass : loaded->passes) {
    shaders.push_back(pass.compiled.shader);
    for (const auto& uniform : pass.compiled.uniforms) declared.insert(uniform.name);
  }
  for (const auto& [name, builtin] : options.bindings) {
    if (declared.contains(name)) continue;
    const std::vector<std::string_view> valid(declared.begin(), declared.end());
    throw Error(path.string() + ": " + detail::unknown_name("uniform", name, valid));
  }
  return shaders;
}

Image load_image(const std::filesystem::path& path) {
  return detail::decode_image_8(detail::read_file(path), path.string());
}

void save_png(const std::filesystem::path& path, const Image& image) {
  detail::write_file(path, detail::encode_png(image));
}

}  // namespace plumbline
