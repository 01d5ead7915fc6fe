// What the readers of the kinds of shader file share.
#pragma once

#include "language/shader_file.hpp"
#include "language/source/preprocessor.hpp"

namespace plumbline::detail::language {

/// One file, and the stages that are wanted of it.
struct FileRequest {
  Sources& sources;
  const ShaderRequest& shader;
  const Inclusion* file;
  bool wants_vertex;
  bool wants_fragment;

  /// For what is wrong with the file as a whole.
  Location whole_file() const { return {file}; }
};

struct ReadPass {
  std::string name;
  PassSource source;
  int passes_since_grab = 0;
};

/// A shader that is read, and not yet compiled.
struct ReadShader {
  LoadedShader description;  ///< without its passes
  std::vector<ReadPass> passes;
};

/// All of `load_shader_file` but the compiler. The result points into `sources`.
ReadShader read_shader_file(Sources& sources, const ShaderRequest& request);

/// The tokens of a piece of HLSL, for each stage. The two are one if they cannot differ.
struct HlslCode {
  std::shared_ptr<Preprocessed> vertex;
  std::shared_ptr<Preprocessed> fragment;
};

/// Preprocesses the library's `implicit_include`, if one is named, and then the excerpts, with the
/// request's keywords and `definitions`.
HlslCode preprocess_hlsl(const FileRequest& request, std::string_view implicit_include,
                         std::vector<Excerpt> excerpts, std::vector<std::string> definitions = {});

/// An HLSL stage that runs `chosen` if that is not empty; else the function that a `#pragma pragma`
/// names; else the first of `usual`.
StageSource hlsl_stage(const std::shared_ptr<Preprocessed>& code, const std::string& chosen,
                       std::string_view pragma, std::vector<std::string> usual,
                       const Location& otherwise_at);

/// Throws `Error`, saying what to do, for a word that names a stage which the pipeline lacks.
[[noreturn]] void refuse_stage(std::string_view stage, const Location& at);
[[noreturn]] inline void refuse_stage(const Token& word) { refuse_stage(word.text, word.location); }
/// Throws `Error` for a #pragma that asks for a surface shader or another stage.
void refuse_other_stages(const Preprocessed& code);

/// The index of the pass that the request names, if it names one.
std::optional<std::size_t> chosen_pass(const FileRequest& request,
                                       const std::vector<std::string>& names);

}  // namespace plumbline::detail::language
