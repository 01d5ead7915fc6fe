// Compiles the kernels for one instruction set. The including file defines PLUMBLINE_ISA (a
// namespace), PLUMBLINE_LANES and, on x86-64, PLUMBLINE_FEATURES.
//
// The features are turned on by a pragma, not a flag, and after all other headers. Otherwise the
// linker could pick this file's copy of a shared inline function for a CPU that cannot run it.
// So the kernels' own headers include nothing but each other.
#pragma once

#if defined(__aarch64__)
#include <arm_neon.h>
#elif defined(__clang__)
#include <immintrin.h>
#else
// GCC 12 warns of its own headers' deliberately undefined vectors.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#include <immintrin.h>
#pragma GCC diagnostic pop
#endif

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "rasterizer/pixels/color.hpp"
#include "rasterizer/pixels/sampling.hpp"
#include "rasterizer/shader/elementary.hpp"
#include "rasterizer/shader/run_rules.hpp"
#include "rasterizer/simd/dispatch.hpp"
#include "rasterizer/tuned/binner.hpp"
#include "rasterizer/validate.hpp"

#define PLUMBLINE_PRAGMA(text) _Pragma(#text)
#if !defined(PLUMBLINE_FEATURES)
#define PLUMBLINE_TURN_ON(features)
#define PLUMBLINE_TURN_OFF
#elif defined(__clang__)
#define PLUMBLINE_TURN_ON(features) \
  PLUMBLINE_PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define PLUMBLINE_TURN_OFF PLUMBLINE_PRAGMA(clang attribute pop)
#else
#define PLUMBLINE_TURN_ON(features) \
  PLUMBLINE_PRAGMA(GCC push_options) PLUMBLINE_PRAGMA(GCC target(features))
#define PLUMBLINE_TURN_OFF PLUMBLINE_PRAGMA(GCC pop_options)
#endif

PLUMBLINE_TURN_ON(PLUMBLINE_FEATURES)
#include "rasterizer/simd/geometry.hpp"
#include "rasterizer/simd/tile.hpp"
PLUMBLINE_TURN_OFF

namespace plumbline::detail::PLUMBLINE_ISA {

const Kernels kKernels{run_geometry, draw_tile};  // NOLINT(misc-definitions-in-headers)

}  // namespace plumbline::detail::PLUMBLINE_ISA
