// Renders scenes and compares them with their goldens, bit for bit.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <plumbline/render.hpp>
#include <span>
#include <string>
#include <vector>

#include "golden/compare.hpp"
#include "golden/report/outcome.hpp"
#include "golden/suite.hpp"

namespace plumbline::detail {

inline constexpr std::string_view kActualSuffix = ".actual.png";
inline constexpr std::string_view kDifferenceSuffix = ".diff.png";

struct CheckOptions {
  std::filesystem::path goldens;
  std::filesystem::path failures;  ///< for NAME.actual.png and NAME.diff.png
  bool update = false;
  bool keep_pictures = false;  ///< in each `Outcome`, for a report
  std::optional<Simd> simd;
  std::vector<std::string> settings;  ///< for `load_scene`
};

struct CheckResult {
  NamedFile scene;
  std::filesystem::path golden;
  Outcome outcome;  ///< without `commands`, which only a command line can spell
  bool updated = false;
  std::optional<ImageComparison> comparison;  ///< golden against render, if there were both
  std::optional<std::filesystem::path> actual_file;
  std::optional<std::filesystem::path> difference_file;
};

/// Checks several scenes at once, on the current TBB arena, and gives `take` their results one at a
/// time, in order. Bad input makes a scene's result an error, and does not stop the others.
void check_scenes(std::span<const NamedFile> scenes, const Catalog& catalog,
                  const CheckOptions& options, const std::function<void(CheckResult)>& take);

}  // namespace plumbline::detail
