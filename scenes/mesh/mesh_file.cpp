#include "scenes/mesh/mesh_file.hpp"

#include <fmt/core.h>

#include <plumbline/error.hpp>

#include "files/file_io.hpp"
#include "files/text.hpp"
#include "rasterizer/machine/float_environment.hpp"
#include "scenes/mesh/formats.hpp"

namespace plumbline::detail {
namespace {

enum class MeshFormat { Obj, Gltf };

MeshFormat mesh_format_of(const std::filesystem::path& path) {
  const std::string extension = lower_case(path.extension().string());
  if (extension == ".obj") return MeshFormat::Obj;
  if (extension == ".gltf" || extension == ".glb") return MeshFormat::Gltf;
  throw Error(fmt::format(
      "{}: {} files are not supported; export the mesh as glTF (.glb or .gltf) or as OBJ, with "
      "Blender for example",
      path.string(), extension == ".fbx" ? "FBX" : "'" + printable(extension) + "'"));
}

}  // namespace

Mesh read_mesh_file(const std::filesystem::path& path, std::optional<Convention> convention) {
  mesh_format_of(path);  // an unsupported file need not be read
  return decode_mesh(read_file(path), path, convention);
}

Mesh decode_mesh(std::string bytes, const std::filesystem::path& path,
                 std::optional<Convention> convention) {
  const StandardFloats floats;
  const bool obj = mesh_format_of(path) == MeshFormat::Obj;
  if (bytes.starts_with("Kaydara FBX") || bytes.starts_with("; FBX")) {
    throw Error(path.string() + ": this is an FBX file; export the mesh as glTF or as OBJ");
  }
  // v = 0 is at the bottom in OBJ and Unity, and at the top in glTF and XNA.
  const bool flip_v = convention == (obj ? Convention::Xna : Convention::Unity);
  try {
    Mesh mesh = obj ? decode_obj(std::move(bytes), path, flip_v)
                    : decode_gltf(std::move(bytes), path, flip_v);
    // Both formats are right-handed, with counter-clockwise fronts.
    if (convention) reverse_winding(mesh);
    if (convention == Convention::Unity) {
      for (glm::vec3& position : mesh.positions) position.x = 0 - position.x;  // no negative zero
      for (glm::vec3& normal : mesh.normals) normal.x = 0 - normal.x;
    }
    return mesh;
  } catch (const std::bad_alloc&) {
    throw Error(path.string() + ": not enough memory for this mesh");
  }
}

}  // namespace plumbline::detail
