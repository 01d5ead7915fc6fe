#include "language/effect/pass_state.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "rasterizer/names.hpp"

namespace plumbline::detail::language::effect {
namespace {

BlendFactor direct3d_factor(const Setting& setting, Values& values) {
  using enum BlendFactor;
  return values.choice<BlendFactor>(setting, {{"Zero", 1, Zero},
                                              {"One", 2, One},
                                              {"SrcColor", 3, SrcColor},
                                              {"InvSrcColor", 4, OneMinusSrcColor},
                                              {"SrcAlpha", 5, SrcAlpha},
                                              {"InvSrcAlpha", 6, OneMinusSrcAlpha},
                                              {"DestAlpha", 7, DstAlpha},
                                              {"InvDestAlpha", 8, OneMinusDstAlpha},
                                              {"DestColor", 9, DstColor},
                                              {"InvDestColor", 10, OneMinusDstColor},
                                              {"SrcAlphaSat", 11, SrcAlphaSaturate},
                                              {"BlendFactor", 14, ConstantColor},
                                              {"InvBlendFactor", 15, OneMinusConstantColor}});
}

BlendOp direct3d_blend_op(const Setting& setting, Values& values) {
  using enum BlendOp;
  return values.choice<BlendOp>(setting, {{"Add", 1, Add},
                                          {"Subtract", 2, Subtract},
                                          {"RevSubtract", 3, ReverseSubtract},
                                          {"Min", 4, Min},
                                          {"Max", 5, Max}});
}

DepthTest direct3d_comparison(const Setting& setting, Values& values) {
  using enum DepthTest;
  return values.choice<DepthTest>(setting, {{"Never", 1, Never},
                                            {"Less", 2, Less},
                                            {"Equal", 3, Equal},
                                            {"LessEqual", 4, LEqual},
                                            {"Greater", 5, Greater},
                                            {"NotEqual", 6, NotEqual},
                                            {"GreaterEqual", 7, GEqual},
                                            {"Always", 8, Always},
                                            {"LEqual", 4, LEqual},
                                            {"GEqual", 7, GEqual}});
}

StencilOp direct3d_stencil_op(const Setting& setting, Values& values) {
  using enum StencilOp;
  return values.choice<StencilOp>(setting, {{"Keep", 1, Keep},
                                            {"Zero", 2, Zero},
                                            {"Replace", 3, Replace},
                                            {"IncrSat", 4, IncrSat},
                                            {"DecrSat", 5, DecrSat},
                                            {"Invert", 6, Invert},
                                            {"Incr", 7, IncrWrap},
                                            {"Decr", 8, DecrWrap}});
}

bool is_key_among(const Setting& setting, std::span<const std::string_view> names) {
  return std::ranges::any_of(
      names, [&](std::string_view name) { return equal_ignoring_case(name, setting.key); });
}

/// These do nothing to a pass that has shaders, or nothing that a scene could show.
constexpr auto kIdleStates =
    word_list("Lighting", "SpecularEnable", "NormalizeNormals", "ColorVertex", "LocalViewer",
              "DitherEnable", "LastPixel", "ScissorTestEnable", "ScissorEnable", "FogColor",
              "FogStart", "FogEnd", "FogDensity", "FogTableMode", "FogVertexMode", "RangeFogEnable",
              "MultisampleEnable", "AntialiasedLineEnable", "PointScaleEnable", "ColorWriteEnable1",
              "ColorWriteEnable2", "ColorWriteEnable3", "PointSize_Min", "PointSize_Max");
/// The pipeline is as with these off, or with those on.
constexpr auto kStatesKeptOff = word_list("FogEnable", "SrgbWriteEnable", "ClipPlaneEnable",
                                          "DepthBiasClamp", "Wrap0", "Wrap1", "PointSize");
constexpr auto kStatesKeptOn = word_list("DepthClipEnable", "Clipping", "MultiSampleAntialias");
constexpr auto kUsualStates =
    word_list("VertexShader", "PixelShader", "AlphaBlendEnable", "SrcBlend", "DestBlend", "BlendOp",
              "ZEnable", "ZWriteEnable", "ZFunc", "CullMode", "ColorWriteEnable", "AlphaTestEnable",
              "AlphaFunc", "AlphaRef", "StencilEnable", "StencilFunc", "StencilRef", "DepthBias");

}  // namespace

bool PassState::apply_blending(const Setting& setting) {
  const std::string& key = setting.key;
  Blend& blend = blending_.blend;
  if (key == "alphablendenable" || key == "blendenable") {
    blending_.is_on = values_.is_on(setting.value);
    blending_.turned_on_at = setting.name.location;
  } else if (key == "srcblend" || key == "destblend") {
    (key == "srcblend" ? blend.color.source : blend.color.destination) =
        direct3d_factor(setting, values_);
    blending_.has_factors = true;
  } else if (key == "srcblendalpha" || key == "destblendalpha") {
    (key == "srcblendalpha" ? blend.alpha.source : blend.alpha.destination) =
        direct3d_factor(setting, values_);
  } else if (key == "blendop" || key == "blendopalpha") {
    (key == "blendop" ? blend.color_op : blend.alpha_op) = direct3d_blend_op(setting, values_);
  } else if (key == "separatealphablendenable") {
    blending_.has_own_alpha = values_.is_on(setting.value);
  } else if (key == "blendfactor") {
    blending_.color = values_.color(setting.value);
  } else if (key == "colorwriteenable" || key == "rendertargetwritemask") {
    const bool is_word = setting.value.size() == 1;
    const std::string_view word = setting.value[0].text;
    const bool is_all = equal_ignoring_case(word, "all") || equal_ignoring_case(word, "true");
    const std::uint32_t bits = is_word && is_all ? 15
                               : is_word && equal_ignoring_case(word, "none")
                                   ? 0
                                   : values_.bits(setting.value);
    for (unsigned i = 0; i < 4; ++i) blending_.mask[i] = (bits >> i & 1U) != 0;
  } else if (key == "alphatocoverageenable") {
    blending_.alpha_to_coverage = values_.is_on(setting.value);
  } else {
    return false;
  }
  return true;
}

bool PassState::apply_depth(const Setting& setting) {
  const std::string& key = setting.key;
  if (key == "zenable" || key == "depthenable" || key == "depthtestenable") {
    depth_.is_on = values_.is_on(setting.value);
  } else if (key == "zwriteenable" || key == "depthmask") {
    depth_.writes = values_.is_on(setting.value);
  } else if (key == "depthwritemask") {
    depth_.writes = values_.choice<bool>(setting, {{"Zero", 0, false}, {"All", 1, true}});
  } else if (key == "zfunc" || key == "depthfunc") {
    depth_.test = direct3d_comparison(setting, values_);
  } else {
    return false;
  }
  return true;
}

bool PassState::apply_stencil(const Setting& setting) {
  std::string_view key = setting.key;
  const bool is_back = key.starts_with("ccw_") || key.starts_with("backface");
  for (const std::string_view prefix : word_list("ccw_", "backface", "frontface")) {
    if (key.starts_with(prefix)) key.remove_prefix(prefix.size());
  }
  Stencil& stencil = depth_.stencil;
  StencilFace& face = is_back ? stencil.back : stencil.front;
  const auto low_byte = [&] { return static_cast<std::uint8_t>(values_.bits(setting.value)); };
  if (key == "stencilenable") {
    depth_.has_stencil = values_.is_on(setting.value);
  } else if (key == "twosidedstencilmode") {
    depth_.has_own_back = values_.is_on(setting.value);
  } else if (key == "stencilref") {
    stencil.ref = low_byte();
  } else if (key == "stencilmask" || key == "stencilreadmask") {
    stencil.read_mask = low_byte();
  } else if (key == "stencilwritemask") {
    stencil.write_mask = low_byte();
  } else if (key == "stencilfunc") {
    face.test = direct3d_comparison(setting, values_);
  } else if (key == "stencilpass" || key == "stencilfail") {
    (key == "stencilpass" ? face.pass : face.fail) = direct3d_stencil_op(setting, values_);
  } else if (key == "stencilzfail" || key == "stencildepthfail") {
    face.zfail = direct3d_stencil_op(setting, values_);
  } else {
    return false;
  }
  return true;
}

bool PassState::apply_raster(const Setting& setting) {
  const std::string& key = setting.key;
  if (key == "cullmode") {
    // Direct3D 9 names the winding that it culls, and front faces are clockwise.
    raster_.cull = values_.choice<Cull>(setting, {{"None", 1, Cull::Off},
                                                  {"CW", 2, Cull::Front},
                                                  {"CCW", 3, Cull::Back},
                                                  {"Front", 2, Cull::Front},
                                                  {"Back", 3, Cull::Back}});
  } else if (key == "frontcounterclockwise") {
    raster_.has_swapped_faces = values_.is_on(setting.value);
  } else if (key == "depthbias") {
    constexpr float kUnitsInDepth = 1 << 24;
    raster_.offset.units = static_cast<float>(values_.number(setting.value)) *
                           (raster_.counts_bias_in_units ? 1 : kUnitsInDepth);
  } else if (key == "slopescaledepthbias" || key == "slopescaleddepthbias") {
    raster_.offset.factor = static_cast<float>(values_.number(setting.value));
  } else if (key == "fillmode") {
    values_.choice<bool>(setting, {{"Solid", 3, true}});
  } else if (key == "shademode") {
    values_.choice<bool>(setting, {{"Gouraud", 2, true}, {"Phong", 3, true}});
  } else {
    return false;
  }
  return true;
}

bool PassState::apply_alpha_test(const Setting& setting) {
  if (setting.key == "alphatestenable") {
    tests_alpha_ = values_.is_on(setting.value);
    alpha_test_.location = setting.name.location;
  } else if (setting.key == "alphafunc") {
    alpha_test_.test = direct3d_comparison(setting, values_);
  } else if (setting.key == "alpharef") {
    alpha_test_.reference = static_cast<float>(values_.bits(setting.value) & 0xFFU) / 255;
  } else {
    return false;
  }
  return true;
}

void PassState::apply_assignment(const Setting& setting) {
  // An index names a render target, and only the first is drawn.
  if (!setting.index.empty() && values_.number(setting.index) != 0) return;
  if (apply_blending(setting) || apply_depth(setting) || apply_stencil(setting) ||
      apply_raster(setting) || apply_alpha_test(setting) || is_key_among(setting, kIdleStates)) {
    return;
  }
  const Token& name = setting.name;
  if (setting.key == "pointspriteenable") {
    has_point_sprites_ = values_.is_on(setting.value);
  } else if (const bool is_kept_on = is_key_among(setting, kStatesKeptOn);
             is_kept_on || is_key_among(setting, kStatesKeptOff)) {
    if (values_.is_on(setting.value) == is_kept_on) return;
    values_.warn(name.location,
                 fmt::format("this value of {} is not supported, and has no effect", name.text));
  } else {
    fail(name.location, unknown_name("or unsupported state", name.text, kUsualStates));
  }
}

void PassState::apply_block(const Setting& call) {
  const std::vector<Words> arguments = split_at_commas(call.value);
  // A block starts from Direct3D 10's defaults.
  if (call.key == "setblendstate") {
    blending_ = {.is_on = false, .has_factors = true, .has_own_alpha = true};
    if (arguments.size() > 1) blending_.color = values_.color(arguments[1]);
    if (arguments.size() > 2 && (values_.bits(arguments[2]) & 0xFFU) != 0xFFU) {
      fail(arguments[2][0].location, "a sample mask is not supported");
    }
  } else if (call.key == "setdepthstencilstate") {
    depth_ = {.test = DepthTest::Less, .has_own_back = true};
    if (arguments.size() > 1) {
      depth_.stencil.ref = static_cast<std::uint8_t>(values_.bits(arguments[1]));
    }
  } else {
    raster_ = {.counts_bias_in_units = true};
  }
  const Token& name = unwrapped(arguments[0])[0];
  if (equal_ignoring_case(name.text, "NULL") || name.text == "0") return;
  const auto block = outline_.state_blocks.find(name.text);
  if (block == outline_.state_blocks.end()) {
    std::vector<std::string_view> valid;
    for (const auto& known : outline_.state_blocks) valid.push_back(known.first);
    fail(name.location, unknown_name("state block", name.text, valid));
  }
  values_.count_reading(block->second);
  for (const Setting& setting : read_settings(block->second)) apply_assignment(setting);
}

void PassState::apply(const Setting& setting) {
  if (is_key_among(setting,
                   word_list("SetBlendState", "SetDepthStencilState", "SetRasterizerState"))) {
    apply_block(setting);
  } else {
    apply_assignment(setting);
  }
}

void PassState::write_to(PassSource& source) {
  DrawState& state = source.info.state;
  if (blending_.is_on.value_or(blending_.has_factors)) {
    state.blend = blending_.blend;
    if (!blending_.has_own_alpha) {
      state.blend.alpha = state.blend.color;
      state.blend.alpha_op = state.blend.color_op;
    }
    if (!blending_.has_factors && blending_.turned_on_at) {
      values_.warn(*blending_.turned_on_at,
                   "the pass turns blending on, but leaves its factors to the game; give the draw "
                   "a 'blend'");
    }
  }
  state.blend_color = blending_.color;
  for (float& channel : state.blend_color) channel = std::clamp(channel, 0.0F, 1.0F);
  state.color_mask = blending_.mask;
  state.alpha_to_coverage = blending_.alpha_to_coverage;
  state.ztest = depth_.is_on ? depth_.test : DepthTest::Always;
  state.zwrite = depth_.is_on && depth_.writes;
  if (depth_.has_stencil) {
    state.stencil = depth_.stencil;
    if (!depth_.has_own_back) state.stencil.back = state.stencil.front;
  }
  state.cull = raster_.cull;
  if (raster_.has_swapped_faces) state.front_face = FrontFace::CounterClockwise;
  state.depth_offset = raster_.offset;
  source.has_point_sprites = has_point_sprites_;
  if (tests_alpha_ && alpha_test_.test != DepthTest::Always) source.alpha_test = alpha_test_;
}

}  // namespace plumbline::detail::language::effect
