#include <fmt/core.h>

#include <algorithm>

#include "files/text.hpp"
#include "language/plain/plain_files.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail::language {
namespace {

/// How a file that holds both stages tells one of them from the other.
struct GlslStageMarks {
  std::vector<std::string> guards;  ///< the macros that it tests for the stage
  std::optional<Excerpt> section;   ///< what follows "#shader vertex" or "#type vertex"
};

bool is_section_line(const DirectiveLine& line) {
  return line.words.size() == 2 && (line.words[0].text == "shader" || line.words[0].text == "type");
}

GlslStageMarks glsl_stage_marks(const std::vector<DirectiveLine>& lines, bool is_vertex) {
  constexpr auto kVertex =
      word_list("VERTEX", "VERTEX_SHADER", "VERT", "VS", "_VERTEX_", "COMPILING_VS", "COMPILE_VS",
                "COMPILING_VERTEX", "TYPE_VERTEX", "VERTEX_PROGRAM", "SHADER_STAGE_VERTEX");
  constexpr auto kFragment =
      word_list("FRAGMENT", "FRAGMENT_SHADER", "FRAG", "FS", "_FRAGMENT_", "COMPILING_FS",
                "COMPILE_FS", "COMPILING_FRAGMENT", "TYPE_FRAGMENT", "FRAGMENT_PROGRAM",
                "SHADER_STAGE_FRAGMENT", "PIXEL", "PIXEL_SHADER");
  using Names = std::span<const std::string_view>;
  const Names guards = is_vertex ? Names(kVertex) : Names(kFragment);
  GlslStageMarks marks;
  bool is_in_section = false;
  for (const DirectiveLine& line : lines) {
    if (is_section_line(line)) {
      if (is_in_section && marks.section) marks.section->end = line.before.end;
      const std::string stage = lower_case(std::string(line.words[1].text));
      if (stage != "vertex" && stage != "fragment" && stage != "pixel") refuse_stage(line.words[1]);
      is_in_section = (stage == "vertex") == is_vertex;
      if (is_in_section) marks.section = line.after;
    } else if (line.words[0].text.starts_with("if") || line.words[0].text == "elif") {
      for (const Token& word : line.words) {
        if (std::find(guards.begin(), guards.end(), word.text) != guards.end()) {
          marks.guards.emplace_back(word.text);
        }
      }
    }
  }
  return marks;
}

void read_glsl_version(Sources& sources, const Excerpt& code, StageSource& stage) {
  for (const DirectiveLine& line : directive_lines(sources, code)) {
    if (line.words[0].text != "version") continue;
    const auto number = line.words.size() > 1 ? parse_index(line.words[1].text) : std::nullopt;
    if (!number || *number < 100 || *number > 460) {
      fail(line.words[0].location, "#version needs a number from 100 to 460");
    }
    stage.glsl_version = static_cast<int>(*number);
    stage.is_es = *number == 100 || (line.words.size() > 2 && line.words[2].text == "es");
    return;
  }
}

}  // namespace

StageSource glsl_stage(const FileRequest& request, std::vector<Excerpt> excerpts,
                       std::vector<std::string> definitions, bool is_vertex) {
  StageSource stage{.dialect = Dialect::Glsl, .named_at = request.whole_file()};
  const std::string& entry =
      is_vertex ? request.shader.vertex_entry : request.shader.fragment_entry;
  if (!entry.empty()) stage.entries = {entry};
  read_glsl_version(request.sources, excerpts.back(), stage);

  // A file with no #version is taken for WebGL's.
  const int version = stage.glsl_version == 0 ? 100 : stage.glsl_version;
  definitions.push_back(fmt::format("__VERSION__={}", version));
  definitions.emplace_back("GL_FRAGMENT_PRECISION_HIGH");
  if (version == 100 || stage.is_es) definitions.emplace_back("GL_ES");
  if (version == 100) {
    definitions.emplace_back("GL_OES_standard_derivatives");
    definitions.emplace_back("GL_EXT_shader_texture_lod");
  }
  if (version >= 150 && !stage.is_es) definitions.emplace_back("GL_core_profile");
  if (!request.shader.is_linear) definitions.emplace_back("UNITY_COLORSPACE_GAMMA");
  definitions.insert(definitions.end(), request.shader.keywords.begin(),
                     request.shader.keywords.end());

  if (const Inclusion* implicit = request.sources.open_library(
          is_vertex ? "glsl_implicit_vertex.glsl" : "glsl_implicit_fragment.glsl")) {
    excerpts.insert(excerpts.begin(), Excerpt{implicit});
  }
  stage.tokens = std::make_shared<std::vector<Token>>(
      preprocess(request.sources, excerpts, definitions).tokens);
  return stage;
}

ReadShader read_glsl(const FileRequest& request) {
  const Excerpt whole{request.file};
  const std::vector<DirectiveLine> lines = directive_lines(request.sources, whole);
  const std::array<GlslStageMarks, 2> marks{glsl_stage_marks(lines, true),
                                            glsl_stage_marks(lines, false)};
  const bool wants_both = request.wants_vertex && request.wants_fragment;
  const bool has_sections = marks[0].section && marks[1].section;
  const bool has_guards = wants_both ? !marks[0].guards.empty() || !marks[1].guards.empty()
                                     : !marks[0].guards.empty() && !marks[1].guards.empty();
  if (wants_both && !has_sections && !has_guards) {
    fail(request.whole_file(),
         "a GLSL file holds one stage. Name a file for each, as in shader = { vertex = \"a.vert\", "
         "fragment = \"a.frag\" }, or put them under #ifdef VERTEX and #ifdef FRAGMENT");
  }
  const auto stage = [&](bool is_vertex) {
    const GlslStageMarks& own = marks[is_vertex ? 0 : 1];
    return glsl_stage(request, {own.section.value_or(whole)},
                      has_guards ? own.guards : std::vector<std::string>{}, is_vertex);
  };
  ReadPass pass{"0", {}};
  chosen_pass(request, {pass.name});
  if (request.wants_vertex) pass.source.vertex = stage(true);
  if (request.wants_fragment) pass.source.fragment = stage(false);
  return {{.language = "glsl", .pass_names = {pass.name}}, {pass}};
}

}  // namespace plumbline::detail::language
