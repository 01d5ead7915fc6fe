#include <fmt/core.h>

#include <algorithm>

#include "files/text.hpp"
#include "language/shaderlab/grammar.hpp"
#include "language/source/limits.hpp"

namespace plumbline::detail::language::shaderlab {
namespace {

/// The file's tokens, in which each piece of code is only its opening word.
struct OutlineTokens {
  std::vector<Token> tokens;
  std::map<std::size_t, Code> code_at;
  Location end;
};

std::optional<Code::Language> language_opened_by(std::string_view word) {
  if (word == "CGPROGRAM" || word == "CGINCLUDE") return Code::Language::Cg;
  if (word == "HLSLPROGRAM" || word == "HLSLINCLUDE") return Code::Language::Hlsl;
  if (word == "GLSLPROGRAM" || word == "GLSLINCLUDE") return Code::Language::Glsl;
  return std::nullopt;
}

Excerpt take_code(Lexer& lexer, const Token& opening) {
  Excerpt code = lexer.rest();
  while (const std::optional<Token> token = lexer.next()) {
    if (token->text == "ENDCG" || token->text == "ENDHLSL" || token->text == "ENDGLSL") {
      code.end = lexer.rest().begin - token->text.size();
      return code;
    }
    if (language_opened_by(token->text)) break;
  }
  fail(opening.location, fmt::format("this {} has no END{}", opening.text,
                                     opening.text.substr(0, opening.text.size() - 7)));
}

OutlineTokens lex_outline(Sources& sources, const Inclusion* file) {
  OutlineTokens result;
  Lexer lexer(sources, {file});
  while (const std::optional<Token> token = lexer.next()) {
    if (token->starts_line && token->text == "#") {  // Unity leaves #LINE and #warning here
      lexer.rest_of_line();
      continue;
    }
    if (const auto language = language_opened_by(token->text)) {
      result.code_at[result.tokens.size()] = {*language, take_code(lexer, *token), token->location};
    }
    result.tokens.push_back(*token);
  }
  result.end = lexer.location();
  return result;
}

class OutlineReader {
 public:
  explicit OutlineReader(const OutlineTokens& file) : file_(file), in_(file.tokens, file.end) {}

  // file: "Shader" string block
  Outline read() {
    Outline outline{{Block::Kind::Shader, in_.location()}};
    read_loose_code(outline.shader);
    in_.expect("Shader");
    outline.shader.name = take_string("the shader's name in quotes");
    read_block(outline.shader, outline, 0);
    read_loose_code(outline.shader);
    // Unity lets spare closing braces pass.
    while (in_.accept("}") || in_.accept(";")) read_loose_code(outline.shader);
    if (!in_.is_done()) in_.unexpected("the end of the file");
    return outline;
  }

 private:
  using Kind = Block::Kind;

  std::string take_string(std::string_view what) {
    return std::string(unquoted(in_.expect(Token::Kind::String, what)));
  }

  bool read_code(Block& block) {
    const auto found = file_.code_at.find(in_.position());
    if (found == file_.code_at.end()) return false;
    const Token& word = in_.take();
    if (word.text.ends_with("INCLUDE")) {
      block.includes.push_back(found->second);
    } else if (block.program && block.kind == Kind::Pass) {
      fail(word.location, "a pass can have only one program");
    } else {
      block.program = found->second;
    }
    return true;
  }

  void read_loose_code(Block& shader) {
    while (in_.peek().text.ends_with("INCLUDE") && read_code(shader)) {
    }
  }

  // tags: "{" (string "=" string)* "}"
  void read_tags(Block& block) {
    in_.expect("{");
    while (!in_.accept("}")) {
      const std::string key = lower_case(take_string("a tag's name in quotes"));
      in_.expect("=");
      block.tags[key] = lower_case(take_string("a tag's value in quotes"));
      if (!in_.accept(",")) in_.accept(";");
    }
  }

