#include "language/link/texture_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "language/link/engine_names.hpp"
#include "rasterizer/shader/uniforms.hpp"

namespace plumbline::detail::language::link {
namespace {

bool lists_name(const std::vector<std::string>& names, std::string_view name) {
  return std::ranges::find(names, name) != names.end();
}

}  // namespace

TextureTable::TextureTable(const PassSource& source, ShaderCode& code)
    : source_(source), code_(code) {
  for (const Property& given : source.properties) {
    if (given.value.empty()) declare(given.name, true);
  }
}

void TextureTable::declare(const std::string& name, bool may_be_main) {
  for (const std::string& each : {texture_of(name), name}) {
    if (!is_declared(each)) names_.push_back(each);
  }
  if (may_be_main) main_candidates_.push_back(texture_of(name));
}

bool TextureTable::is_declared(std::string_view name) const { return lists_name(names_, name); }

std::string TextureTable::texture_of(const std::string& name) const {
  const auto sampler = source_.samplers.find(name);
  return sampler == source_.samplers.end() || sampler->second.texture.empty()
             ? name
             : sampler->second.texture;
}

const Property* TextureTable::property(std::string_view name) const {
  const auto found = std::ranges::find(source_.properties, name, &Property::name);
  return found == source_.properties.end() ? nullptr : &*found;
}

std::uint32_t TextureTable::entry(const std::string& texture, const std::string& sampler,
                                  TextureShape shape, const Location& location) {
  TextureInfo wanted{.name = texture_of(texture), .shape = shape};
  if (!sampler.empty() && sampler != wanted.name && texture_of(sampler) == wanted.name)
    wanted.sampler_name = sampler;
  if (const auto declared = source_.samplers.find(sampler); declared != source_.samplers.end()) {
    wanted.sampler = declared->second.state;
  } else if (sampler != texture && !source_.is_effect) {
    wanted.sampler = sampler_in_name(sampler);
  }
  if (sampler != texture) pure_samplers_.push_back(sampler);
  wanted.source = lists_name(source_.grab_textures, wanted.name) ? TextureSource::Color
                                                                 : frame_texture_named(wanted.name);
  if (const Property* given = property(wanted.name)) wanted.fallback = given->fallback;

  std::vector<TextureInfo>& entries = code_.textures;
  for (std::uint32_t i = 0; i < entries.size(); ++i) {
    if (entries[i].name != wanted.name) continue;
    if (sampler.empty()) return i;
    if (!has_sampler_[i]) entries[i] = wanted;
    has_sampler_[i] = true;
    if (entries[i].shape != shape)
      fail(location, fmt::format("'{}' is read as two shapes of texture", texture));
    if (entries[i].sampler_name == wanted.sampler_name && entries[i].sampler == wanted.sampler)
      return i;
  }
  if (entries.size() == kMaxTextures)
    fail(location, fmt::format("a pass may read at most {} textures", kMaxTextures));
  entries.push_back(wanted);
  has_sampler_.push_back(!sampler.empty());
  return static_cast<std::uint32_t>(entries.size()) - 1;
}

std::string TextureTable::main_texture() const {
  const auto marked = std::ranges::find(source_.properties, true, &Property::is_main_texture);
  if (marked != source_.properties.end()) return marked->name;
  for (const char* usual : {"_MainTex", "_BaseMap"}) {
    if (lists_name(main_candidates_, usual) ||
        std::ranges::count(code_.textures, usual, &TextureInfo::name) > 0)
      return usual;
  }
  for (const std::string& name : main_candidates_) {
    const auto used = std::ranges::find(code_.textures, name, &TextureInfo::name);
    const bool is_image = frame_texture_named(name) == TextureSource::Image &&
                          !lists_name(source_.grab_textures, name);
    if (is_image && (used == code_.textures.end() ? !lists_name(pure_samplers_, name)
                                                  : used->shape == TextureShape::Flat))
      return name;
  }
  return "";
}

std::vector<std::string> TextureTable::finish() {
  const std::string main = main_texture();
  std::vector<bool> is_read(code_.textures.size());
  for (const Program* program : {&code_.vertex, &code_.fragment}) {
    const std::vector<bool> live = live_nodes(*program);
    for (NodeId id = 0; id < live.size(); ++id) {
      if (live[id] && program->nodes[id].op == Op::Lookup)
        is_read[program->lookups[program->nodes[id].index].texture] = true;
    }
  }
  for (std::size_t i = 0; i < is_read.size(); ++i) {
    TextureInfo& texture = code_.textures[i];
    texture.is_main = texture.name == main && texture.source == TextureSource::Image;
    const bool has_default =
        texture.source != TextureSource::Image || property(texture.name) != nullptr;
    if (is_read[i] && !has_default && !lists_name(code_.unset, texture.name))
      code_.unset.push_back(texture.name);
  }
  return names_;
}

}  // namespace plumbline::detail::language::link
