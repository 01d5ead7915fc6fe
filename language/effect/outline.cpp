#include "language/effect/outline.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "files/text.hpp"
#include "language/source/lexer.hpp"
#include "language/source/limits.hpp"
#include "language/source/token_reader.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail::language::effect {
namespace {

class EffectOutliner {
 public:
  explicit EffectOutliner(Words tokens)
      : in_(tokens, tokens.empty() ? Location{} : tokens.back().location) {
    outline_.code.reserve(tokens.size());
  }

  Outline read() {
    while (!in_.is_done()) {
      if (!in_.sees(Token::Kind::Name) || (!read_definition() && !read_sampler())) copy_code();
    }
    give_free_slots();
    return std::move(outline_);
  }

 private:
  void give_free_slots() {
    std::set<int> taken;
    for (const Sampler& sampler : outline_.samplers) taken.insert(sampler.slot);
    int next = 0;
    for (Sampler& sampler : outline_.samplers) {
      while (taken.contains(next)) ++next;
      if (sampler.slot < 0) sampler.slot = next++;
    }
  }

  bool sees_any(std::span<const std::string_view> words) const {
    return std::ranges::any_of(words, [&](std::string_view word) { return in_.sees(word); });
  }

  void keep(Words words) { outline_.code.insert(outline_.code.end(), words.begin(), words.end()); }

  /// The text of what was kept last.
  std::string_view kept() const { return outline_.code.empty() ? ";" : outline_.code.back().text; }

  /// Copies a token, or a whole function body or list of parameters, and notes initialisers.
  void copy_code() {
    const std::size_t start = in_.position();
    if (in_.sees("{") && is_in_buffer_head_) {
      in_.take();
      is_in_buffer_head_ = false;
    } else if (in_.sees("{") || in_.sees("(") || in_.sees("[")) {
      skip_brackets();
    } else if (in_.sees("<") && in_.sees(Token::Kind::Name, 1) && in_.sees(Token::Kind::Name, 2) &&
               in_.sees("=", 3)) {
      in_.take_group("<", ">");
    } else if (in_.accept("=")) {
      const std::size_t first = in_.position();
      while (!in_.is_done() && !in_.sees(",") && !in_.sees(";")) skip_brackets();
      outline_.initializers[declared_] = in_.since(first);
    } else {
      if (in_.sees(Token::Kind::Name) && kept() != ":") declared_ = in_.peek().text;
      is_in_buffer_head_ |= in_.take().text == "cbuffer";
    }
    keep(in_.since(start));
  }

  /// Takes one token, or all up to the bracket that closes it. Mistakes are left to the parser,
  /// which can say more of them.
  void skip_brackets() {
    int depth = 0;
    do {
      const std::string_view text = in_.take().text;
      if (text == "{" || text == "(" || text == "[") ++depth;
      if (text == "}" || text == ")" || text == "]") --depth;
    } while (depth > 0 && !in_.is_done());
  }

  void skip_annotations() {
    if (in_.sees("<")) in_.take_group("<", ">");
  }

  // technique: "technique" name? annotations? "{" ("pass" name? annotations? body)* "}"
  void read_technique() {
    Technique technique{std::to_string(outline_.techniques.size()), in_.take().location, {}};
    if (in_.sees(Token::Kind::Name)) technique.name = in_.take().text;
    skip_annotations();
    in_.expect("{");
    while (!in_.accept("}")) {
      if (in_.accept(";")) continue;
      Pass pass{"", in_.expect("pass").location, {}};
      if (in_.sees(Token::Kind::Name)) pass.name = in_.take().text;
      skip_annotations();
      pass.body = in_.take_group("{", "}");
      if (technique.passes.size() == kMaxPasses) {
        fail(pass.location, fmt::format("more than {} passes, which is the limit", kMaxPasses));
      }
      technique.passes.push_back(std::move(pass));
    }
    outline_.techniques.push_back(std::move(technique));
  }

