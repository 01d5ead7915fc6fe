#include "golden/check.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/command.hpp"
#include "files/file_io.hpp"
#include "golden/orphans.hpp"

namespace plumbline::detail {
namespace {

std::filesystem::path folder_option(const Invocation& call, std::string_view name,
                                    std::string_view fallback) {
  std::filesystem::path folder = call.has(name) ? call.text(name) : std::string(fallback);
  std::error_code ignored;
  if (exists(folder, ignored) && !is_directory(folder, ignored)) {
    throw Error(fmt::format("{}: is a file, and {} needs a folder", folder.string(), name));
  }
  return folder;
}

std::vector<NamedFile> scenes_to_check(const Invocation& call, const std::vector<NamedFile>& all) {
  std::vector<NamedFile> scenes = filter_scenes(all, call.texts("--filter"));
  if (const auto shard = call.pair("--shard", '/')) {
    scenes = shard_of(scenes, (*shard)[0], (*shard)[1]);
    if (scenes.empty()) call.warn("this shard is empty: there are more shards than scenes");
  }
  return scenes;
}

// Scenes that are named one by one say nothing of which other goldens should exist.
bool searches_a_folder(const Invocation& call) {
  const std::vector<std::string> paths = call.texts("PATH");
  return std::any_of(paths.begin(), paths.end(), [](const std::string& path) {
    std::error_code ignored;
    return std::filesystem::is_directory(path, ignored);
  });
}

void add_trace_command(const Invocation& call, CheckResult& result) {
  if (const auto pixel = result.outcome.worst_pixel; pixel && !result.updated) {
    const std::string path = result.scene.path.string();
    result.outcome.commands.push_back(
        call.replay({"trace", path.starts_with('-') ? "./" + path : path, "--pixel",
                     fmt::format("{},{}", pixel->x, pixel->y)}));
  }
}

void print_check_result(const Invocation& call, const CheckResult& result) {
  const Outcome& outcome = result.outcome;
  for (const std::string& warning : outcome.warnings) {
    call.warn(fmt::format("{}: {}", result.scene.path.string(), warning));
  }
  if (outcome.status == Outcome::Status::Error) {
    call.print(fmt::format("ERROR    {}\n", outcome.name));
    call.error(outcome.summary);
  } else if (outcome.status == Outcome::Status::Failed) {
    call.print(fmt::format("FAILED   {}: {}\n", outcome.name, outcome.summary));
    for (const auto* lines : {&outcome.details, &outcome.commands}) {
      for (const std::string& line : *lines) call.print(fmt::format("           {}\n", line));
    }
  } else if (result.updated) {
    call.print(fmt::format("updated  {}: {}\n", outcome.name, outcome.summary));
  } else {
    call.print(fmt::format("ok       {}\n", outcome.name));
  }
}

Json check_result_json(const CheckResult& result) {
  const Outcome& outcome = result.outcome;
  Json json = Json::object({{"name", outcome.name},
                            {"status", result.updated ? "updated" : name_of(outcome.status)},
                            {"message", outcome.summary},
                            {"scene", result.scene.path},
                            {"golden", result.golden},
                            {"warnings", outcome.warnings}});
  if (outcome.status == Outcome::Status::Error) json.set("error_kind", name_of(outcome.error_kind));
  if (result.comparison) add_to_json(json, *result.comparison, "golden", "rendered");
  if (result.actual_file) json.set("actual", result.actual_file);
  if (result.difference_file) json.set("diff", result.difference_file);
  if (!outcome.commands.empty()) json.set("trace", outcome.commands.front());
  return json;
}

void check_orphan_options(const Invocation& call, const CheckOptions& options) {
  for (const char* name : {"--fail-on-orphans", "--remove-orphans"}) {
    if (!call.has(name) || searches_a_folder(call)) continue;
    throw Error(fmt::format("{} needs a folder of scenes, not files alone", name));
  }
  if (call.has("--remove-orphans")) require_goldens_apart(call.texts("PATH"), options.goldens);
}

struct Orphans {
  std::vector<std::filesystem::path> kept;
  std::vector<std::filesystem::path> removed;
};

Orphans settle_orphans(const Invocation& call, const std::vector<NamedFile>& all,
                       const std::filesystem::path& goldens, Outcomes& outcomes) {
  Orphans orphans;
  if (!searches_a_folder(call)) return orphans;
  for (const std::filesystem::path& orphan : orphaned_goldens(all, goldens)) {
    const bool removed = call.has("--remove-orphans") && remove_orphan(orphan, goldens);
    if (call.has("--remove-orphans") && !removed) {
      call.warn(orphan.string() + ": lies beyond a link to another folder, so it is kept");
    }
    (removed ? orphans.removed : orphans.kept).push_back(orphan);
    const std::string text =
        orphan.string() + (removed ? " had no scene, and was removed" : " has no scene");
    call.print(fmt::format("orphan   {}\n", text));
    if (removed || !call.has("--fail-on-orphans")) {
      outcomes.notes.push_back(text);
    } else {
      outcomes.scenes.push_back(
          {.name = orphan.string(), .status = Outcome::Status::Failed, .summary = text});
    }
  }
  return orphans;
}

// The goldens are written by now, and the run's reports should say so even if this fails.
void keep_list_of_owners(const Invocation& call, const std::filesystem::path& goldens,
                         const Owners& approved, Outcomes& outcomes) {
  try {
    record_owners(goldens, approved);
  } catch (const WriteError& problem) {
    call.error(problem.what());
    outcomes.scenes.push_back({.name = std::string(kOwnersFile),
                               .status = Outcome::Status::Error,
                               .summary = problem.what(),
                               .error_kind = ErrorKind::Write});
  }
}

Exit run_check(const Invocation& call) {
  const CheckOptions options{.goldens = folder_option(call, "--golden", "golden/images"),
                             .failures = folder_option(call, "--failures", "plumbline-failures"),
                             .update = call.has("--update"),
                             .keep_pictures = call.has("--report"),
                             .simd = call.render_options().simd,
                             .settings = call.settings()};
  PictureFolder goldens = golden_folder(options.goldens);
  const std::vector<NamedFile> all = find_scenes(call.texts("PATH"), [&](const NamedFile& scene) {
    return options.update ? goldens.name_to_write(scene, searches_a_folder(call))
                          : goldens.name_to_read(scene);
  });
  check_orphan_options(call, options);
  const std::vector<NamedFile> scenes = scenes_to_check(call, all);
  const std::vector<std::string> warnings = letter_case_warnings(all);
  call.warn(warnings);
  goldens.make_room();

  Outcomes outcomes{.title = "plumbline check",
                    .expected_label = "Golden",
                    .actual_label = "Rendered",
                    .notes = warnings};
  Json results = Json::array();
  std::size_t updated = 0;
  Owners approved;
  call.progress(0, scenes.size());
  check_scenes(scenes, call.catalog(), options, [&](CheckResult result) {
    add_trace_command(call, result);
    print_check_result(call, result);
    results.push(check_result_json(result));
    updated += result.updated ? 1 : 0;
    if (options.update && result.outcome.status == Outcome::Status::Passed) {
      approved.emplace(result.scene.name, result.scene.path);
    }
    outcomes.scenes.push_back(std::move(result.outcome));
    call.progress(outcomes.scenes.size(), scenes.size());
  });
  const std::size_t mismatches = outcomes.count(Outcome::Status::Failed);
  if (!approved.empty()) keep_list_of_owners(call, options.goldens, approved, outcomes);
  const Orphans orphans = settle_orphans(call, all, options.goldens, outcomes);
  if (!orphans.removed.empty()) keep_list_of_owners(call, options.goldens, {}, outcomes);

  const std::size_t failures = outcomes.count(Outcome::Status::Failed);
  const std::size_t errors = outcomes.count(Outcome::Status::Error);
  call.print(outcomes.tally() + (options.update ? fmt::format("; {} updated\n", updated) : "\n"));
  if (mismatches > 0) call.print("If the new pictures are right, run this again with --update.\n");
  if (failures > mismatches) call.print("To remove the orphans, use --remove-orphans.\n");
  call.write_reports(outcomes);
  call.print_json(Json::object({{"passed", outcomes.count(Outcome::Status::Passed)},
                                {"failed", failures + errors},
                                {"updated", updated},
                                {"errors", errors},
                                {"orphans", orphans.kept},
                                {"removed", orphans.removed},
                                {"warnings", warnings},
                                {"scenes", results}}));
  if (errors > 0) return Exit::BadInput;
  return failures > 0 ? Exit::Mismatch : Exit::Success;
}

}  // namespace

Command check_command() {
  return {
      .name = "check",
      .summary = "Render scenes and compare each with its golden, bit for bit",
      .details =
          "A scene's name is its path below PATH, without .toml. Its golden is DIR/NAME.png.\n"
          "Where PATH is a part of a larger suite, its scenes keep the names that they have there.",
      .options = {argument("PATH", "scene files, or folders to search for them").repeated(),
                  option("--golden", "DIR", "the approved pictures; by default, golden/images"),
                  flag("--update", "write the goldens that are missing or differ"),
                  option("--filter", "TEXT",
                         "only names that contain TEXT, or match its * and ?; may be repeated")
                      .repeated(),
                  option("--shard", "I/N", "only part I of N, counted from 1"),
                  option("--failures", "DIR",
                         "where failures leave their pictures; by default, plumbline-failures"),
                  flag("--fail-on-orphans", "fail if a golden has no scene"),
                  flag("--remove-orphans", "remove the goldens that have no scene"), junit_option(),
                  report_option()},
      .shared = Shared::Render,
      .examples = {"check scenes", "check scenes --filter 'halo*' --update",
                   "check scenes --shard 2/4 --junit results.xml --report report.html"},
      .run = run_check};
}

}  // namespace plumbline::detail
