#include <plumbline/error.hpp>

#include "language/pass.hpp"

namespace plumbline::detail::language {

CompiledPass compile_pass(const PassSource& source, const UniformChoices& /*choices*/) {
  throw Error(source.info.name + ": this build has no compiler for shader files");
}

}  // namespace plumbline::detail::language
