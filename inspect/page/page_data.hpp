// The page's numbers, in chunks that it asks for by name. A file holds as many chunks as fit, and
// the live mode makes each when it is asked for.
//
//   picture/T/O              an image of the frame at step T of time and step O of the orbit
//   frame/T/O                its camera and warnings
//   vertices/T/O/DRAW/BLOCK  the traces of `kBlockVertices` vertices, and their triangles
//   pixels/T/O/COLUMN/ROW    the histories of a tile of `kPageTileSide` pixels squared
//   outlines/T/O/COLUMN/ROW  the same in outline
//   vertex/T/O/DRAW/VERTEX   one trace, with many more rounds of its loops
//   pixel/T/O/X/Y            one history, likewise
//
// A draw's vertices are numbered on from one instance to the next.
//
// All but the pictures are packed_rows.hpp's bytes in a zlib stream.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <plumbline/render.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "inspect/page/cards.hpp"
#include "rasterizer/geometry/viewport.hpp"

namespace plumbline::detail {

inline constexpr int kBlockVertices = 512;
inline constexpr int kPageTileSide = 32;

/// (0, 0) is the scene as it stands.
struct FrameIndex {
  int time = 0;
  int orbit = 0;
};

struct PageRequest {
  std::string title;
  std::string trace_command;  ///< for a shell: traces the scene, given --vertex or --pixel
  int steps = 24;             ///< of each scrubber
  /// Moves a scene's time and camera to a frame.
  std::function<Scene(const Scene&, FrameIndex)> move_to;
  RenderOptions render_options{};

  // What the page shows first, and what a file that cannot hold everything holds first.
  std::size_t draw = 0;
  std::optional<std::size_t> vertex{};
  std::optional<std::array<int, 2>> pixel{};
};

struct Chunk {
  std::string name;
  std::string bytes;
};

enum class Fidelity {
  Full,
  Brief,    ///< rounded, but for depths, and without the vertices' precision
  Outline,  ///< for pixels: each fragment's triangle, fate and result, without its shading
};

/// Several threads may use it at once.
class PageData {
 public:
  /// Throws `Error` if the scene is not valid.
  PageData(Scene scene, PageRequest request);

  const PageRequest& request() const { return request_; }
  const Scene& scene() const { return scene_; }
  /// 1 if no shader reads the time.
  int time_steps() const { return time_steps_; }
  /// Whether a shader has loops, whose middle rounds the blocks and tiles may leave out.
  bool has_loops() const { return has_loops_; }
  /// Of all instances, as far as a page counts.
  std::size_t vertex_count(std::size_t draw) const;
  int vertex_blocks(std::size_t draw) const;

  /// The picture, in no more than `most_bytes`, and the frame.
  std::array<Chunk, 2> overview(FrameIndex frame, std::size_t most_bytes) const;
  Chunk vertices(FrameIndex frame, std::size_t draw, int block, Fidelity fidelity) const;
  /// A chunk for each tile of `tiles`, which is in tiles and may reach past the picture.
  std::vector<Chunk> pixels(FrameIndex frame, const Region& tiles, Fidelity fidelity) const;

  Chunk one_vertex(FrameIndex frame, std::size_t draw, int vertex) const;
  Chunk one_pixel(FrameIndex frame, int x, int y) const;

  /// In full. None if no chunk has that name.
  std::optional<std::string> find(std::string_view name) const;

 private:
  const Cards& cards_of(const Mesh& mesh) const;
  std::string pack_vertices(FrameIndex frame, std::size_t draw, int first, int end,
                            Fidelity fidelity, std::size_t most_steps) const;
  std::vector<Chunk> pack_pixels(FrameIndex frame, const Region& region, Fidelity fidelity,
                                 std::size_t most_steps) const;

  PageRequest request_;
  Scene scene_;
  Scene without_draws_;  ///< cheap to copy, and all that tracing most draws needs
  int time_steps_ = 1;
  bool has_loops_ = false;
  mutable std::mutex mutex_;
  mutable std::map<const Mesh*, Cards> cards_;
};

}  // namespace plumbline::detail
