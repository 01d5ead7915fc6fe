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

/// Subtracts, so as to make no negative zero.
void mirror_in_x(Mesh& mesh) {
  for (glm::vec3& position : mesh.positions) position.x = 0 - position.x;
  for (glm::vec3& normal : mesh.normals) normal.x = 0 - normal.x;
  for (glm::vec4& tangent : mesh.tangents) {
    tangent.x = 0 - tangent.x;
    tangent.w = 0 - tangent.w;  // a mirror turns cross(normal, tangent) round
  }
}

}  // namespace

MeshFile read_mesh_file(const std::filesystem::path& path, const MeshOptions& options) {
  mesh_format_of(path);  // an unsupported file need not be read
  return decode_mesh(read_file(path), path, options);
}

MeshFile decode_mesh(std::string bytes, const std::filesystem::path& path,
                     const MeshOptions& options) {
  const StandardFloats floats;
  const bool obj = mesh_format_of(path) == MeshFormat::Obj;
  if (bytes.starts_with("Kaydara FBX") || bytes.starts_with("; FBX")) {
    throw Error(path.string() + ": this is an FBX file; export the mesh as glTF or as OBJ");
  }
  // v = 0 is at the top in glTF and XNA, and at the bottom in the others.
  const std::optional<Convention> convention = options.convention;
  const bool flip_v = convention && (convention == Convention::Xna) == obj;
  try {
    MeshReading reading{options, flip_v};
    Mesh mesh = obj ? decode_obj(std::move(bytes), path, reading)
                    : decode_gltf(std::move(bytes), path, reading);
    // Both formats are right-handed, with counter-clockwise fronts.
    if (convention && convention != Convention::OpenGl) reverse_winding(mesh);
    if (convention == Convention::Unity) mirror_in_x(mesh);
    for (std::string& warning : reading.warnings) warning.insert(0, path.string() + ": ");
    return {std::move(mesh), std::move(reading.warnings)};
  } catch (const std::bad_alloc&) {
    throw Error(path.string() + ": not enough memory for this mesh");
  }
}

}  // namespace plumbline::detail
