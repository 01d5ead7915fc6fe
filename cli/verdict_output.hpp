// What `verify` and `gpu` share: their options, and how they tell of a verdict.
#pragma once

#include <filesystem>
#include <plumbline/verify.hpp>
#include <vector>

#include "cli/command.hpp"
#include "golden/report/outcome.hpp"

namespace plumbline::detail {

/// `own`, then --profile, --explain, --ignore-alpha, --heat-map, --junit and --report.
std::vector<Option> with_verdict_options(std::vector<Option> own);

/// From those options, and --threads.
VerifyOptions verify_options(const Invocation& call);

/// One image's verdict, and what it was reached from.
struct JudgedImage {
  std::string name;
  const std::filesystem::path& scene_path;
  const Scene& scene;
  const Image& image;
  const Verdict& verdict;
  const VerifyOptions& options;
};

/// With the command that traces the worst pixel, and with pictures if there is to be a report.
Outcome outcome_of(const Invocation& call, const JudgedImage& judged);

/// No scenes yet.
Outcomes verdict_outcomes(const VerifyOptions& options);

void print_details(const Invocation& call, const Outcome& outcome, int indent);

void write_heat_map(const std::filesystem::path& path, const JudgedImage& judged);

/// Prints the verdict and its warnings as text, and writes the files that the options ask for.
/// Returns it as a JSON object, which the caller may add to and then gives to `print_json`.
/// `findings` are the caller's own reasons to fail, one line each: they are printed and reported
/// too, and with any of them "pass" is false.
Json present_verdict(const Invocation& call, const std::filesystem::path& scene_path,
                     const Scene& scene, const Image& image, const Verdict& verdict,
                     const std::vector<std::string>& findings = {});
Json present_verdict(const Invocation& call, const JudgedImage& judged,
                     const std::vector<std::string>& findings = {});

}  // namespace plumbline::detail
