// The container of a JPEG file, which stb_image reads on trust.
#pragma once

#include <string_view>
#include <vector>

namespace plumbline::detail {

enum JpegMarker : unsigned {
  kJpegFirstFrame = 0xC0,
  kJpegProgressiveFrame = 0xC2,
  kJpegHuffmanTables = 0xC4,
  kJpegLastFrame = 0xCF,  ///< the frames after the progressive one are rare kinds
  kJpegFirstRestart = 0xD0,
  kJpegEnd = 0xD9,
  kJpegScan = 0xDA,
  kJpegLineCount = 0xDC,
};

struct JpegSegment {
  unsigned marker;
  std::string_view onward;  ///< from the segment's length to the end of the file

  bool is_frame() const { return marker >= kJpegFirstFrame && marker <= kJpegProgressiveFrame; }
};

/// In order, with one frame of a size within the limit, and then at least one scan. Throws `Error`
/// with the cause alone.
std::vector<JpegSegment> split_jpeg(std::string_view bytes);

}  // namespace plumbline::detail
