// Shades the vertices of a segment, and puts them on the screen.
#pragma once

#include "rasterizer/simd/program.hpp"

namespace plumbline::detail::PLUMBLINE_ISA {

/// An outcode has a bit for each clipping plane that a vertex is outside, or this one alone if its
/// position is not finite or its w too small to divide by.
inline constexpr int kIrregular = 1 << 6;

/// A segment's shaded vertices. Each is a 16-byte group of x and y (snapped), z / w and 1 / w, then
/// groups of varyings. A vertex with an outcode has that for x, and -1 for 1 / w. Points become
/// four vertices each: first all their corners 0, then all their corners 1, and so on.
class ShadedVertices {
 public:
  ShadedVertices(const FrameSetup& frame, const Segment& segment, Scratch& scratch)
      : viewport_(frame.viewport),
        draw_(frame.draws[segment.draw]),
        given_(frame.scene.draws[segment.draw]),
        program_(draw_.shader->vertex),
        segment_(segment),
        varying_count_(static_cast<int>(draw_.shader->fragment.inputs.size())),
        size_(16 + (varying_count_ + 3) / 4 * 16) {
    draw_.assembly.points ? list_sprites() : list_triangles(frame.scene);
    std::fill_n(&slots_[3 * segment.triangles], 3 * kLanes, 0);

    const std::size_t count = each_instance_ * segment.instances;
    const std::size_t stored = draw_.assembly.points ? 4 * corner_pitch_ : count;
    vertices_ = scratch.vertices.reserve<char>((stored + kLanes) * size_);
    clip_positions_ = scratch.clip_positions.reserve<Four<F32>>(stored / kLanes + 1);
    Batch batch{scratch.registers.reserve<F32>((program_.register_count + kSpare) * Batch::kPitch),
                draw_.vertex_uniforms.data(), 0};
    for (std::size_t first = 0; first < count; first += kBatch * kLanes) {
      const auto size = static_cast<int>(std::min<std::size_t>(kBatch * kLanes, count - first));
      batch.count = (size + kLanes - 1) / kLanes;
      load_inputs(batch, first, size);
      std::array<LaneMask, kBatch> present;
      for (int i = 0; !program_.loops.empty() && i < batch.count; ++i) {
        present[i] = kAllLanes >> std::max(0, (i + 1) * kLanes - size);
      }
      run_program(draw_, program_, batch, present.data(), false);
      store_outputs(batch, first);
    }
  }

  int varying_count() const { return varying_count_; }

  /// Group `group` of one corner of `kLanes` triangles, starting at `first_triangle`.
  PLUMBLINE_INLINE Four<F32> load(std::size_t first_triangle, int corner, int group) const {
    return load_groups([base = vertices_ + 16 * group, size = size_,
                        slots = &slots_[3 * first_triangle + corner]](int lane) {
      return base + slots[3 * lane] * size;
    });
  }

  ClipVertex before_projection(std::size_t triangle, int corner) const {
    const unsigned slot = slots_[3 * triangle + corner];
    ClipVertex vertex{};
    for (int i = 0; i < 4; ++i) vertex.clip[i] = clip_positions_[slot / kLanes][i][slot % kLanes];
    std::memcpy(vertex.varyings.data(), vertices_ + slot * size_ + 16,
                varying_count_ * sizeof(float));
    return vertex;
  }

 private:
  /// Registers past the program's: for x, y and z as they are changed, and a sprite's u and v.
  static constexpr Register kSpare = 5;

  void list_triangles(const Scene& scene) {
    const Mesh& mesh = *given_.mesh;
    const auto triangles = std::span(mesh.triangles).subspan(segment_.first, segment_.count);
    const std::span<const unsigned> corners(&triangles[0].x, 3 * triangles.size());
    unsigned lowest = corners[0];
    unsigned highest = corners[0];
    for (const unsigned index : corners) {
      lowest = index < lowest ? index : lowest;
      highest = index > highest ? index : highest;
    }
    if (highest >= mesh.positions.size()) validate_indices(scene, segment_.draw, triangles);

    // Shade the range that the indices span, or each corner on its own if that is less work.
    const bool by_range = highest - lowest < corners.size();
    const auto corner_count = static_cast<unsigned>(corners.size());
    each_instance_ = by_range ? highest - lowest + 1 : corner_count;
    lowest_ = lowest;
    corners_ = by_range ? nullptr : corners.data();
    for (unsigned i = 0; i < corner_count; ++i) slots_[i] = by_range ? corners[i] - lowest : i;
    for (std::size_t i = corner_count; i < 3 * segment_.triangles; ++i) {
      slots_[i] = slots_[i - corner_count] + each_instance_;
    }
  }

