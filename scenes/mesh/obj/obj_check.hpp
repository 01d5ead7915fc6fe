// tinyobjloader reads a word that it does not understand as 0, and indices on trust. So each line
// is checked first, and only the geometry is left for it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "scenes/mesh/formats.hpp"
#include "scenes/mesh/obj/obj_comments.hpp"

namespace plumbline::detail {

/// What tinyobjloader would lose.
struct ObjOutline {
  std::vector<std::uint8_t> channels;  ///< 0, 3 or 4, up to the last vertex that has a colour
  std::vector<float> alphas;           ///< of the vertices up to the last that has one
  std::vector<unsigned> face_corners;  ///< it counts them in 8 bits
  std::vector<unsigned> points;        ///< the vertices that `p` names, counted from 0
  ObjComments comments;
};

/// Joins continued lines, blanks all but the v, vt, vn and f statements, and warns of the geometry
/// that is lost by that. Throws `Error` as "name:line: cause".
ObjOutline check_obj(std::string& text, std::string_view name, MeshReading& reading);

}  // namespace plumbline::detail
