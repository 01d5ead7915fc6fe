#include "inspect/page/page_data.hpp"

#include <fmt/core.h>
#include <libdeflate.h>

#include <charconv>
#include <glm/geometric.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <limits>
#include <set>

#include "inspect/page/packed_rows.hpp"
#include "inspect/page/preview.hpp"
#include "inspect/projection.hpp"
#include "inspect/trace/pixel_tracer.hpp"
#include "inspect/trace/trace_data.hpp"
#include "inspect/trace/vertex_tracer.hpp"
#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/shader/uniforms.hpp"
#include "rasterizer/validate.hpp"

namespace plumbline::detail {
namespace {

PackedRows rows_with(Fidelity fidelity) { return PackedRows(fidelity != Fidelity::Full); }

std::string zlib_stream(const PackedRows& rows) {
  constexpr int kLevel = 6;
  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
      libdeflate_alloc_compressor(kLevel), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  const std::string bytes = rows.bytes();
  std::string stream(libdeflate_zlib_compress_bound(compressor.get(), bytes.size()), '\0');
  stream.resize(libdeflate_zlib_compress(compressor.get(), bytes.data(), bytes.size(),
                                         stream.data(), stream.size()));
  stream.shrink_to_fit();
  return stream;
}

/// The sides of the frustum are cut at the target, since the far plane would dwarf the scene.
void describe_camera(DataSink& sink, const Scene& scene) {
  const Projection projection(scene);
  const Camera& camera = scene.camera;
  sink.numbers("eye", camera.position);
  sink.numbers("target", camera.target);
  const double reach = distance(glm::dvec3(camera.position), glm::dvec3(camera.target));
  const std::array<glm::dvec2, 4> corners{{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}};
  for (const double ahead : {0.0, reach}) {
    sink.array(ahead == 0 ? "near" : "far", corners, [&](const glm::dvec2& corner) {
      sink.numbers("", glm::vec3(projection.world_of(corner.x, corner.y, ahead)));
    });
  }
}

/// Says where a draw's vertices and cards are, in the world and in the picture.
class Placer {
 public:
  Placer(const Scene& scene, const Draw& draw, const Cards& cards)
      : scene_(scene),
        mesh_(*draw.mesh),
        cards_(cards),
        projection_(scene),
        shading_(scene, draw),
        uniforms_(uniform_values(scene, draw)) {}

  void describe_vertex(DataSink& sink, std::size_t vertex) {
    const glm::dvec3 world = world_of(vertex);
    const bool lost = !std::isfinite(length(world));
    sink.integer("card", cards_.card_of(vertex));
    sink.flag("lost", lost);
    describe_point(sink, lost ? unshaded_position(uniforms_, mesh_.positions[vertex]) : world);
  }

  void add_card(PackedRows& rows, std::uint32_t card) {
    const std::optional<CardAxes> axes =
        cards_.axes(card, scene_.convention, [&](std::size_t vertex) { return world_of(vertex); });
    if (!axes) return;
    rows.add({0, 0, cards_added_++}, [&](DataSink& sink) {
      sink.text("kind", "card");
      sink.integer("card", card);
      sink.object("center", [&] { describe_point(sink, axes->center); });
      sink.object("right", [&] { describe_point(sink, axes->center + axes->right); });
      sink.object("up", [&] { describe_point(sink, axes->center + axes->up); });
      sink.object("front", [&] { describe_point(sink, axes->center + axes->front); });
    });
  }

 private:
  glm::dvec3 world_of(std::size_t vertex) {
    return projection_.world_of(glm::make_vec4(shading_.shade_vertex(vertex).clip.data()));
  }

  void describe_point(DataSink& sink, const glm::dvec3& world) const {
    sink.numbers("world", glm::vec3(world));
    const auto pixel = pixel_position(projection_.clip_of(world), scene_.image);
    pixel ? sink.numbers("pixel", glm::vec2(*pixel)) : sink.null("pixel");
  }

