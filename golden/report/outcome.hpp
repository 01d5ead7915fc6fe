// What `check` and `verify` found, in the form that the HTML report and the JUnit file show.
#pragma once

#include <exception>
#include <glm/vec2.hpp>
#include <optional>
#include <plumbline/image.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace plumbline::detail {

/// An image kept compressed, so that a large suite's pictures fit in memory.
class Picture {
 public:
  Picture() = default;
  explicit Picture(const Image& image);
  /// At most 320 pixels a side: enough to recognise a scene that passed.
  static Picture thumbnail(const Image& image);

  bool empty() const { return png_.empty(); }
  /// Always RGBA8 and not interlaced, which is all that the report's script decodes.
  const std::string& png() const { return png_; }

 private:
  std::string png_;
};

/// A rectangle that the report outlines, and zooms to on a click.
struct Highlight {
  int x, y, width, height;
  std::string label;
};

/// Whose fault an error is: the input's, or that of the place where a result was to be stored.
enum class ErrorKind { Input, Write };

ErrorKind kind_of(const std::exception& error);

/// "input" or "write"
std::string_view name_of(ErrorKind kind);

/// One scene's result. Any picture may be left empty.
struct Outcome {
  /// In the report's order. `Error`: bad input or a failed write stopped the scene.
  enum class Status { Failed, Error, Passed };

  std::string name;
  Status status = Status::Passed;
  std::string summary;                ///< one line
  std::vector<std::string> details;   ///< one line each
  std::vector<std::string> warnings;  ///< one line each
  std::vector<std::string> commands;  ///< to copy into a shell
  double seconds = 0;
  ErrorKind error_kind = ErrorKind::Input;  ///< if the status is `Error`

  Picture expected;   ///< the golden, or our own render
  Picture actual;     ///< the image under test
  Picture heat_map;   ///< opaque, and as large as `actual`
  Picture low, high;  ///< the permitted range of each channel, ends included
  Picture thumbnail;  ///< shown if there is neither `expected` nor `actual`
  std::optional<glm::ivec2> worst_pixel;
  std::vector<Highlight> highlights;
};

/// "failed", "error" or "passed"
std::string_view name_of(Outcome::Status status);

/// The results of one run.
struct Outcomes {
  std::string title;  ///< "plumbline check"
  std::string expected_label = "Expected";
  std::string actual_label = "Actual";
  std::vector<std::string> notes;  ///< about the whole run: the profile, goldens with no scene
  std::vector<Outcome> scenes;

  std::size_t count(Outcome::Status status) const;
  /// "5 passed, 3 failed (1 for bad input, 1 for a failed write)"
  std::string tally() const;
};

}  // namespace plumbline::detail
