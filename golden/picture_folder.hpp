// Which picture in a folder of goldens or captures is a scene's.
//
// A picture is named by its scene's path below the suite's root, and a command line may name any
// part of a suite, so the root is not given. It is one of the folders above the scene. The list of
// owners settles which, and without an entry there, the pictures that exist do.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "golden/owners.hpp"
#include "golden/suite.hpp"

namespace plumbline::detail {

class PictureFolder {
 public:
  /// `pictures` are the names of those in `folder`, which need not exist.
  PictureFolder(const std::filesystem::path& folder, std::set<std::string> pictures);

  /// Of the picture to compare with. `scene` is named by its path below the folder that was given.
  std::string name_to_read(const NamedFile& scene);
  /// The same, but never another scene's picture: the name gains folders until it is free. Throws
  /// `Error` if none is. `with_subfolders` says that the scenes below it are being checked too.
  std::string name_to_write(const NamedFile& scene, bool with_subfolders);
  /// Call it before writing. A picture that was approved flat, and whose name a scene higher up now
  /// needs, is copied to the folder that its own scene has. Throws `WriteError`.
  void make_room() const;

  /// Whether a scene in or near `scenes` may own the picture, though it was not named.
  bool may_have_scene(const std::string& picture, std::span<const NamedFile> scenes);

 private:
  /// A folder that may be the suite's root, and what a scene would then be called.
  struct Root {
    std::filesystem::path folder;
    std::string name;
  };

  std::optional<std::string> own_picture(const NamedFile& scene, const std::vector<Root>& roots);
  std::size_t likeliest_root(const NamedFile& scene, const std::vector<Root>& roots);
  std::optional<std::filesystem::path> other_owner(const NamedFile& scene, const Root& root);

  static std::vector<Root> roots_above(const NamedFile& scene, const std::filesystem::path& file);
  static std::vector<Root> roots_above(const NamedFile& scene);

  /// Whether the pictures lie below it too, as they do in a project's folder.
  bool holds_pictures(const std::filesystem::path& folder) const;
  /// As scenes/halos is for golden/halos: no folder further up is the root.
  bool is_counterpart(const Root& root) const;
  /// How many pictures have a scene, if this is the root.
  std::size_t pictures_explained(const std::filesystem::path& root);
  /// The scenes near `start` whose paths end in the picture's name.
  std::vector<NamedFile> neighbours_named(const std::string& picture,
                                          const std::filesystem::path& start);

  std::filesystem::path folder_;  ///< as given
  std::filesystem::path real_folder_;
  std::set<std::string> pictures_;
  Owners owners_;
  std::multimap<std::filesystem::path, std::string> owned_;  ///< by the scene's canonical path
  std::map<std::string, std::string> copies_;                ///< from one name to another
  std::map<std::filesystem::path, std::size_t> explained_;
  /// For each folder searched, its scenes by their stems.
  std::map<std::filesystem::path, std::multimap<std::string, std::filesystem::path>> neighbours_;
};

}  // namespace plumbline::detail
