// A scene's exact inputs and expected outputs, as files. docs/export.md has the layout.
#pragma once

#include <filesystem>
#include <plumbline/render.hpp>
#include <plumbline/verify.hpp>
#include <string>
#include <vector>

namespace plumbline::detail::ports {

struct ExportOptions {
  Profile profile = Profile::Portable;  ///< of the ranges
  RenderOptions render{};
};

struct ExportSummary {
  std::size_t files = 0;
  std::vector<std::string> warnings;  ///< the renderer's
  int version = 1;
};

/// Throws `Error`, and changes nothing, if `folder` holds files and is not an earlier export.
ExportSummary export_scene(const Scene& scene, const std::filesystem::path& folder,
                           const ExportOptions& options = {});

}  // namespace plumbline::detail::ports
