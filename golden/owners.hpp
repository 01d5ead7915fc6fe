// Which scene each golden was approved for. `check --update` keeps the list beside the goldens.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <string_view>

namespace plumbline::detail {

inline constexpr std::string_view kOwnersFile = ".plumbline-scenes";

/// A scene's file for each golden's name.
using Owners = std::map<std::string, std::filesystem::path>;

/// Leaves out the entries whose scene is gone. Empty if the folder has no list.
Owners read_owners(const std::filesystem::path& goldens);

/// Enters `approved` in place of those scenes' earlier entries, and drops the entries whose golden
/// is gone. Writes only if that changes the list. Shards may do so at the same time.
void record_owners(const std::filesystem::path& goldens, const Owners& approved);

}  // namespace plumbline::detail
