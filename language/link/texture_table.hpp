// The textures of a pass, each with the samplers that read it. Its two stages share them by name.
#pragma once

#include <string>
#include <vector>

#include "language/pass.hpp"

namespace plumbline::detail::language::link {

class TextureTable {
 public:
  TextureTable(const PassSource& source, ShaderCode& code);

  /// `may_be_main` is for a flat texture, or a sampler that holds one, in the user's own code.
  void declare(const std::string& name, bool may_be_main);
  bool is_declared(std::string_view name) const;

  /// The index in `ShaderCode::textures` of `texture`, read through `sampler`. A sampler that holds
  /// its texture is both. Without a sampler, any entry for the texture will do.
  std::uint32_t entry(const std::string& texture, const std::string& sampler, TextureShape shape,
                      const Location& location);

  /// Chooses the main texture, and returns every name. Call it when the programs are done.
  std::vector<std::string> finish();

 private:
  std::string texture_of(const std::string& name) const;
  const Property* property(std::string_view name) const;
  std::string main_texture() const;

  const PassSource& source_;
  ShaderCode& code_;
  std::vector<std::string> names_;
  std::vector<std::string> main_candidates_;
  std::vector<std::string> pure_samplers_;  ///< those that read another name's texture
  std::vector<bool> has_sampler_;           ///< of each entry
};

}  // namespace plumbline::detail::language::link
