#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "scenes/mesh/gltf/gltf_file.hpp"

namespace plumbline::detail {

/// A list of numbers or vectors in a glTF buffer: of any component type, interleaved or sparse.
class GltfAccessor {
 public:
  /// Throws `Error` unless the elements have `least` to `most` components and lie within their
  /// buffers. `normalize` scales integers to [0, 1] even if the file forgets to ask for that.
  GltfAccessor(GltfFile& file, const GltfValue& accessor, int least, int most,
               bool normalize = false);

  std::size_t count() const { return count_; }
  int components() const { return components_; }
  bool holds_floats() const;
  bool holds_indices() const { return dense_.is_unsigned() && !normalized_; }

  /// Components that the elements lack keep their value from `fill`.
  template <class Vector>
  std::vector<Vector> read(const Vector& fill) const {
    return read_first(count_, fill);
  }

  /// The same for the first `count` elements, which must be there.
  template <class Vector>
  std::vector<Vector> read_first(std::size_t count, const Vector& fill) const {
    std::vector<Vector> values(count, fill);
    const auto copy = [&](const Elements& from, std::size_t index, Vector& to) {
      for (int c = 0; c < components_; ++c) {
        to[c] = static_cast<typename Vector::value_type>(from.component(index, c, normalized_));
      }
    };
    for (std::size_t i = 0; i < count; ++i) copy(dense_, i, values[i]);
    for (std::size_t i = 0; i < replaced_.size(); ++i) {
      if (replaced_[i] < count) copy(sparse_, i, values[replaced_[i]]);
    }
    return values;
  }

 private:
  struct Elements {
    std::string_view bytes;  ///< empty for all zeros
    std::size_t stride = 0;
    std::size_t type = 0;  ///< OpenGL's code, as glTF has it

    bool is_unsigned() const;
    double component(std::size_t element, int index, bool normalized) const;
  };

  /// `source` has a `bufferView` and may have a `byteOffset`.
  static Elements locate(GltfFile& file, const GltfValue& source, const GltfValue& type,
                         int components, std::size_t count);
  void locate_sparse(GltfFile& file, const GltfValue& accessor);

  std::size_t count_;
  int components_;
  bool normalized_;
  Elements dense_;
  Elements sparse_;
  std::vector<std::size_t> replaced_;  ///< where each element of `sparse_` goes
};

}  // namespace plumbline::detail
