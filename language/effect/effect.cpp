#include "language/effect/effect.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "files/text.hpp"
#include "language/effect/pass_state.hpp"
#include "language/effect/sampler_state.hpp"
#include "language/plain/plain_files.hpp"
#include "language/plain/supplied_stage.hpp"
#include "language/source/token_reader.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail::language::effect {
namespace {

class EffectReader {
 public:
  explicit EffectReader(const FileRequest& request)
      : request_(request),
        written_(preprocess_hlsl(request, "", {{request.file}})),
        outline_(read_outline(written_.vertex->tokens)),
        values_(request, outline_, result_.description),
        state_(outline_, values_) {
    code_.vertex =
        std::make_shared<Preprocessed>(Preprocessed{outline_.code, written_.vertex->pragmas});
    code_.fragment = code_.vertex;
    if (written_.fragment != written_.vertex) {
      code_.fragment = std::make_shared<Preprocessed>(
          Preprocessed{read_outline(written_.fragment->tokens).code, written_.fragment->pragmas});
    }
    for (const Sampler& sampler : outline_.samplers) {
      sampler_settings_[sampler.name] = read_settings(sampler.body);
    }
  }

  ReadShader read() {
    LoadedShader& description = result_.description;
    if (outline_.techniques.empty()) {
      description.language = "hlsl";
      description.pass_names = {"0"};
      chosen_pass(request_, description.pass_names);
      result_.passes.push_back({"0", plain_hlsl_pass(request_, code_)});
      result_.passes[0].source.samplers = samplers();
      return std::move(result_);
    }
    description.language = "effect";
    const Technique& technique = chosen_technique();
    if (technique.passes.empty()) fail(technique.location, "this technique has no pass");
    std::vector<std::string>& names = description.pass_names;
    for (const Pass& pass : technique.passes) {
      const bool has_own_name = !pass.name.empty() && std::ranges::count(names, pass.name) == 0;
      names.push_back(has_own_name ? pass.name : std::to_string(names.size()));
    }
    const std::optional<std::size_t> chosen = chosen_pass(request_, names);
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (chosen && *chosen != i) continue;
      const auto passes_before = static_cast<int>(result_.passes.size());
      result_.passes.push_back({names[i], read_pass(technique.passes[i]), passes_before});
    }
    return std::move(result_);
  }

 private:
  const Technique& chosen_technique() {
    std::vector<std::string>& names = result_.description.techniques;
    for (const Technique& technique : outline_.techniques) names.push_back(technique.name);
    const std::string& wanted = request_.shader.technique;
    if (wanted.empty()) {
      // A shared header may have an empty one, to pass as an effect.
      const auto first = std::ranges::find_if(
          outline_.techniques, [](const Technique& each) { return !each.passes.empty(); });
      return first != outline_.techniques.end() ? *first : outline_.techniques[0];
    }
    auto found = std::ranges::find(names, wanted);
    if (found == names.end()) {
      found = std::ranges::find_if(
          names, [&](const std::string& name) { return equal_ignoring_case(name, wanted); });
    }
    if (found != names.end()) return outline_.techniques[found - names.begin()];
    const std::vector<std::string_view> valid(names.begin(), names.end());
    fail(request_.whole_file(), unknown_name("technique", printable(wanted), valid));
  }

  /// Of a sampler that no code reads only the texture matters, so the rest draws no complaint.
  std::map<std::string, SamplerDeclaration> samplers() {
    std::map<std::string_view, int> mentions;
    values_.count_reading(outline_.code);
    for (const Token& token : outline_.code) {
      if (token.kind == Token::Kind::Name && sampler_settings_.contains(token.text)) {
        ++mentions[token.text];
      }
    }
    std::map<std::string, SamplerDeclaration> all;
    for (auto [name, settings] : sampler_settings_) {
      if (mentions[name] < 2) std::erase_if(settings, [](auto& s) { return s.key != "texture"; });
      if (!settings.empty()) all[std::string(name)] = sampler_declaration(settings, values_);
    }
    return all;
  }

