// Sets up and bins a vector of triangles at a time. `set_up` is the definition.
#pragma once

#include "rasterizer/simd/vertices.hpp"

namespace plumbline::detail::PLUMBLINE_ISA {

/// `kLanes` triangles on the screen.
struct TriangleLanes {
  std::array<I32, 3> x;
  std::array<I32, 3> y;
  std::array<F32, 3> z;
  std::array<F32, 3> q;  ///< 1 / w
  F32 area;              ///< doubled, and positive if clockwise
  I32 left;              ///< the first and last pixels
  I32 top;
  I32 right;
  I32 bottom;
};

/// a b - c d, rounded once: the products have at most 48 bits.
PLUMBLINE_INLINE F32 exact_determinant(I32 a, I32 b, I32 c, I32 d) {
  return narrow_to_float(widen<0>(a) * widen<0>(b) - widen<0>(c) * widen<0>(d),
                         widen<1>(a) * widen<1>(b) - widen<1>(c) * widen<1>(d));
}

PLUMBLINE_INLINE TriangleLanes assemble(const ShadedVertices& vertices, std::size_t first,
                                        const Viewport& viewport) {
  TriangleLanes t;
  for (int corner = 0; corner < 3; ++corner) {
    const Four<F32> vertex = vertices.load(first, corner, 0);
    t.x[corner] = as<I32>(vertex[0]);
    t.y[corner] = as<I32>(vertex[1]);
    t.z[corner] = vertex[2];
    t.q[corner] = vertex[3];
  }
  t.area = exact_determinant(t.x[1] - t.x[0], t.y[2] - t.y[0], t.x[2] - t.x[0], t.y[1] - t.y[0]);
  const auto first_pixel = [margin = viewport.sample_margin](const std::array<I32, 3>& v) {
    return greatest((least(least(v[0], v[1]), v[2]) + (margin - 1)) >> kSubpixelBits, I32{});
  };
  const auto last_pixel = [margin = viewport.sample_margin](const std::array<I32, 3>& v, int end) {
    return least((greatest(greatest(v[0], v[1]), v[2]) - margin) >> kSubpixelBits, splat(end - 1));
  };
  t.left = first_pixel(t.x);
  t.top = first_pixel(t.y);
  t.right = last_pixel(t.x, viewport.pixels.right);
  t.bottom = last_pixel(t.y, viewport.pixels.bottom);
  return t;
}

/// Writes a `TriangleRecord` for every lane.
PLUMBLINE_INLINE void write_records(const TriangleLanes& t, const ShadedVertices& vertices,
                                    std::size_t first, std::size_t draw, const Assembly& assembly,
                                    char* records, std::size_t record_size) {
  std::array<F32, sizeof(TriangleRecord) / 4 + 3 * std::tuple_size_v<Varyings> + 3> words;
  F32* next = words.data();
  const I32 clockwise = t.area > 0;
  *next++ = as<F32>(clockwise ? t.x[1] : t.x[2]);
  *next++ = as<F32>(clockwise ? t.y[1] : t.y[2]);
  *next++ = as<F32>(clockwise ? t.x[2] : t.x[1]);
  *next++ = as<F32>(clockwise ? t.y[2] : t.y[1]);
  *next++ = to_float(t.x[0]);
  *next++ = to_float(t.y[0]);
  *next++ = as<F32>(t.left | (clockwise & TriangleRecord::kClockwiseBit) | t.top << 16);
  *next++ = as<F32>(t.right | t.bottom << 16);

  const F32 inverse_area = 1 / t.area;
  const F32 per_x1 = to_float(t.y[2] - t.y[0]) * inverse_area;
  const F32 per_y1 = to_float(t.x[0] - t.x[2]) * inverse_area;
  const F32 per_x2 = to_float(t.y[0] - t.y[1]) * inverse_area;
  const F32 per_y2 = to_float(t.x[1] - t.x[0]) * inverse_area;
  const auto add_plane = [&](F32 origin, F32 rise1, F32 rise2) {
    *next++ = origin;
    *next++ = rise1 * per_x1 + rise2 * per_x2;
    *next++ = rise1 * per_y1 + rise2 * per_y2;
  };
  add_plane(t.z[0], t.z[1] - t.z[0], t.z[2] - t.z[0]);
  if (const DepthOffset offset = assembly.depth_offset; offset.factor != 0 || offset.units != 0) {
    const F32 slope = greatest(magnitude(next[-2]), magnitude(next[-1]));
    next[-3] += slope * float{kSubpixels} * offset.factor + offset.units * kDepthUnit;
  }
  *next++ = as<F32>(splat(static_cast<int>(draw)));
  add_plane(t.q[0], t.q[1] - t.q[0], t.q[2] - t.q[0]);
  const std::uint64_t unusual = assembly.modes.flat | assembly.modes.no_perspective;
  for (int done = 0; done < vertices.varying_count(); done += 4) {
    const Four<F32> a = vertices.load(first, 0, 1 + done / 4);
    const Four<F32> b = vertices.load(first, 1, 1 + done / 4);
    const Four<F32> c = vertices.load(first, 2, 1 + done / 4);
    for (int i = 0; i < 4 && done + i < vertices.varying_count(); ++i) {
      if (unusual == 0 || !has_bit(unusual, done + i)) {
        add_plane(a[i], (b[i] - a[i]) * t.q[1], (c[i] - a[i]) * t.q[2]);
      } else if (has_bit(assembly.modes.flat, done + i)) {
        *next++ = assembly.provoking_corner == 0 ? a[i] : c[i];
        *next++ = F32{};
        *next++ = F32{};
      } else {
        add_plane(a[i], b[i] - a[i], c[i] - a[i]);
      }
    }
  }
  next[0] = next[1] = next[2] = F32{};
  for (const F32* group = words.data(); group < next; group += 4, records += 16) {
    store_groups(records, record_size, {group[0], group[1], group[2], group[3]});
  }
}

/// The lanes of a vector of triangles, by what is to be done with them.
struct Sorting {
  LaneMask kept;
  LaneMask culled;
  LaneMask slow;  ///< need clipping, or are irregular
};

PLUMBLINE_INLINE Sorting sort_lanes(const TriangleLanes& t, LaneMask present,
                                    const Assembly& assembly) {
  std::array<I32, 3> outcodes;
  for (int i = 0; i < 3; ++i) outcodes[i] = t.x[i] & (as<I32>(t.q[i]) >> 31);
  const LaneMask inside = negative_lanes((outcodes[0] | outcodes[1] | outcodes[2]) == 0);
  const LaneMask maybe_seen =
      negative_lanes((outcodes[0] & outcodes[1] & outcodes[2] & ~kIrregular) == 0);
  const LaneMask drawable =
      present & inside & negative_lanes((t.area != 0) & (t.left <= t.right) & (t.top <= t.bottom));
  const LaneMask back =
      negative_lanes(as<I32>(t.area)) ^ (assembly.front_is_clockwise ? 0 : kAllLanes);
  const Cull cull = assembly.cull;
  const LaneMask hidden = cull == Cull::Off ? 0 : cull == Cull::Back ? back : ~back;
  return {drawable & ~hidden, drawable & hidden, present & ~inside & maybe_seen};
}

inline void run_segment(const FrameSetup& frame, GeometryJob& job, Segment& segment, Binner& binner,
                        Scratch& scratch) {
  const ShadedVertices vertices(frame, segment, scratch);
  const Viewport viewport = frame.viewport;
  const Assembly assembly = frame.draws[segment.draw].assembly;
  for (std::size_t first = 0; first < segment.triangles; first += kLanes) {
    const auto count = std::min<std::size_t>(kLanes, segment.triangles - first);
    const TriangleLanes t = assemble(vertices, first, viewport);
    const Sorting lanes = sort_lanes(t, kAllLanes >> (kLanes - count), assembly);
    segment.counts.kept += __builtin_popcount(lanes.kept);
    segment.counts.culled += __builtin_popcount(lanes.culled);

    const std::size_t first_record = binner.make_room(kLanes);
    if (lanes.kept != 0) {
      binner.prefetch(first_record + 2 * kLanes, kLanes);
      write_records(t, vertices, first, segment.draw, assembly,
                    reinterpret_cast<char*>(&job.record(first_record)), job.record_size);
      binner.keep(count);
    }
    const I32 records = static_cast<int>(first_record) + per_lane<lane_index>();
    const I32 entries = t.left >> kTileBits | (t.right >> kTileBits) << 8 | records << 16;
    const I32 first_rows = t.top >> kTileBits;
    const I32 last_rows = t.bottom >> kTileBits;
    for (LaneMask left = lanes.kept | lanes.slow; left != 0; left &= left - 1) {
      const int lane = __builtin_ctz(left);
      if ((lanes.slow >> lane & 1) == 0) {
        binner.bin(std::bit_cast<BinEntry>(int{entries[lane]}), first_rows[lane], last_rows[lane]);
        continue;
      }
      scratch.polygon.resize(3);
      for (int i = 0; i < 3; ++i) scratch.polygon[i] = vertices.before_projection(first + lane, i);
      binner.add_slowly(scratch.polygon, first + lane, segment);
    }
  }
}

inline void run_geometry(const FrameSetup& frame, GeometryJob& job, Scratch& scratch) {
  Binner binner(frame, job);
  for (Segment& segment : job.segments) {
    Segment own = segment;  // its neighbours in memory belong to other threads
    run_segment(frame, job, own, binner, scratch);
    segment = own;
  }
  binner.finish();
}

}  // namespace plumbline::detail::PLUMBLINE_ISA
