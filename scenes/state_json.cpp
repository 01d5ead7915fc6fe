#include "scenes/state_json.hpp"

#include "rasterizer/names.hpp"

namespace plumbline::detail {
namespace {

Json stencil_face_json(const StencilFace& face, Json members = Json::object()) {
  return members.set("test", name_of(face.test))
      .set("pass", name_of(face.pass))
      .set("fail", name_of(face.fail))
      .set("zfail", name_of(face.zfail));
}

Json stencil_key_json(const Stencil& stencil) {
  Json json = stencil_face_json(stencil.front, Json::object({{"ref", stencil.ref},
                                                             {"read_mask", stencil.read_mask},
                                                             {"write_mask", stencil.write_mask}}));
  if (stencil.back != stencil.front) json.set("back", stencil_face_json(stencil.back));
  return json;
}

std::string blend_op_text(const Blend& blend) {
  const std::string color(name_of(blend.color_op));
  return blend.alpha_op == blend.color_op ? color
                                          : color + ", " + std::string(name_of(blend.alpha_op));
}

std::string color_mask_text(const std::array<bool, 4>& mask) {
  std::string letters;
  for (std::size_t i = 0; i < mask.size(); ++i) {
    if (mask[i]) letters += "RGBA"[i];
  }
  return letters.empty() ? "none" : letters;
}

std::vector<std::pair<std::string_view, Json>> later_state_members(const DrawState& state) {
  return {{"blend_op", blend_op_text(state.blend)},
          {"blend_color", state.blend_color},
          {"color_mask", color_mask_text(state.color_mask)},
          {"depth_offset", std::array{state.depth_offset.factor, state.depth_offset.units}},
          {"stencil", stencil_key_json(state.stencil)},
          {"front_face", name_of(state.front_face)},
          {"mirror_flips_faces", state.mirror_flips_faces},
          {"alpha_to_coverage", state.alpha_to_coverage}};
}

}  // namespace

std::vector<std::pair<std::string_view, Json>> state_members(const DrawState& state) {
  std::vector<std::pair<std::string_view, Json>> members{
      {"blend", name_of(state.blend)},      {"cull", name_of(state.cull)},
      {"ztest", name_of(state.ztest)},      {"zwrite", state.zwrite},
      {"alpha_cutoff", state.alpha_cutoff}, {"filter", name_of(state.filter)},
      {"wrap", name_of(state.wrap)}};
  const auto given = later_state_members(state);
  const auto defaults = later_state_members({});
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (given[i].second.text() != defaults[i].second.text()) members.push_back(given[i]);
  }
  return members;
}

}  // namespace plumbline::detail
