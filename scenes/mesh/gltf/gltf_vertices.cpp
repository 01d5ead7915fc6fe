#include "scenes/mesh/gltf/gltf_vertices.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "files/text.hpp"
#include "scenes/mesh/gltf/gltf_accessor.hpp"
#include "scenes/mesh/gltf/gltf_texture_transform.hpp"
#include "scenes/mesh/gltf/gltf_unused.hpp"

namespace plumbline::detail {
namespace {

template <class Vector>
AttributeValues as_attribute(const std::vector<Vector>& rows, int size = Vector::length()) {
  AttributeValues values{.size = size};
  values.numbers.reserve(rows.size() * size);
  for (const Vector& row : rows) {
    for (int i = 0; i < size; ++i) values.numbers.push_back(row[i]);
  }
  return values;
}

/// The n of "`prefix`n", or 0.
std::size_t gltf_set_number(std::string_view name, std::string_view prefix) {
  return name.starts_with(prefix) ? parse_index(name.substr(prefix.size())).value_or(0) : 0;
}

class GltfVertexReader {
 public:
  GltfVertexReader(GltfFile& file, const GltfValue& primitive, std::size_t count,
                   MeshReading& reading)
      : file_(file), attributes_(primitive["attributes"]), count_(count), reading_(reading) {
    if (!primitive["material"] || reading.options.texture_transform == false) return;
    if (!attributes_["TEXCOORD_0"] && !attributes_["TEXCOORD_1"]) return;
    read_or_warn(reading, [&] {
      uv_use_ = read_uv_use(file["materials"].named_by(primitive["material"]));
      is_quantized_ = file.uses("KHR_mesh_quantization");
    });
  }

  Mesh read() {
    Mesh mesh;
    mesh.positions = vectors<3>("POSITION");
    mesh.normals = vectors<3>("NORMAL");
    mesh.colors = colors(reading_.options.color_set.value_or(0));
    mesh.uv = uv(set_for_the_texture());
    mesh.uv1 = uv(1);
    for (const std::string& name : attributes_.keys()) {
      read_or_warn(reading_, [&] { read_further(name, mesh); });
    }
    zero_where_not_finite(mesh.normals, "normals");
    zero_where_not_finite(mesh.tangents, "tangents");
    return mesh;
  }

 private:
  GltfAccessor accessor(const std::string& name, int least, int most,
                        bool normalize = false) const {
    const GltfValue index = attributes_[name];
    GltfAccessor found(file_, file_["accessors"].named_by(index), least, most, normalize);
    if (found.count() != count_) {
      index.fail(fmt::format("has {} elements, but POSITION has {}", found.count(), count_));
    }
    return found;
  }

  template <int N>
  std::vector<glm::vec<N, float>> vectors(const std::string& name) const {
    if (!attributes_[name]) return {};
    return accessor(name, N, N).read(glm::vec<N, float>(0));
  }

  std::vector<glm::vec4> colors(std::size_t set) {
    const std::string name = fmt::format("COLOR_{}", set);
    if (!attributes_[name]) return {};
    const GltfAccessor source = accessor(name, 3, 4, /*normalize=*/true);
    std::vector<glm::vec4> values = source.read(glm::vec4(1));
    if (source.holds_floats()) reading_.scale_colors(values);
    return values;
  }

  std::size_t set_for_the_texture() {
    const std::size_t set = uv_use_.color_texture_set;
    if (set == 0 || reading_.options.texture_transform == true) return set;
    reading_.warn(fmt::format("its material's texture reads TEXCOORD_{}, but uv is TEXCOORD_0; {}",
                              set, kTransformAdvice));
    return 0;
  }

  std::vector<glm::vec2> uv(std::size_t set) {
    const std::string name = fmt::format("TEXCOORD_{}", set);
    if (!attributes_[name]) return {};
    const GltfAccessor source = accessor(name, 2, 2);
    std::vector<glm::vec2> values = source.read(glm::vec2(0));
    const auto transform = uv_use_.transforms.find(set);
    if (transform != uv_use_.transforms.end() && transform->second != GltfUvTransform{}) {
      // A quantizer moves uv into the range of its integers, and leaves the way back here.
      if (reading_.options.texture_transform.value_or(is_quantized_ && !source.holds_floats())) {
        transform->second.apply(values);
      } else {
        reading_.warn(
            fmt::format("the KHR_texture_transform of {} is not used; {}", name, kTransformAdvice));
      }
    }
    if (reading_.flip_v) {
      for (glm::vec2& place : values) place.y = 1 - place.y;
    }
    return values;
  }

  void read_further(const std::string& name, Mesh& mesh) {
    if (name == "TANGENT") {
      mesh.tangents = vectors<4>(name);
    } else if (const std::size_t uv_set = gltf_set_number(name, "TEXCOORD_"); uv_set > 1) {
      add(mesh, fmt::format("TEXCOORD{}", uv_set), as_attribute(uv(uv_set)));
    } else if (const std::size_t set = gltf_set_number(name, "COLOR_"); set > 0) {
      add(mesh, fmt::format("COLOR{}", set), as_attribute(colors(set)));
      if (reading_.options.color_set) return;
      reading_.warn(
          fmt::format("it has a colour set {0}, but the vertex colours are those of "
                      "COLOR_0; set color_set = {1} on the draw to use {0}, or color_set = 0",
                      printable(name), set));
    } else if (name.starts_with('_')) {
      const GltfAccessor source = accessor(name, 1, 4);
      add(mesh, name, as_attribute(source.read(glm::vec4(0)), source.components()));
    }
  }

  static void add(Mesh& mesh, const std::string& name, AttributeValues values) {
    if (mesh.attributes.size() == kMaxNamedAttributes) {
      throw Error(fmt::format("it has more than {} further attributes", kMaxNamedAttributes));
    }
    if (!values.numbers.empty()) mesh.attributes.emplace(name, std::move(values));
  }

  /// Exporters write NaN where a face has no area.
  template <class Vector>
  void zero_where_not_finite(std::vector<Vector>& directions, std::string_view what) {
    bool found = false;
    for (Vector& direction : directions) {
      if (std::isfinite(direction.x) && std::isfinite(direction.y) && std::isfinite(direction.z)) {
        continue;
      }
      direction = Vector(0);
      found = true;
    }
    if (found) reading_.warn(fmt::format("{} that are not finite are taken as zero", what));
  }

  static constexpr std::string_view kTransformAdvice =
      "set texture_transform = true on the draw to follow the material, or false";

  GltfFile& file_;
  GltfValue attributes_;
  std::size_t count_;
  MeshReading& reading_;
  GltfUvUse uv_use_;
  bool is_quantized_ = false;
};

}  // namespace

Mesh read_gltf_vertices(GltfFile& file, const GltfValue& primitive, std::size_t count,
                        MeshReading& reading) {
  return GltfVertexReader(file, primitive, count, reading).read();
}

}  // namespace plumbline::detail
