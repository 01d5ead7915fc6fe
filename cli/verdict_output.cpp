#include "cli/verdict_output.hpp"

#include <fmt/core.h>

#include "files/file_io.hpp"
#include "files/image/image_file.hpp"
#include "golden/report/describe.hpp"
#include "verdict/profile_names.hpp"

namespace plumbline::detail {

std::vector<Option> with_verdict_options(std::vector<Option> own) {
  own.insert(own.end(),
             {option("--profile", "P",
                     "how precise a GPU must be: portable (the default), d3d11 or mobile"),
              flag("--explain", "on failure, name the usual porting mistake that accounts for it"),
              flag("--ignore-alpha", "judge colour alone, as for an image that has no alpha"),
              option("--heat-map", "PNG", "write a map of the failing pixels"), junit_option(),
              report_option()});
  return own;
}

VerifyOptions verify_options(const Invocation& call) {
  return {.profile = static_cast<Profile>(call.choice("--profile", kProfileNames).value_or(0)),
          .ignore_alpha = call.has("--ignore-alpha"),
          .explain = call.has("--explain"),
          .threads = call.render_options().threads};
}

Outcome outcome_of(const Invocation& call, const JudgedImage& judged) {
  const Verdict& verdict = judged.verdict;
  Outcome outcome = verdict_outcome(verdict, judged.options);
  outcome.name = judged.name;
  if (verdict.worst) {
    const std::string path = judged.scene_path.string();
    outcome.commands.push_back(
        call.replay({"trace", path.starts_with('-') ? "./" + path : path, "--pixel",
                     fmt::format("{},{}", verdict.worst->x, verdict.worst->y)}));
  }
  if (!call.has("--report")) return outcome;
  if (verdict.pass) {
    outcome.thumbnail = Picture::thumbnail(judged.image);
    return outcome;
  }
  outcome.expected = Picture(render(judged.scene, call.render_options()).image);
  outcome.actual = Picture(judged.image);
  outcome.heat_map = Picture(heat_map(judged.image, verdict.range, judged.options.ignore_alpha));
  outcome.low = Picture(verdict.range.low);
  outcome.high = Picture(verdict.range.high);
  return outcome;
}

Outcomes verdict_outcomes(const VerifyOptions& options) {
  return {.title = "plumbline verify",
          .expected_label = "Reference",
          .actual_label = "GPU",
          .notes = {fmt::format("profile: {}", profile_name(options.profile))}};
}

void print_details(const Invocation& call, const Outcome& outcome, int indent) {
  for (const auto* lines : {&outcome.details, &outcome.commands}) {
    for (const std::string& line : *lines) call.print(fmt::format("{:{}}{}\n", "", indent, line));
  }
}

void write_heat_map(const std::filesystem::path& path, const JudgedImage& judged) {
  const Image map = heat_map(judged.image, judged.verdict.range, judged.options.ignore_alpha);
  write_file(path, encode_png(map, Stamp::None));
}

Json present_verdict(const Invocation& call, const JudgedImage& judged,
                     const std::vector<std::string>& findings) {
  Outcome outcome = outcome_of(call, judged);
  if (!findings.empty() && judged.verdict.pass) {
    outcome.status = Outcome::Status::Failed;
    outcome.details.insert(outcome.details.begin(), outcome.summary);
    outcome.summary = findings.front();
    outcome.details.insert(outcome.details.begin(), findings.begin() + 1, findings.end());
  } else {
    outcome.details.insert(outcome.details.begin(), findings.begin(), findings.end());
  }
  const bool passes = outcome.status == Outcome::Status::Passed;
  call.warn(outcome.warnings);
  call.print(fmt::format("{}: {}\n", passes ? "PASS" : "FAIL", outcome.summary));
  print_details(call, outcome, 2);

  if (call.has("--heat-map")) write_heat_map(call.text("--heat-map"), judged);
  Outcomes outcomes = verdict_outcomes(judged.options);
  outcomes.scenes.push_back(std::move(outcome));
  call.write_reports(outcomes);
  Json json = Json::object({{"pass", passes}, {"message", outcomes.scenes[0].summary}});
  add_verdict_json(json, judged.verdict, judged.options);
  return json;
}

Json present_verdict(const Invocation& call, const std::filesystem::path& scene_path,
                     const Scene& scene, const Image& image, const Verdict& verdict,
                     const std::vector<std::string>& findings) {
  return present_verdict(
      call, {scene_path.stem().string(), scene_path, scene, image, verdict, verify_options(call)},
      findings);
}

}  // namespace plumbline::detail
