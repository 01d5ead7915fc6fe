#include "language/link/engine_names.hpp"

#include "language/suggestion.hpp"
#include "rasterizer/shader/uniforms.hpp"

namespace plumbline::detail::language::link {
namespace {

constexpr std::array<BaseUniform, 22> kBaseUniforms{{
    {"object_to_world", slot::kObjectToWorld, 16, true},
    {"world_to_object", slot::kWorldToObject, 16, true},
    {"view", slot::kView, 16, true},
    {"projection", slot::kProjection, 16, true},
    {"object_to_view", slot::kObjectToView, 16, true},
    {"world_to_clip", slot::kWorldToClip, 16, true},
    {"object_to_clip", slot::kObjectToClip, 16, true},
    {"eye", slot::kEye, 3, true},
    {"camera_up", slot::kCameraUp, 3, true},
    {"camera_forward", slot::kCameraForward, 3, true},
    {"time", slot::kTime, 1, true},
    {"view_to_world", slot::kViewToWorld, 16, false},
    {"clip_to_view", slot::kClipToView, 16, false},
    {"view_to_object", slot::kViewToObject, 16, false},
    {"clip_to_world", slot::kClipToWorld, 16, false},
    {"clip_to_object", slot::kClipToObject, 16, false},
    {"picture_size", slot::kPictureSize, 2, false},
    {"near_plane", slot::kNear, 1, false},
    {"far_plane", slot::kFar, 1, false},
    {"ortho_height", slot::kOrthoHeight, 1, false},
    {"v_runs_up", slot::kVRunsUp, 1, false},
    {"near_clip_z", slot::kNearClipZ, 1, false},
}};

/// Each product's spellings, then the base uniforms that are it and its inverse.
constexpr std::array<std::array<std::string_view, 3>, 6> kProducts{{
    {"world model m", "object_to_world", "world_to_object"},
    {"view v", "view", "view_to_world"},
    {"projection proj p", "projection", "clip_to_view"},
    {"worldview modelview viewmodel mv wv", "object_to_view", "view_to_object"},
    {"viewprojection viewproj projectionview projview vp pv", "world_to_clip", "clip_to_world"},
    {"worldviewprojection worldviewproj modelviewprojection modelviewproj projectionviewmodel "
     "projviewmodel mvp wvp pvm",
     "object_to_clip", "clip_to_object"},
}};

/// The spellings of each standard attribute, in the order of the enum.
constexpr auto kAttributeSpellings = word_list(
    "position position0 pos vertex positionmodelspace", "normal normal0 norm normalmodelspace",
    "color color0 colour col", "uv uv0 texcoord texcoord0 texcoords texturecoord texturecoords",
    "uv1 texcoord1", "tangent tangent0");
constexpr auto kNamePrefixes = word_list("", "a", "i", "o", "v", "f", "in", "out", "vs", "fs",
                                         "frag", "vertex", "vert", "attr", "attrib", "avertex");

std::string folded_name(std::string_view name) {
  std::string folded = lower_case(std::string(name));
  std::erase(folded, '_');
  return folded;
}

bool cut_prefix(std::string_view& text, std::initializer_list<std::string_view> prefixes) {
  const auto* found =
      std::ranges::find_if(prefixes, [&](auto prefix) { return text.starts_with(prefix); });
  if (found != prefixes.end()) text.remove_prefix(found->size());
  return found != prefixes.end();
}

bool cut_suffix(std::string_view& text, std::initializer_list<std::string_view> suffixes) {
  const auto* found =
      std::ranges::find_if(suffixes, [&](auto suffix) { return text.ends_with(suffix); });
  if (found != suffixes.end()) text.remove_suffix(found->size());
  return found != suffixes.end();
}

std::optional<MatrixName> bare_matrix_named(std::string_view name) {
  const std::initializer_list<std::string_view> matrix_words{"matrix", "mat", "mtx"};
  cut_prefix(name, matrix_words);
  cut_suffix(name, matrix_words);
  const bool is_both = cut_suffix(name, {"it"}) || cut_prefix(name, {"inversetranspose"});
  const bool is_transposed = is_both || cut_suffix(name, {"transposed", "transpose", "trans"});
  const bool is_inverse =
      is_both || cut_suffix(name, {"inverse", "inv"}) || cut_prefix(name, {"inverse", "inv"});
  cut_suffix(name, matrix_words);
  for (const auto& [spellings, plain, inverse] : kProducts) {
    if (is_among(name, split_words(spellings)))
      return MatrixName{base_uniform(is_inverse ? inverse : plain), is_transposed};
  }
  return std::nullopt;
}

}  // namespace

std::span<const BaseUniform> base_uniforms() { return kBaseUniforms; }

const BaseUniform* base_uniform(std::string_view name) {
  const auto* found = std::ranges::find(kBaseUniforms, name, &BaseUniform::name);
  return found == kBaseUniforms.end() ? nullptr : found;
}

std::optional<MatrixName> matrix_named(std::string_view name) {
  if (name == "m" || name == "v" || name == "p") return std::nullopt;  // any matrix at all
  const std::string folded = folded_name(name);
  for (const std::string_view prefix : {"", "x", "u", "g", "m", "gm"}) {
    if (!folded.starts_with(prefix)) continue;
    if (const auto found = bare_matrix_named(std::string_view(folded).substr(prefix.size())))
      return found;
  }
  return std::nullopt;
}

const BaseUniform* uniform_with_semantic(std::string_view semantic) {
  const std::string folded = folded_name(semantic);
  if (folded == "cameraposition" || folded == "eyeposition") return base_uniform("eye");
  if (folded == "viewportpixelsize") return base_uniform("picture_size");
  return folded == "time" ? base_uniform("time") : nullptr;
}

Semantic Semantic::of(std::string_view written) {
  const std::size_t digits = written.find_last_not_of("0123456789") + 1;
  Semantic semantic{std::string(written.substr(0, digits)),
                    static_cast<int>(std::min<std::size_t>(
                        parse_index(written.substr(digits)).value_or(0), 1 << 20))};
  for (char& letter : semantic.word) {
    if (is_letter(letter)) letter = static_cast<char>(letter & ~0x20);
  }
  return semantic;
}

StandardAttribute standard_attribute(std::string_view name, const Semantic& semantic) {
  constexpr auto kSemantics = word_list("POSITION0", "NORMAL0", "COLOR0", "TEXCOORD0", "TEXCOORD1",
                                        "TANGENT0", "SV_VERTEXID0", "SV_INSTANCEID0");
  if (semantic.word == "SV_POSITION") return StandardAttribute::Position;
  if (!semantic.word.empty()) {
    return static_cast<StandardAttribute>(std::ranges::find(kSemantics, semantic.text()) -
                                          kSemantics.begin());
  }
  const std::string folded = folded_name(name);
  for (const std::string_view prefix : kNamePrefixes) {
    for (std::size_t i = 0; i < kAttributeSpellings.size() && folded.starts_with(prefix); ++i) {
      if (is_among(std::string_view(folded).substr(prefix.size()),
                   split_words(kAttributeSpellings[i]))) {
        return static_cast<StandardAttribute>(i);
      }
    }
  }
  return StandardAttribute::None;
}

bool names_agree(std::string_view a, std::string_view b) {
  const std::string first = folded_name(a);
  const std::string second = folded_name(b);
  return std::ranges::any_of(kNamePrefixes, [&](std::string_view prefix) {
    if (!first.starts_with(prefix) || first.size() == prefix.size()) return false;
    const std::string_view stem = std::string_view(first).substr(prefix.size());
    return second.ends_with(stem) &&
           is_among(std::string_view(second).substr(0, second.size() - stem.size()), kNamePrefixes);
  });
}

TextureSource frame_texture_named(std::string_view name) {
  if (name == "_CameraDepthTexture") return TextureSource::Depth;
  return name == "_CameraOpaqueTexture" ? TextureSource::Color : TextureSource::Image;
}

SamplerState sampler_in_name(std::string_view name) {
  const std::string folded = lower_case(std::string(name));
  const auto has = [&](const std::string& word) { return folded.find(word) != std::string::npos; };
  SamplerState state;
  if (has("point")) state.filter = Filter::Nearest;
  if (has("linear")) state.filter = has("trilinear") ? Filter::Trilinear : Filter::Bilinear;
  for (const Wrap wrap : {Wrap::Repeat, Wrap::Clamp, Wrap::Mirror}) {
    const std::string word(name_of(wrap));
    const bool names_axis = has(word + 'u') || has(word + 'v') || has(word + 'w');
    for (int axis = 0; axis < 3; ++axis) {
      if (has(names_axis ? word + "uvw"[axis] : word)) state.wrap[axis] = wrap;
    }
  }
  return state.filter && state.wrap[0] ? state : SamplerState{};
}

}  // namespace plumbline::detail::language::link
