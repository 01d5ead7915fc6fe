// One of the two shaders that are compared: a functor, or one pass of a file.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "language/shader_file.hpp"

namespace plumbline::detail::diff {

struct Side {
  explicit Side(const Shader& functor) : name(functor.info().name), shader(functor) {}

  const ShaderCode& code() const { return ShaderCode::of(shader); }
  bool has_vertex() const { return !code().vertex.outputs.empty(); }
  bool has_fragment() const { return !code().fragment.outputs.empty(); }
  bool is_effect() const;
  const ParameterInfo* parameter(std::string_view wanted) const;
  /// Both are null for a functor.
  const language::DeclaredUniform* uniform(std::string_view wanted) const;
  const language::Property* property(std::string_view wanted) const;

  std::string name;
  Shader shader;
  std::string language = "functor";
  std::optional<language::ShaderRequest> request;  ///< loads this pass alone
  std::vector<language::DeclaredUniform> uniforms;
  std::vector<language::Property> properties;
  std::vector<std::string> texture_names;  ///< read or not
  std::vector<std::string> techniques;
  std::vector<std::string> keywords;  ///< that the file offers
};

/// A side for each pass. A file that holds only one stage gives just that one.
std::vector<Side> load_sides(language::ShaderRequest request);

/// The same pass, with another text in place of one of its files. Throws `Error` as loading does.
Side with_text(const Side& side, const std::string& file, std::string text);

/// Whether a place lies in the user's own files, and not in ours.
bool is_own_file(std::string_view file);

/// Each line of `text`, without its line feed.
std::vector<std::string_view> lines_of(std::string_view text);

/// The two sides, and how they are run.
struct Pair {
  bool compares_vertices() const { return original.has_vertex() && port.has_vertex(); }
  bool compares_fragments() const { return original.has_fragment() && port.has_fragment(); }
  /// Whether the port's world is the original's with z negated.
  bool is_mirrored() const {
    return (conventions[0] == Convention::Unity) != (conventions[1] == Convention::Unity);
  }

  Side original;
  Side port;
  std::array<Convention, 2> conventions{};
  /// If set, inputs stay near those of its first draw.
  std::optional<Scene> near{};
};

}  // namespace plumbline::detail::diff
