// stb_image turns each scan into planes of samples. The rest is done here, because its own driver
// refuses bytes that are left over after a scan, and its 4:2:2 filter swaps two weights at the
// right edge.
#include <algorithm>
#include <array>
#include <memory>
#include <vector>

#include "files/image/formats.hpp"
#include "files/image/jpeg_segments.hpp"

#define STBI_ONLY_JPEG
#include "files/image/stb_decoder.hpp"

namespace plumbline::detail {
namespace {

/// Owns stb_image's state.
class JpegPlanes {
 public:
  JpegPlanes() {
    jpeg_->s = &source_;
    jpeg_->app14_color_transform = -1;
    stbi__setup_jpeg(jpeg_.get());
  }
  ~JpegPlanes() { stbi__cleanup_jpeg(jpeg_.get()); }
  JpegPlanes(const JpegPlanes&) = delete;
  JpegPlanes& operator=(const JpegPlanes&) = delete;

  const stbi__jpeg& decode(std::string_view bytes) {
    for (const JpegSegment& segment : split_jpeg(bytes)) {
      if (!take(segment)) fail_as_stb_did("JPEG");
      if (segment.marker == kJpegScan && left_data_unread(segment)) lost_step_ = true;
    }
    stbi__jpeg_finish(jpeg_.get());
    return *jpeg_;
  }

  /// Whether some scan held more than its blocks used, as after a lost or changed byte.
  bool lost_step() const { return lost_step_; }

 private:
  /// Some encoders pad a scan with zeros, or with a few bytes of any kind.
  bool left_data_unread(const JpegSegment& scan) const {
    constexpr int kMostPadding = 16;
    if (jpeg_->marker != STBI__MARKER_none) return false;
    const std::string_view rest =
        scan.onward.substr(source_.img_buffer - source_.img_buffer_original);
    int unread = 0;
    for (std::size_t i = 0; i + 1 < rest.size() && (rest[i] != '\xFF' || rest[i + 1] == 0); ++i) {
      if (rest[i] != 0 && ++unread > kMostPadding) return true;
    }
    return false;
  }

  bool take(const JpegSegment& segment) {
    stbi__jpeg* jpeg = jpeg_.get();
    stbi__start_mem(&source_, reinterpret_cast<const stbi_uc*>(segment.onward.data()),
                    static_cast<int>(segment.onward.size()));
    if (segment.is_frame()) {
      jpeg->progressive = segment.marker == kJpegProgressiveFrame ? 1 : 0;
      return stbi__process_frame_header(jpeg, STBI__SCAN_load) != 0;
    }
    if (segment.marker == kJpegScan) {
      stbi__err("a scan names no component of the frame", "");  // for which it sets no reason
      return stbi__process_scan_header(jpeg) != 0 && stbi__parse_entropy_coded_data(jpeg) != 0;
    }
    return segment.marker == kJpegLineCount ||
           stbi__process_marker(jpeg, static_cast<int>(segment.marker)) != 0;
  }

  bool lost_step_ = false;
  stbi__context source_{};
  std::unique_ptr<stbi__jpeg> jpeg_ = std::make_unique<stbi__jpeg>();
};

/// Brings one plane to the picture's size as libjpeg does: by linear interpolation between the
/// samples' centres where no factor is over 2, and else, or in a tiny 4:2:2 picture, by repeating
/// them.
class JpegUpsampler {
 public:
  JpegUpsampler(const stbi__jpeg& jpeg, int index)
      : samples_(jpeg.img_comp[index].data),
        stride_(jpeg.img_comp[index].w2),
        columns_(jpeg.img_comp[index].x),
        rows_(jpeg.img_comp[index].y),
        across_(jpeg.img_h_max / jpeg.img_comp[index].h),
        down_(jpeg.img_v_max / jpeg.img_comp[index].v),
        quarters_(columns_ + 2),
        row_(columns_ * across_) {
    if (jpeg.img_h_max % jpeg.img_comp[index].h != 0 ||
        jpeg.img_v_max % jpeg.img_comp[index].v != 0) {
      throw Error("JPEGs with fractional subsampling are not supported; save it as a PNG");
    }
  }

