// The words that people use for the enums, and help with misspelt ones.
#pragma once

#include <array>
#include <optional>
#include <plumbline/render.hpp>
#include <span>
#include <string>
#include <string_view>

namespace plumbline::detail {

template <class... Words>
constexpr std::array<std::string_view, sizeof...(Words)> word_list(Words... words) {
  return {words...};
}

// Each list is in its enum's order.
constexpr auto names(Filter) {
  return word_list("nearest", "bilinear", "trilinear", "bilinear-mip-nearest",
                   "nearest-mip-nearest", "nearest-mip-linear");
}
constexpr auto names(Wrap) { return word_list("repeat", "clamp", "mirror", "border"); }
constexpr auto names(FrontFace) { return word_list("convention", "cw", "ccw"); }
constexpr auto names(TextureShape) { return word_list("flat", "cube", "volume"); }
constexpr auto names(TextureSource) { return word_list("image", "depth", "color", "scene"); }
constexpr auto names(Interpolation) { return word_list("smooth", "noperspective", "flat"); }
constexpr auto names(BlendOp) { return word_list("Add", "Sub", "RevSub", "Min", "Max"); }
constexpr auto names(StencilOp) {
  return word_list("Keep", "Zero", "Replace", "IncrSat", "DecrSat", "Invert", "IncrWrap",
                   "DecrWrap");
}
constexpr auto names(Cull) { return word_list("off", "back", "front"); }
constexpr auto names(Convention) { return word_list("unity", "xna", "opengl"); }
constexpr auto names(ColorSpace) { return word_list("gamma", "linear"); }
constexpr auto names(PixelCenter) { return word_list("half", "d3d9"); }
constexpr auto names(Simd) { return word_list("scalar", "sse4", "avx2", "avx512", "neon"); }
constexpr auto names(DepthTest) {
  return word_list("Never", "Less", "Equal", "LEqual", "Greater", "NotEqual", "GEqual", "Always");
}
constexpr auto names(BlendFactor) {
  return word_list("Zero", "One", "SrcColor", "OneMinusSrcColor", "SrcAlpha", "OneMinusSrcAlpha",
                   "DstColor", "OneMinusDstColor", "DstAlpha", "OneMinusDstAlpha",
                   "SrcAlphaSaturate", "ConstantColor", "OneMinusConstantColor", "ConstantAlpha",
                   "OneMinusConstantAlpha");
}

template <class Enum>
requires std::is_enum_v<Enum> std::string_view name_of(Enum value) {
  return names(value)[static_cast<std::size_t>(value)];
}

/// As a scene file has it: "off", "One One" or "SrcAlpha One, Zero One".
std::string name_of(const Blend& blend);

/// Folds ASCII letters only, whatever the locale.
bool equal_ignoring_case(std::string_view a, std::string_view b);

/// Ignores letter case.
template <class Enum>
std::optional<Enum> enum_named(std::string_view word) {
  const auto words = names(Enum{});
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (equal_ignoring_case(words[i], word)) return static_cast<Enum>(i);
  }
  return std::nullopt;
}

/// The one of `valid` that `word` may be a misspelling of.
std::optional<std::string_view> nearest_name(std::string_view word,
                                             std::span<const std::string_view> valid);

/// "unknown wrap 'clmp'; did you mean 'clamp'? (valid: repeat, clamp, mirror)"
std::string unknown_name(std::string_view kind, std::string_view word,
                         std::span<const std::string_view> valid);

}  // namespace plumbline::detail
