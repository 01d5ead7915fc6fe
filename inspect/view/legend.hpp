// The strip below a view that says what its colours mean.
#pragma once

#include <functional>
#include <plumbline/image.hpp>
#include <string>
#include <vector>

namespace plumbline::detail {

struct Legend {
  /// A bar of colours, with a label at each end.
  struct Ramp {
    std::string low;
    std::string high;
    std::function<Rgba8(float)> color;  ///< from 0 to 1
  };
  struct Key {
    Rgba8 color;
    std::string meaning;
  };

  std::string title;
  std::vector<Ramp> ramps{};
  std::vector<Key> keys{};
};

/// The picture in the top left corner of a larger one, which has the legend below it.
Image with_legend(const Image& picture, const Legend& legend);

}  // namespace plumbline::detail
