#pragma once

#include <array>
#include <cstddef>

#include "rasterizer/tuned/work.hpp"

namespace plumbline::detail {

/// Fills a job's records and bins.
class Binner {
 public:
  /// Empties the job.
  Binner(const FrameSetup& frame, GeometryJob& job);

  /// Makes room for `count` more records, and returns the index of the first.
  std::size_t make_room(std::size_t count) {
    job_.records.reserve<char>((record_count_ + count) * job_.record_size);
    return record_count_;
  }

  /// Another core read these records' memory last, so writing to it would stall.
  void prefetch(std::size_t first, std::size_t count) const {
    const std::size_t end = std::min((first + count) * job_.record_size, job_.records.size());
    for (std::size_t offset = first * job_.record_size; offset < end; offset += kCacheLine) {
      __builtin_prefetch(job_.records.data<char>() + offset, 1);
    }
  }

  /// Keeps the first `count` of the records for which room was made.
  void keep(std::size_t count) { record_count_ += count; }

  /// Triangles are drawn in the order in which they are binned.
  void bin(BinEntry entry, int first_row, int last_row) {
    for (int row = first_row; row <= last_row; ++row) job_.bins[row].push_back(entry);
  }

  /// Clips, sets up and bins a triangle as the plain path does: for the few that SIMD leaves.
  /// `polygon` holds its corners, and `triangle` is its place in the segment.
  void add_slowly(std::vector<ClipVertex>& polygon, std::size_t triangle, Segment& segment);

  /// Pads the bins.
  void finish();

 private:
  void add(const Triangle& triangle, std::size_t draw);

  const FrameSetup& frame_;
  GeometryJob& job_;
  std::size_t record_count_ = 0;
};

}  // namespace plumbline::detail
