#include "language/shaderlab/shaderlab.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "files/text.hpp"
#include "language/plain/plain_files.hpp"
#include "language/shaderlab/fixed_function.hpp"
#include "language/shaderlab/keywords.hpp"
#include "language/shaderlab/passes.hpp"

namespace plumbline::detail::language::shaderlab {
namespace {

/// The include blocks that go before a program, and then the program.
std::vector<Excerpt> excerpts_of(const Block& block, const Code& program) {
  // Cg and HLSL blocks are one language, and a file may mix their words.
  Code::Language wanted = program.language;
  if (wanted != Code::Language::Glsl &&
      std::ranges::count(block.includes, wanted, &Code::language) == 0) {
    wanted = wanted == Code::Language::Cg ? Code::Language::Hlsl : Code::Language::Cg;
  }
  std::vector<Excerpt> excerpts;
  for (const Code& code : block.includes) {
    if (code.language == wanted) excerpts.push_back(code.text);
  }
  excerpts.push_back(program.text);
  return excerpts;
}

/// The first #pragma of a block's program that is one of `names`.
std::optional<Token> pragma_among(Sources& sources, const Block& block,
                                  std::initializer_list<std::string_view> names) {
  if (!block.program) return std::nullopt;
  for (const Excerpt& excerpt : excerpts_of(block, *block.program)) {
    int open_conditionals = 0;  // what these hide is judged when the code is preprocessed
    for (const DirectiveLine& line : directive_lines(sources, excerpt)) {
      const std::string_view directive = line.words[0].text;
      open_conditionals += directive.starts_with("if") ? 1 : directive == "endif" ? -1 : 0;
      if (directive == "pragma" && line.words.size() > 1 && open_conditionals == 0 &&
          std::ranges::count(names, line.words[1].text) > 0) {
        return line.words[1];
      }
    }
  }
  return std::nullopt;
}

class ShaderLabReader {
 public:
  explicit ShaderLabReader(const FileRequest& request)
      : request_(request),
        sources_(request.sources),
        outline_(read_outline(sources_, request.file)),
        material_(request, result_.description) {
    result_.description.language = "shaderlab";
    result_.description.properties = outline_.properties;
  }

  ReadShader read() {
    const std::vector<Block> subshaders = subshaders_of(sources_, outline_.shader);
    if (subshaders.empty()) {
      fail(outline_.shader.location,
           "the shader has no SubShader; if it has a Fallback, give that shader's file");
    }
    read_passes(choose_subshader(subshaders));
    return std::move(result_);
  }

 private:
  struct ListedPass {
    Block block;
    std::string name;  ///< empty for a GrabPass
    bool is_drawn = false;
  };

  /// Also lists its passes. If none is usable it is the first, whose own error then says why.
  const Block& choose_subshader(const std::vector<Block>& subshaders) {
    std::vector<std::string> obstacles;
    for (const Block& subshader : subshaders) {
      list_passes(subshader);
      obstacles.push_back(subshaders.size() == 1 ? "" : obstacle_in(subshader));
      if (!obstacles.back().empty()) continue;
      for (std::size_t i = 0; i + 1 < obstacles.size(); ++i) {
        sources_.warn(subshaders[i].location,
                      fmt::format("this SubShader {}, so a later one is drawn", obstacles[i]));
      }
      return subshader;
    }
    list_passes(subshaders.front());
    return subshaders.front();
  }

  /// Before the code is preprocessed, since such a shader may need more that we lack.
  void refuse_stages_of(const Block& block) {
    if (const auto stage =
            pragma_among(sources_, block, {"surface", "geometry", "hull", "domain"})) {
      refuse_stage(*stage);
    }
  }

  void list_passes(const Block& subshader) {
    refuse_stages_of(subshader);
    if (subshader.program) fail(subshader.program->location, "a program belongs in a Pass");
    passes_.clear();
    std::vector<std::string>& names = result_.description.pass_names;
    names.clear();
    for (const Block& written : subshader.blocks) {
      Block block =
          written.kind == Block::Kind::Pass ? inheriting(sources_, subshader, written) : written;
      if (block.kind == Block::Kind::UsePass && use_of(block) == PassUse::Forward) {
        block = used_pass(sources_, block, outline_.shader);
      }
      std::string name;
      if (block.kind != Block::Kind::GrabPass) {
        name = printable(block.name);
        if (name.empty() || std::ranges::count(names, name) > 0)
          name = std::to_string(names.size());
        names.push_back(name);
      }
      passes_.push_back({std::move(block), std::move(name)});
    }
    mark_drawn_passes();
  }

  void mark_drawn_passes() {
    PassUse best = PassUse::PerLight;
    bool has_forward_base = false;
    for (const ListedPass& pass : passes_) {
      if (pass.name.empty()) continue;
      best = std::min(best, use_of(pass.block));
      const auto mode = pass.block.tags.find("lightmode");
      has_forward_base |= mode != pass.block.tags.end() && mode->second == "forwardbase";
    }
    for (ListedPass& pass : passes_) {
      const PassUse use = use_of(pass.block);
      pass.is_drawn =
          !pass.name.empty() && (use == best || (use == PassUse::VertexLit && !has_forward_base));
    }
  }

