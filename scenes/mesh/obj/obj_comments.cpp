#include "scenes/mesh/obj/obj_comments.hpp"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <span>

#include "files/text.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail {
namespace {

/// Each colour is eight hexadecimal digits: a mask for sculpting, then red, green and blue.
void read_polypaint(std::string_view digits, std::vector<glm::vec4>& colors) {
  for (; digits.size() >= 8; digits.remove_prefix(8)) {
    std::uint32_t bits = 0;
    if (std::from_chars(digits.data(), digits.data() + 8, bits, 16).ptr != digits.data() + 8)
      return;
    colors.push_back(glm::vec4(bits >> 16 & 255, bits >> 8 & 255, bits & 255, 255) / 255.0F);
  }
}

/// As "vcolor 255 0 0" or "vc 1 0 0 1", but not a material's colour or a remark about colours.
bool lists_a_vertex_color(std::span<const std::string_view> words) {
  if (words.size() != 4 && words.size() != 5) return false;
  std::string tag = lower_case(std::string(words[0]));
  std::erase(tag, '_');
  constexpr auto kTags = word_list("vc", "vcol", "vcolor", "vcolour", "vertexcolor", "vrgb", "cv");
  return std::find(kTags.begin(), kTags.end(), tag) != kTags.end() &&
         std::all_of(words.begin() + 1, words.end(),
                     [](std::string_view word) { return is_digit(word[0]) || word[0] == '.'; });
}

}  // namespace

void ObjComments::read(std::string_view comment) {
  const std::vector<std::string_view> words = split_words(comment);
  if (words.size() == 2 && words[0] == "MRGB") {
    read_polypaint(words[1], polypaint);
  } else if (other_colors.empty() && lists_a_vertex_color(words)) {
    other_colors = words[0];
  }
}

}  // namespace plumbline::detail
