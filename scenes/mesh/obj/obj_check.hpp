// tinyobjloader reads a word that it does not understand as 0, and indices on trust. So each line
// is checked first, and only the geometry is left for it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace plumbline::detail {

/// What tinyobjloader would lose.
struct ObjOutline {
  bool has_colors = false;
  std::vector<float> alphas;           ///< of the vertices up to the last that has one
  std::vector<unsigned> face_corners;  ///< it counts them in 8 bits
};

/// Joins continued lines, and blanks all but the v, vt, vn and f statements. Throws `Error` as
/// "name:line: cause".
ObjOutline check_obj(std::string& text, std::string_view name);

}  // namespace plumbline::detail
