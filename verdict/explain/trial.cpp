#include "verdict/explain/trial.hpp"

#include <glm/vector_relational.hpp>

namespace plumbline::detail::oracle {
namespace {

// These trade time against how soon a wrong guess is seen through. They never decide what fits.
constexpr std::size_t kFewProbes = 6;
constexpr std::size_t kFailingProbes = 48;
constexpr int kProbeGridSide = 8;
constexpr std::size_t kLearntProbes = 24;
constexpr std::size_t kPassCost = 16;

constexpr int kBlindTestPixels = 1 << 22;

constexpr std::size_t kMostDrawScopes = 32;
constexpr std::size_t kMostPartialDrawScopes = 8;
constexpr std::size_t kMostCardScopes = 16;
constexpr std::size_t kMostCardTriangles = 256;

void add_evenly(std::vector<glm::ivec2>& to, std::span<const glm::ivec2> from, std::size_t count) {
  count = std::min(count, from.size());
  for (std::size_t i = 0; i < count; ++i)
    to.push_back(from[(2 * i + 1) * from.size() / (2 * count)]);
}

/// A grid over the failing pixels' box: a mistake must leave alone what is right, too.
void add_grid(std::vector<glm::ivec2>& to, std::span<const glm::ivec2> failing) {
  const auto [left, right] = std::minmax_element(
      failing.begin(), failing.end(), [](glm::ivec2 a, glm::ivec2 b) { return a.x < b.x; });
  const glm::ivec2 corner(left->x, failing.front().y);
  const glm::ivec2 size = glm::ivec2(right->x, failing.back().y) + 1 - corner;
  for (int i = 0; i < kProbeGridSide * kProbeGridSide; ++i) {
    const glm::ivec2 cell(i % kProbeGridSide, i / kProbeGridSide);
    to.push_back(corner + (2 * cell + 1) * size / (2 * kProbeGridSide));
  }
}

bool reaches(const TriangleRange& triangle, const glm::ivec2& pixel, int samples) {
  if (!holds(triangle.pixels, pixel)) return false;
  const auto [first, end] = triangle.columns(pixel.y, samples);
  return pixel.x >= first && pixel.x < end;
}

/// The run of triangles around this one in which each shares a vertex with the one before it,
/// within its instance. A point is a card of its own.
std::pair<std::size_t, std::size_t> card_around(const Mesh& mesh, std::size_t primitive) {
  if (mesh.points) return {primitive, primitive + 1};
  const std::size_t triangle = primitive % mesh.triangles.size();
  const auto follows = [&](std::size_t i) {
    const glm::uvec3& before = mesh.triangles[i - 1];
    const auto has = [&](unsigned vertex) {
      return glm::any(glm::equal(before, glm::uvec3(vertex)));
    };
    return has(mesh.triangles[i].x) || has(mesh.triangles[i].y) || has(mesh.triangles[i].z);
  };
  std::size_t first = triangle;
  std::size_t end = triangle + 1;
  while (end - first < kMostCardTriangles && first > 0 && follows(first)) --first;
  while (end - first < kMostCardTriangles && end < mesh.triangles.size() && follows(end)) ++end;
  return {primitive - triangle + first, primitive - triangle + end};
}

/// Narrows a pass to those of `triangles` that lie in its run.
Pass selected(Pass pass, std::span<const std::uint32_t> triangles) {
  const auto place = [&](std::size_t triangle) {
    return std::lower_bound(triangles.begin(), triangles.end(), triangle) - triangles.begin();
  };
  pass.selection = triangles;
  pass.first = place(pass.first);
  pass.end = place(pass.end);
  return pass;
}

}  // namespace

Trial::Trial(const Plan& plan, const Capture& capture, std::span<const glm::ivec2> failing)
    : plan_(plan), capture_(capture), loose_(*plan.precision) {
  loose_.snap += 0.5;
  add_evenly(few_.pixels, failing, kFewProbes);
  add_evenly(many_.pixels, failing, kFailingProbes);
  const std::size_t failing_probes = many_.pixels.size();
  add_evenly(many_.pixels, failing, kFewProbes);
  add_grid(many_.pixels, failing);
  find_triangles(many_, nullptr);
  find_triangles(few_, &many_);
  find_scopes(std::span(many_.pixels).first(failing_probes));
}

Plan Trial::loosened(Plan plan) const {
  plan.precision = &loose_;
  for (Pass& pass : plan.passes) pass.state.cull = Cull::Off;
  return plan;
}

void Trial::find_triangles(Probes& probes, const Probes* among) const {
  probes.triangles.clear();
  const Plan plan = loosened(plan_with({}, {}, among));
  for_each_batch(plan, whole_picture(plan.target), [&](auto triangles, bool /*is_last*/) {
    for (const TriangleRange* triangle : triangles) {
      const auto is_reached = [&](glm::ivec2 at) {
        return reaches(*triangle, at, plan.target.samples);
      };
      if (std::any_of(probes.pixels.begin(), probes.pixels.end(), is_reached)) {
        probes.triangles[triangle->pass->pass.draw].push_back(triangle->index);
      }
    }
  });
}

void Trial::find_scopes(std::span<const glm::ivec2> failing) {
  using Reached = std::bitset<kFailingProbes>;
  std::map<std::size_t, Reached> draws;
  std::map<std::array<std::size_t, 3>, Reached> cards;
  const Plan plan = loosened(plan_with({}, {}, &many_));
  for_each_batch(plan, whole_picture(plan.target), [&](auto triangles, bool /*is_last*/) {
    for (const TriangleRange* triangle : triangles) {
      Reached reached;
      for (std::size_t i = 0; i < failing.size(); ++i) {
        reached[i] = reaches(*triangle, failing[i], plan.target.samples);
      }
      const Mesh& mesh = *triangle->pass->draw.mesh;
      const auto [first, end] = card_around(mesh, triangle->index);
      draws[triangle->pass->pass.draw] |= reached;
      if (end - first < plan_.passes[triangle->pass->pass.draw].end)
        cards[{triangle->pass->pass.draw, first, end}] |= reached;
    }
  });

  std::vector<std::pair<std::size_t, std::size_t>> ranked;  // failures reached, and the draw
  for (std::size_t draw = 0; draw < plan_.passes.size(); ++draw) {
    ranked.emplace_back(draws[draw].count(), draw);
  }
  std::sort(ranked.rbegin(), ranked.rend());
  for (const auto& [count, draw] : ranked) {
    const bool is_whole = count == failing.size();
    if (scopes_.size() >= (is_whole ? kMostDrawScopes : kMostPartialDrawScopes)) break;
    scopes_.push_back({.extent = Extent::Draw, .draw = draw, .reaches_every_failure = is_whole});
  }
  scopes_.emplace_back();
  const std::size_t most = scopes_.size() + kMostCardScopes;
  for (auto card = cards.rbegin(); card != cards.rend() && scopes_.size() < most; ++card) {
    const auto [draw, first, end] = card->first;
    if (card->second.count() == failing.size()) scopes_.push_back({Extent::Card, draw, first, end});
  }
}

bool Trial::applies(const Mistake& mistake, const Scope& scope) const {
  if (scope.extent > mistake.least_extent) return false;
  const auto changes = [&](Pass pass) { return mistake.make(pass, plan_.scene->draws[pass.draw]); };
  if (scope.extent != Extent::Frame) {
    const bool moves = mistake.moves && mistake.moves(plan_.scene->draws[scope.draw]);
    return (scope.reaches_every_failure || moves) && changes(plan_.passes[scope.draw]);
  }
  // Where it changes one draw only, that draw's own scope has tested it.
  const int least = mistake.least_extent == Extent::Frame ? 1 : 2;
  int count = 0;
  return mistake.swaps_target_space ||
         std::any_of(plan_.passes.begin(), plan_.passes.end(),
                     [&](const Pass& pass) { return changes(pass) && ++count == least; });
}

Plan Trial::plan_with(const Mistake& mistake, const Scope& scope, const Probes* probes) const {
  Plan plan = {plan_.scene, plan_.precision, plan_.target,
               {},          plan_.drawn,     plan_.mirrors_depth_samples};
  // At a few pixels, what was drawn after the mistake is unknown.
  const std::size_t first_mistaken = scope.extent == Extent::Frame ? 0 : scope.draw;
  std::erase_if(plan.drawn, [&](const auto& entry) {
    return mistake.make && entry.first.scene == nullptr && entry.first.moment > first_mistaken;
  });
  if (mistake.swaps_target_space) plan.target.color_space = other_space(plan.target.color_space);
  const auto add = [&](Pass pass, std::size_t first, std::size_t end, bool is_mistaken) {
    const Draw& draw = plan.scene->draws[pass.draw];
    pass.first = std::min(first, pass.end);
    pass.end = std::min(end, pass.end);
    if (probes != nullptr && !(is_mistaken && mistake.moves && mistake.moves(draw))) {
      const auto near = probes->triangles.find(pass.draw);
      if (near == probes->triangles.end()) return;
      pass = selected(pass, near->second);
    }
    if (is_mistaken) mistake.make(pass, draw);
    if (pass.first < pass.end) plan.passes.push_back(pass);
  };
  for (const Pass& pass : plan_.passes) {
    if (!mistake.make || (scope.extent != Extent::Frame && pass.draw != scope.draw)) {
      if (probes == nullptr || probes->triangles.contains(pass.draw)) add(pass, 0, pass.end, false);
      continue;
    }
    add(pass, 0, scope.first, false);
    add(pass, scope.first, scope.end, true);
    add(pass, scope.end, pass.end, false);
  }
  return plan;
}

int Trial::blind_tests() const {
  const bool reads_frame = std::ranges::any_of(
      plan_.drawn, [](const auto& entry) { return entry.first.scene == nullptr; });
  return reads_frame ? kBlindTestPixels / (plan_.target.width * plan_.target.height) : 0;
}

std::size_t Trial::cost(const Mistake& mistake, const Scope& scope) const {
  std::size_t cost = kPassCost + plan_.passes.size() / kPassCost;
  for (const Pass& pass : plan_with(mistake, scope, &few_).passes) {
    cost += kPassCost + pass.end - pass.first;
  }
  return cost;
}

bool Trial::may_fit(const Mistake& mistake, const Scope& scope) const {
  for (const Probes* probes : {&few_, &many_}) {
    const std::vector<PixelRange> ranges =
        pixel_ranges(plan_with(mistake, scope, probes), probes->pixels);
    for (std::size_t i = 0; i < ranges.size(); ++i) {
      const Rgba8& actual = capture_.image.at(probes->pixels[i].x, probes->pixels[i].y);
      if (excess(actual, ranges[i].low, ranges[i].high, capture_.channels) > 0) return false;
    }
  }
  return true;
}

bool Trial::fits(const Mistake& mistake, const Scope& scope) {
  const std::vector<glm::ivec2> failing =
      failing_pixels(capture_, frame_range(plan_with(mistake, scope, nullptr)).images);
  if (failing.empty()) return true;
  add_evenly(many_.pixels, failing, kLearntProbes);
  find_triangles(many_, nullptr);
  return false;
}

}  // namespace plumbline::detail::oracle