  /// A pass's `MinFilter[0] = Point` or `Sampler[0] = (name)`.
  void apply_to_sampler(const Setting& setting) {
    const double slot = values_.number(setting.index);
    for (const Sampler& sampler : outline_.samplers) {
      request_.sources.count_tokens(1, setting.name.location);
      if (sampler.slot != slot) continue;
      std::vector<Setting> added{setting};
      if (setting.key == "sampler") {
        const Token& name = unwrapped(setting.value)[0];
        const auto other = std::ranges::find(outline_.samplers, name.text, &Sampler::name);
        if (other == outline_.samplers.end()) fail(name.location, "expected a sampler's name");
        values_.count_reading(other->body);
        // Without a register, the compiler gave the named sampler this slot already.
        if (!sampler.body.empty()) continue;
        added = read_settings(other->body);
      }
      std::vector<Setting>& settings = sampler_settings_[sampler.name];
      settings.insert(settings.end(), added.begin(), added.end());
    }
  }

  // shader: "compile" profile call | "CompileShader" "(" profile "," call ")" | "NULL"
  std::optional<StageSource> read_stage(const Setting& setting, bool is_vertex) {
    const Words value = values_.resolved(setting.value);
    TokenReader in(value, value.back().location);
    if (in.sees("NULL") || in.sees("0")) return std::nullopt;
    if (in.sees("asm")) fail(in.location(), "shaders in assembly are not supported; write HLSL");
    if (in.sees("ConstructGSWithSO")) refuse_stage("geometry", in.location());
    const bool is_call = in.accept("CompileShader");
    if (!is_call && !in.accept("compile")) in.unexpected("'compile' or 'CompileShader'");
    if (is_call) in.expect("(");
    in.expect(Token::Kind::Name, "a profile, such as vs_3_0");
    if (is_call) in.expect(",");
    const Token& function = in.expect(Token::Kind::Name, "the name of a function");
    const Words arguments = in.take_group("(", ")");
    if (is_call) in.expect(")");
    if (!in.is_done()) in.unexpected("';'");

    const std::shared_ptr<Preprocessed>& code = is_vertex ? code_.vertex : code_.fragment;
    const std::string& entry =
        is_vertex ? request_.shader.vertex_entry : request_.shader.fragment_entry;
    if (!entry.empty() && entry != function.text) {
      return hlsl_stage(code, entry, "", {}, request_.whole_file());
    }
    StageSource stage = hlsl_stage(code, std::string(function.text), "", {}, function.location);
    stage.arguments.assign(arguments.begin(), arguments.end());
    return stage;
  }

  void apply(const Setting& setting) {
    std::string_view stage = setting.key;
    if (stage.starts_with("set")) stage.remove_prefix(3);
    if (stage == "vertexshader" || stage == "vertexprogram") {
      vertex_ = read_stage(setting, true);
    } else if (stage == "pixelshader" || stage == "fragmentprogram") {
      fragment_ = read_stage(setting, false);
    } else if (std::ranges::count(word_list("geometryshader", "geometryprogram", "hullshader",
                                            "domainshader", "computeshader"),
                                  stage) > 0) {
      if (read_stage(setting, true)) refuse_stage(setting.name);
    } else if (!setting.index.empty() &&
               (setting.key == "sampler" || is_sampler_setting(setting))) {
      apply_to_sampler(setting);
    } else {
      state_.apply(setting);
    }
  }

  PassSource read_pass(const Pass& pass) {
    for (const Setting& setting : read_settings(pass.body)) apply(setting);
    PassSource source{.samplers = samplers()};
    state_.write_to(source);
    if (request_.wants_fragment) {
      if (!fragment_) {
        fail(pass.location,
             "this pass has no pixel shader, and Direct3D's fixed-function texturing is not "
             "supported. Give it one, or choose another technique or pass");
      }
      source.fragment = fragment_;
    }
    if (request_.wants_vertex) {
      source.vertex = vertex_ ? *vertex_ : sprite_vertex_stage(request_.sources, pass.location);
    }
    return source;
  }

  const FileRequest& request_;
  HlslCode written_;
  Outline outline_;
  HlslCode code_;  ///< without what is in the outline
  ReadShader result_;
  Values values_;
  // What a pass does not set stays as the pass before left it.
  PassState state_;
  std::optional<StageSource> vertex_;
  std::optional<StageSource> fragment_;
  std::map<std::string_view, std::vector<Setting>> sampler_settings_;
};

}  // namespace

ReadShader read_effect(const FileRequest& request) { return EffectReader(request).read(); }

}  // namespace plumbline::detail::language::effect
