#include "inspect/page/page_data.hpp"

#include <fmt/core.h>
#include <libdeflate.h>

#include <algorithm>
#include <charconv>
#include <glm/geometric.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <limits>
#include <plumbline/error.hpp>
#include <set>

#include "inspect/page/packed_rows.hpp"
#include "inspect/page/preview.hpp"
#include "inspect/projection.hpp"
#include "inspect/trace/data/trace_data.hpp"
#include "inspect/trace/pixel_tracer.hpp"
#include "inspect/trace/vertex_tracer.hpp"
#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/validate.hpp"

namespace plumbline::detail {
namespace {

// The steps of one trace, past which rounds of loops are left out.
constexpr std::size_t kMostStepsInTile = 48;
constexpr std::size_t kMostStepsInBlock = 200;
constexpr std::size_t kMostStepsAlone = 2000;

constexpr std::size_t kMostVerticesOfDraw = std::size_t{1} << 26;

bool any_stage_of(const Scene& scene, bool (*holds)(const Program&)) {
  return std::ranges::any_of(scene.draws, [&](const Draw& draw) {
    return holds(ShaderCode::of(draw.shader).vertex) || holds(ShaderCode::of(draw.shader).fragment);
  });
}

bool has_rounds(const Program& program) {
  return std::ranges::count(program.marks, Mark::Kind::Round, &Mark::kind) > 0;
}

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
  Placer(const Scene& scene, const Draw& draw, const Cards& cards, PlainShading& shading)
      : scene_(scene),
        mesh_(*draw.mesh),
        count_(static_cast<std::uint32_t>(mesh_.positions.size())),
        front_is_clockwise_(Assembly(scene, draw).front_is_clockwise),
        cards_(cards),
        projection_(scene),
        shading_(shading) {}

  std::uint32_t card_of(std::uint32_t vertex) const {
    return vertex - vertex % count_ + cards_.card_of(vertex % count_);
  }

  void describe_vertex(DataSink& sink, std::uint32_t vertex) {
    const glm::dvec3 world = world_of(vertex);
    const bool lost = !std::isfinite(length(world));
    sink.integer("card", card_of(vertex));
    sink.flag("lost", lost);
    describe_point(
        sink,
        lost ? unshaded_position(shading_.uniforms(), mesh_.positions[vertex % count_]) : world);
  }

  void add_card(PackedRows& rows, std::uint32_t card) {
    const std::uint32_t start = card - card % count_;
    const std::optional<CardAxes> axes = cards_.axes(
        card - start, scene_.convention,
        [&](std::size_t vertex) { return world_of(start + vertex); }, front_is_clockwise_);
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

  /// Each triangle goes with the block of its first vertex.
  void add_triangles(PackedRows& rows, std::uint32_t card, std::uint32_t block) const {
    for (const std::uint32_t index : cards_.triangles_of(card % count_)) {
      const glm::uvec3 corners = mesh_.triangles[index] + (card - card % count_);
      if (corners.x / kBlockVertices != block) continue;
      rows.add({card / count_, static_cast<int>(index / 2), static_cast<int>(index % 2)},
               [&](DataSink& sink) {
                 sink.text("kind", "triangle");
                 sink.integers("vertices", std::span(&corners.x, 3));
               });
    }
  }

 private:
  glm::dvec3 world_of(std::size_t vertex) {
    const ClipVertex shaded = shading_.shade_vertex(vertex % count_, vertex / count_);
    return projection_.world_of(
        with_depth_from_zero(glm::make_vec4(shaded.clip.data()), scene_.convention));
  }

  void describe_point(DataSink& sink, const glm::dvec3& world) const {
    sink.numbers("world", glm::vec3(world));
    const auto pixel = pixel_position(projection_.clip_of(world), scene_.image);
    pixel ? sink.numbers("pixel", glm::vec2(*pixel)) : sink.null("pixel");
  }

  const Scene& scene_;
  const Mesh& mesh_;
  std::uint32_t count_;  ///< of one instance's vertices
  bool front_is_clockwise_;
  const Cards& cards_;
  Projection projection_;
  PlainShading& shading_;
  int cards_added_ = 0;
};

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
  }
  std::vector<const Scene*> scenes = scenes_read_by(scene_);
  scenes.push_back(&scene_);
  if (std::ranges::any_of(scenes,
                          [](const Scene* each) { return any_stage_of(*each, reads_time); })) {
    time_steps_ = request_.steps;
  }
  has_loops_ = any_stage_of(scene_, has_rounds);
  if (request_.vertex >= kMostVerticesOfDraw) {
    throw Error(
        fmt::format("a page shows a draw's first {} vertices, counting each instance's; use trace",
                    kMostVerticesOfDraw));
  }
}

std::size_t PageData::vertex_count(std::size_t draw) const {
  const std::size_t count =
      scene_.draws[draw].mesh->positions.size() * scene_.draws[draw].instances;
  return std::min(count, kMostVerticesOfDraw);
}

