#include "language/pass.hpp"

#include "language/lower/lowerer.hpp"
#include "language/syntax/parser.hpp"
#include "rasterizer/machine/float_environment.hpp"

namespace plumbline::detail::language {
namespace {

struct ParsedStage {
  explicit ParsedStage(const StageSource& source) : module{source.dialect}, parser(module, false) {
    parser.parse_file(*source.tokens);
  }

  syntax::Module module;
  syntax::Parser parser;
};

}  // namespace

CompiledPass compile_pass(const PassSource& source, const UniformChoices& choices) {
  const StandardFloats standard_floats;
  link::Linkage linkage(source, choices);
  linkage.code.info = source.info;
  linkage.code.warnings = source.warnings;
  linkage.code.origin = source.origin;
  std::optional<ParsedStage> parsed;
  for (const link::StageKind kind : {link::StageKind::Vertex, link::StageKind::Fragment}) {
    const std::optional<StageSource>& stage =
        kind == link::StageKind::Vertex ? source.vertex : source.fragment;
    if (!stage) continue;
    if (!parsed || stage->tokens != source.vertex->tokens) parsed.emplace(*stage);
    lower::Lowerer(kind, *stage, parsed->module, linkage)
        .lower_stage(parsed->parser.parse_arguments(stage->arguments));
  }
  // A texture's tiling is a property too, even where no code declares it.
  for (const Property& property : source.properties) {
    if (property.value.empty())
      linkage.uniforms.supplied(property.name + "_ST", numeric_type(Scalar::Float, 4), "");
  }
  std::vector<DeclaredUniform> uniforms = linkage.uniforms.finish();
  std::vector<std::string> texture_names = linkage.textures.finish();
  return {ShaderCode::finish(std::move(linkage.code)), std::move(uniforms),
          std::move(texture_names)};
}

}  // namespace plumbline::detail::language
