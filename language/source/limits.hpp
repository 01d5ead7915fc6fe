// What keeps the reading of any shader file short and small. docs/shader-files.md lists these.
#pragma once

#include "files/limits.hpp"

namespace plumbline::detail::language {

inline constexpr std::size_t kMaxShaderFileBytes = 8 * kMebibyte;
inline constexpr std::size_t kMaxNameBytes = 1024;
inline constexpr std::size_t kMaxIncludeDepth = 64;
inline constexpr std::size_t kMaxPasses = 64;
/// Of macros in macros, of brackets in an #if, and of blocks in ShaderLab.
inline constexpr int kMaxSourceNesting = 200;

// These count over all of a shader's passes. Text counts each time that it is read or made.
inline constexpr std::size_t kMaxInclusions = 4096;
inline constexpr std::size_t kMaxSourceTextBytes = 32 * kMebibyte;
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
inline constexpr std::size_t kMaxSourceTokens = 200'000;
#else
inline constexpr std::size_t kMaxSourceTokens = 2'000'000;
#endif

}  // namespace plumbline::detail::language