int PageData::vertex_blocks(std::size_t draw) const {
  return static_cast<int>((vertex_count(draw) + kBlockVertices - 1) / kBlockVertices);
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

std::string PageData::pack_vertices(FrameIndex frame, std::size_t draw, int first, int end,
                                    Fidelity fidelity, std::size_t most_steps) const {
  const StandardFloats standard_floats;
  const bool needs_others = reads_drawn_textures(scene_.draws[draw]);
  const Scene scene = request_.move_to(needs_others ? scene_ : without_draws_, frame);
  const Draw& own = (needs_others ? scene : scene_).draws[draw];
  const std::size_t count = own.mesh->positions.size();
  VertexTracer tracer(scene, own, {true, most_steps});
  Placer placer(scene, own, cards_of(*own.mesh), tracer.shading());
  PackedRows rows = rows_with(fidelity);
  std::set<std::uint32_t> cards_met;
  for (int vertex = first; vertex < end; ++vertex) {
    const VertexTrace& trace = tracer.trace(vertex % count, vertex / count);
    std::optional<PrecisionReport> precision;
    if (fidelity == Fidelity::Full) precision = tracer.precision();
    // Most meshes here are quads, in which a vertex is most like the fourth before it.
    rows.add({0, vertex % 4, vertex / 4}, [&](DataSink& sink) {
      sink.text("kind", "vertex");
      sink.integer("vertex", vertex);
      sink.object("place", [&] { placer.describe_vertex(sink, vertex); });
      describe(sink, trace);
      if (precision) sink.object("precision", [&] { describe(sink, *precision); });
    });
    cards_met.insert(placer.card_of(vertex));
  }
  for (const std::uint32_t card : cards_met) {
    placer.add_card(rows, card);
    placer.add_triangles(rows, card, first / kBlockVertices);
  }
  return zlib_stream(rows);
}

Chunk PageData::vertices(FrameIndex frame, std::size_t draw, int block, Fidelity fidelity) const {
  const int end = std::min((block + 1) * kBlockVertices, static_cast<int>(vertex_count(draw)));
  return {fmt::format("vertices/{}/{}/{}/{}", frame.time, frame.orbit, draw, block),
          pack_vertices(frame, draw, block * kBlockVertices, end, fidelity, kMostStepsInBlock)};
}

Chunk PageData::one_vertex(FrameIndex frame, std::size_t draw, int vertex) const {
  return {fmt::format("vertex/{}/{}/{}/{}", frame.time, frame.orbit, draw, vertex),
          pack_vertices(frame, draw, vertex, vertex + 1, Fidelity::Full, kMostStepsAlone)};
}

std::vector<Chunk> PageData::pack_pixels(FrameIndex frame, const Region& region, Fidelity fidelity,
                                         std::size_t most_steps) const {
  const Scene scene = request_.move_to(scene_, frame);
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
      scene, region, outline ? Tracing::Outline : Tracing::Whole, {true, most_steps},
      [&](int x, int y, const FragmentTracer& tracer) {
        const FragmentTrace& fragment = tracer.trace();
        const std::size_t primitive =
            fragment.instance * primitive_count(*scene.draws[fragment.draw_index].mesh) +
            fragment.triangle;
        add("fragment", {fragment.draw_index << 40 | primitive, y, x}, [&](DataSink& sink) {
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

std::vector<Chunk> PageData::pixels(FrameIndex frame, const Region& tiles,
                                    Fidelity fidelity) const {
  const Region region{tiles.left * kPageTileSide, tiles.top * kPageTileSide,
                      std::min(tiles.right * kPageTileSide, scene_.image.width),
                      std::min(tiles.bottom * kPageTileSide, scene_.image.height)};
  return pack_pixels(frame, region, fidelity, kMostStepsInTile);
}

Chunk PageData::one_pixel(FrameIndex frame, int x, int y) const {
  return {fmt::format("pixel/{}/{}/{}/{}", frame.time, frame.orbit, x, y),
          pack_pixels(frame, {x, y, x + 1, y + 1}, Fidelity::Full, kMostStepsAlone).front().bytes};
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
  if (kind == "vertex" && n[2] < std::ssize(scene_.draws) &&
      std::cmp_less(n[3], vertex_count(n[2]))) {
    return one_vertex(frame, n[2], n[3]).bytes;
  }
  if (kind == "pixel" && n[2] < scene_.image.width && n[3] < scene_.image.height) {
    return one_pixel(frame, n[2], n[3]).bytes;
  }
  if (kind == "pixels" && n[2] <= (scene_.image.width - 1) / kPageTileSide &&
      n[3] <= (scene_.image.height - 1) / kPageTileSide) {
    return pixels(frame, {n[2], n[3], n[2] + 1, n[3] + 1}, Fidelity::Full).front().bytes;
  }
  return std::nullopt;
}

}  // namespace plumbline::detail
