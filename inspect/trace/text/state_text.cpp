#include "inspect/trace/text/state_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rasterizer/names.hpp"
#include "rasterizer/shader/shader_code.hpp"

namespace plumbline::detail {

std::string blend_text(const DrawState& state) {
  const Blend& blend = state.blend;
  const bool only_adds = blend.color_op == BlendOp::Add && blend.alpha_op == BlendOp::Add;
  std::string text = name_of(Blend{blend.color, blend.alpha});
  if (!only_adds) {
    text = fmt::format("{}; op {}", text == "off" ? "One Zero" : text, name_of(blend.color_op));
    if (blend.alpha_op != blend.color_op) text += fmt::format(", {}", name_of(blend.alpha_op));
  }
  if (std::max({blend.color.source, blend.color.destination, blend.alpha.source,
                blend.alpha.destination}) >= BlendFactor::ConstantColor) {
    text += fmt::format("; constant ({})", fmt::join(state.blend_color, ", "));
  }
  std::string mask;
  for (int i = 0; i < 4; ++i) mask.append(state.color_mask[i] ? 1 : 0, "RGBA"[i]);
  return mask.size() == 4 ? text
                          : fmt::format("{}; color mask {}", text, mask.empty() ? "0" : mask);
}

std::string stencil_text(const Stencil& stencil, bool is_front) {
  const StencilFace& face = is_front ? stencil.front : stencil.back;
  std::string text = fmt::format("ref {} {}", stencil.ref, name_of(face.test));
  if (stencil.read_mask != 255) text += fmt::format(", read mask {}", stencil.read_mask);
  for (const auto& [when, op] :
       {std::pair("pass", face.pass), {"fail", face.fail}, {"zfail", face.zfail}}) {
    if (op != StencilOp::Keep) text += fmt::format(", {} {}", when, name_of(op));
  }
  if (stencil.write_mask != 255) text += fmt::format(", write mask {}", stencil.write_mask);
  return text;
}

std::string depth_text(const Draw& draw) {
  const DepthOffset& offset = draw.state.depth_offset;
  if (ShaderCode::of(draw.shader).fragment.depth) return "the shader";
  if (offset == DepthOffset{} || draw.mesh->points) return "";
  return fmt::format("the triangle, with an offset of {}, {}", offset.factor, offset.units);
}

}  // namespace plumbline::detail
