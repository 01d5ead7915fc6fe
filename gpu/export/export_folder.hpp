// Puts an export's files in place, all or none, and touches no other file.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace plumbline::detail::ports {

inline constexpr std::string_view kManifestName = "manifest.json";
/// The manifest's first value, by which an export is known.
inline constexpr std::string_view kExportFormat = "plumbline-export";

/// Files wait in a hidden folder until `commit`; without that, the destination stays as it was.
class ExportFolder {
 public:
  /// Throws `Error` unless `destination` is missing, an empty folder or an earlier export.
  explicit ExportFolder(std::filesystem::path destination);
  ExportFolder(const ExportFolder&) = delete;
  ExportFolder& operator=(const ExportFolder&) = delete;
  ~ExportFolder();

  /// Returns the name, which must be one of the layout's.
  std::string add(std::string name, std::string_view bytes);
  /// Replaces the earlier export's files, if any. The manifest goes first and comes last.
  void commit(std::string_view manifest);

  std::size_t file_count() const { return names_.size(); }

 private:
  void replace_files() const;

  std::filesystem::path destination_;
  bool existed_ = false;
  std::filesystem::path draft_;
  std::vector<std::string> names_;
};

}  // namespace plumbline::detail::ports
