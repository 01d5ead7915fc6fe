#include "scenes/preview/guesses.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "files/text.hpp"
#include "scenes/preview/name_words.hpp"
#include "scenes/preview/plan.hpp"

namespace plumbline::detail {
namespace {

/// For names that fit `pattern` and have from `least` to `most` numbers. The first that fits holds.
template <class Guesses>
struct NameRule {
  std::string_view pattern;
  int least;
  int most;
  Guesses guesses;
};

template <class Guesses>
Guesses guesses_for(std::string_view name, int size, const std::vector<NameRule<Guesses>>& rules) {
  for (const NameRule<Guesses>& rule : rules) {
    if (size >= rule.least && size <= rule.most && name_fits(name, rule.pattern)) {
      return rule.guesses;
    }
  }
  return {};
}

template <class Value>
void append_new(std::vector<Value>& list, const std::vector<Value>& more) {
  for (const Value& value : more) {
    if (std::find(list.begin(), list.end(), value) == list.end()) list.push_back(value);
  }
}

/// Each guess is a built-in's name, one number for all components, or the components with commas.
const std::vector<NameRule<std::string_view>> kUniformRules{
    {"*pixelratio *dpr", 1, 1, "1"},
    {"*aspect", 1, 1, "1.7778"},
    {"*texel *halfpixel *invres *inverseres *pixelsize *rcp", 1, 4, "0.0016,0.0028,640,360"},
    {"inv inverse + size resolution screen", 2, 4, "0.0016,0.0028,0,0"},
    {"viewport + scale", 2, 2, "0.2813,-0.5"},
    {"screen viewport window + height", 1, 1, "360"},
    {"screen viewport window + width", 1, 1, "640"},
    {"light sun source + *pos center centre origin", 2, 2, "0.4,0.6 256,216"},
    {"light sun + screen + *pos", 3, 4, "0.4,0.6,0.5,1 256,216,0,1"},
    {"*resolution *viewport *screensize *windowsize *texturesize *texsize *screendim", 2, 4,
     "picture_size 640,360,1,1"},
    {"cam camera view + up", 3, 4, "camera_up"},
    {"cam camera view + right side", 3, 4, "camera_right 1,0,0,0"},
    {"cam camera view eye + dir direction forward front look", 3, 4, "camera_forward"},
    {"cam camera eye viewer *viewpos *campos *camerapos *eyepos", 3, 4, "eye"},
    {"up axis *rotdir", 3, 4, "0,1,0,0"},
    {"right side", 3, 4, "camera_right 1,0,0,0"},
    {"fog + *col", 3, 4, "0.14,0.16,0.21,1"},
    {"*ambient", 1, 4, "0.3,0.3,0.3,1"},
    {"*color *colour col *tint *diffuse *emissi *albedo *specular", 3, 4, "1,0.85,0.6,1"},
    {"light sun + *pos", 3, 4, "-1,1.5,1,1 0.4,0.6,0.5,1"},
    {"light sun + *dir", 3, 4, "0.42,-0.64,-0.64,0 -0.42,0.64,0.64,0"},
    {"*gravity *accel", 2, 4, "0,-0.2,0,0"},
    {"*dir *wind *velocity normal", 2, 4, "0.6,0.8,0,0 0,0,1,0"},
    {"*rotation *quat *orientation", 4, 4, "0,0,0,1"},
    {"end to + *pos point", 3, 4, "0.6,0.4,0,1"},
    {"center centre", 2, 2, "0.5 0"},
    {"*offset *shift *scroll *bias *translat", 1, 4, "0 0.1"},
    {"*pos center centre origin pivot location", 2, 4, "0,0,0,1 0,0,-2,1"},
    {"st *tiling *uvrect *uvtransform", 4, 4, "1,1,0,0"},
    {"*life *duration *period + level", 1, 1, "0.6"},
    {"start birth spawn emit + *time", 1, 1, "0"},
    {"fade delta + *time", 1, 1, "0.2"},
    {"*random", 1, 4, "0.3"},
    {"*life *duration *period", 1, 1, "3 10"},
    {"*time t *elapsed *seconds *clock", 1, 1, "time 0.5"},
    {"*near", 1, 1, "near_plane"},
    {"fog + start min", 1, 1, "20"},
    {"far *farplane *farclip *zfar *farthest", 1, 1, "far_plane"},
    {"fog + end max", 1, 1, "100"},
    {"fog", 1, 1, "0.02 0"},
    {"*threshold *cutoff *alpharef *alphatest *clip", 1, 1, "0.3 1 0"},
    {"*decay", 1, 1, "0.96"},
    {"*exposure", 1, 1, "0.3 1"},
    {"*weight", 1, 1, "0.2 1"},
    {"*samples *steps *iterations *octaves", 1, 1, "32 8"},
    {"step", 1, 1, "0.05"},
    {"rows columns cols tiles frames count num number", 1, 2, "1 4"},
    {"frame index id mode type layer", 1, 1, "0 1 2"},
    {"*angle *rotat *spin *phase *seed", 1, 4, "0.3 0"},
    {"*progress *age *amount *blend *mix *lerp *fade *soft", 1, 1, "0.5 1 0"},
    {"*gamma", 1, 1, "2.2"},
    {"*shininess *exponent", 1, 1, "4"},
    {"*pixels px", 1, 2, "64"},
    {"*size *scale *radius *width *height *length len *diameter", 1, 4, "1 60 0.2 8 0.02 400"},
};

/// Here 1 is the identity.
const std::vector<NameRule<std::string_view>> kMatrixRules{
    {"inv inverse invert inverted i + *worldviewproj *modelviewproj mvp wvp", 4, 4,
     "clip_to_object"},
    {"inv inverse invert inverted i + *viewproj vp", 4, 4, "clip_to_world"},
    {"inv inverse invert inverted i + *proj", 4, 4, "clip_to_view"},
    {"inv inverse invert inverted i + *modelview *worldview mv", 4, 4, "view_to_object"},
    {"inv inverse invert inverted i + *view", 4, 4, "view_to_world"},
    {"inv inverse invert inverted i + *world *model", 4, 4, "world_to_object"},
    {"cam camera + world orientation", 4, 4, "view_to_world view"},
    {"*worldviewproj *modelviewproj mvp wvp pvm *projviewmodel", 4, 4, "object_to_clip"},
    {"*viewproj *projview *projectionview vp pv", 4, 4, "world_to_clip"},
    {"*modelview *worldview mv wv", 4, 4, "object_to_view"},
    {"*proj *persp p", 4, 4, "projection"},
    {"*view cam camera v", 4, 4, "view view_to_world"},
    {"*world *model object m", 4, 4, "object_to_world"},
    {"tex texture uv color colour rot rotation normal bone bones", 4, 4, "1"},
};

const std::vector<NameRule<std::vector<Feed>>> kAttributeRules{
    {"*uv *texcoord *texturecoord tex tc st coords", 2, 2, {Feed::Uv}},
    {"*corner *vertexid *vertexindex", 1, 1, {Feed::CornerIndex}},
    {"*corner", 2, 4, {Feed::Corner, Feed::HalfCorner, Feed::Uv}},
    {"square quad + vertices vertex pos position", 2, 4, {Feed::HalfCorner, Feed::Corner}},
    {"*offset", 2, 2, {Feed::HalfCorner, Feed::Centre, Feed::Zero}},
    {"*velocity vel *speed *accel", 2, 4, {Feed::Velocity, Feed::Zero}},
    {"*color *colour col *tint rgb rgba *diffuse", 3, 4, {Feed::Tint}},
    {"xyzs *center *centre *offset *translat origin pivot", 2, 4, {Feed::Centre}},
    {"*pos", 2, 4, {Feed::Centre}},
    {"*rot *quat *orientation", 4, 4, {Feed::NoTurn}},
    {"*range *rect", 4, 4, {Feed::NoTurn, Feed::One}},
    {"right side *tangent", 3, 4, {Feed::Tangent}},
    {"*dir up axis", 3, 4, {Feed::Up}},
    {"start birth spawn *delay", 1, 1, {Feed::Zero}},
    {"*lifetime *lifespan *duration *maxlife", 1, 1, {Feed::Ten}},
    {"time", 1, 1, {Feed::Zero, Feed::Fraction}},
    {"*size *scale *radius *width *height", 1, 4, {Feed::Size, Feed::PixelSize, Feed::Ten}},
    {"*alpha *opacity *bright *intensity alive active visible", 1, 1, {Feed::One}},
    {"id index idx", 1, 1, {Feed::Index}},
    {"type frame layer selected flags", 1, 1, {Feed::Zero, Feed::One}},
    {"*rand *seed *age *life *phase *angle *rot", 1, 4, {Feed::Fraction}},
};

const std::vector<NameRule<std::string_view>> kTextureRules{
    {"*shadow *cookie *lightmap *dither", 0, 0, "white noise"},
    {"*depth", 0, 0, "depth white"},
    {"*grab *opaque *background *backbuffer *screen *scene *refract", 0, 0, "color"},
    {"*normal *bump *flow", 0, 0, "bumps"},
    {"*noise *distort *displace *dissolve *cloud *turbul *random *wind *detail", 0, 0,
     "noise white"},
    {"*ramp *gradient lut *palette", 0, 0, "ramp white"},
    {"*occlu *godray *shaft *bloom *bright", 0, 0, "sun white"},
    {"*mask *alpha *glow *halo *flare *falloff *emissi", 0, 0, "glow white"},
};

std::string identity_text(const language::Type& type, const glm::vec3& offset) {
  std::vector<std::string> rows;
  for (int row = 0; row < type.rows; ++row) {
    glm::vec4 numbers(0, 0, 0, row < 3 ? offset[row] : 0);
    numbers[row] = 1;
    rows.push_back(type.columns == 1 ? fmt::format("[{}]", numbers.x)
                                     : numbers_text(numbers, type.columns));
  }
  return fmt::format("[{}]", fmt::join(rows, ", "));
}

std::string typed_numbers_text(glm::vec4 numbers, const language::Type& type) {
  for (int i = 0; i < 4 && type.scalar != language::Scalar::Float; ++i) {
    numbers[i] = std::ceil(std::fabs(numbers[i]));
    if (type.scalar == language::Scalar::Bool) numbers[i] = std::min(numbers[i], 1.0F);
  }
  return numbers_text(numbers, type.columns);
}

/// One guess of a rule, as a value of `type`.
std::string guess_text(std::string_view guess, const language::Type& type) {
  if (is_letter(guess[0])) return fmt::format("\"{}\"", guess);
  if (type.kind == language::Type::Kind::Matrix) return identity_text(type, glm::vec3(0));
  glm::vec4 numbers(0);
  const char* next = guess.data();
  const char* const end = next + guess.size();
  for (int i = 0; i < 4; ++i) {
    if (next >= end) {
      numbers[i] = numbers[i - 1];
    } else {
      next = std::from_chars(next, end, numbers[i]).ptr + 1;
    }
  }
  return typed_numbers_text(numbers, type);
}

/// A part of an array, a struct or a buffer, where no built-in may stand. `index` tells the
/// elements apart, and `count` is how many there are.
std::string part_text(std::string_view name, const language::Type& type, int index, int count,
                      Convention convention) {
  using Kind = language::Type::Kind;
  constexpr int kMostElements = 256;
  const SampleVertex sprite = sample_sprite(index, convention);
  std::vector<std::string> parts;
  if (type.kind == Kind::Matrix) {
    return identity_text(type, count == kSampleSprites ? sprite.centre : glm::vec3(0));
  }
  if (type.kind == Kind::Array || type.kind == Kind::Buffer) {
    const int length = type.kind == Kind::Buffer ? kSampleSprites : type.length;
    for (int i = 0; i < std::min(length, kMostElements); ++i) {
      parts.push_back(part_text(name, *type.element, i, length, convention));
    }
    return fmt::format("[{}]", fmt::join(parts, ", "));
  }
  if (type.kind == Kind::Struct) {
    for (const language::Member& member : type.structure->members) {
      if (member.type.kind == Kind::Texture || member.type.kind == Kind::Sampler) continue;
      parts.push_back(member.name + " = " +
                      part_text(member.name, member.type, index, count, convention));
    }
    return fmt::format("{{ {} }}", fmt::join(parts, ", "));
  }
  if (name_fits(name, "*weight *kernel")) {
    return typed_numbers_text(glm::vec4(1.0F / static_cast<float>(count)), type);
  }
  if (type.columns <= 2 && name_fits(name, "*offset")) {
    return typed_numbers_text(glm::vec4(0.002F * static_cast<float>(2 * index + 1 - count)), type);
  }
  const std::vector<Feed> feeds = guesses_for(name, type.columns, kAttributeRules);
  const Feed usual = type.scalar != language::Scalar::Float ? Feed::Index
                     : type.columns >= 3                    ? Feed::Centre
                                                            : Feed::Size;
  return typed_numbers_text(feed_value(feeds.empty() ? usual : feeds[0], sprite, convention), type);
}

std::vector<Feed> feeds_by_name(const SurveyedAttribute& attribute) {
  return guesses_for(attribute.info.name, attribute.info.size, kAttributeRules);
}

std::vector<Feed> guess_position(const SurveyedAttribute& attribute, const ShaderSurvey& survey) {
  if (name_fits(attribute.info.name, "*corner") && attribute.info.size == 2) return {Feed::Corner};
  const auto is_centre = [&](const SurveyedAttribute& other) {
    const std::vector<Feed> feeds = feeds_by_name(other);
    return other.info.standard != StandardAttribute::Position && !feeds.empty() &&
           feeds[0] == Feed::Centre;
  };
  std::vector<Feed> feeds{Feed::Position};
  if (std::any_of(survey.attributes.begin(), survey.attributes.end(), is_centre)) {
    feeds.insert(feeds.begin(), Feed::HalfCorner);
  }
  if (attribute.numbers_read == 4 && survey.attributes.size() == 1) {
    feeds.push_back(Feed::CornerAndUv);
  }
  return feeds;
}

}  // namespace

std::vector<std::string> guess_uniform(const std::string& name, const language::Type& type,
                                       Convention convention) {
  if (!type.is_numeric()) return {part_text(name, type, 0, 1, convention)};
  if (type.scalar == language::Scalar::Bool && type.columns == 1) return {"false", "true"};
  const bool is_matrix = type.kind == language::Type::Kind::Matrix;
  std::vector<std::string_view> guesses =
      split_words(guesses_for(name, type.columns, is_matrix ? kMatrixRules : kUniformRules));
  if (type.scalar != language::Scalar::Float) {
    std::erase_if(guesses, [](std::string_view guess) { return is_letter(guess[0]); });
  }
  const bool is_transform = is_matrix && type.rows == 4 && type.columns == 4;
  const bool is_bound = !guesses.empty() && is_letter(guesses[0][0]);
  append_new(guesses, split_words(is_transform            ? "object_to_clip 1"
                                  : is_matrix || is_bound ? "1"
                                                          : "1 0 0.2 10"));
  std::vector<std::string> texts;
  for (const std::string_view guess : guesses) append_new(texts, {guess_text(guess, type)});
  return texts;
}

std::vector<Feed> guess_attribute(const SurveyedAttribute& attribute, const ShaderSurvey& survey) {
  std::vector<Feed> feeds = feeds_by_name(attribute);
  switch (attribute.info.standard) {
    case StandardAttribute::Position: return guess_position(attribute, survey);
    case StandardAttribute::Normal:
      append_new(feeds, {Feed::Normal, Feed::Up, Feed::Centre});
      break;
    case StandardAttribute::Tangent: append_new(feeds, {Feed::Tangent, Feed::Corner}); break;
    case StandardAttribute::Color: append_new(feeds, {Feed::Tint, Feed::CornerWeights}); break;
    case StandardAttribute::Uv: append_new(feeds, {Feed::Uv, Feed::Corner}); break;
    default:
      if (survey.draws_points && !feeds.empty() && feeds[0] == Feed::Size) {
        feeds.insert(feeds.begin(), Feed::PixelSize);
        feeds.erase(feeds.begin() + 2);
      }
      append_new(feeds, {attribute.numbers_read == 3 ? Feed::Centre : Feed::Size, Feed::Corner,
                         Feed::Uv, Feed::Zero, Feed::One});
  }
  return feeds;
}

std::vector<std::string> guess_texture(const TextureInfo& texture, bool is_image_effect) {
  std::vector<std::string_view> guesses = split_words(guesses_for(texture.name, 0, kTextureRules));
  if (texture.shape != TextureShape::Flat) guesses = {"noise", "white"};
  if (texture.is_main && texture.shape == TextureShape::Flat) {
    append_new(guesses, split_words(is_image_effect ? "color sun" : "sprite checker noise white"));
  } else if (texture.shape == TextureShape::Flat) {
    append_new(guesses, split_words(is_image_effect ? "sun noise white" : "noise white"));
  }
  std::vector<std::string> texts;
  texts.reserve(guesses.size());
  for (const std::string_view guess : guesses) {
    const bool is_frame = guess == "depth" || guess == "color";
    texts.push_back(fmt::format("{{ {} = \"{}\" }}", is_frame ? "source" : "pattern", guess));
  }
  return texts;
}

}  // namespace plumbline::detail
