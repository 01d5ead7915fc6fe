#include "scenes/draw/state_keys.hpp"

#include <fmt/core.h>

#include "scenes/toml/update.hpp"

namespace plumbline::detail {
namespace {

BlendFactors read_blend_factors(const Field& field, std::string_view text) {
  const std::vector<std::string_view> words = split_words(text);
  if (words.size() != 2) {
    field.fail_for_type(R"("off" or pairs of factors, as in "One One" or "One One, Zero One")");
  }
  return {field.choice<BlendFactor>("blend factor", words[0]),
          field.choice<BlendFactor>("blend factor", words[1])};
}

/// The parts for colour and for alpha, which are the same unless a comma divides them.
std::array<std::string_view, 2> color_and_alpha_parts(std::string_view text) {
  const std::size_t comma = text.find(',');
  if (comma == std::string_view::npos) return {text, text};
  return {text.substr(0, comma), text.substr(comma + 1)};
}

void update_blend_factors(Blend& blend, const Field& field) {
  if (!field) return;
  const std::vector<std::string_view> words = split_words(field.text());
  if (words.size() == 1 && equal_ignoring_case(words[0], "off")) {
    blend = {};
    return;
  }
  const auto [color, alpha] = color_and_alpha_parts(field.text());
  blend.color = read_blend_factors(field, color);
  blend.alpha = read_blend_factors(field, alpha);
}

void update_blend_ops(Blend& blend, const Field& field) {
  if (!field) return;
  const auto read = [&](std::string_view text) {
    const std::vector<std::string_view> words = split_words(text);
    if (words.size() != 1) field.fail_for_type(R"(one or two operations, as in "Max, Add")");
    return field.choice<BlendOp>("blend operation", words[0]);
  };
  const auto [color, alpha] = color_and_alpha_parts(field.text());
  blend.color_op = read(color);
  blend.alpha_op = read(alpha);
}

void update_color_mask(std::array<bool, 4>& mask, const Field& field) {
  if (!field) return;
  mask = {};
  if (field.is_number() && field.number() == 0) return;  // as ShaderLab has it
  constexpr std::string_view kExpected = R"(some of the letters "RGBA", or "none")";
  if (!field.is_text()) field.fail_for_type(kExpected);
  const std::string letters = lower_case(field.text());
  if (letters == "none" || letters == "0") return;
  for (const char letter : letters) {
    const std::size_t channel = std::string_view("rgba").find(letter);
    if (channel == std::string_view::npos) field.fail_for_type(kExpected);
    mask[channel] = true;
  }
}

void update_depth_offset(DepthOffset& offset, const Field& field) {
  if (!field) return;
  const Field::Numbers numbers = field.numbers(2, 2, {offset.factor, offset.units});
  field.require_finite(numbers);
  offset = {static_cast<float>(numbers[0]), static_cast<float>(numbers[1])};
}

void update_stencil_face(StencilFace& face, const Field& table) {
  update(face.test, table["test"], "stencil test");
  update(face.pass, table["pass"], "stencil operation");
  update(face.fail, table["fail"], "stencil operation");
  update(face.zfail, table["zfail"], "stencil operation");
}

void update_stencil(Stencil& stencil, const Field& table) {
  if (!table) return;
  if (table.is_text() && equal_ignoring_case(table.text(), "off")) {
    stencil = {};
    return;
  }
  table.allow_only(word_list("ref", "read_mask", "write_mask", "test", "pass", "fail", "zfail",
                             "front", "back"));
  for (const auto& [key, byte] : {std::pair{"ref", &stencil.ref},
                                  {"read_mask", &stencil.read_mask},
                                  {"write_mask", &stencil.write_mask}}) {
    if (table[key]) *byte = static_cast<std::uint8_t>(table[key].integer(0, 255));
  }
  for (const auto& [key, face] : {std::pair{"front", &stencil.front}, {"back", &stencil.back}}) {
    table[key].allow_only(word_list("test", "pass", "fail", "zfail"));
    update_stencil_face(*face, table);
    update_stencil_face(*face, table[key]);
  }
}

}  // namespace

SamplerState read_sampler_keys(const Field& table) {
  SamplerState sampler;
  if (const Field filter = table["filter"]) update(sampler.filter.emplace(), filter, "filter");
  if (const Field border = table["border"]) update_color(sampler.border.emplace(), border);
  const Field wrap = table["wrap"];
  if (wrap.is_list()) {
    const std::size_t axes = wrap.size();
    if (axes < 2 || axes > 3) wrap.fail_for_type("a wrap mode, or a list of two or three");
    for (std::size_t i = 0; i < axes; ++i) {
      update(sampler.wrap[i].emplace(), wrap.element(i), "wrap mode");
    }
  } else if (wrap) {
    sampler.wrap.fill(wrap.choice<Wrap>("wrap mode", wrap.text()));
  }
  return sampler;
}

void update_state(DrawState& state, const Field& draw) {
  update_blend_factors(state.blend, draw["blend"]);
  update_blend_ops(state.blend, draw["blend_op"]);
  update_color(state.blend_color, draw["blend_color"]);
  update_color_mask(state.color_mask, draw["color_mask"]);
  update(state.cull, draw["cull"], "cull mode");
  update(state.front_face, draw["front_face"], "front face");
  update(state.mirror_flips_faces, draw["mirror_flips_faces"]);
  update(state.ztest, draw["ztest"], "depth test");
  update(state.zwrite, draw["zwrite"]);
  update_depth_offset(state.depth_offset, draw["depth_offset"]);
  update_stencil(state.stencil, draw["stencil"]);
  update(state.alpha_cutoff, draw["alpha_cutoff"]);
  update(state.alpha_to_coverage, draw["alpha_to_coverage"]);
  const SamplerState sampler = read_sampler_keys(draw);
  state.filter = sampler.filter.value_or(state.filter);
  state.wrap = sampler.wrap[0].value_or(state.wrap);
}

}  // namespace plumbline::detail
