// Finds out why a scene's draws change no pixel, from a bounded sample of their triangles and
// fragments. It is run only for such a frame.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "rasterizer/plain/pipeline.hpp"
#include "rasterizer/warnings.hpp"

namespace plumbline::detail {

class Survey {
 public:
  static constexpr std::size_t kMostDraws = 16;

  explicit Survey(const Scene& scene) : scene_(scene) {}

  /// Returns how far apart the triangles or points to look at lie.
  std::size_t begin_draw(std::size_t primitives);
  /// In pixels, between the quads to look at.
  int quad_spacing(const Region& box);
  bool has_seen_enough() const;
  void note_triangle(const std::vector<ClipVertex>& corners);
  void note(const FragmentEvent& event);
  void end_draw(const TriangleCounts& counts);

  /// One for each draw that has no other warning to say why.
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  enum Place { Behind, TooNear, TooFar, Aside, InView };

  /// Of the current draw.
  struct Findings {
    std::size_t primitives = 0;
    std::array<std::size_t, InView + 1> places{};
    std::array<std::size_t, static_cast<std::size_t>(SampleFate::Written) + 1> fates{};
    std::size_t fragments = 0;
    std::size_t quads = 0;
    float highest_alpha = 0;
    float highest_written_alpha = 0;
    float brightest = 0;
    bool has_nan = false;
    bool changes_a_sample = false;
    bool reads_mipmaps = false;
  };

  std::string why_no_fragment() const;
  std::string what_became_of(SampleFate fate) const;
  std::string why_written_unseen() const;

  const Scene& scene_;
  std::size_t draw_ = 0;
  Findings found_;
  std::vector<std::string> warnings_;
};

/// Draws the sample that the survey asks for, and tells it what happens.
void survey_plain(const Scene& scene, Survey& survey);

/// If the frame holds nothing but the clear colour, adds warnings that say why.
void warn_if_unchanged(const Scene& scene, Frame& frame);

}  // namespace plumbline::detail
