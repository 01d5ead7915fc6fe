#include <algorithm>

#include "files/text.hpp"
#include "language/plain/plain_files.hpp"
#include "language/plain/supplied_stage.hpp"

namespace plumbline::detail::language {
namespace {

/// The names of the functions that the code defines, each with its result's semantic in small
/// letters, if it has one.
std::map<std::string_view, std::string> defined_functions(const std::vector<Token>& tokens) {
  std::map<std::string_view, std::string> functions;
  std::string_view name;
  int depth = 0;
  for (std::size_t i = 1; i + 2 < tokens.size(); ++i) {
    const std::string_view text = tokens[i].text;
    if (text == "(" && depth == 0) name = tokens[i - 1].text;
    depth += text == "(" || text == "{" ? 1 : text == ")" || text == "}" ? -1 : 0;
    if (text != ")" || depth != 0) continue;
    const bool has_semantic = tokens[i + 1].text == ":";
    functions[name] = has_semantic ? lower_case(std::string(tokens[i + 2].text)) : "";
  }
  return functions;
}

}  // namespace

PassSource plain_hlsl_pass(const FileRequest& request, const HlslCode& code) {
  refuse_other_stages(*code.vertex);
  for (const Token& token : code.vertex->tokens) {
    if (!request.wants_vertex || !request.wants_fragment) break;
    if (token.text == "maxvertexcount") refuse_stage("geometry", token.location);
    if (token.text == "patchconstantfunc") refuse_stage("hull", token.location);
  }
  std::vector<std::string> vertex{
      "vert",   "VSMain",     "vs_main",    "VS",      "MainVS",
      "mainVS", "main_vs",    "VS_Main",    "Vert",    "vs",
      "vertex", "VertexMain", "vertexMain", "main_vp", "VertexShaderFunction"};
  std::vector<std::string> fragment{"frag",
                                    "PSMain",
                                    "ps_main",
                                    "PS",
                                    "MainPS",
                                    "mainPS",
                                    "main_ps",
                                    "PS_Main",
                                    "Frag",
                                    "ps",
                                    "FSMain",
                                    "fs_main",
                                    "fragment",
                                    "PixelMain",
                                    "fragmentMain",
                                    "main_fp",
                                    "PixelShaderFunction"};
  // A file for one stage may call it main, and have a helper under one of the rarer names.
  const bool has_both = request.wants_vertex && request.wants_fragment;
  const auto functions = defined_functions(code.vertex->tokens);
  const auto main = functions.find("main");
  const bool main_gives_color = main != functions.end() && (main->second.starts_with("color") ||
                                                            main->second.starts_with("sv_target"));
  if (!main_gives_color) vertex.insert(has_both ? vertex.end() : vertex.begin() + 2, "main");
  fragment.insert(has_both ? fragment.end() : fragment.begin() + 2, "main");

  PassSource source;
  const Location file = request.whole_file();
  if (request.wants_fragment) {
    source.fragment = hlsl_stage(code.fragment, request.shader.fragment_entry, "fragment",
                                 std::move(fragment), file);
  }
  if (!request.wants_vertex) return source;
  source.vertex = hlsl_stage(code.vertex, request.shader.vertex_entry, "vertex", vertex, file);
  // Only a file in which no function could be a vertex shader is taken for a pixel shader alone.
  const auto is_position = [](const Token& token) {
    const std::string text = lower_case(std::string(token.text));
    return text == "position" || text == "position0" || text == "sv_vertexid";
  };
  const auto is_defined = [&](const std::string& name) { return functions.contains(name); };
  if (has_both && source.vertex->entries == vertex && std::ranges::none_of(vertex, is_defined)) {
    const std::vector<Token>& tokens = code.vertex->tokens;
    const auto reads_mesh = std::ranges::adjacent_find(
        tokens, [&](const Token& a, const Token& b) { return a.text == ":" && is_position(b); });
    if (reads_mesh == tokens.end()) {
      source.vertex = sprite_vertex_stage(request.sources, {request.file, 1, 1});
    }
  }
  return source;
}

}  // namespace plumbline::detail::language
