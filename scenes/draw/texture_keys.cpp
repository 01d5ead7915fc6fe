#include "scenes/draw/texture_keys.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "rasterizer/shader/bindings.hpp"
#include "scenes/draw/patterns.hpp"
#include "scenes/draw/state_keys.hpp"

namespace plumbline::detail {
namespace {

/// The keys of a texture's table that say what it shows. It may have one of them.
constexpr auto kContentKeys = word_list("file", "cube", "volume", "pattern", "source", "scene");

/// The levels from 1 on, each a file or a list of files. None, where they are to be made.
std::vector<Field> supplied_levels(const Field& mipmaps) {
  if (!mipmaps) return {};
  if (mipmaps.is_text()) {
    if (equal_ignoring_case(mipmaps.text(), "box")) return {};
    if (equal_ignoring_case(mipmaps.text(), "engine")) {
      mipmaps.fail(R"("engine" is not supported yet; use "box", or a list of files)");
    }
  }
  if (mipmaps.size(R"("box", or a list of files from level 1 on)") == 0) {
    mipmaps.fail(R"(the list is empty; for no mipmaps, use filter = "bilinear")");
  }
  return mipmaps.one_or_more();
}

/// One texture of a draw, given as a path or as a table.
class TextureEntry {
 public:
  /// A path is short for a table with that `file`, so that settings can add to it.
  explicit TextureEntry(const Field& field)
      : content_(field.whole()), keys_(field.is_text() ? field.parts() : field) {
    if (keys_.has_value() && !keys_.is_table()) field.fail_for_type("a path or a table");
    keys_.allow_only(word_list("file", "cube", "volume", "pattern", "source", "scene", "filter",
                               "wrap", "border", "mipmaps"));
    if (field.is_text()) kind_ = "file";
    for (const std::string_view key : kContentKeys) {
      if (!keys_[key]) continue;
      if (!kind_.empty() && kind_ != key) {
        keys_[key].fail(fmt::format("a texture with '{}' cannot also have '{}'", kind_, key));
      }
      kind_ = key;
      content_ = keys_[key];
    }
  }

  bool has_content() const { return !kind_.empty(); }

  /// `shape` is that which the shader reads. `draw_mipmaps` holds where the entry has no `mipmaps`.
  TextureBinding read(TextureShape shape, const Field& draw_mipmaps,
                      const DrawContext& context) const {
    TextureBinding binding{.sampler = read_sampler_keys(keys_)};
    const Field mipmaps = keys_["mipmaps"] ? keys_["mipmaps"] : draw_mipmaps;
    const std::vector<Field> levels = supplied_levels(mipmaps);
    if (kind_ == "file" || kind_ == "cube" || kind_ == "volume") {
      binding.texture = read_files(levels, context.assets);
      return binding;
    }
    if (!levels.empty()) mipmaps.fail("mip levels need a texture that is read from a file");
    if (kind_ == "pattern") {
      const auto pattern = content_.choice<Pattern>("pattern", content_.text());
      binding.texture = context.assets.pattern(pattern, shape);
    } else if (kind_ == "source") {
      binding.source = read_source();
    } else if (kind_ == "scene") {
      const std::filesystem::path path = context.assets.path(content_);
      binding.source = TextureSource::Scene;
      binding.scene = content_.blame([&] { return context.other_scene(path); });
    }
    return binding;
  }

  void require_shape(const TextureInfo& texture) const {
    if (!has_content() || kind_ == "pattern" || shape() == texture.shape) return;
    constexpr auto kRemedies =
        word_list("give one file", "give cube = [...], with the files of +x, -x, +y, -y, +z and -z",
                  "give volume = [...], with a file for each slice");
    content_.fail(fmt::format("the shader reads {} as a {} texture, but this is a {} one; {}",
                              texture.name, name_of(texture.shape), name_of(shape()),
                              kRemedies[static_cast<std::size_t>(texture.shape)]));
  }

 private:
  TextureShape shape() const {
    return enum_named<TextureShape>(kind_).value_or(TextureShape::Flat);
  }

