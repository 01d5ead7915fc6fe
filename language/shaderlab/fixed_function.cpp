#include "language/shaderlab/fixed_function.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "files/text.hpp"

namespace plumbline::detail::language::shaderlab {
namespace {

constexpr std::size_t kMostTextureStages = 8;

class FixedFunctionWriter {
 public:
  FixedFunctionWriter(Sources& sources, const Block& pass, const Outline& outline,
                      Material& material)
      : sources_(sources), pass_(pass), outline_(outline), material_(material) {}

  GeneratedCode write() {
    if (pass_.stages.size() > kMostTextureStages) {
      fail(pass_.stages[kMostTextureStages].texture.location,
           fmt::format("a pass may have {} SetTexture commands", kMostTextureStages));
    }
    write_vertex_function();
    write_fragment_function();
    for (const auto& [origin, line] : functions_) code_.add(origin, line);
    return std::move(code_);
  }

 private:
  const Command* last(std::string_view name) const {
    const auto found = std::find_if(pass_.commands.rbegin(), pass_.commands.rend(),
                                    [&](const Command& command) { return command.name == name; });
    return found == pass_.commands.rend() ? nullptr : &*found;
  }

  void add(const Location& origin, std::string line) {
    functions_.emplace_back(origin, std::move(line));
  }

  std::string declared(std::string_view type, std::string name, const Location& origin) {
    if (declared_.insert(name).second) code_.add(origin, fmt::format("{} {};", type, name));
    return name;
  }

  std::string color_of(const Operand& operand) {
    if (operand.is_property) {
      const auto property = std::ranges::find(outline_.properties, operand.word, &Property::name);
      const bool is_number = property != outline_.properties.end() && property->value.size() == 1;
      const std::string name =
          declared(is_number ? "half" : "half4", std::string(operand.word), operand.location);
      return is_number ? "((half4)" + name + ")" : name;
    }
    std::vector<std::string> parts;
    parts.reserve(4);
    for (std::size_t i = 0; i < operand.numbers.size(); ++i) {
      const auto property = operand.properties.find(i);
      parts.push_back(property == operand.properties.end()
                          ? fmt::format("{:#}", operand.numbers[i])
                          : declared("half", std::string(property->second), operand.location));
    }
    if (parts.size() == 3) parts.emplace_back("1");
    if (parts.size() != 4) fail(operand.location, "expected a colour: (r, g, b, a) or [property]");
    return fmt::format("half4({})", fmt::join(parts, ", "));
  }

  /// A colour of the Material block, unless ColorMaterial puts the vertex's in its place.
  std::string material_color(const std::string& name, std::string_view otherwise) {
    if (const Command* from_mesh = last("colormaterial")) {
      const std::string mode = lower_case(std::string(from_mesh->operands[0].word));
      if (mode != "emission" && mode != "ambientanddiffuse") {
        fail(from_mesh->location, "ColorMaterial is AmbientAndDiffuse or Emission");
      }
      if (mode.find(name) != std::string::npos) return "color";
    }
    const Command* given = last("material." + name);
    return given != nullptr ? color_of(given->operands[0]) : std::string(otherwise);
  }

  bool is_on(std::string_view name) {
    const Command* command = last(name);
    return command != nullptr && is_switched_on(command->operands[0], material_);
  }

  bool has_separate_specular() { return is_on("lighting") && is_on("separatespecular"); }

  /// The main light is the only one. Unity halves vertex lights, for a DOUBLE to make up.
  void write_lighting(const Location& at) {
    const std::string black = "half4(0, 0, 0, 1)";
    const std::string diffuse = material_color("diffuse", black);
    add(at, "half3 light = 0.5 * " + declared("fixed4", "_LightColor0", at) + ".rgb;");
    add(at, "half3 toLight = normalize(mul((float3x3)UNITY_MATRIX_V, _WorldSpaceLightPos0.xyz));");
    add(at, "half3 viewNormal = normalize(mul((float3x3)UNITY_MATRIX_IT_MV, normal));");
    add(at, "half facing = max(dot(viewNormal, toLight), 0);");
    add(at,
        fmt::format("half3 shade = {}.rgb + {}.rgb * glstate_lightmodel_ambient.rgb + {}.rgb * "
                    "light * facing;",
                    material_color("emission", black), material_color("ambient", black), diffuse));
    const Command* shininess = last("material.shininess");
    if (has_separate_specular()) add(at, "o.specular = 0;");
    if (shininess != nullptr && last("material.specular") != nullptr) {
      const Operand& given = shininess->operands[0];
      const std::string exponent =
          given.is_property ? color_of(given) + ".x" : fmt::format("{:#}", material_.number(given));
      add(shininess->location,
          "half3 between = normalize(toLight - normalize(mul(UNITY_MATRIX_MV, vertex).xyz));");
      add(shininess->location,
          fmt::format("if (facing > 0) {} += {}.rgb * light * pow(clamp(dot(viewNormal, between), "
                      "1e-4, 1), 128 * {});",
                      has_separate_specular() ? "o.specular" : "shade",
                      material_color("specular", black), exponent));
    }
    add(at, fmt::format("o.primary = saturate(half4(shade, {}.a));", diffuse));
  }

  void write_primary_color() {
    const Command* color = last("color");
    if (is_on("lighting")) {
      write_lighting(last("lighting")->location);
    } else if (color != nullptr && last("colormaterial") == nullptr) {
      add(color->location, fmt::format("o.primary = saturate({});", color_of(color->operands[0])));
    } else {
      add(pass_.location, "o.primary = saturate(color);");
    }
  }

