#include "language/shaderlab/render_state.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "files/text.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail::language::shaderlab {
namespace {

/// `by_number` is in the order of Unity's enum, which a property holds.
template <class Enum>
Enum unity_enum(const Operand& operand, Material& material, std::string_view kind,
                std::initializer_list<Enum> by_number) {
  if (operand.is_property || operand.numbers.size() == 1) {
    const float number = material.number(operand);
    if (!(number >= 0 && number < static_cast<float>(by_number.size()))) {
      fail(operand.location,
           fmt::format("{} is not a {} that is supported: Unity's numbers for them are 0 to {}",
                       number, kind, by_number.size() - 1));
    }
    return by_number.begin()[static_cast<std::size_t>(number)];
  }
  const std::optional<Enum> value = enum_named<Enum>(operand.word);
  if (value && std::ranges::count(by_number, *value) > 0) return *value;
  std::vector<std::string_view> valid;
  for (const Enum each : by_number) {
    if (std::ranges::count(valid, name_of(each)) == 0) valid.push_back(name_of(each));
  }
  fail(operand.location, unknown_name(kind, printable(operand.word), valid));
}

bool spells(const Operand& operand, std::string_view word) {
  return !operand.is_property && equal_ignoring_case(operand.word, word);
}

DepthTest unity_comparison(const Operand& operand, Material& material) {
  using enum DepthTest;
  if (spells(operand, "Off") || spells(operand, "Disabled") || spells(operand, "False")) {
    return Always;
  }
  if (spells(operand, "On") || spells(operand, "True") || spells(operand, "LessEqual"))
    return LEqual;
  if (spells(operand, "GreaterEqual")) return GEqual;
  return unity_enum(operand, material, "comparison",
                    {Always, Never, Less, Equal, LEqual, Greater, NotEqual, GEqual, Always});
}

Cull unity_cull(const Operand& operand, Material& material) {
  if (spells(operand, "False") || spells(operand, "None")) return Cull::Off;
  return unity_enum(operand, material, "cull mode", {Cull::Off, Cull::Front, Cull::Back});
}

BlendFactors unity_blend_factors(std::span<const Operand> pair, Material& material) {
  using enum BlendFactor;
  const auto factor = [&](const Operand& operand) {
    return unity_enum(operand, material, "blend factor",
                      {Zero, One, DstColor, SrcColor, OneMinusDstColor, SrcAlpha, OneMinusSrcColor,
                       DstAlpha, OneMinusDstAlpha, SrcAlphaSaturate, OneMinusSrcAlpha});
  };
  return {factor(pair[0]), factor(pair[1])};
}

BlendOp unity_blend_op(const Operand& operand, Material& material) {
  using enum BlendOp;
  return unity_enum(operand, material, "blend operation",
                    {Add, Subtract, ReverseSubtract, Min, Max});
}

std::uint8_t unity_byte(const Operand& operand, Material& material) {
  const float number = material.number(operand);
  if (!(number > -1 && number < 256)) {
    fail(operand.location, fmt::format("{} is not a number from 0 to 255", number));
  }
  return static_cast<std::uint8_t>(number);
}

std::array<bool, 4> unity_color_mask(const Operand& operand, Material& material) {
  if (operand.is_property || operand.word.empty()) {
    const unsigned bits = unity_byte(operand, material);
    return {(bits & 8U) != 0, (bits & 4U) != 0, (bits & 2U) != 0, (bits & 1U) != 0};
  }
  std::array<bool, 4> mask{};
  if (spells(operand, "Off")) return mask;
  for (const char c : lower_case(std::string(operand.word))) {
    const std::size_t channel = std::string_view("rgba").find(c);
    if (channel == std::string_view::npos) {
      fail(operand.location, "a ColorMask is 0, or some of the letters RGBA");
    }
    mask[channel] = true;
  }
  return mask;
}

void apply_stencil_command(std::string_view name, const Operand& operand, Material& material,
                           Stencil& stencil) {
  if (name == "ref" || name.ends_with("mask")) {
    (name == "ref"        ? stencil.ref
     : name == "readmask" ? stencil.read_mask
                          : stencil.write_mask) = unity_byte(operand, material);
    return;
  }
  for (StencilFace* face : {&stencil.front, &stencil.back}) {
    if (name.ends_with(face == &stencil.front ? "back" : "front")) continue;
    if (name.starts_with("comp")) {
      face->test = unity_comparison(operand, material);
      continue;
    }
    using enum StencilOp;
    (name.starts_with("pass")   ? face->pass
     : name.starts_with("fail") ? face->fail
                                : face->zfail) =
        unity_enum(operand, material, "stencil operation",
                   {Keep, Zero, Replace, IncrSat, DecrSat, Invert, IncrWrap, DecrWrap});
  }
}

}  // namespace

