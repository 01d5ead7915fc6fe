// The data that the tuned path's scheduler and its SIMD kernels pass between them.
#pragma once

#include <array>
#include <cstdint>
#include <plumbline/scene.hpp>
#include <span>
#include <vector>

#include "rasterizer/geometry/triangle.hpp"
#include "rasterizer/tuned/aligned_buffer.hpp"
#include "rasterizer/tuned/draw_setup.hpp"
#include "rasterizer/warnings.hpp"

namespace plumbline::detail {

/// A tile's colours (16 kB) stay in the first-level cache while all its triangles are drawn.
inline constexpr int kTileBits = 6;
inline constexpr int kTileSide = 1 << kTileBits;

/// The most mesh triangles in a job. Even if clipping cuts each in seven, an index fits 16 bits.
inline constexpr std::size_t kJobTriangles = 2048;

struct FrameSetup {
  const Scene& scene;
  Viewport viewport;
  std::span<const DrawSetup> draws;
  Rgba8 clear;
  int tile_rows;
};

/// A `Triangle` as the tiles read it. In memory, a `Plane` for each varying follows.
struct TriangleRecord {
  static constexpr int kClockwiseBit = 1 << 15;  ///< of `left`

  ScreenPoint second;  ///< the other two corners, in clockwise order
  ScreenPoint third;
  float origin_x;  ///< the first corner
  float origin_y;
  std::uint16_t left;  ///< the first and last pixels of the bounding box
  std::uint16_t top;
  std::uint16_t right;
  std::uint16_t bottom;
  Plane depth;
  std::uint32_t draw;
  Plane inverse_w;

  bool is_clockwise() const { return (left & kClockwiseBit) != 0; }
  const Plane* varyings() const { return &inverse_w + 1; }
  Plane* varyings() { return &inverse_w + 1; }

  /// In bytes: a whole number of 16-byte groups, which is how SIMD writes them.
  static std::size_t size_with(std::size_t varying_count) {
    return (sizeof(TriangleRecord) + varying_count * sizeof(Plane) + 15) / 16 * 16;
  }
};

/// A triangle in a row of tiles. Binning by rows bounds a triangle's entries at 256.
struct BinEntry {
  std::uint8_t first_column;
  std::uint8_t last_column;
  std::uint16_t record;
};

/// Every bin is padded to a multiple of this many entries, with ones that match no column.
inline constexpr std::size_t kBinPadding = 16;

/// Consecutive triangles or points of one draw, in one instance or in several.
struct Segment {
  std::size_t draw;
  std::size_t first;
  std::size_t count;
  std::size_t first_instance;
  std::size_t instances;
  std::size_t triangles = 0;  ///< in all, with two for each point
  TriangleCounts counts{};
};

/// Consecutive segments, which one task shades, sets up and bins.
struct GeometryJob {
  std::span<Segment> segments;
  AlignedBuffer records;
  std::size_t record_size = 0;
  std::vector<std::vector<BinEntry>> bins;  ///< for each row of tiles, in submission order

  TriangleRecord& record(std::size_t index) const {
    return *reinterpret_cast<TriangleRecord*>(records.data<char>() + index * record_size);
  }
};

/// A tile's samples, in an order that is the kernels' own.
struct TileMemory {
  AlignedBuffer colors;
  AlignedBuffer depths;
  AlignedBuffer stencils;
  bool has_colors = false;    ///< if not, they are all the clear colour
  bool has_depths = false;    ///< if not, they are all 1
  bool has_stencils = false;  ///< if not, they are all 0

  void clear() { has_colors = has_depths = has_stencils = false; }
};

/// One thread's working memory.
struct Scratch {
  AlignedBuffer registers;
  AlignedBuffer vertices;
  AlignedBuffer clip_positions;
  std::vector<ClipVertex> polygon;
  TileMemory tile;
};

/// Where the tiles go after a wave. Either may be null.
struct TileOutputs {
  Image* colors = nullptr;
  float* depths = nullptr;  ///< of each pixel's sample 0, in the order of an image
  bool are_last = false;    ///< of the frame
};

struct TileTask {
  std::span<const GeometryJob> jobs;
  int column;
  int row;
  TileMemory& memory;
  TileOutputs outputs;
};

/// The kernels, as compiled for one instruction set.
struct Kernels {
  void (*run_geometry)(const FrameSetup& frame, GeometryJob& job, Scratch& scratch);
  void (*draw_tile)(const FrameSetup& frame, const TileTask& task, Scratch& scratch);
};

}  // namespace plumbline::detail
