// The usual porting mistakes, as changes to a plan or to a finished picture.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "verdict/failures.hpp"
#include "verdict/range/plan.hpp"

namespace plumbline::detail::oracle {

/// What a mistake may be confined to.
enum class Extent { Frame, Draw, Card };

struct Mistake {
  std::string_view name;
  std::string description;
  Extent least_extent = Extent::Draw;
  /// Makes the mistake, and returns false if it would change nothing for this draw.
  std::function<bool(Pass&, const Draw&)> make;
  /// Whether it may move the draw's vertices by more than half a pixel. If empty, it never does.
  std::function<bool(const Draw&)> moves;
  bool swaps_target_space = false;
};

/// A mistake of unknown size.
struct GradedMistake {
  double right_value;
  Interval searched;
  double resolution;
  std::vector<double> guesses;  ///< tried before the search, and not confined to `searched`
  std::function<Mistake(const Interval& value)> with;
};

inline ColorSpace other_space(ColorSpace space) {
  return space == ColorSpace::Gamma ? ColorSpace::Linear : ColorSpace::Gamma;
}

/// The likeliest first.
std::vector<Mistake> usual_mistakes(const Scene& scene);
std::vector<GradedMistake> graded_mistakes(const Scene& scene);

/// Mistakes made after drawing, as in reading the picture back, that account for every pixel.
std::vector<Verdict::Explanation> picture_mistakes(const Capture& capture,
                                                   const RangeImages& range);

/// The same, of the kinds that would say less than a mistake in a draw that fits too.
std::vector<Verdict::Explanation> last_resorts(const Capture& capture, const RangeImages& range);

}  // namespace plumbline::detail::oracle
