#include "scenes/preview/shader_paths.hpp"

#include <algorithm>
#include <optional>
#include <plumbline/error.hpp>

#include "files/text.hpp"
#include "rasterizer/names.hpp"
#include "scenes/preview/name_words.hpp"

namespace plumbline::detail {
namespace {

constexpr auto kVertexWords =
    word_list("vert", "vertex", "vs", "vsh", "vertexshader", "vshader", "glslv", "vp", "v");
constexpr auto kFragmentWords =
    word_list("frag", "fragment", "fs", "fsh", "fragmentshader", "fshader", "glslf", "fp", "f",
              "ps", "psh", "pixel", "pixelshader");

bool is_among(std::string_view word, std::span<const std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

/// A file's name, less the last word that names a stage.
struct StagedName {
  bool is_vertex;
  std::vector<std::string> rest;
};

std::optional<StagedName> staged_name(const std::filesystem::path& path) {
  const std::string extension = lower_case(path.extension().string());
  if (extension == ".shader" || extension == ".fx") return std::nullopt;
  std::vector<std::string> words = name_words(path.filename().string());
  for (std::size_t i = words.size(); i-- > 0;) {
    const bool is_vertex = is_among(words[i], kVertexWords);
    if (!is_vertex && !is_among(words[i], kFragmentWords)) continue;
    words.erase(words.begin() + static_cast<std::ptrdiff_t>(i));
    return StagedName{is_vertex, words};
  }
  return std::nullopt;
}

std::filesystem::path partner_of(const std::filesystem::path& path, const StagedName& name) {
  std::vector<std::filesystem::path> found;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(path.parent_path() / ".", error), end;
       !error && entry != end; entry.increment(error)) {
    const std::optional<StagedName> other = staged_name(entry->path());
    if (other && other->is_vertex != name.is_vertex && other->rest == name.rest) {
      found.push_back(path.parent_path() / entry->path().filename());
    }
  }
  if (found.empty()) return {};
  std::sort(found.begin(), found.end());
  if (found.size() > 1) {
    throw Error(path.string() + ": its other stage could be " + found[0].string() + " or " +
                found[1].string() + "; name both files");
  }
  return found[0];
}

}  // namespace

bool is_shader_file(const std::filesystem::path& path) {
  const std::string extension = lower_case(path.extension().string());
  if (extension.size() < 3) return false;
  const std::string_view word = std::string_view(extension).substr(1);
  return is_among(word, word_list("shader", "fx", "cgfx", "hlsl", "hlsli", "cginc", "cg", "glsl",
                                  "shadergraph", "compute", "comp", "geom")) ||
         is_among(word, kVertexWords) || is_among(word, kFragmentWords);
}

language::ShaderRequest request_for_files(std::span<const std::filesystem::path> files) {
  if (files.empty() || files.size() > 2) {
    throw Error("a shader is one file, or two: a vertex and a fragment stage");
  }
  const std::optional<StagedName> name = staged_name(files[0]);
  if (files.size() == 1 && !name) return {files[0], files[0]};
  const std::filesystem::path other = files.size() == 2 ? files[1] : partner_of(files[0], *name);
  // An HLSL file may hold both stages, whatever it is called.
  if (other.empty() && lower_case(files[0].extension().string()) == ".hlsl") {
    return {files[0], files[0]};
  }
  if (name && !name->is_vertex) return {other, files[0]};
  return {files[0], other};
}

}  // namespace plumbline::detail
