// Could a correct GPU have drawn this picture? docs/verify.md has the method and the profiles.
#pragma once

#include <cstdint>
#include <optional>
#include <plumbline/image.hpp>
#include <plumbline/scene.hpp>
#include <string>
#include <vector>

namespace plumbline {

/// How precise a GPU must be.
enum class Profile {
  Portable,  ///< what Vulkan and OpenGL ES drivers do in practice, with 4 subpixel bits
  D3d11,     ///< Direct3D 11's rules, with 8 subpixel bits
  Mobile,    ///< `Portable`, with mediump and lowp in the fragment stage
};

struct VerifyOptions {
  Profile profile = Profile::Portable;
  bool ignore_alpha = false;  ///< judge colour alone, as for a screenshot
  bool explain = false;       ///< if the picture fails, try the usual porting mistakes
  int threads = 0;            ///< 0 for one on each core
};

/// For each pixel and channel, the least and the greatest value that a correct GPU may write.
struct RangeImages {
  Image low;
  Image high;
};

struct Verdict {
  /// A failing pixel, with its range.
  struct Pixel {
    int x = 0;
    int y = 0;
    Rgba8 actual{};
    Rgba8 low{};
    Rgba8 high{};
    int excess = 0;  ///< how many levels its worst channel lies outside the range
  };

  /// A draw that may reach some of a region's failing pixels.
  struct Suspect {
    std::string draw;
    std::int64_t pixels = 0;               ///< how many of them
    std::int64_t triangle_count = 0;       ///< how many of its triangles reach any
    std::vector<std::uint32_t> triangles;  ///< the few that reach most, most first
  };

  /// Failing pixels that lie near each other, and their bounding box.
  struct Region {
    int x = 0;
    int y = 0;
    int width = 0;
    int height = 0;
    std::int64_t failing_pixels = 0;
    Pixel worst;
    std::vector<Suspect> draws;  ///< the last drawn first
  };

  /// How wide the ranges are, in levels, over the pixels that some triangle may reach. A pixel's
  /// width is that of its widest colour channel.
  struct Sharpness {
    std::int64_t drawn_pixels = 0;
    std::int64_t wide_pixels = 0;  ///< those wider than `kWideRange`
    int median_width = 0;
    double mean_width = 0;
  };
  static constexpr int kWideRange = 32;

  /// A porting mistake with which a correct GPU could have drawn the picture.
  struct Explanation {
    std::string mistake;  ///< one of the names in docs/verify.md, such as "v-flipped"
    std::string draw;     ///< the one draw that has it; empty if all have
    std::string description;
  };

  bool pass = false;
  std::int64_t failing_pixels = 0;
  std::optional<Pixel> worst;
  std::int64_t region_count = 0;
  std::vector<Region> regions;  ///< the largest few, largest first
  Sharpness sharpness;
  std::vector<std::string> warnings;  ///< where this scene cannot tell right from wrong
  /// With `VerifyOptions::explain`, each mistake that accounts for every pixel, likeliest first.
  std::vector<Explanation> explanations;
  RangeImages range;
};

/// Throws `Error` if the scene is not valid, or if the image's size is not the scene's.
Verdict verify(const Scene& scene, const Image& image, const VerifyOptions& options = {});

/// The ranges alone, for which only `profile` and `threads` count. Throws `Error` if the scene is
/// not valid.
RangeImages permitted_range(const Scene& scene, const VerifyOptions& options = {});

}  // namespace plumbline
