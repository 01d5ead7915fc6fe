#include "gpu/glsl/adapt.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "files/text.hpp"
#include "gpu/translate.hpp"
#include "language/reading.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail::ports {
namespace {

using language::Token;

constexpr std::string_view kRenamedPrefix = "plumbline_";

/// Ordinary names in old GLSL.
constexpr auto kLaterKeywords =
    word_list("active", "buffer", "centroid", "coherent", "common", "filter", "flat", "layout",
              "noperspective", "partition", "patch", "precise", "readonly", "resource", "restrict",
              "sample", "sampler", "shared", "smooth", "subroutine", "texture", "writeonly");

/// Old shaders bring their own.
constexpr auto kLaterFunctions =
    word_list("acosh", "asinh", "atanh", "cosh", "determinant", "fma", "inverse", "isinf", "isnan",
              "modf", "outerProduct", "round", "roundEven", "sinh", "tanh", "transpose", "trunc");

/// A variable that a stage has without declaring it.
struct ImplicitVariable {
  std::string declaration;  ///< up to its name
  std::string name;         ///< by which it is bound
};
using ImplicitVariables = std::map<std::string, ImplicitVariable, std::less<>>;

/// Those of the library's builtins.hlsl, with their types in GLSL.
ImplicitVariables builtin_uniforms() {
  language::Sources sources;
  const std::vector<Token> tokens = language::preprocess_library_file(sources, "builtins.hlsl");
  ImplicitVariables uniforms;
  for (std::size_t i = 0; i + 3 < tokens.size(); ++i) {
    if (tokens[i].text != "const" || tokens[i + 3].text != "=") continue;
    std::string type(tokens[i + 1].text);
    const std::string size = type.starts_with("float") ? type.substr(5) : "";
    if (size.size() == 1) type = "vec" + size;
    if (size.size() == 3) type = fmt::format("mat{}x{}", size[2], size[0]);
    const std::string name(tokens[i + 2].text);
    uniforms[name] = {"uniform " + type, name};
  }
  return uniforms;
}

ImplicitVariables implicit_variables(Stage stage) {
  static const ImplicitVariables kUniforms = builtin_uniforms();
  ImplicitVariables all = kUniforms;
  const std::string way = stage == Stage::Vertex ? "out" : "in";
  all["gl_FogFragCoord"] = {way + " float", "v_fog"};
  for (int i = 0; i < 8; ++i) {
    all[fmt::format("gl_TexCoord[{}]", i)] = {way + " vec4", fmt::format("v_texcoord{}", i)};
  }
  if (stage == Stage::Fragment) {
    all["gl_Color"] = {"in vec4", "v_color"};
    all["gl_FragColor"] = all["gl_FragData[0]"] = {"layout(location = 0) out vec4", "gl_FragColor"};
    return all;
  }
  all["gl_FrontColor"] = {"out vec4", "v_color"};
  all["gl_Vertex"] = {"in vec4", "POSITION"};
  all["gl_Normal"] = {"in vec3", "NORMAL"};
  all["gl_Color"] = {"in vec4", "COLOR"};
  for (int i = 0; i < 4; ++i) {
    all[fmt::format("gl_MultiTexCoord{}", i)] = {"in vec4", fmt::format("TEXCOORD{}", i)};
  }
  // three.js's.
  for (const auto& [type, name] :
       {std::pair("vec3", "position"), std::pair("vec3", "normal"), std::pair("vec2", "uv"),
        std::pair("vec2", "uv1"), std::pair("vec2", "uv2"), std::pair("vec3", "color"),
        std::pair("vec4", "tangent"), std::pair("mat4", "instanceMatrix"),
        std::pair("vec3", "instanceColor")}) {
    all[name] = {fmt::format("in {}", type), name};
  }
  return all;
}

/// "texture2DLodEXT" gives "textureLod".
std::optional<std::string> modern_lookup(std::string_view name) {
  for (const std::string_view old : word_list("texture2D", "texture3D", "textureCube")) {
    if (!name.starts_with(old)) continue;
    name.remove_prefix(old.size());
    if (name.ends_with("EXT") || name.ends_with("ARB")) name.remove_suffix(3);
    for (const std::string_view kind :
         word_list("", "Lod", "Grad", "Proj", "ProjLod", "ProjGrad")) {
      if (name == kind) return "texture" + std::string(kind);
    }
    break;
  }
  return std::nullopt;
}

class GlslAdapter {
 public:
  GlslAdapter(const std::vector<Token>& tokens, Stage stage)
      : tokens_(tokens), stage_(stage), implicit_(implicit_variables(stage)) {
    find_declared_names();
  }

