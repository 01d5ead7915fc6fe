#pragma once

#include <cstdint>
#include <plumbline/error.hpp>
#include <string_view>
#include <vector>

#include "gpu/port.hpp"

namespace plumbline::detail::ports {

/// Its message names the option that chooses the function.
class MissingEntry : public Error {
 public:
  using Error::Error;
};

/// Compiles GLSL or HLSL with glslang, unoptimised. Throws `Error` with its messages.
std::vector<std::uint32_t> run_front_end(const PortSource& source, Stage stage);

/// For the runner's own use.
std::vector<std::uint32_t> compile_compute_glsl(std::string text);

/// The first line, from 1, on which `word` stands whole and outside comments; 0 if there is none.
int line_of_word(std::string_view text, std::string_view word);

}  // namespace plumbline::detail::ports