  void list_sprites() {
    each_instance_ = static_cast<unsigned>(segment_.count);
    lowest_ = segment_.first;
    const auto points = static_cast<unsigned>(segment_.triangles / 2);
    corner_pitch_ = (points + kLanes - 1) / kLanes * kLanes;
    for (unsigned point = 0; point < points; ++point) {
      for (unsigned i = 0; i < 6; ++i) {
        slots_[6 * point + i] = kSpriteTriangles[i / 3][i % 3] * corner_pitch_ + point;
      }
    }
  }

  void load_inputs(const Batch& batch, std::size_t first, int size) const {
    if (segment_.instances == 1 && corners_ == nullptr) {
      return load_each(
          batch, size, [start = lowest_ + first](int i) { return start + i; }, nullptr);
    }
    std::array<unsigned, std::size_t{kBatch} * kLanes> vertices;
    std::array<unsigned, std::size_t{kBatch} * kLanes> instances;
    auto instance = static_cast<unsigned>(segment_.first_instance + first / each_instance_);
    auto local = static_cast<unsigned>(first % each_instance_);
    for (int i = 0; i < size; ++i) {
      vertices[i] = corners_ != nullptr ? corners_[local] : static_cast<unsigned>(lowest_) + local;
      instances[i] = instance;
      if (++local == each_instance_) {
        local = 0;
        ++instance;
      }
    }
    load_each(batch, size, Listed{vertices.data()}, instances.data());
  }

  struct Listed {
    const unsigned* indices;
    std::size_t operator()(int i) const { return indices[i]; }
  };

  /// `instances` is null if all are the segment's first.
  void load_each(const Batch& batch, int size, auto vertex_at, const unsigned* instances) const {
    using Kind = InputSource::Kind;
    const std::span inputs(draw_.shader->vertex_inputs);
    AttributeSource attribute{};
    for (Register target = 0; target < inputs.size(); ++target) {
      const int which = inputs[target].attribute;
      if (target == 0 || which != inputs[target - 1].attribute) {
        attribute = find_attribute(given_, ShaderCode::of(given_.shader).attributes[which]);
      }
      const InputSource source = attribute.component(inputs[target].component);
      const bool is_of_vertex = source.kind == Kind::OfVertex || source.kind == Kind::VertexIndex;
      if (source.kind == Kind::Constant || (!is_of_vertex && instances == nullptr)) {
        const F32 value =
            splat(source.kind == Kind::Constant ? source.constant
                                                : source.at(0, segment_.first_instance));
        for (int i = 0; i < batch.count; ++i) batch[target][i] = value;
        continue;
      }
      auto* to = reinterpret_cast<float*>(batch[target]);
      batch[target][batch.count - 1] = splat(1.0F);  // spare lanes must not hold slow denormals
      is_of_vertex ? load_one(source, to, size, vertex_at)
                   : load_one(source, to, size, Listed{instances});
    }
  }

  static void load_one(const InputSource& source, float* to, int size, auto index_at) {
    switch (source.stride) {
      case 1: return copy_numbers<1>(source.numbers, to, size, index_at);
      case 2: return copy_numbers<2>(source.numbers, to, size, index_at);
      case 3: return copy_numbers<3>(source.numbers, to, size, index_at);
      case 4: return copy_numbers<4>(source.numbers, to, size, index_at);
      default:
        for (int i = 0; i < size; ++i) to[i] = static_cast<float>(static_cast<int>(index_at(i)));
    }
  }

  template <int kStride>
  static void copy_numbers(const float* __restrict from, float* __restrict to, int size,
                           auto index_at) {
    for (int i = 0; i < size; ++i) to[i] = from[index_at(i) * kStride];
  }

  /// The clip position and the varyings, and the last again to fill its group.
  using Outputs = std::array<const F32*, 4 + std::tuple_size_v<Varyings> + 3>;

  void store_outputs(const Batch& batch, std::size_t first) const {
    Outputs outputs;
    const int last = 3 + varying_count_;
    for (int i = 0; i <= (last | 3); ++i) outputs[i] = batch[program_.outputs[std::min(i, last)]];
    if (draw_.assembly.remaps_depth) {
      F32* const z = batch[program_.register_count + 2];
      for (int i = 0; i < batch.count; ++i) z[i] = (outputs[2][i] + outputs[3][i]) * 0.5F;
      outputs[2] = z;
    }
    if (draw_.assembly.points) return store_sprites(batch, outputs, first);
    store(outputs, batch.count, first);
  }

