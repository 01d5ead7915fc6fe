#include "language/effect/sampler_state.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "files/text.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail::language::effect {
namespace {

constexpr auto kSamplerStates =
    word_list("Texture", "Filter", "MinFilter", "MagFilter", "MipFilter", "AddressU", "AddressV",
              "AddressW", "WrapS", "WrapT", "WrapR", "BorderColor", "MaxAnisotropy", "MipLodBias",
              "MipMapLodBias", "MaxMipLevel", "MinLod", "MaxLod", "SrgbTexture", "ComparisonFunc");

enum class Smoothing { None, Point, Linear, Anisotropic };

/// Direct3D sets the filters for shrinking, for enlarging and between levels one by one.
class SamplerReader {
 public:
  explicit SamplerReader(Values& values) : values_(values) {}

  void apply(const Setting& setting) {
    const std::string& key = setting.key;
    if (!is_sampler_setting(setting)) {
      fail(setting.name.location, unknown_name("sampler state", setting.name.text, kSamplerStates));
    }
    if (key == "texture") {
      const Words name = unwrapped(setting.value);
      if (name.size() != 1 || name[0].kind != Token::Kind::Name) {
        fail(name[0].location, "expected the name of a texture");
      }
      result_.texture = name[0].text == "NULL" ? "" : name[0].text;
    } else if (key.ends_with("filter")) {
      filtered_at_ = setting.name.location;
      apply_filter(setting);
    } else if (key.starts_with("address") || key.starts_with("wrap")) {
      const std::size_t axis = std::string_view("uvwstr").find(key.back()) % 3;
      result_.state.wrap[axis] = wrap_of(setting);
    } else if (key == "bordercolor") {
      std::array<float, 4> color = values_.color(setting.value);
      for (float& channel : color) channel = std::clamp(channel, 0.0F, 1.0F);
      result_.state.border = color;
    } else if (key == "maxanisotropy") {
      may_be_anisotropic_ = values_.number(setting.value) > 1;
    } else if (key != "comparisonfunc" && changes_levels_or_texels(setting)) {
      values_.warn(setting.name.location,
                   fmt::format("{} is not supported, and has no effect", setting.name.text));
    }
  }

  SamplerDeclaration finish() {
    if (!min_ && !mag_ && !mip_) return result_;
    const Smoothing min = min_.value_or(mag_.value_or(Smoothing::Linear));
    const Smoothing mag = mag_.value_or(min);
    const Smoothing mip = mip_.value_or(Smoothing::None);
    const bool is_smooth = mag >= Smoothing::Linear;
    if (min == Smoothing::Anisotropic && may_be_anisotropic_) {
      values_.warn(filtered_at_,
                   "anisotropic filtering is not supported, since no two devices agree on it; the "
                   "filter is linear");
    }
    if ((min >= Smoothing::Linear) != is_smooth) {
      values_.warn(filtered_at_,
                   "a MinFilter that differs from the MagFilter is not supported; the MagFilter "
                   "serves for both");
    }
    using enum Filter;
    result_.state.filter = mip == Smoothing::None ? (is_smooth ? Bilinear : Nearest)
                           : mip == Smoothing::Point
                               ? (is_smooth ? BilinearMipNearest : NearestMipNearest)
                               : (is_smooth ? Trilinear : NearestMipLinear);
    return result_;
  }

 private:
  bool changes_levels_or_texels(const Setting& setting) {
    constexpr double kMostLevels = 15;
    const double number = values_.number(setting.value);
    return setting.key == "maxlod"   ? number < kMostLevels
           : setting.key == "minlod" ? number > 0
                                     : number != 0;
  }

  Wrap wrap_of(const Setting& setting) {
    using enum Wrap;
    return values_.choice<Wrap>(setting, {{"Wrap", 1, Repeat},
                                          {"Mirror", 2, Mirror},
                                          {"Clamp", 3, Clamp},
                                          {"Border", 4, Border},
                                          {"Repeat", 1, Repeat},
                                          {"MirroredRepeat", 2, Mirror},
                                          {"ClampToEdge", 3, Clamp},
                                          {"ClampToBorder", 4, Border}});
  }

  /// Direct3D 10's MIN_MAG_LINEAR_MIP_POINT and the like.
  bool apply_joint_filter(std::string_view name) {
    std::string text = lower_case(std::string(name));
    if (text.find("min_") == std::string::npos) return false;
    std::ranges::replace(text, '_', ' ');
    std::vector<std::optional<Smoothing>*> waiting;
    for (const std::string_view word : split_words(text)) {
      if (word == "min" || word == "mag" || word == "mip") {
        waiting.push_back(word == "min" ? &min_ : word == "mag" ? &mag_ : &mip_);
      } else if (word == "point" || word == "linear") {
        for (auto* filter : waiting)
          *filter = word == "point" ? Smoothing::Point : Smoothing::Linear;
        waiting.clear();
      }
    }
    return waiting.empty() && min_ && mag_ && mip_;
  }

  void apply_filter(const Setting& setting) {
    using enum Smoothing;
    if (setting.key == "filter" && apply_joint_filter(unwrapped(setting.value)[0].text)) return;
    // Cg names the filter between levels along with the MinFilter.
    using Pair = std::pair<Smoothing, std::optional<Smoothing>>;
    const auto [filter, mip] =
        values_.choice<Pair>(setting, {{"None", 0, {None, {}}},
                                       {"Point", 1, {Point, {}}},
                                       {"Linear", 2, {Linear, {}}},
                                       {"Anisotropic", 3, {Anisotropic, {}}},
                                       {"Nearest", 1, {Point, {}}},
                                       {"LinearMipMapLinear", 2, {Linear, Linear}},
                                       {"LinearMipMapNearest", 2, {Linear, Point}},
                                       {"NearestMipMapLinear", 1, {Point, Linear}},
                                       {"NearestMipMapNearest", 1, {Point, Point}}});
    if (setting.key == "filter" || setting.key == "minfilter") min_ = filter;
    if (setting.key == "filter" || setting.key == "magfilter") mag_ = filter;
    if (setting.key == "filter" || setting.key == "mipfilter") mip_ = filter;
    if (mip) mip_ = mip;
  }

  Values& values_;
  SamplerDeclaration result_;
  std::optional<Smoothing> min_;
  std::optional<Smoothing> mag_;
  std::optional<Smoothing> mip_;
  bool may_be_anisotropic_ = true;
  Location filtered_at_;
};

}  // namespace

bool is_sampler_setting(const Setting& setting) {
  return std::ranges::any_of(kSamplerStates, [&](std::string_view name) {
    return equal_ignoring_case(name, setting.key);
  });
}

SamplerDeclaration sampler_declaration(std::span<const Setting> settings, Values& values) {
  SamplerReader reader(values);
  for (const Setting& setting : settings) reader.apply(setting);
  return reader.finish();
}

}  // namespace plumbline::detail::language::effect
