// Vertex colours that exporters keep in an OBJ file's comments.
#pragma once

#include <glm/vec4.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace plumbline::detail {

struct ObjComments {
  /// From ZBrush's #MRGB lines, one for each vertex in order.
  std::vector<glm::vec4> polypaint;
  /// The first word of some other exporter's lines of colours, if there are any.
  std::string other_colors;

  /// `comment` is what follows the '#'.
  void read(std::string_view comment);
};

}  // namespace plumbline::detail