  TextureSource read_source() const {
    const auto source = enum_named<TextureSource>(content_.text());
    if (source == TextureSource::Depth || source == TextureSource::Color) return *source;
    content_.fail(unknown_name("source", printable(content_.text()), word_list("depth", "color")));
  }

  Texture read_files(std::vector<Field> levels, Assets& assets) const {
    if (shape() == TextureShape::Flat && levels.empty()) return assets.texture(content_);
    if (shape() == TextureShape::Cube && content_.size("a list of six files") != 6) {
      content_.fail_for_type("a list of six files: +x, -x, +y, -y, +z and -z");
    }
    if (shape() == TextureShape::Flat) content_.text();
    levels.insert(levels.begin(), content_);
    return assets.texture(shape(), levels);
  }

  std::string_view kind_;  ///< one of `kContentKeys`, or empty
  Field content_;
  Field keys_;
};

bool goes_by(const TextureInfo& texture, std::string_view name) {
  return texture.name == name || (!name.empty() && texture.sampler_name == name);
}

const std::vector<TextureInfo>& textures_of(const Draw& draw) {
  return ShaderCode::of(draw.shader).textures;
}

void check_texture_names(const Field& table, const language::LoadedShader& shader) {
  std::vector<std::string_view> valid;
  for (const language::LoadedPass& pass : shader.passes) {
    const std::vector<std::string>& names = pass.compiled.texture_names;
    valid.insert(valid.end(), names.begin(), names.end());
  }
  for (const language::Property& property : shader.properties) {
    if (property.value.empty()) valid.emplace_back(property.name);
  }
  for (const std::string_view name : table.keys()) {
    if (std::find(valid.begin(), valid.end(), name) != valid.end()) continue;
    fail_for_name(table, name, "texture", shader.passes[0].compiled.shader, valid);
  }
}

/// Fills in what `binding` leaves open.
void inherit(TextureBinding& binding, const TextureBinding& from) {
  if (binding.source == TextureSource::Image && !binding.texture) {
    binding.source = from.source;
    binding.texture = from.texture;
    binding.scene = from.scene;
  }
  SamplerState& sampler = binding.sampler;
  if (!sampler.filter) sampler.filter = from.sampler.filter;
  if (!sampler.border) sampler.border = from.sampler.border;
  for (std::size_t axis = 0; axis < sampler.wrap.size(); ++axis) {
    if (!sampler.wrap[axis]) sampler.wrap[axis] = from.sampler.wrap[axis];
  }
}

/// The entry that `bind_texture` finds, which is made if there is none.
TextureBinding& draw_entry_of(const TextureInfo& texture, Draw& draw) {
  const auto by_sampler = draw.textures.find(texture.sampler_name);
  return by_sampler != draw.textures.end() ? by_sampler->second : draw.textures[texture.name];
}

void read_named_textures(const Field& table, const DrawContext& context, std::span<Draw> draws) {
  const Field textures = table["textures"];
  const Field no_mipmaps = textures[""];
  for (const std::string_view name : textures.keys()) {
    const TextureEntry entry(textures[name]);
    bool is_read = false;
    for (Draw& draw : draws) {
      for (const TextureInfo& texture : textures_of(draw)) {
        if (!goes_by(texture, name)) continue;
        is_read = true;
        entry.require_shape(texture);
        const bool is_main = texture.is_main && entry.has_content();
        draw.textures[std::string(name)] =
            entry.read(texture.shape, is_main ? table["mipmaps"] : no_mipmaps, context);
      }
    }
    if (!is_read) entry.read(TextureShape::Flat, no_mipmaps, context);  // for its mistakes
  }
  // An effect's texture may be given under its own name, and its state under its sampler's.
  for (Draw& draw : draws) {
    for (const TextureInfo& texture : textures_of(draw)) {
      const auto by_name = draw.textures.find(texture.name);
      if (by_name != draw.textures.end()) inherit(draw_entry_of(texture, draw), by_name->second);
    }
  }
}

void read_main_texture(const Field& table, const DrawContext& context, Draw& draw) {
  const std::vector<TextureInfo>& textures = textures_of(draw);
  const auto main = std::find_if(textures.begin(), textures.end(),
                                 [](const TextureInfo& texture) { return texture.is_main; });
  const TextureEntry entry(table["texture"]);
  if (main != textures.end()) entry.require_shape(*main);
  const TextureShape shape = main != textures.end() ? main->shape : TextureShape::Flat;
  TextureBinding binding = entry.read(shape, table["mipmaps"], context);
  if (binding.texture) draw.texture = *binding.texture;
  const bool says_more =
      binding.source != TextureSource::Image || binding.sampler != SamplerState{};
  for (const TextureInfo& texture : textures) {
    if (!texture.is_main) continue;
    if (says_more || texture.source != TextureSource::Image) {
      inherit(draw_entry_of(texture, draw), binding);
    }
  }
}

/// The draw's keys win over the file's sampler for the main texture, and yield to it for others.
/// Only what `DrawState` cannot say goes into an entry.
void apply_draw_sampler(const SamplerState& keys, Draw& draw) {
  const std::vector<TextureInfo>& textures = textures_of(draw);
  for (std::size_t i = 0; i < textures.size(); ++i) {
    if (texture_source(draw, i) != TextureSource::Image) continue;
    const TextureInfo& texture = textures[i];
    const SamplerState& file = texture.sampler;
    SamplerState needed;
    if (texture.is_main && file.filter) needed.filter = keys.filter;
    if (texture.is_main || !file.border) needed.border = keys.border;
    for (std::size_t axis = 0; axis < needed.wrap.size(); ++axis) {
      if (file.wrap[axis] ? texture.is_main : keys.wrap[axis] != draw.state.wrap) {
        needed.wrap[axis] = keys.wrap[axis];
      }
    }
    if (needed != SamplerState{}) inherit(draw_entry_of(texture, draw), {.sampler = needed});
  }
}

/// Every pass after a GrabPass reads the picture that it took.
void date_frame_textures(int draws_earlier, Draw& draw) {
  const std::vector<TextureInfo>& textures = textures_of(draw);
  for (std::size_t i = 0; i < textures.size(); ++i) {
    const TextureSource source = texture_source(draw, i);
    if (source != TextureSource::Depth && source != TextureSource::Color) continue;
    draw_entry_of(textures[i], draw).draws_earlier = draws_earlier;
  }
}

bool gives_main_texture(const Field& table, std::span<const Draw> draws) {
  for (const Draw& draw : draws) {
    for (const TextureInfo& texture : textures_of(draw)) {
      for (const std::string_view name : table.keys()) {
        const bool is_main = texture.is_main && goes_by(texture, name);
        if (is_main && TextureEntry(table[name]).has_content()) return true;
      }
    }
  }
  return false;
}

}  // namespace

void read_textures(const Field& table, const language::LoadedShader& shader,
                   const DrawContext& context, std::span<Draw> draws) {
  check_texture_names(table["textures"], shader);
  read_named_textures(table, context, draws);
  const bool has_main = static_cast<bool>(table["texture"]);
  if (!supplied_levels(table["mipmaps"]).empty() && !has_main &&
      !gives_main_texture(table["textures"], draws)) {
    table["mipmaps"].fail("these are levels of the main texture, but the draw has no 'texture'");
  }
  const SamplerState sampler = read_sampler_keys(table);
  bool declares_texture = false;
  for (std::size_t i = 0; i < draws.size(); ++i) {
    const language::LoadedPass& pass = shader.passes[i];
    declares_texture |= !pass.compiled.texture_names.empty();
    if (has_main) read_main_texture(table, context, draws[i]);
    if (sampler != SamplerState{}) apply_draw_sampler(sampler, draws[i]);
    if (pass.passes_since_grab > 0) date_frame_textures(pass.passes_since_grab, draws[i]);
  }
  if (has_main && gives_main_texture(table["textures"], draws)) {
    draws[0].warnings.emplace_back(
        "'textures' gives the main texture too, and wins over 'texture'");
  }
  if (has_main && !declares_texture && !shader.language.empty()) {
    draws[0].warnings.emplace_back("the shader declares no texture, so 'texture' is not used");
  }
}

}  // namespace plumbline::detail
