#include "verdict/diff/search/harness.hpp"

#include <algorithm>
#include <cfloat>
#include <glm/mat3x3.hpp>
#include <glm/matrix.hpp>
#include <numeric>

#include "rasterizer/geometry/assembly.hpp"

namespace plumbline::detail::diff {
namespace {

/// These three are shares of an output's size. Less than the first is no difference.
constexpr double kNegligible = 5e-5;
/// An original that moves by more than this under `kInputNoise` is ill-conditioned.
constexpr double kIllConditioned = 1e-3;
constexpr double kPlainToSee = 0.02;
constexpr double kInputNoise = 1e-6;
/// A difference counts if it is this many times what noise does to the two sides.
constexpr double kNoiseMargin = 8;
constexpr int kNoisyRuns = 8;

bool reads_pixel_position(const Program& program) {
  const std::vector<bool> live = live_nodes(program);
  for (NodeId id = 0; id < live.size(); ++id) {
    const Node& node = program.nodes[id];
    if (live[id] && node.op == Op::Builtin &&
        node.index <= static_cast<unsigned>(FragmentValue::Depth))
      return true;
  }
  return false;
}

double distance_between(double a, double b) {
  if (std::isfinite(a) && std::isfinite(b)) return std::abs(a - b);
  return std::isfinite(a) == std::isfinite(b) ? 0 : HUGE_VAL;
}

}  // namespace

Harness::Harness(const Pair& pair, const Links& links, const Space& space, bool keeps_all)
    : pair_(pair),
      links_(links),
      space_(space),
      runners_{Runner(pair, pair.original, links, space, keeps_all),
               Runner(pair, pair.port, links, space, keeps_all)},
      draws_points_(pair.original.code().vertex.point_size.has_value()) {
  for (int side = 0; side < 2; ++side) {
    const ShaderCode& code = runners_[side].side().code();
    varying_numbers_[side].resize(code.varying_count);
    std::iota(varying_numbers_[side].begin(), varying_numbers_[side].end(), 0);
    reads_pixel_ |= reads_pixel_position(code.fragment);
  }
  if (!pair.compares_vertices() || !pair.compares_fragments()) {
    const std::vector<Declared> originals = declarations(pair, pair.original);
    const std::vector<Declared> ports = declarations(pair, pair.port);
    std::ranges::fill(varying_numbers_[1], -1);
    for (const Link& link : links) {
      const Declared* original = find_declared(originals, PortKind::Varying, link.original);
      const Declared* port = find_declared(ports, PortKind::Varying, link.port);
      if (link.kind != PortKind::Varying || original == nullptr || port == nullptr) continue;
      for (int i = 0; i < port->size && link.offset + i < original->size; ++i)
        varying_numbers_[1][port->first + i] = original->first + link.offset + i;
    }
  }
  for (int corner = 0; corner < kCorners && pair.compares_vertices(); ++corner)
    list_vertex_outputs(corner);
  if (pair.compares_fragments()) list_fragment_outputs();
  for (std::vector<double>& values : values_) values.resize(outputs_.size());
}

void Harness::list_vertex_outputs(int corner) {
  const Program& original = pair_.original.code().vertex;
  const Program& port = pair_.port.code().vertex;
  const auto add = [&](const std::string& name, int of_original, int of_port) {
    outputs_.push_back({name,
                        corner,
                        {original.outputs[of_original], port.outputs[of_port]},
                        {of_original, of_port}});
  };
  for (int i = 0; i < 4; ++i) add(std::string("clip.") + "xyzw"[i], i, i);
  if (draws_points_)
    outputs_.push_back({"point size", corner, {original.point_size, port.point_size}});
  if (pair_.compares_fragments()) return;
  int number = 0;
  for (const VaryingInfo& varying : pair_.port.code().varyings) {
    for (int i = 0; i < varying.size; ++i, ++number) {
      const int partner = varying_numbers_[1][number];
      if (partner >= 0)
        add(varying.size == 1 ? varying.name : varying.name + '.' + "xyzw"[i], 4 + partner,
            4 + number);
    }
  }
}

void Harness::list_fragment_outputs() {
  const Program& original = pair_.original.code().fragment;
  const Program& port = pair_.port.code().fragment;
  outputs_.push_back({"discard", kFragmentMachine, {original.discard, port.discard}});
  for (int i = 0; i < 4; ++i) {
    if (pair_.original.shader.info().state.color_mask[i])
      outputs_.push_back({std::string("color.") + "rgba" [i], kFragmentMachine, {
                            original.outputs[i], port.outputs[i]
                          }});
  }
  if (original.depth || port.depth)
    outputs_.push_back({"depth", kFragmentMachine, {original.depth, port.depth}});
}

bool Harness::place_fragment(const Sample& sample, FragmentSites& sites) const {
  using enum FragmentValue;
  glm::dmat3 corners;  // a column for each: x, y and w
  glm::dvec3 depths;
  for (int i = 0; i < kCorners; ++i) {
    const auto clip = [&](int index) { return runners_[0].output(draws_points_ ? 0 : i, index); };
    corners[i] = {clip(0), clip(1), clip(3)};
    depths[i] = clip(2);
  }
  const double p = sample[at::kPoint];
  const double q = sample[at::kPoint + 1];
  const glm::dvec3 weights =
      draws_points_ ? glm::dvec3(1, 0, 0) : glm::dvec3(1 - p, p * (1 - q), p * q);
  const glm::dvec3 centre = corners * weights;
  if (!(centre.z > 0) ||
      (reads_pixel_ && std::max(std::abs(centre.x), std::abs(centre.y)) > centre.z))
    return false;
  const Convention convention = pair_.conventions[0];
  const double up = v_runs_up(convention) ? 1 : -1;
  for (int which = 0; which < 3; ++which) {
    const glm::dvec3 step(which == 1 ? 2.0 / kPictureSize.x : 0,
                          which == 2 ? up * 2.0 / kPictureSize.y : 0, 0);
    const glm::dvec3 place = centre / centre.z + step;
    glm::dvec3 own = which == 0 || draws_points_ ? weights : glm::inverse(corners) * place;
    own /= own.x + own.y + own.z;
    const double w = (corners * own).z;
    FragmentSite& site = sites[which];
    for (int i = 0; i < kCorners; ++i) {
      site.weights[i] = own[i];
      site.screen_weights[i] = own[i] * corners[i].z / w;
    }
    const auto set = [&](FragmentValue value, double number) {
      site.builtins[static_cast<std::size_t>(value)] = number;
    };
    set(PixelX, (1 + place.x) / 2 * kPictureSize.x);
    set(PixelY, (1 + up * place.y) / 2 * kPictureSize.y);
    set(Depth, glm::dot(depths, own) / w);
    set(InverseW, 1 / w);
    set(FrontFacing,
        draws_points_ || (glm::determinant(corners) > 0) == (convention == Convention::OpenGl) ? 1
                                                                                               : 0);
    set(PointU, p + 4 * step.x);
    set(PointV, q - 4 * step.y);
  }
  return true;
}

void Harness::collect(int side, double depth) {
  const Runner& runner = runners_[side];
  // Once either side discards, only that counts.
  bool is_shown = has_fragment_;
  for (const Runner& each : runners_) {
    const Machine& fragment = each.machine(kFragmentMachine);
    is_shown =
        is_shown && (!fragment.program().discard || fragment[*fragment.program().discard] == 0);
  }
  for (std::size_t i = 0; i < outputs_.size(); ++i) {
    const Output& output = outputs_[i];
    const bool is_fragment = output.machine == kFragmentMachine;
    const bool is_discard = is_fragment && (i == 0 || outputs_[i - 1].machine != kFragmentMachine);
    double& value = values_[side][i];
    if (output.indices[side] >= 0) {
      value = runner.output(output.machine, output.indices[side]);
    } else if (is_fragment && !(is_discard ? has_fragment_ : is_shown)) {
      value = 0;
    } else if (output.nodes[side]) {
      value = runner.machine(output.machine)[*output.nodes[side]];
    } else {
      value = is_discard ? 0 : is_fragment ? depth : 1;
    }
  }
}

void Harness::run(const Sample& sample, Noise* noise) {
  for (int side = 0; side < 2; ++side) {
    runners_[side].set_scene(sample);
    if (side == 0 || pair_.compares_vertices()) runners_[side].shade_vertices(sample, noise);
  }
  FragmentSites sites;
  has_fragment_ = pair_.compares_fragments() && place_fragment(sample, sites);
  for (int side = 0; side < 2 && has_fragment_; ++side) {
    runners_[side].shade_fragment(sample, sites, runners_[pair_.compares_vertices() ? side : 0],
                                  varying_numbers_[side], noise);
  }
  for (int side = 0; side < 2; ++side)
    collect(side, sites[0].builtins[static_cast<std::size_t>(FragmentValue::Depth)]);
}

double Harness::size_of(std::size_t output) const {
  constexpr double kSmallest = 0.1;
  const int index = outputs_[output].indices[0];
  if (index < 0 || index >= 4) return std::max(kSmallest, std::abs(values_[0][output]));
  double size = kSmallest;
  for (int i = 0; i < 4; ++i) size = std::max(size, std::abs(values_[0][output - index + i]));
  return size;
}

bool Harness::is_off(std::size_t output) const {
  return distance_between(values_[0][output], values_[1][output]) > kNegligible * size_of(output);
}

std::array<std::vector<double>, 2> Harness::spreads(const Sample& sample, Noise noise) {
  const std::array<std::vector<double>, 2> exact = values_;
  std::array<std::vector<double>, 2> spread;
  spread.fill(std::vector<double>(outputs_.size()));
  std::vector<char> came_near(outputs_.size());
  for (int round = 0; round < kNoisyRuns; ++round) {
    noise.dice = Dice(round / 2);
    noise.sign = round % 2 == 0 ? 1 : -1;
    Sample shaken = sample;
    for (const Quantity& quantity : space_.quantities()) {
      // A parameter or an attribute that is a whole number may be meant exactly.
      const bool keeps_whole = quantity.role == Role::Parameter ||
                               (quantity.role == Role::Attribute &&
                                quantity.attribute.standard != StandardAttribute::Position);
      for (int i = quantity.first; i < quantity.first + quantity.count; ++i) {
        const Variable& variable = space_.variables()[i];
        if (variable.is_whole || (keeps_whole && sample[i] == std::round(sample[i]))) continue;
        const double size =
            noise.inputs * (std::min(variable.scale, 1.0) + std::abs(sample[i]) / 4);
        shaken[i] += std::copysign(size, noise.shake(1)) + noise.shake(size / 2);
      }
    }
    run(shaken, &noise);
    for (std::size_t i = 0; i < outputs_.size(); ++i) {
      if (distance_between(values_[0][i], values_[1][i]) < kPlainToSee * size_of(i))
        came_near[i] = 1;
    }
    for (int side = 0; side < 2; ++side) {
      for (std::size_t i = 0; i < outputs_.size(); ++i)
        spread[side][i] =
            std::max(spread[side][i], distance_between(values_[side][i], exact[side][i]));
    }
  }
  run(sample);
  // A port that is wild or NaN where the original is sound has no excuse in that.
  for (std::size_t i = 0; i < outputs_.size(); ++i) {
    if (came_near[i] == 0) spread[1][i] = std::min(spread[1][i], kIllConditioned * size_of(i));
  }
  return spread;
}

Judgement Harness::judge(const Sample& sample) {
  using enum Judgement::Kind;
  run(sample);
  std::vector<std::size_t> off;
  for (std::size_t i = 0; i < outputs_.size(); ++i) {
    if (is_off(i)) off.push_back(i);
  }
  if (off.empty()) return {};
  // What a float cannot hold, or a vertex with no place, leaves nothing to be faithful to.
  const auto is_undefined = [&](std::size_t i) {
    for (int k = 0; k < 4 && outputs_[i].machine != kFragmentMachine; ++k) {
      if (!std::isfinite(runners_[0].output(outputs_[i].machine, k))) return true;
    }
    return !(std::abs(values_[0][i]) < std::sqrt(FLT_MAX));
  };
  std::erase_if(off, is_undefined);
  if (off.empty()) return {Undefined};

  const auto worst_beyond = [&](const Noise& noise, double least_gap) {
    const std::array<std::vector<double>, 2> spread = spreads(sample, noise);
    Judgement worst{IllConditioned};
    for (const std::size_t i : off) {
      const double gap = distance_between(values_[0][i], values_[1][i]);
      const double share = std::min(gap / size_of(i), 1.0);
      if (gap > kNoiseMargin * (spread[0][i] + spread[1][i]) &&
          spread[0][i] < kIllConditioned * size_of(i) && share > std::max(worst.gap, least_gap))
        worst = {Differs, i, share};
    }
    return worst;
  };
  Judgement judgement = worst_beyond({.operations = FLT_EPSILON, .inputs = kInputNoise}, 0);
  if (judgement.differs()) return judgement;
  const auto is_plain = [&](std::size_t i) {
    return distance_between(values_[0][i], values_[1][i]) > kPlainToSee * size_of(i);
  };
  if (std::ranges::none_of(off, is_plain)) return {};
  judgement = worst_beyond({.operations = 4 * DBL_EPSILON}, kPlainToSee);
  if (judgement.differs() && !accepts_chaos) judgement.kind = Chaotic;
  return judgement;
}

void Harness::find_what_matters(int side, int corners, NodeSets& matters) const {
  const Runner& runner = runners_[side];
  for (int i = 0; i <= kCorners; ++i)
    matters[i].assign(runner.machine(i).program().nodes.size(), 0);
  const Machine& fragment = runner.machine(kFragmentMachine);
  const std::optional<NodeId> discard = fragment.program().discard;
  for (const Output& output : outputs_) {
    const std::optional<NodeId> node = output.nodes[side];
    const bool counts = output.machine != kFragmentMachine ||
                        (has_fragment_ && (!discard || fragment[*discard] == 0 || node == discard));
    if (node && counts) matters[output.machine][*node] = 1;
  }
  if (has_fragment_) fragment.spread_back(matters[kFragmentMachine]);
  for (int corner = 0; corner < corners && pair_.compares_vertices(); ++corner) {
    const Machine& vertex = runner.machine(corner);
    for (const NodeId id : fragment.steps()) {
      const Node& node = fragment.program().nodes[id];
      if (node.op == Op::Input && matters[kFragmentMachine][id] != 0)
        matters[corner][vertex.program().outputs[4 + node.index]] = 1;
    }
    vertex.spread_back(matters[corner]);
  }
}

}  // namespace plumbline::detail::diff