  const Scene& scene_;
  const Mesh& mesh_;
  const Cards& cards_;
  Projection projection_;
  PlainShading shading_;
  std::vector<float> uniforms_;
  int cards_added_ = 0;
};

/// Each triangle goes with the block of its first vertex.
void add_triangles(PackedRows& rows, const Mesh& mesh, std::span<const std::uint32_t> triangles,
                   std::uint32_t block) {
  for (const std::uint32_t index : triangles) {
    const glm::uvec3& corners = mesh.triangles[index];
    if (corners.x / kBlockVertices != block) continue;
    rows.add({0, static_cast<int>(index / 2), static_cast<int>(index % 2)}, [&](DataSink& sink) {
      sink.text("kind", "triangle");
      sink.integers("vertices", std::span(&corners.x, 3));
    });
  }
}

/// Splits "pixels/0/0/3/4" after its first word. Empty unless the rest is whole numbers.
std::vector<int> numbers_in_name(std::string_view name) {
  std::vector<int> numbers;
  const char* end = name.data() + name.size();
  for (const char* next = std::find(name.data(), end, '/'); next != end;) {
    const auto read = std::from_chars(next + 1, end, numbers.emplace_back());
    if (*next != '/' || read.ec != std::errc() || numbers.back() < 0) return {};
    next = read.ptr;
  }
  return numbers;
}

}  // namespace

PageData::PageData(Scene scene, PageRequest request)
    : request_(std::move(request)), scene_(std::move(scene)), without_draws_(scene_) {
  without_draws_.draws.clear();
  validate(scene_);
  for (std::size_t i = 0; i < scene_.draws.size(); ++i) {
    validate_indices(scene_, i, scene_.draws[i].mesh->triangles);
    const ShaderCode& code = ShaderCode::of(scene_.draws[i].shader);
    if (reads_uniform(code.vertex, slot::kTime) || reads_uniform(code.fragment, slot::kTime)) {
      time_steps_ = request_.steps;
    }
  }
}

int PageData::vertex_blocks(std::size_t draw) const {
  const std::size_t count = scene_.draws[draw].mesh->positions.size();
  return static_cast<int>((count + kBlockVertices - 1) / kBlockVertices);
}

const Cards& PageData::cards_of(const Mesh& mesh) const {
  const std::lock_guard lock(mutex_);
  return cards_.try_emplace(&mesh, mesh).first->second;
}

std::array<Chunk, 2> PageData::overview(FrameIndex frame, std::size_t most_bytes) const {
  const StandardFloats standard_floats;
  const Scene scene = request_.move_to(scene_, frame);
  Frame rendered = render(scene, request_.render_options);
  PackedRows rows = rows_with(Fidelity::Full);
  rows.add({}, [&](DataSink& sink) {
    sink.text("kind", "frame");
    sink.number("time", scene.time, DataSink::Digits::Exact);
    describe_camera(sink, scene);
    sink.array("warnings", rendered.warnings,
               [&](const std::string& text) { sink.text("", text); });
  });
  return {{{fmt::format("picture/{}/{}", frame.time, frame.orbit),
            picture_file(std::move(rendered.image), most_bytes)},
           {fmt::format("frame/{}/{}", frame.time, frame.orbit), zlib_stream(rows)}}};
}

Chunk PageData::vertices(FrameIndex frame, std::size_t draw, int block, Fidelity fidelity) const {
  const StandardFloats standard_floats;
  const Scene scene = request_.move_to(without_draws_, frame);
  const Mesh& mesh = *scene_.draws[draw].mesh;
  const Cards& cards = cards_of(mesh);
  VertexTracer tracer(scene, scene_.draws[draw]);
  Placer placer(scene, scene_.draws[draw], cards);
  PackedRows rows = rows_with(fidelity);
  std::set<std::uint32_t> cards_met;
  const int end = std::min((block + 1) * kBlockVertices, static_cast<int>(mesh.positions.size()));
  for (int vertex = block * kBlockVertices; vertex < end; ++vertex) {
    const VertexTrace& trace = tracer.trace(vertex);
    std::optional<PrecisionReport> precision;
    if (fidelity == Fidelity::Full) precision = tracer.precision(vertex);
    // Most meshes here are quads, in which a vertex is most like the fourth before it.
    rows.add({0, vertex % 4, vertex / 4}, [&](DataSink& sink) {
      sink.text("kind", "vertex");
      sink.integer("vertex", vertex);
      sink.object("place", [&] { placer.describe_vertex(sink, vertex); });
      describe(sink, trace);
      if (precision) sink.object("precision", [&] { describe(sink, *precision); });
    });
    cards_met.insert(cards.card_of(vertex));
  }
  for (const std::uint32_t card : cards_met) {
    placer.add_card(rows, card);
    add_triangles(rows, mesh, cards.triangles_of(card), block);
  }
  return {fmt::format("vertices/{}/{}/{}/{}", frame.time, frame.orbit, draw, block),
          zlib_stream(rows)};
}

std::vector<Chunk> PageData::pixels(FrameIndex frame, const Region& tiles,
                                    Fidelity fidelity) const {
  const Scene scene = request_.move_to(scene_, frame);
  const Region region{tiles.left * kPageTileSide, tiles.top * kPageTileSide,
                      std::min(tiles.right * kPageTileSide, scene.image.width),
                      std::min(tiles.bottom * kPageTileSide, scene.image.height)};
  const bool outline = fidelity == Fidelity::Outline;
  std::map<std::array<int, 2>, PackedRows> packed;
  const auto add = [&](std::string_view kind, PackedRows::Place place, auto&& write_members) {
    const std::array tile{place.x / kPageTileSide, place.y / kPageTileSide};
    packed.try_emplace(tile, rows_with(fidelity)).first->second.add(place, [&](DataSink& sink) {
      sink.text("kind", kind);
      sink.integer("x", place.x);
      sink.integer("y", place.y);
      write_members(sink);
    });
  };
  const Frame rendered = trace_region(
      scene, region, outline ? Tracing::Outline : Tracing::Whole,
      [&](int x, int y, const FragmentTrace& fragment) {
        add("fragment", {fragment.draw_index << 32 | fragment.triangle, y, x}, [&](DataSink& sink) {
          outline ? describe_in_outline(sink, fragment) : describe(sink, fragment);
        });
      });
  for (int y = region.top; y < region.bottom; ++y) {
    for (int x = region.left; x < region.right; ++x) {
      const Rgba8 color = rendered.image.at(x - region.left, y - region.top);
      add("pixel", {0, y, x}, [&](DataSink& sink) { sink.integers("final", color); });
    }
  }
  std::vector<Chunk> chunks;
  chunks.reserve(packed.size());
  for (const auto& [tile, rows] : packed) {
    chunks.push_back({fmt::format("{}/{}/{}/{}/{}", outline ? "outlines" : "pixels", frame.time,
                                  frame.orbit, tile[0], tile[1]),
                      zlib_stream(rows)});
  }
  return chunks;
}

std::optional<std::string> PageData::find(std::string_view name) const {
  const std::string_view kind = name.substr(0, name.find('/'));
  const std::vector<int> n = numbers_in_name(name);
  if (n.size() < 2 || n[0] >= time_steps_ || n[1] >= request_.steps) return std::nullopt;
  const FrameIndex frame{n[0], n[1]};
  if (n.size() == 2 && (kind == "picture" || kind == "frame")) {
    return overview(frame, std::numeric_limits<std::size_t>::max())[kind == "frame" ? 1 : 0].bytes;
  }
  if (n.size() != 4) return std::nullopt;
  if (kind == "vertices" && n[2] < std::ssize(scene_.draws) && n[3] < vertex_blocks(n[2])) {
    return vertices(frame, n[2], n[3], Fidelity::Full).bytes;
  }
  if (kind == "pixels" && n[2] <= (scene_.image.width - 1) / kPageTileSide &&
      n[3] <= (scene_.image.height - 1) / kPageTileSide) {
    return pixels(frame, {n[2], n[3], n[2] + 1, n[3] + 1}, Fidelity::Full).front().bytes;
  }
  return std::nullopt;
}

}  // namespace plumbline::detail
