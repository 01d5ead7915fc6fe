#include "verdict/diff/diff.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <plumbline/error.hpp>

#include "rasterizer/machine/float_environment.hpp"
#include "verdict/diff/search/shrink.hpp"
#include "verdict/diff/variants.hpp"

namespace plumbline::detail::diff {
namespace {

constexpr std::size_t kMostSuspects = 6;

/// Unless the user says otherwise, the port is taken to run in the original's world.
Convention usual_convention(const Side& original) {
  if (original.is_effect() || (!original.request && original.name.starts_with("xna-")))
    return Convention::Xna;
  return original.language == "glsl" ? Convention::OpenGl : Convention::Unity;
}

Findings paired(const Variant::Candidate& candidate, const DiffOptions& options) {
  const Convention usual =
      options.near ? options.near->convention : usual_convention(candidate.original);
  Findings findings{{candidate.original, candidate.port,
                     options.conventions.value_or(std::array{usual, usual}), options.near}};
  if (!findings.pair.compares_vertices() && !findings.pair.compares_fragments())
    throw Error(fmt::format("{} and {} have no stage in common", candidate.original.name,
                            candidate.port.name));
  findings.pairing = pair_up(findings.pair, options.pairs);
  findings.variant = candidate.name;
  return findings;
}

Findings most_alike(const Variant& variant, const DiffOptions& options) {
  if (variant.candidates.size() == 1) return paired(variant.candidates[0], options);
  std::optional<Findings> best;
  std::pair<bool, int> best_score;
  for (const Variant::Candidate& candidate : variant.candidates) {
    try {
      Findings findings = paired(candidate, options);
      std::pair<bool, int> score;
      score.second = likeness_of(findings.pair, findings.pairing.links, &score.first);
      if (best && score <= best_score) continue;
      best = std::move(findings);
      best_score = score;
    } catch (const Error&) {
      // If none can be paired, the first says why.
      if (!best && &candidate == &variant.candidates.back())
        return paired(variant.candidates[0], options);
    }
  }
  return best.value();
}

Witness describe_witness(Harness& harness, const Sample& sample) {
  const Judgement judgement = harness.judge(sample);
  const Output& output = harness.outputs()[judgement.output];
  Witness witness{sample, output.name,
                  output.machine == kFragmentMachine ? std::nullopt : std::optional(output.machine),
                  harness.values(0)[judgement.output], harness.values(1)[judgement.output]};
  const Sample usual = harness.space().usual();
  const Camera& camera = harness.runner(0).scene().camera;
  for (const Quantity& quantity : harness.space().quantities()) {
    const auto first = sample.begin() + quantity.first;
    const bool is_usual = std::equal(first, first + quantity.count, usual.begin() + quantity.first);
    if ((is_usual && quantity.role != Role::Eye) || quantity.role == Role::Texture) continue;
    std::vector<float> numbers(first, first + quantity.count);
    if (quantity.role == Role::Eye)
      numbers = {camera.position.x, camera.position.y, camera.position.z};
    if (quantity.role == Role::Aim) numbers = {camera.target.x, camera.target.y, camera.target.z};
    const bool is_attribute = quantity.role == Role::Attribute;
    if (is_attribute && witness.vertex && quantity.count > 1) {
      const auto own = first + static_cast<std::ptrdiff_t>(*witness.vertex) * quantity.size;
      numbers.assign(own, own + quantity.size);
    }
    witness.inputs.emplace_back(is_attribute ? "mesh." + quantity.attribute.name : quantity.name,
                                numbers);
  }
  return witness;
}

void explain_difference(Harness& harness, const Sample& first, const DiffOptions& options,
                        Findings& findings) {
  std::vector<Sample> witnesses = more_witnesses(harness, first, options.seed);
  const Sample plainest = shrunk(harness, witnesses);
  Witness& witness = findings.witness.emplace(describe_witness(harness, plainest));
  witness.conditions = conditions_of(harness, witnesses);
  witnesses.push_back(plainest);

  Harness tracing(harness.pair(), harness.links(), harness.space(), true);
  tracing.accepts_chaos = harness.accepts_chaos;
  const Blame blame(tracing, witnesses);
  witness.traces = blame.traces(plainest);
  if (!harness.pair().port.request) return;
  std::vector<Suspect> suspects = blame.suspects();
  add_definitions(harness.pair().port, suspects);
  for (const Edit& edit : find_edits(harness, witnesses, suspects, options.effort)) {
    if (!findings.edit) findings.edit = edit;
    findings.suspects.push_back({edit.file, edit.line, "one edit here makes the two equal"});
  }
  for (const Suspect& suspect : suspects) add_suspect(findings.suspects, suspect);
}

void compare_pair(Findings& findings, const DiffOptions& options) {
  const Pair& pair = findings.pair;
  const Space space(pair, findings.pairing.links);
  Harness harness(pair, findings.pairing.links, space);
  const SearchResult result = search(harness, options.seed, options.effort);
  findings.tried = result.tried;
  findings.unreached = result.unreached;
  findings.notes = findings.pairing.notes;
  if (result.witness) {
    explain_difference(harness, *result.witness, options, findings);
  } else {
    const auto note = [&](int count, std::string_view text) {
      if (count > 0) findings.notes.push_back(fmt::format("on {} of the inputs {}", count, text));
    };
    note(result.undefined, "they differ, but the original is NaN, infinite or undefined there");
    note(result.ill_conditioned, "they differ, but the original is ill-conditioned there");
    if (result.without_result * 2 > result.tried)
      note(result.without_result, "the original has no finite result to compare");
  }

  findings.state = state_differences(pair, findings.pairing.links);
  std::vector<Suspect> suspects;
  for (const StateDifference& difference : findings.state) {
    const std::vector<Suspect> own = state_suspects(pair.port, difference);
    for (std::size_t i = 0;
         i < (findings.witness ? std::min<std::size_t>(1, own.size()) : own.size()); ++i)
      add_suspect(suspects, own[i]);
  }
  for (const Suspect& suspect : suspects) add_suspect(findings.suspects, suspect);
  if (findings.witness && !suspects.empty()) {
    // The state's line is certain, and so comes right after the likeliest.
    const auto certain = std::ranges::find(findings.suspects, suspects[0].line, &Suspect::line);
    if (certain != findings.suspects.begin())
      std::rotate(findings.suspects.begin() + 1, certain, certain + 1);
  }
  findings.suspects.resize(std::min(findings.suspects.size(), kMostSuspects));
  if (pair.compares_vertices() != pair.compares_fragments())
    findings.notes.push_back(fmt::format("only the {} stage is compared",
                                         pair.compares_vertices() ? "vertex" : "fragment"));
  if (tells_state(pair.original, pair.port) != tells_state(pair.port, pair.original))
    findings.notes.push_back(
        fmt::format("the {} says nothing of render state, so that is not compared",
                    tells_state(pair.original, pair.port) ? "port" : "original"));
}

}  // namespace

Findings compare_shaders(const std::vector<Side>& original, const std::vector<Side>& port,
                         const DiffOptions& options) {
  const StandardFloats standard_floats;
  const Variants variants = variants_of(original, port);
  std::optional<Findings> all;
  for (const Variant& variant : variants.all) {
    Findings findings = most_alike(variant, options);
    compare_pair(findings, options);
    if (!all || !findings.equal()) {
      findings.tried += all ? all->tried : 0;
      all = std::move(findings);
      if (!all->equal()) break;
      continue;
    }
    all->tried += findings.tried;
    all->variant += (all->variant.empty() ? "as it stands; " : "; ") + findings.variant;
    all->unreached.insert(all->unreached.end(), findings.unreached.begin(),
                          findings.unreached.end());
    for (const std::string& note : findings.notes) {
      if (std::ranges::count(all->notes, note) == 0) all->notes.push_back(note);
    }
  }
  all.value().notes.insert(all->notes.end(), variants.notes.begin(), variants.notes.end());
  if (variants.has_other_pass_count)
    all->state.push_back({"passes", std::to_string(original.size()), std::to_string(port.size())});
  return std::move(*all);
}

}  // namespace plumbline::detail::diff
