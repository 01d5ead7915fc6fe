// What the readers refuse, before they allocate for it. docs/files.md lists these for users.
#pragma once

#include <cstddef>

namespace plumbline::detail {

inline constexpr std::size_t kMebibyte = std::size_t{1} << 20;

/// Of an image, a mesh file, or a buffer that a glTF file names.
inline constexpr std::size_t kMaxFileBytes = 1536 * kMebibyte;
inline constexpr std::size_t kMaxSceneBytes = 128 * kMebibyte;

/// Numbers, strings, lists and tables in one TOML or JSON text. Parsed, each takes about 100 bytes.
inline constexpr std::size_t kMaxValues = 16'000'000;
/// Of lists, tables and dotted keys. The parsers recurse on these.
inline constexpr std::size_t kMaxNesting = 64;

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
/// A fuzzer would spend its time on filling large grids.
inline constexpr std::size_t kMaxVertices = std::size_t{1} << 14;
#else
/// In all of a scene's meshes together. A grid of 256 x 256 x 256 billboards just fits.
inline constexpr std::size_t kMaxVertices = std::size_t{1} << 26;
#endif
inline constexpr std::size_t kMaxTriangles = 2 * kMaxVertices;

/// These throw `Error` with the cause alone. Counts are doubles, so that their products cannot
/// wrap.
void check_image_size(std::size_t width, std::size_t height);
void check_mesh_size(double vertices, double triangles);

}  // namespace plumbline::detail
