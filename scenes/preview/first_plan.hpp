#pragma once

#include "scenes/preview/plan.hpp"
#include "scenes/preview/survey.hpp"

namespace plumbline::detail {

/// What the shader's source suggests, before anything is drawn. Without `can_draw_backdrop` the
/// scene has the shader's draw alone. The last of `draw_keys` turns culling off, for a search to
/// take back at its end: a mesh that winds the other way would hide all else.
PreviewPlan first_plan(const language::ShaderRequest& request, const language::LoadedShader& shader,
                       const ShaderSurvey& survey, bool can_draw_backdrop);

}  // namespace plumbline::detail