  /// Says whether there was a technique, a state block or a variable that holds shaders.
  bool read_definition() {
    constexpr auto kTechniques = word_list("technique", "technique10", "technique11");
    constexpr auto kStates = word_list("BlendState", "DepthStencilState", "RasterizerState");
    constexpr auto kShaders = word_list("VertexShader", "PixelShader", "GeometryShader",
                                        "HullShader", "DomainShader", "ComputeShader");
    if (kept() != ";" && kept() != "}") return false;
    if (sees_any(kTechniques) && !in_.sees("(", 2)) {
      read_technique();
    } else if (sees_any(kStates) && in_.sees(Token::Kind::Name, 1) && !in_.sees("(", 2)) {
      in_.take();
      const std::string_view name = in_.take().text;
      skip_annotations();
      outline_.state_blocks[name] = in_.sees(";") ? Words{} : in_.take_group("{", "}");
    } else if (sees_any(kShaders) && (in_.sees("=", 2) || in_.sees("[", 2))) {
      in_.take();
      const std::string_view name = in_.take().text;
      in_.take_until("=");
      in_.expect("=");
      outline_.initializers[name] = in_.take_until(";");
    } else {
      return false;
    }
    in_.accept(";");
    return true;
  }

  /// The N of ": register(sN)", among the words after a sampler's name.
  static std::optional<int> sampler_register(Words words) {
    constexpr std::size_t kLastRegister = 255;
    for (const Token& word : words) {
      const auto slot =
          (word.text[0] | 0x20) == 's' ? parse_index(word.text.substr(1)) : std::nullopt;
      if (slot && *slot <= kLastRegister) return static_cast<int>(*slot);
    }
    return std::nullopt;
  }

  // sampler: type name (":" ...)* annotations? ("=" "sampler_state")? body?, and more after commas
  bool read_sampler() {
    constexpr auto kTypes =
        word_list("sampler", "sampler1D", "sampler2D", "sampler3D", "samplerCUBE", "samplerRECT",
                  "SamplerState", "SamplerComparisonState");
    if (!sees_any(kTypes) || !in_.sees(Token::Kind::Name, 1) || in_.sees("(", 2)) return false;
    do {
      const std::size_t start = in_.position();
      in_.take();  // the type, or a comma
      Sampler sampler{in_.take().text, -1, {}};
      while (in_.sees("[") || (in_.sees(":") && in_.sees(Token::Kind::Name, 1))) {
        if (in_.accept(":")) in_.take();
        if (in_.sees("[")) skip_brackets();
        if (in_.sees("(")) {
          sampler.slot = sampler_register(in_.take_group("(", ")")).value_or(sampler.slot);
        }
      }
      keep(in_.since(start));
      skip_annotations();
      if (in_.sees("=") && (in_.sees("sampler_state", 1) || in_.sees("{", 1))) {
        in_.take();
        in_.accept("sampler_state");
      }
      if (in_.sees("{")) sampler.body = in_.take_group("{", "}");
      outline_.samplers.push_back(sampler);
    } while (in_.sees(",") && in_.sees(Token::Kind::Name, 1));
    return true;
  }

  TokenReader in_;
  Outline outline_;
  std::string_view declared_;  ///< the name that an '=' would give a value
  bool is_in_buffer_head_ = false;
};

}  // namespace

std::vector<Setting> read_settings(Words body) {
  std::vector<Setting> settings;
  TokenReader in(body, body.empty() ? Location{} : body.back().location);
  while (!in.is_done()) {
    if (in.accept(";")) continue;
    const Token& name = in.expect(Token::Kind::Name, "the name of a state");
    Setting setting{name, lower_case(std::string(name.text)), {}, {}};
    if (in.sees("[")) setting.index = in.take_group("[", "]");
    if (in.sees("(")) {
      setting.value = in.take_group("(", ")");
    } else {
      in.expect("=");
      setting.value = in.take_until(";");
    }
    if (setting.value.empty()) fail(name.location, fmt::format("'{}' needs a value", name.text));
    const auto equals = std::ranges::find(setting.value, "=", &Token::text);
    if (equals != setting.value.end() && equals != setting.value.begin() &&
        setting.value[0].text != "asm") {
      fail((equals - 1)->location, "expected ';' before this");
    }
    settings.push_back(std::move(setting));
  }
  return settings;
}

Outline read_outline(Words tokens) { return EffectOutliner(tokens).read(); }

}  // namespace plumbline::detail::language::effect
