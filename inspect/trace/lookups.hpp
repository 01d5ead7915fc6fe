#pragma once

#include <plumbline/trace.hpp>
#include <string>
#include <vector>

#include "rasterizer/plain/sampler.hpp"

namespace plumbline::detail {

/// Says which texture each lookup of one stage read, and which of its texels.
class LookupReader {
 public:
  /// The program must outlive it.
  LookupReader(const Scene& scene, const Draw& draw, const Program& program);

  /// Sets all but the place and the moment.
  void read(const Lookup& lookup, TextureLookup& result) const;

 private:
  struct TextureFacts {
    std::string name;
    TextureSource source;
    TextureShape shape;
    std::string sampler;
    std::array<int, 4> size;
  };

  const Program* program_;
  std::vector<TextureFacts> textures_;
};

}  // namespace plumbline::detail
