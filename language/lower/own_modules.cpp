#include "language/lower/own_modules.hpp"

#include "language/source/preprocessor.hpp"
#include "language/syntax/parser.hpp"
#include "language/syntax/type_words.hpp"

namespace plumbline::detail::language::lower {
namespace {

/// A module with all that its tree points to.
struct ParsedLibrary {
  ParsedLibrary(std::initializer_list<std::string_view> files, bool allows_generics) {
    syntax::Parser parser(module, allows_generics);
    for (const std::string_view file : files)
      parser.parse_file(tokens.emplace_back(preprocess_library_file(sources, file)));
  }

  Sources sources;
  std::deque<std::vector<Token>> tokens;
  syntax::Module module;
};

struct GlslVariable {
  std::string_view name;
  std::string_view type;
  std::string_view semantic;
  bool is_output = false;
  int length = 0;
};

// clang-format off
constexpr std::array<GlslVariable, 28> kVertexVariables{{
    {"gl_Position", "vec4", "SV_POSITION", true},
    {"gl_PointSize", "float", "PSIZE", true},
    {"gl_ClipDistance", "float", "SV_CLIPDISTANCE", true, 8},
    {"gl_FrontColor", "vec4", "COLOR0", true},
    {"gl_BackColor", "vec4", "BACKCOLOR", true},
    {"gl_FrontSecondaryColor", "vec4", "COLOR1", true},
    {"gl_TexCoord", "vec4", "TEXCOORD0", true, 8},
    {"gl_FogFragCoord", "float", "FOG", true},
    {"gl_VertexID", "int", "SV_VERTEXID"},
    {"gl_VertexIndex", "int", "SV_VERTEXID"},
    {"gl_InstanceID", "int", "SV_INSTANCEID"},
    {"gl_InstanceIndex", "int", "SV_INSTANCEID"},
    {"gl_Vertex", "vec4", "POSITION"},
    {"gl_Normal", "vec3", "NORMAL"},
    {"gl_Color", "vec4", "COLOR0"},
    {"gl_MultiTexCoord0", "vec4", "TEXCOORD0"},
    {"gl_MultiTexCoord1", "vec4", "TEXCOORD1"},
    {"gl_MultiTexCoord2", "vec4", "TEXCOORD2"},
    {"gl_MultiTexCoord3", "vec4", "TEXCOORD3"},
    {"position", "vec3", ""},
    {"normal", "vec3", ""},
    {"uv", "vec2", ""},
    {"uv1", "vec2", ""},
    {"uv2", "vec2", "TEXCOORD2"},
    {"color", "vec3", ""},
    {"tangent", "vec4", ""},
    {"instanceMatrix", "mat4", ""},
    {"instanceColor", "vec3", ""},
}};

constexpr std::array<GlslVariable, 11> kFragmentVariables{{
    {"gl_FragColor", "vec4", "SV_TARGET", true},
    {"gl_FragData", "vec4", "SV_TARGET", true, 8},
    {"gl_FragDepth", "float", "SV_DEPTH", true},
    {"gl_FragDepthEXT", "float", "SV_DEPTH", true},
    {"gl_FragCoord", "vec4", "GL_FRAGCOORD"},
    {"gl_FrontFacing", "bool", "SV_ISFRONTFACE"},
    {"gl_PointCoord", "vec2", "SPRITETEXCOORD"},
    {"gl_Color", "vec4", "COLOR0"},
    {"gl_SecondaryColor", "vec4", "COLOR1"},
    {"gl_TexCoord", "vec4", "TEXCOORD0", false, 8},
    {"gl_FogFragCoord", "float", "FOG"},
}};
// clang-format on

syntax::Module module_declaring(std::span<const GlslVariable> variables) {
  syntax::Module module{Dialect::Glsl};
  for (const GlslVariable& each : variables) {
    const Type& type = *syntax::builtin_type(each.type, Dialect::Glsl);
    module.global_named[each.name] = &module.globals.emplace_back(
        syntax::Variable{.name = each.name,
                         .type = {each.length > 0 ? array_type(type, each.length) : type},
                         .qualifiers = {.is_in = !each.is_output, .is_out = each.is_output},
                         .semantic = each.semantic,
                         .key = each.name});
  }
  return module;
}

}  // namespace

const syntax::Module& intrinsics_module() {
  static const ParsedLibrary kIntrinsics({"maths.hlsl", "geometry.hlsl", "bits.hlsl"}, true);
  return kIntrinsics.module;
}

const syntax::Module& builtins_module() {
  static const ParsedLibrary kBuiltins({"builtins.hlsl"}, false);
  return kBuiltins.module;
}

const syntax::Module& glsl_variables(link::StageKind stage) {
  static const syntax::Module kVertex = module_declaring(kVertexVariables);
  static const syntax::Module kFragment = module_declaring(kFragmentVariables);
  return stage == link::StageKind::Vertex ? kVertex : kFragment;
}

}  // namespace plumbline::detail::language::lower