  /// Why Unity, on a device with our stages, would go on to the next SubShader; else empty.
  std::string obstacle_in(const Block& subshader) {
    const auto pipeline = subshader.tags.find("renderpipeline");
    if (pipeline != subshader.tags.end() &&
        (pipeline->second.starts_with("hd") || pipeline->second.starts_with("highdefinition"))) {
      return "is for HDRP";
    }
    if (std::ranges::none_of(passes_, &ListedPass::is_drawn))
      return "has no pass that draws colour";
    for (const ListedPass& pass : passes_) {
      if (!pass.is_drawn) continue;
      if (const auto stage = pragma_among(sources_, pass.block, {"geometry", "hull", "domain"})) {
        return fmt::format("has a {} shader, which is not supported", stage->text);
      }
    }
    return "";
  }

  void warn_of_undrawn(const ListedPass& pass) {
    const PassUse use = use_of(pass.block);
    if (use != PassUse::PerLight && use != PassUse::Custom) return;
    sources_.warn(
        pass.block.location,
        fmt::format("this pass is not drawn: Unity draws it {}. Draw it with pass = \"{}\"",
                    use == PassUse::PerLight ? "for each further light, and scenes have none"
                                             : "only when a script asks for its LightMode",
                    pass.name));
  }

  void read_passes(const Block& subshader) {
    const std::vector<std::string>& names = result_.description.pass_names;
    const std::optional<std::size_t> chosen = chosen_pass(request_, names);
    // Unity also gives _GrabTexture to a shader that counts on the GrabPass of another.
    std::vector<std::string> grabs{"_GrabTexture"};
    int passes_since_grab = 0;
    for (const ListedPass& pass : passes_) {
      if (pass.name.empty()) {
        if (!pass.block.target.empty()) grabs.push_back(pass.block.target);
        passes_since_grab = 0;
      } else if (chosen ? pass.name == names[*chosen] : pass.is_drawn) {
        PassSource source = read_pass(pass.block.kind == Block::Kind::UsePass
                                          ? used_pass(sources_, pass.block, outline_.shader)
                                          : pass.block);
        source.grab_textures = grabs;
        result_.passes.push_back({pass.name, std::move(source), passes_since_grab++});
      } else if (!chosen) {
        warn_of_undrawn(pass);
      }
    }
    if (result_.passes.empty()) {
      fail(subshader.location,
           "no pass here draws colour in forward rendering; those for shadows, depth and deferred "
           "shading are drawn only when the draw chooses one with 'pass'");
    }
  }

  void take_hlsl_stages(const HlslCode& code, const Location& at, PassSource& source) const {
    const ShaderRequest& shader = request_.shader;
    if (request_.wants_vertex) {
      source.vertex = hlsl_stage(code.vertex, shader.vertex_entry, "vertex", {"vert"}, at);
    }
    if (request_.wants_fragment) {
      source.fragment = hlsl_stage(code.fragment, shader.fragment_entry, "fragment", {"frag"}, at);
    }
  }

  void read_program(const Block& pass, const Code& program, PassSource& source) {
    refuse_stages_of(pass);
    const std::vector<Excerpt> excerpts = excerpts_of(pass, program);
    const Variant variant = choose_variant(request_, excerpts, outline_.switches, material_);
    auto& sets = result_.description.keyword_sets;
    for (const std::vector<std::string>& set : variant.sets) {
      if (std::ranges::count(sets, set) == 0) sets.push_back(set);
    }
    if (program.language == Code::Language::Glsl) {
      const auto stage = [&](bool is_vertex) {
        std::vector<std::string> definitions = variant.definitions;
        definitions.emplace_back(is_vertex ? "VERTEX" : "FRAGMENT");
        return glsl_stage(request_, excerpts, std::move(definitions), is_vertex);
      };
      if (request_.wants_vertex) source.vertex = stage(true);
      if (request_.wants_fragment) source.fragment = stage(false);
      return;
    }
    const HlslCode code = preprocess_hlsl(
        request_,
        program.language == Code::Language::Cg ? "unity_implicit.cginc" : "unity_platform.hlsl",
        excerpts, variant.definitions);
    refuse_other_stages(*code.vertex);
    zero_unset_keywords(variant, code.vertex->tokens);
    if (code.fragment != code.vertex) zero_unset_keywords(variant, code.fragment->tokens);
    take_hlsl_stages(code, program.location, source);
  }

  PassSource read_pass(const Block& pass) {
    PassSource source{.properties = outline_.properties};
    source.info.summary = printable(outline_.shader.name);
    source.info.state = render_state(sources_, pass.commands, material_);
    for (const Command& command : pass.commands) {
      if (command.name == "alphatest") source.alpha_test = alpha_test_of(command, material_);
    }
    if (pass.program) {
      if (source.alpha_test) {
        sources_.warn(source.alpha_test->location,
                      "as in Unity 5 and later, AlphaTest has no effect on a pass with a program; "
                      "use clip()");
      }
      source.alpha_test.reset();
      read_program(pass, *pass.program, source);
      return source;
    }
    GeneratedCode generated = fixed_function_code(sources_, pass, outline_, material_);
    const HlslCode code =
        preprocess_hlsl(request_, "unity_implicit.cginc", {generated.open(sources_)});
    generated.relocate(code.vertex->tokens);
    generated.relocate(code.fragment->tokens);
    take_hlsl_stages(code, pass.location, source);
    return source;
  }

  const FileRequest& request_;
  Sources& sources_;
  Outline outline_;
  ReadShader result_;
  Material material_;
  std::vector<ListedPass> passes_;
};

}  // namespace

ReadShader read_shaderlab(const FileRequest& request) { return ShaderLabReader(request).read(); }

}  // namespace plumbline::detail::language::shaderlab