  /// Valid until the next call.
  const stbi_uc* row(int y) {
    const stbi_uc* nearer = samples_ + y / down_ * stride_;
    if (across_ == 1 && down_ == 1) return nearer;
    if (across_ > 2 || down_ > 2 || (down_ == 1 && columns_ <= 2)) {
      for (std::size_t x = 0; x < row_.size(); ++x) row_[x] = nearer[x / across_];
    } else {
      const int other = down_ == 1 ? y : std::clamp(y / 2 + (y % 2 == 0 ? -1 : 1), 0, rows_ - 1);
      interpolate(nearer, samples_ + other * stride_);
    }
    return row_.data();
  }

 private:
  void interpolate(const stbi_uc* nearer, const stbi_uc* further) {
    const std::size_t count = columns_;
    std::uint16_t* quarters = quarters_.data();
    stbi_uc* out = row_.data();
    for (std::size_t x = 0; x < count; ++x) {
      quarters[x + 1] = static_cast<std::uint16_t>(3 * nearer[x] + further[x]);
    }
    quarters[0] = quarters[1];
    quarters[count + 1] = quarters[count];
    const auto mix = [&](std::size_t most, std::size_t least) {
      return static_cast<stbi_uc>((3 * quarters[most] + quarters[least] + 8) >> 4);
    };
    if (across_ == 1) {
      for (std::size_t x = 0; x < count; ++x) out[x] = mix(x + 1, x + 1);
      return;
    }
    for (std::size_t x = 0; x < count; ++x) {
      out[2 * x] = mix(x + 1, x);
      out[2 * x + 1] = mix(x + 1, x + 2);
    }
  }

  const stbi_uc* samples_;
  std::size_t stride_;
  std::size_t columns_;
  int rows_;
  int across_;
  int down_;
  std::vector<std::uint16_t> quarters_;  ///< of a level, with the edges repeated
  std::vector<stbi_uc> row_;
};

/// The planes are grey, RGB, YCbCr, or Adobe's inverted CMYK or YCCK.
void convert_jpeg_row(const stbi__jpeg& jpeg, const std::array<const stbi_uc*, 4>& planes,
                      std::span<Rgba8> row) {
  const int count = jpeg.s->img_n;
  const int transform = jpeg.app14_color_transform;
  const bool is_rgb = jpeg.rgb == 3 || (transform == 0 && jpeg.jfif == 0);
  const bool has_chroma = count == 4 ? transform > 0 : count == 3 && !is_rgb;
  if (has_chroma) {
    jpeg.YCbCr_to_RGB_kernel(reinterpret_cast<stbi_uc*>(row.data()), planes[0], planes[1],
                             planes[2], static_cast<int>(row.size()), 4);
  } else {
    const stbi_uc* green = planes[count == 1 ? 0 : 1];
    const stbi_uc* blue = planes[count == 1 ? 0 : 2];
    for (std::size_t x = 0; x < row.size(); ++x) row[x] = {planes[0][x], green[x], blue[x], 255};
  }
  if (count != 4) return;
  for (std::size_t x = 0; x < row.size(); ++x) {
    for (int c = 0; c < 3; ++c) {
      const int level = has_chroma ? 255 - row[x][c] : row[x][c];
      row[x][c] = static_cast<std::uint8_t>((level * planes[3][x] + 127) / 255);
    }
  }
}

}  // namespace

Raster decode_jpeg(std::string_view bytes) {
  JpegPlanes owner;
  const stbi__jpeg& jpeg = owner.decode(bytes);
  std::vector<JpegUpsampler> upsamplers;
  upsamplers.reserve(jpeg.s->img_n);
  for (int i = 0; i < jpeg.s->img_n; ++i) upsamplers.emplace_back(jpeg, i);

  Raster raster(jpeg.s->img_x, jpeg.s->img_y, 8, false);
  if (owner.lost_step()) {
    raster.image.warning = "the JPEG is damaged, and some of its pixels may be wrong";
  }
  for (int y = 0; y < raster.image.height; ++y) {
    std::array<const stbi_uc*, 4> planes{};
    for (std::size_t i = 0; i < upsamplers.size(); ++i) planes[i] = upsamplers[i].row(y);
    convert_jpeg_row(jpeg, planes, {&raster.narrow.at(0, y), jpeg.s->img_x});
  }
  return raster;
}

}  // namespace plumbline::detail
