// What stb_image takes on trust in JPEG and BMP files. Each throws `Error` with the cause alone.
#pragma once

#include <string>
#include <string_view>

namespace plumbline::detail {

/// Walks the segments. A Huffman table of over 256 codes would overrun stb_image's memory.
void check_jpeg(std::string_view bytes);

/// The same picture with no gap before its pixels, which stb_image would refuse, and with a palette
/// of all 256 entries, past whose end it would read stale memory.
std::string tidy_bmp(std::string_view bytes);

}  // namespace plumbline::detail
