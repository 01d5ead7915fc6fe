#include "scenes/mesh/gltf/gltf_accessor.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>

#include "files/bytes.hpp"
#include "files/text.hpp"

namespace plumbline::detail {
namespace {

enum GltfComponentType : std::size_t {
  kGltfByte = 5120,
  kGltfUnsignedByte = 5121,
  kGltfShort = 5122,
  kGltfUnsignedShort = 5123,
  kGltfUnsignedInt = 5125,
  kGltfFloat = 5126,
};

/// 0 for an unknown type.
std::size_t bytes_of_component(std::size_t type) {
  if (type == kGltfByte || type == kGltfUnsignedByte) return 1;
  if (type == kGltfShort || type == kGltfUnsignedShort) return 2;
  return type == kGltfUnsignedInt || type == kGltfFloat ? 4 : 0;
}

int count_components(const GltfValue& type, int least, int most) {
  constexpr std::array<std::string_view, 4> kTypes{"SCALAR", "VEC2", "VEC3", "VEC4"};
  const auto name = [&](int count) { return count == 16 ? "MAT4" : kTypes[count - 1]; };
  for (int count = least; count <= most; ++count) {
    if (type.text() == name(count)) return count;
  }
  type.fail(fmt::format("expected {}, but found {}", name(most), printable(type.text())));
}

}  // namespace

bool GltfAccessor::Elements::is_unsigned() const {
  return type == kGltfUnsignedByte || type == kGltfUnsignedShort || type == kGltfUnsignedInt;
}

double GltfAccessor::Elements::component(std::size_t element, int index, bool normalized) const {
  if (bytes.empty()) return 0;
  const std::size_t size = bytes_of_component(type);
  const std::uint32_t bits = little_endian(bytes.substr(element * stride + index * size, size));
  if (type == kGltfFloat) return std::bit_cast<float>(bits);
  const auto levels = static_cast<double>(std::uint64_t{1} << (8 * size));
  if (is_unsigned()) return normalized ? bits / (levels - 1) : bits;
  const double value = bits < levels / 2 ? bits : bits - levels;
  return normalized ? std::max(value / (levels / 2 - 1), -1.0) : value;
}

GltfAccessor::Elements GltfAccessor::locate(GltfFile& file, const GltfValue& source,
                                            const GltfValue& type, int components,
                                            std::size_t count) {
  const std::size_t size = bytes_of_component(type.whole()) * components;
  if (size == 0) type.fail(fmt::format("{} is not a component type", type.whole()));
  if (!source["bufferView"] || count == 0) return {"", size, type.whole()};

  const GltfValue view = file["bufferViews"].named_by(source["bufferView"]);
  // Some exporters write 0 for "tightly packed".
  const std::size_t given_stride = view["byteStride"].whole_or(0);
  const std::size_t stride = given_stride == 0 ? size : given_stride;
  if (stride < size) view["byteStride"].fail("is less than the size of an element");
  const std::string_view bytes = file.view_bytes(view);
  const std::size_t offset = source["byteOffset"].whole_or(0);
  // Each term is below 2^32, so the sum cannot wrap.
  if (offset + (count - 1) * stride + size > bytes.size()) {
    source.fail("reaches past the end of its buffer view");
  }
  return {bytes.substr(offset), stride, type.whole()};
}

GltfAccessor::GltfAccessor(GltfFile& file, const GltfValue& accessor, int least, int most,
                           bool normalize)
    : count_(accessor["count"].whole()),
      components_(count_components(accessor["type"], least, most)),
      normalized_(normalize || accessor["normalized"].is_true()),
      dense_(locate(file, accessor, accessor["componentType"], components_, count_)) {
  if (accessor["sparse"]) locate_sparse(file, accessor);
}

bool GltfAccessor::holds_floats() const { return dense_.type == kGltfFloat; }

void GltfAccessor::locate_sparse(GltfFile& file, const GltfValue& accessor) {
  const GltfValue sparse = accessor["sparse"];
  const std::size_t count = sparse["count"].whole();
  if (count > count_) sparse["count"].fail("is more than the accessor's count");
  for (const GltfValue& part : {sparse["indices"], sparse["values"]}) {
    if (!part["bufferView"]) part.fail("has no bufferView");
  }
  sparse_ = locate(file, sparse["values"], accessor["componentType"], components_, count);
  const Elements indices =
      locate(file, sparse["indices"], sparse["indices"]["componentType"], 1, count);
  if (!indices.is_unsigned()) sparse["indices"].fail("must be unsigned integers");
  for (std::size_t i = 0; i < count; ++i) {
    replaced_.push_back(static_cast<std::size_t>(indices.component(i, 0, false)));
    if (replaced_.back() >= count_) {
      sparse["indices"].fail(fmt::format(
          "the index {} is out of range: the accessor has {} elements", replaced_.back(), count_));
    }
  }
}

}  // namespace plumbline::detail
