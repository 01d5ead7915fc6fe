// Seeded random programs that are well typed, and whose results every correct compiler agrees on.
#pragma once

#include <cstdint>
#include <string>

namespace plumbline::test {

enum class ProgramDialect { Glsl, Hlsl };

/// A vertex shader that reads `color`, whose numbers must be quarters from -8 to 8, and outputs:
///
///   exact   floats that are all quarters, so that neither rounding nor fusing can change them
///   whole   ints cut to 16 bits, as floats
///   soft    elementary functions of those floats, away from where they are steep
///
/// The HLSL keeps to what glslang compiles rightly. Besides the faults in docs/gpu.md, it avoids
/// indexing a swizzle and comparing constant vectors.
std::string random_program(std::uint32_t seed, ProgramDialect dialect);

}  // namespace plumbline::test
