#include "scenes/preview/first_plan.hpp"

#include <algorithm>

#include "scenes/preview/guesses.hpp"
#include "scenes/preview/name_words.hpp"

namespace plumbline::detail {
namespace {

bool any_pass_state(const language::LoadedShader& shader, const auto& holds) {
  return std::any_of(shader.passes.begin(), shader.passes.end(),
                     [&](const auto& pass) { return holds(pass.compiled.shader.info().state); });
}

bool gets_matrix_from_draw(const ShaderSurvey& survey) {
  return std::any_of(survey.uniforms.begin(), survey.uniforms.end(), [](const auto& uniform) {
    return uniform.is_unset && uniform.declared.type.kind == language::Type::Kind::Matrix;
  });
}

/// Unity draws these on a quad that fills the view, and their state or their use of depth says so.
bool is_unity_image_effect(const language::LoadedShader& shader, const ShaderSurvey& survey) {
  const bool is_hidden = shader.passes[0].compiled.shader.info().summary.starts_with("Hidden/");
  const bool ignores_depth = !any_pass_state(
      shader, [](const DrawState& state) { return state.ztest != DepthTest::Always; });
  const bool replaces =
      any_pass_state(shader, [](const DrawState& state) { return state.blend == Blend{}; });
  const bool reads_depth =
      std::any_of(survey.textures.begin(), survey.textures.end(),
                  [](const auto& texture) { return texture.source == TextureSource::Depth; });
  const bool looks_like_one = replaces ? ignores_depth || reads_depth : ignores_depth && is_hidden;
  return shader.language == "shaderlab" && looks_like_one &&
         !survey.reads(StandardAttribute::Color) && !survey.reads(StandardAttribute::Normal);
}

std::vector<Layout> layouts_to_try(const language::LoadedShader& shader, const ShaderSurvey& survey,
                                   const std::string& name, bool is_fragment_alone) {
  const bool by_index = survey.reads(StandardAttribute::VertexIndex);
  if (survey.draws_points) return {Layout::Points, Layout::Swarm};
  if (!survey.reads_camera && !gets_matrix_from_draw(survey)) {
    if (name_fits(name, "*billboard *particle *sprite *gizmo") && shader.language == "glsl") {
      return {Layout::Collapsed, Layout::Quad, by_index ? Layout::Unindexed : Layout::Sprites};
    }
    if (by_index) return {Layout::ClipTriangle, Layout::ClipQuad, Layout::Unindexed};
    return {Layout::ClipQuad, Layout::UnitQuad, Layout::FillsView, Layout::Collapsed};
  }
  const bool is_named_as_effect = !survey.reads(StandardAttribute::Normal) &&
                                  name_fits(name,
                                            "*bloom *blur *postproc *postfx *radial *godray *fxaa "
                                            "ssao *vignette *tonemap *composite *fullscreen");
  const bool has_scene_state =
      shader.language == "shaderlab" &&
      any_pass_state(shader, [](const DrawState& state) { return state.blend != Blend{}; });
  if (is_unity_image_effect(shader, survey) || (is_named_as_effect && !has_scene_state) ||
      is_fragment_alone) {
    return {Layout::FillsView, Layout::Collapsed, Layout::Quad};
  }
  // Collapsed sprites come first, because they show nothing unless the shader spreads them.
  std::vector<Layout> layouts{Layout::Collapsed, Layout::Quad, Layout::Sprites, Layout::Cone,
                              Layout::Sphere,    Layout::Box,  Layout::Ground};
  if (survey.reads(StandardAttribute::Normal) &&
      name_fits(name, "*shaft *beam *cone *volum *spot *godray")) {
    std::swap(layouts[1], layouts[3]);
  } else if (survey.reads(StandardAttribute::Normal) && name_fits(name, "*shield *rim *fresnel")) {
    std::swap(layouts[1], layouts[4]);
  } else if (name_fits(name, "cube box decal")) {
    std::swap(layouts[1], layouts[5]);
  }
  if (by_index) layouts.insert(layouts.begin(), Layout::Unindexed);
  return layouts;
}

void plan_params(const ShaderSurvey& survey, PreviewPlan& plan) {
  for (const SurveyedUniform& uniform : survey.uniforms) {
    const language::DeclaredUniform& declared = uniform.declared;
    if (!declared.is_read || !declared.builtin.empty()) continue;
    const bool is_zero = declared.type.is_numeric() &&
                         std::all_of(uniform.default_value.begin(), uniform.default_value.end(),
                                     [](float number) { return number == 0; });
    if (!uniform.is_unset && !is_zero) continue;
    PlannedKey key{declared.name, {guess_uniform(declared.name, declared.type, plan.convention)}};
    key.comment = uniform.is_unset ? "a guess: the file gives no value"
                                   : "a guess: the file's value, zero, shows less";
    if (!uniform.is_unset) key.value.all.insert(key.value.all.begin(), "");
    plan.params.push_back(std::move(key));
  }
}

void plan_textures(const ShaderSurvey& survey, bool is_image_effect, PreviewPlan& plan) {
  // Under the draw's own key, where `--set` is likeliest to replace it. Passes may disagree on it.
  const bool has_one_main = std::ranges::count(survey.textures, true, &TextureInfo::is_main) == 1;
  for (const TextureInfo& texture : survey.textures) {
    plan.has_backdrop |= texture.source != TextureSource::Image;
    if (texture.source != TextureSource::Image) continue;
    PlannedKey key{texture.name, {guess_texture(texture, is_image_effect)}};
    if (survey.vertex_textures.contains(texture.name) &&
        (*key.value).find("source") == std::string::npos) {
      key.value.all.insert(key.value.all.begin(), "{ pattern = \"noise\" }");  // it holds data
    }
    plan.has_backdrop |= (*key.value).find("source") != std::string::npos;
    // A property's own default, such as black, may be what switches a layer off.
    if (texture.fallback != TextureInfo().fallback) key.value.all.emplace_back();
    const bool is_draws_own = texture.is_main && has_one_main;
    if (is_draws_own) key.key = "texture";
    (is_draws_own ? plan.draw_keys : plan.textures).push_back(std::move(key));
  }
}

/// What a program sets around a shader whose file does not say.
void plan_draw_keys(const language::LoadedShader& shader, const ShaderSurvey& survey,
                    bool is_image_effect, PreviewPlan& plan) {
  if (survey.reads(StandardAttribute::InstanceIndex)) {
    plan.draw_keys.push_back({"instances", {{std::to_string(kSampleSprites)}}});
  }
  const bool blends =
      any_pass_state(shader, [](const DrawState& state) { return state.blend != Blend{}; });
  if (shader.language != "shaderlab" && !blends && !is_image_effect) {
    plan.draw_keys.push_back(
        {"blend", {{"\"SrcAlpha OneMinusSrcAlpha\"", ""}}, "a guess: the file sets no blending"});
  }
  if (is_image_effect && any_pass_state(shader, [](const DrawState& state) {
        return state.ztest != DepthTest::Always;
      })) {
    plan.draw_keys.push_back({"ztest", {{"\"Always\""}}});
  }
  if (any_pass_state(shader, [](const DrawState& state) {
        return state.stencil.front.test != DepthTest::Always;
      })) {
    plan.draw_keys.push_back({"stencil", {{"", "\"off\""}}, "nothing here sets the stencil"});
  }
  if (shader.passes.size() > 1 && plan.request.pass.empty()) {
    PlannedKey key{"pass", {{""}}, "shows more than all passes together"};
    for (std::size_t i = 0; i < shader.pass_names.size(); ++i) {
      key.value.all.push_back(std::to_string(i));
    }
    plan.draw_keys.push_back(std::move(key));
  }
  plan.draw_keys.push_back({"cull", {{"\"off\""}}, "the mesh may wind the other way"});
}

bool multiplies_target(const DrawState& state) {
  const auto is_of_target = [](BlendFactor factor) {
    return factor >= BlendFactor::DstColor && factor <= BlendFactor::OneMinusDstAlpha;
  };
  const BlendFactors& color = state.blend.color;
  return is_of_target(color.source) || color.destination == BlendFactor::SrcColor ||
         state.blend.color_op != BlendOp::Add;
}

}  // namespace

PreviewPlan first_plan(const language::ShaderRequest& request, const language::LoadedShader& shader,
                       const ShaderSurvey& survey, bool can_draw_backdrop) {
  PreviewPlan plan{request};
  plan.convention = shader.language == "glsl"     ? Convention::OpenGl
                    : shader.language == "effect" ? Convention::Xna
                                                  : Convention::Unity;
  const std::string name =
      preview_draw_name(request) + ' ' + shader.passes[0].compiled.shader.info().summary;
  plan.layout = {layouts_to_try(shader, survey, name, request.vertex.empty())};
  plan.distance = {{2.6F, 1.6F, 9, 40, 250}};
  plan.magnification = {{1, 6, 0.15F}};
  if (survey.reads_time || !survey.uniforms.empty()) plan.time = {{0.7F, 0.1F, 2.3F, 6}};
  plan.hides_alpha = !any_pass_state(shader, [](const DrawState& state) {
    return !state.color_mask[0] || !state.color_mask[1] || !state.color_mask[2];
  });
  const bool is_image_effect = covers_screen(*plan.layout);
  plan.has_backdrop = is_image_effect || any_pass_state(shader, multiplies_target);
  plan_params(survey, plan);
  plan_textures(survey, is_image_effect, plan);
  plan_draw_keys(shader, survey, is_image_effect, plan);
  plan.has_backdrop &= can_draw_backdrop;
  for (const SurveyedAttribute& attribute : survey.attributes) {
    const StandardAttribute standard = attribute.info.standard;
    if (standard == StandardAttribute::VertexIndex ||
        standard == StandardAttribute::InstanceIndex) {
      continue;
    }
    plan.attributes.push_back(
        {attribute.info, attribute.numbers_read, {guess_attribute(attribute, survey)}});
  }
  return plan;
}

}  // namespace plumbline::detail