  /// Says whether there was a command that has no bearing on the picture.
  bool skip_editor_command() {
    if (in_.accept("Fallback") || in_.accept("CustomEditor")) {
      read_operand(in_);
    } else if (in_.accept("CustomEditorForRenderPipeline") || in_.accept("Dependency")) {
      read_operand(in_);
      in_.accept("=");
      read_operand(in_);
    } else if (in_.accept("PackageRequirements")) {
      in_.take_group("{", "}");
    } else {
      return in_.accept(";");
    }
    return true;
  }

  std::optional<Kind> inner_block_seen() const {
    if (in_.sees("Category")) return Kind::Category;
    if (in_.sees("SubShader")) return Kind::SubShader;
    if (in_.sees("Pass")) return Kind::Pass;
    if (in_.sees("GrabPass")) return Kind::GrabPass;
    if (in_.sees("UsePass")) return Kind::UsePass;
    return std::nullopt;
  }

  void read_inner_block(Kind kind, Block& outer, Outline& outline, int depth) {
    const Token& word = in_.take();
    const bool is_pass = kind >= Kind::Pass;
    if (is_pass ? outer.kind != Kind::SubShader : outer.kind > Kind::Category) {
      fail(word.location, fmt::format("'{}' belongs directly in a {}; is a brace missing or spare?",
                                      word.text, is_pass ? "SubShader" : "Shader or a Category"));
    }
    if (depth == kMaxSourceNesting || outer.blocks.size() == kMaxPasses) {
      fail(word.location, fmt::format("blocks are limited to {} side by side and {} deep",
                                      kMaxPasses, kMaxSourceNesting));
    }
    Block inner{kind, word.location};
    if (kind == Kind::UsePass) {
      inner.target = take_string("\"Shader/PASS\"");
      inner.name = inner.target.substr(inner.target.rfind('/') + 1);
    } else {
      read_block(inner, outline, depth + 1);
    }
    if (is_pass) {  // Unity gives a pass's include blocks to the other passes too
      outer.includes.insert(outer.includes.end(), inner.includes.begin(), inner.includes.end());
      inner.includes.clear();
    }
    outer.blocks.push_back(std::move(inner));
  }

  void read_block(Block& block, Outline& outline, int depth) {
    const Location opened_at = in_.expect("{").location;
    while (!in_.accept("}")) {
      if (in_.is_done()) fail(opened_at, "this '{' has no closing '}'");
      if (read_code(block) || skip_editor_command()) continue;
      if (const std::optional<Kind> kind = inner_block_seen()) {
        read_inner_block(*kind, block, outline, depth);
      } else if (in_.accept("Properties")) {
        read_properties(in_, outline);
      } else if (in_.accept("Tags")) {
        read_tags(block);
      } else if (in_.accept("Name")) {
        block.name = take_string("the pass's name in quotes");
      } else if (block.kind == Kind::GrabPass && in_.sees(Token::Kind::String)) {
        block.target = take_string("a texture's name");
      } else if (in_.sees("Program") || in_.sees("GpuProgramID")) {
        fail(in_.location(), "this is a shader that Unity has compiled; give its source instead");
      } else {
        read_command(in_, block);
      }
    }
  }

  const OutlineTokens& file_;
  TokenReader in_;
};

}  // namespace

Outline read_outline(Sources& sources, const Inclusion* file) {
  return OutlineReader(lex_outline(sources, file)).read();
}

std::optional<std::string> declared_shader_name(Sources& sources, const Inclusion* file) {
  Lexer lexer(sources, {file});
  std::optional<Token> word = lexer.next();
  for (; word && word->text == "#"; word = lexer.next()) lexer.rest_of_line();
  if (!word || lower_case(std::string(word->text)) != "shader") return std::nullopt;
  const std::optional<Token> name = lexer.next();
  if (!name || name->kind != Token::Kind::String) return std::nullopt;
  return std::string(unquoted(*name));
}

}  // namespace plumbline::detail::language::shaderlab