  /// The attribute that BindChannels gives to a texture stage.
  std::string coordinates_of(std::size_t stage) const {
    std::string source = "texcoord";
    for (const Command& command : pass_.commands) {
      if (command.name != "bindchannels.bind") continue;
      const std::string target = lower_case(std::string(command.operands[1].word));
      if (target != "texcoord" && target != fmt::format("texcoord{}", stage)) continue;
      source = lower_case(std::string(command.operands[0].word));
      if (source == "texcoord0") source = "texcoord";
      if (source != "texcoord" && source != "texcoord1" && source != "vertex" &&
          source != "normal" && source != "tangent" && source != "color") {
        fail(command.operands[0].location,
             "a channel is Vertex, Normal, Tangent, Color, Texcoord or Texcoord1");
      }
    }
    return source;
  }

  static bool reads_texture(const TextureStage& stage) {
    const auto reads = [](const std::optional<Combiner>& combiner) {
      return combiner &&
             std::ranges::count(combiner->sources, "texture", &CombinerSource::name) > 0;
    };
    return !stage.color || reads(stage.color) || reads(stage.alpha);
  }

  void write_vertex_function() {
    const Location& at = pass_.location;
    std::string varyings = has_separate_specular() ? " fixed3 specular : COLOR1;" : "";
    for (std::size_t i = 0; i < pass_.stages.size(); ++i) {
      if (reads_texture(pass_.stages[i]))
        varyings += fmt::format(" float2 uv{0} : TEXCOORD{0};", i);
    }
    add(at, "struct v2f { float4 pos : SV_POSITION; fixed4 primary : COLOR0;" + varyings + " };");
    add(at,
        "v2f vert(float4 vertex : POSITION, float3 normal : NORMAL, half4 color : COLOR, float2 "
        "texcoord : TEXCOORD0, float2 texcoord1 : TEXCOORD1, float4 tangent : TANGENT) { v2f o;");
    add(at, "o.pos = UnityObjectToClipPos(vertex.xyz);");
    write_primary_color();
    for (std::size_t i = 0; i < pass_.stages.size(); ++i) {
      if (!reads_texture(pass_.stages[i])) continue;
      const Operand& texture = pass_.stages[i].texture;
      const std::string name(texture.word);
      if (outline_.generated_coordinates.contains(name) || pass_.stages[i].matrix) {
        sources_.warn(texture.location,
                      "as in Unity 5 and later, TexGen and texture matrices have no effect");
      }
      add(texture.location, fmt::format("o.uv{0} = {1}.xy * {2}.xy + {2}.zw;", i, coordinates_of(i),
                                        declared("float4", name + "_ST", texture.location)));
    }
    add(at, "return o; }");
  }

  std::string combiner_expression(const Combiner& combiner, const TextureStage& stage) {
    std::vector<std::string> terms;
    for (const CombinerSource& source : combiner.sources) {
      std::string term = source.name == "texture"    ? "tex"
                         : source.name == "primary"  ? "i.primary"
                         : source.name == "previous" ? "previous"
                         : stage.constant            ? color_of(*stage.constant)
                                                     : "half4(0, 0, 0, 0)";
      if (source.is_alpha) term += ".aaaa";
      terms.push_back(source.is_inverted ? "(1 - " + term + ")" : term);
    }
    std::string text = terms[0];
    if (combiner.signs == "lerp") {
      text = fmt::format("lerp({}, {}, {}.a)", terms[2], terms[0], terms[1]);
    } else if (terms.size() > 1) {
      // "+-" is the signed sum.
      text += fmt::format(" {} {}", combiner.signs[0], terms[1]);
      if (terms.size() > 2) text += fmt::format(" {} {}", combiner.signs[1], terms[2]);
      if (combiner.signs.ends_with("+-")) text += " - 0.5";
    }
    return combiner.scale == 1 ? text : fmt::format("({}) * {}", text, combiner.scale);
  }

  void write_fragment_function() {
    add(pass_.location,
        "fixed4 frag(v2f i) : SV_Target { fixed4 tex; fixed4 previous = i.primary;");
    for (std::size_t i = 0; i < pass_.stages.size(); ++i) {
      const TextureStage& stage = pass_.stages[i];
      const Location& at = stage.texture.location;
      const std::string texture = declared("sampler2D", std::string(stage.texture.word), at);
      if (reads_texture(stage)) add(at, fmt::format("tex = tex2D({}, i.uv{});", texture, i));
      std::string value = stage.color ? combiner_expression(*stage.color, stage) : "tex * previous";
      if (stage.alpha) {
        value = fmt::format("fixed4(({}).rgb, ({}).a)", value,
                            combiner_expression(*stage.alpha, stage));
      }
      add(stage.combined_at, fmt::format("previous = {};", value));
    }
    if (has_separate_specular()) {
      add(last("separatespecular")->location, "previous.rgb += i.specular;");
    }
    add(pass_.location, "return previous; }");
  }

  Sources& sources_;
  const Block& pass_;
  const Outline& outline_;
  Material& material_;
  GeneratedCode code_;
  std::set<std::string> declared_;
  std::vector<std::pair<Location, std::string>> functions_;  ///< they follow the declarations
};

}  // namespace

GeneratedCode fixed_function_code(Sources& sources, const Block& pass, const Outline& outline,
                                  Material& material) {
  return FixedFunctionWriter(sources, pass, outline, material).write();
}

}  // namespace plumbline::detail::language::shaderlab