  std::string write() && {
    std::string body;
    language::Location place;
    for (std::size_t i = 0; i < tokens_.size(); ++i) {
      const language::Location next = use_site(tokens_[i].location);
      if (next.file != place.file || next.line != place.line) {
        std::string file = next.file->source->name;
        std::ranges::replace_if(
            file, [](char c) { return c == '"' || c == '\\'; }, '/');
        body += fmt::format("\n#line {} \"{}\"\n", next.line, file);
      }
      place = next;
      body += respelt(i) + ' ';
    }
    // OpenGL's old colours are clamped on their way.
    const std::string color = std::string(kRenamedPrefix) + "v_color";
    if (stage_ == Stage::Vertex && header_.contains("out vec4 " + color + ";\n")) {
      body = fmt::format(
          "#define main {0}main\n{1}\n#undef main\n"
          "void main() {{ {0}main(); {2} = clamp({2}, 0.0, 1.0); }}",
          kRenamedPrefix, body, color);
    }
    return fmt::format("#version 450\n{}{}\n", fmt::join(header_, ""), body);
  }

 private:
  std::string_view text(std::size_t i) const { return i < tokens_.size() ? tokens_[i].text : ""; }
  bool is_name(std::size_t i) const {
    return i < tokens_.size() && tokens_[i].kind == Token::Kind::Name;
  }

  void find_declared_names() {
    std::vector<bool> hides;  // for each open bracket: whether its names are its own
    for (std::size_t i = 0; i < tokens_.size(); ++i) {
      const std::string_view word = text(i);
      if (word == "(" || word == "[") hides.push_back(true);
      if (word == "{") hides.push_back(text(i - 2) != "uniform" || text(i - 1) == ")");
      if ((word == ")" || word == "]" || word == "}") && !hides.empty()) hides.pop_back();
      if (!is_name(i) || is_name(i + 1) || (!is_name(i - 1) && text(i - 1) != ",")) continue;
      const bool is_global = std::ranges::count(hides, true) == 0;
      if (is_global) globals_.insert(word);
      if (is_global && std::ranges::count(kLaterFunctions, word) > 0) renamed_.insert(word);
      const bool is_qualifier = word == "layout" && text(i + 1) == "(";
      if (!is_qualifier && std::ranges::count(kLaterKeywords, word) > 0) renamed_.insert(word);
    }
  }

  /// Moves `i` past the further tokens that it takes.
  std::string respelt(std::size_t& i) {
    const std::string_view word = text(i);
    if (!is_name(i)) return std::string(word);
    const bool is_call = text(i + 1) == "(";
    if (word == "attribute") return "in";
    if (word == "varying") return stage_ == Stage::Vertex ? "out" : "in";
    if (word == "invariant" && stage_ == Stage::Fragment) return "";
    if (word == "gl_FragDepthEXT") return "gl_FragDepth";
    if (const auto lookup = modern_lookup(word); lookup && is_call) return *lookup;
    if (renamed_.contains(word) && !(word == "texture" && is_call)) {
      return fmt::format("{}{}", kRenamedPrefix, word);
    }
    if (globals_.contains(word) || text(i - 1) == ".") return std::string(word);

    auto found = implicit_.find(word);
    if (found == implicit_.end() && text(i + 1) == "[" && text(i + 3) == "]") {
      found = implicit_.find(fmt::format("{}[{}]", word, text(i + 2)));
      if (found != implicit_.end()) i += 3;
    }
    if (found == implicit_.end()) return std::string(word);
    const auto& [declaration, name] = found->second;
    std::string spelling = fmt::format("{}{}", word.starts_with("gl_") ? kRenamedPrefix : "", name);
    header_.insert(fmt::format("{} {};\n", declaration, spelling));
    return spelling;
  }

  const std::vector<Token>& tokens_;
  Stage stage_;
  ImplicitVariables implicit_;
  std::set<std::string_view> globals_;
  std::set<std::string_view> renamed_;
  std::set<std::string> header_;
};

}  // namespace

bool is_modern_glsl(std::string_view text) {
  constexpr std::string_view kDirective = "#version";
  const std::size_t at = text.find(kDirective);
  if (at == std::string_view::npos) return false;
  text.remove_prefix(at + kDirective.size());
  const std::vector<std::string_view> words = split_words(text.substr(0, text.find('\n')));
  return !words.empty() && parse_index(words[0]).value_or(0) >= 140;
}

std::string adapt_glsl(const PortSource& source, Stage stage) {
  const language::ShaderRequest request = request_for(source, stage);
  language::Sources sources(request.include_folders, request.texts);
  const language::PassSource pass = read_shader_file(sources, request).passes.at(0).source;
  const auto& read = stage == Stage::Vertex ? pass.vertex : pass.fragment;
  return GlslAdapter(*read.value().tokens, stage).write();
}

std::string name_in_source(const std::string& name) {
  return name.starts_with(kRenamedPrefix) ? name.substr(kRenamedPrefix.size()) : name;
}

}  // namespace plumbline::detail::ports