  /// `sprite_corner` is the definition.
  void store_sprites(const Batch& batch, Outputs outputs, std::size_t first) const {
    const std::array<const F32*, 2> centre{outputs[0], outputs[1]};
    const std::array<int, 2> pixels{viewport_.pixels.right, viewport_.pixels.bottom};
    for (int corner = 0; corner < 4; ++corner) {
      for (int axis = 0; axis < 2; ++axis) {
        const int side = corner >> axis & 1;
        F32* const moved = batch[program_.register_count + axis];
        F32* const across = batch[program_.register_count + 3 + axis];
        for (int i = 0; i < batch.count; ++i) {
          const F32 asked = program_.point_size ? batch[*program_.point_size][i] : splat(1.0F);
          const F32 size = least(greatest(asked, splat(kLeastPointSize)), splat(kLargestPointSize));
          const F32 reach = size / static_cast<float>(pixels[axis]) * outputs[3][i];
          moved[i] = centre[axis][i] + (side == axis ? -reach : reach);
          across[i] = splat(static_cast<float>(side));
        }
        outputs[axis] = moved;
        const int varying = draw_.shader->sprite_varyings[axis];
        if (varying >= 0) outputs[4 + varying] = across;
      }
      store(outputs, batch.count, std::size_t{corner_pitch_} * corner + first);
    }
  }

  [[gnu::noinline]] void store(const Outputs& outputs, int count, std::size_t first) const {
    const Viewport viewport = viewport_;
    const std::size_t size = size_;
    char* const vertices = vertices_ + first * size;
    Four<F32>* const clip_positions = clip_positions_ + first / kLanes;
    const auto group_at = [&](int at) {
      return Four<const F32*>{outputs[at], outputs[at + 1], outputs[at + 2], outputs[at + 3]};
    };
    const Four<const F32*> clip = group_at(0);
    for (int i = 0; i < count; ++i) {
      const Four<F32> position{clip[0][i], clip[1][i], clip[2][i], clip[3][i]};
      for (int axis = 0; axis < 4; ++axis) clip_positions[i][axis] = position[axis];
      store_groups(vertices + i * kLanes * size, size, project(position, viewport));
    }
    for (int output = 4; output < 4 + varying_count_; output += 4) {
      const Four<const F32*> from = group_at(output);
      for (int i = 0; i < count; ++i) {
        store_groups(vertices + i * kLanes * size + 4 * output, size,
                     {from[0][i], from[1][i], from[2][i], from[3][i]});
      }
    }
  }

  PLUMBLINE_INLINE static I32 snap(F32 offset, int centre) {
    constexpr auto kLimit = static_cast<float>(kGuardBand);
    return centre + round_to_int(least(greatest(offset, splat(-kLimit)), splat(kLimit)));
  }

  PLUMBLINE_INLINE static Four<F32> project(const Four<F32>& clip, const Viewport& viewport) {
    const auto& [x, y, z, w] = clip;
    const F32 guard_x = viewport.guard_x * w;
    const F32 guard_y = viewport.guard_y * w;
    I32 outcode = ((z < 0) & 1) | ((z > w) & 2) | ((-x > guard_x) & 4) | ((x > guard_x) & 8) |
                  ((-y > guard_y) & 16) | ((y > guard_y) & 32);
    const I32 not_finite = is_nan(x * 0 + y * 0 + z * 0 + w * 0);
    outcode = not_finite | ((outcode == 0) & (w < kLeastW)) ? splat(kIrregular) : outcode;
    const I32 inside = outcode == 0;
    return {as<F32>(inside ? snap(x / w * viewport.scale_x, viewport.centre.x) : outcode),
            as<F32>(snap(y / w * viewport.scale_y, viewport.centre.y)), z / w,
            inside ? 1 / w : splat(-1.0F)};
  }

  const Viewport& viewport_;
  const DrawSetup& draw_;
  const Draw& given_;
  const LaneProgram& program_;
  const Segment& segment_;
  int varying_count_;
  std::size_t size_;                   ///< of a vertex, in bytes
  unsigned each_instance_ = 0;         ///< how many vertices are shaded for it
  std::size_t lowest_ = 0;             ///< those run on from this one,
  const unsigned* corners_ = nullptr;  ///< or else are these
  unsigned corner_pitch_ = 0;          ///< from one of a sprite's corners to the next
  char* vertices_ = nullptr;
  Four<F32>* clip_positions_ = nullptr;
  std::array<unsigned, 3 * (kJobTriangles + kLanes)> slots_;  ///< where each corner's vertex is
};

}  // namespace plumbline::detail::PLUMBLINE_ISA