float Material::number(const std::string& property, const Location& used_at) {
  description_.numbers_read.insert(property);
  const auto given = request_.shader.numbers.find(property);
  if (given != request_.shader.numbers.end()) return given->second;
  const auto declared = std::ranges::find(description_.properties, property, &Property::name);
  if (declared != description_.properties.end() && !declared->value.empty()) {
    return declared->value[0];
  }
  constexpr float kLessEqual = 4;  // as for a canvas in the world
  if (property == "unity_GUIZTestMode") return kLessEqual;
  request_.sources.warn(used_at, fmt::format("no property is named '{}', so it is 0", property));
  return 0;
}

float Material::number(const Operand& operand) {
  if (operand.is_property) return number(std::string(operand.word), operand.location);
  if (operand.numbers.size() != 1) fail(operand.location, "expected a number or a [property]");
  return operand.numbers[0];
}

bool is_switched_on(const Operand& operand, Material& material) {
  if (spells(operand, "On") || spells(operand, "True")) return true;
  if (spells(operand, "Off") || spells(operand, "False")) return false;
  if (!operand.is_property && operand.numbers.empty()) fail(operand.location, "expected On or Off");
  return material.number(operand) != 0;
}

std::optional<AlphaTest> alpha_test_of(const Command& command, Material& material) {
  AlphaTest result{.test = unity_comparison(command.operands[0], material),
                   .location = command.location};
  if (result.test == DepthTest::Always) return std::nullopt;
  if (command.operands.size() == 2 && command.operands[1].is_property) {
    result.property = command.operands[1].word;
  } else if (command.operands.size() == 2) {
    result.reference = material.number(command.operands[1]);
  }
  return result;
}

DrawState render_state(Sources& sources, std::span<const Command> commands, Material& material) {
  DrawState state;
  bool blends = false;
  for (const Command& command : commands) {
    const std::string_view name = command.name;
    const std::span<const Operand> operands = command.operands;
    if (name == "blend") {
      blends = operands.size() % 2 == 0 && !spells(operands[0], "Off");
      state.blend.color = blends ? unity_blend_factors(operands, material) : BlendFactors{};
      state.blend.alpha = blends ? unity_blend_factors(operands.last(2), material) : BlendFactors{};
    } else if (name == "blendop") {
      state.blend.color_op = unity_blend_op(operands.front(), material);
      state.blend.alpha_op = unity_blend_op(operands.back(), material);
    } else if (name == "cull") {
      state.cull = unity_cull(operands[0], material);
    } else if (name == "ztest") {
      state.ztest = unity_comparison(operands[0], material);
    } else if (name == "zwrite") {
      state.zwrite = is_switched_on(operands[0], material);
    } else if (name == "offset") {
      state.depth_offset = {material.number(operands[0]), material.number(operands[1])};
    } else if (name == "colormask") {
      state.color_mask = unity_color_mask(operands[0], material);
    } else if (name == "alphatomask") {
      state.alpha_to_coverage = is_switched_on(operands[0], material);
    } else if (name.starts_with("stencil.")) {
      apply_stencil_command(name.substr(name.find('.') + 1), operands[0], material, state.stencil);
    } else if (name == "zclip" && !is_switched_on(operands[0], material)) {
      sources.warn(command.location,
                   "ZClip Off is not supported: what crosses the near or far plane is clipped");
    } else if (name == "conservative" && is_switched_on(operands[0], material)) {
      fail(command.location, "conservative rasterization is not supported");
    }
  }
  if (!blends) state.blend = {};  // BlendOp has no effect without Blend
  return state;
}

}  // namespace plumbline::detail::language::shaderlab
