// The definitions that every shader can use without declaring them. Each is parsed once.
#pragma once

#include "language/link/linkage.hpp"
#include "language/syntax/tree.hpp"

namespace plumbline::detail::language::lower {

/// language/library/intrinsics/
const syntax::Module& intrinsics_module();

/// language/library/builtins.hlsl
const syntax::Module& builtins_module();

/// GLSL's gl_ variables, each with the HLSL semantic that means the same, and three.js's
/// attributes.
const syntax::Module& glsl_variables(link::StageKind stage);

}  // namespace plumbline::detail::language::lower
