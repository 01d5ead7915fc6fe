#include "rasterizer/tuned/binner.hpp"

#include <algorithm>

namespace plumbline::detail {

Binner::Binner(const FrameSetup& frame, GeometryJob& job) : frame_(frame), job_(job) {
  std::size_t most_varyings = 0;
  for (const Segment& segment : job.segments) {
    most_varyings =
        std::max(most_varyings, frame.draws[segment.draw].shader->fragment.inputs.size());
  }
  job.record_size = TriangleRecord::size_with(most_varyings);
  job.bins.resize(frame.tile_rows);
  for (std::vector<BinEntry>& bin : job.bins) bin.clear();
}

void Binner::add_slowly(std::vector<ClipVertex>& polygon, std::size_t triangle, Segment& segment) {
  for (int corner = 0; corner < 3; ++corner) {
    if (has_finite_position(polygon[corner])) continue;
    const Mesh& mesh = *frame_.scene.draws[segment.draw].mesh;
    const std::size_t primitive = segment.first + triangle / (mesh.points ? 2 : 1) % segment.count;
    return segment.counts.count_not_finite(mesh.points ? primitive
                                                       : mesh.triangles[primitive][corner]);
  }
  const DrawSetup& draw = frame_.draws[segment.draw];
  spread_flat_varyings(polygon, draw.assembly);
  const auto varying_count = static_cast<int>(draw.shader->fragment.inputs.size());
  clip_polygon(polygon, varying_count, frame_.viewport, draw.assembly.modes);
  for (std::size_t i = 2; i < polygon.size(); ++i) {
    const auto piece = set_up({polygon.data(), &polygon[i - 1], &polygon[i]}, varying_count,
                              frame_.viewport, draw.assembly);
    if (!piece) continue;
    const bool culled = piece->culled_by(draw.assembly.cull);
    ++(culled ? segment.counts.culled : segment.counts.kept);
    if (!culled) add(*piece, segment.draw);
  }
}

void Binner::add(const Triangle& triangle, std::size_t draw) {
  const std::size_t index = make_room(1);
  keep(1);
  const auto narrow = [](auto value) { return static_cast<std::uint16_t>(value); };
  TriangleRecord& record = job_.record(index);
  record = {triangle.corners[triangle.clockwise ? 1 : 2],
            triangle.corners[triangle.clockwise ? 2 : 1],
            static_cast<float>(triangle.corners[0].x),
            static_cast<float>(triangle.corners[0].y),
            narrow(triangle.pixels.left | (triangle.clockwise ? TriangleRecord::kClockwiseBit : 0)),
            narrow(triangle.pixels.top),
            narrow(triangle.pixels.right - 1),
            narrow(triangle.pixels.bottom - 1),
            triangle.depth,
            static_cast<std::uint32_t>(draw),
            triangle.inverse_w};
  std::copy_n(triangle.varyings.begin(), triangle.varying_count, record.varyings());
  const auto tile = [](int pixel) { return static_cast<std::uint8_t>(pixel >> kTileBits); };
  bin({tile(triangle.pixels.left), tile(record.right), narrow(index)}, tile(record.top),
      tile(record.bottom));
}

void Binner::finish() {
  for (std::vector<BinEntry>& bin : job_.bins) {
    bin.resize((bin.size() + kBinPadding - 1) / kBinPadding * kBinPadding, {1, 0, 0});
  }
}

}  // namespace plumbline::detail
