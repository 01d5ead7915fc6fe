#pragma once

#include "scenes/preview/plan.hpp"
#include "scenes/preview/survey.hpp"

namespace plumbline::detail {

/// What the shader's source suggests, before anything is drawn. Without `can_draw_backdrop` the
/// scene has the shader's draw alone.
PreviewPlan first_plan(const language::ShaderRequest& request, const language::LoadedShader& shader,
                       const ShaderSurvey& survey, bool can_draw_backdrop);

}  // namespace plumbline::detail
