#include "gpu/vulkan/capture.hpp"

#include <algorithm>
#include <cstring>

#include "gpu/spirv/epilogue.hpp"

namespace plumbline::detail::ports {
namespace {

/// Records read back at a time: whole triangles, and within every device's storage buffer range.
constexpr Word kCaptureBatch = 3 << 16;
constexpr VkDescriptorType kCaptureType = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;

/// A batch is a run of vertices of each of a run of instances.
struct CaptureBatches {
  explicit CaptureBatches(const Draw& draw)
      : row(std::clamp(whole_triangles(static_cast<Word>(draw.mesh->positions.size())), Word{3},
                       kCaptureBatch)),
        instances(std::min<Word>(draw.instances, kCaptureBatch / row)),
        record((draw.mesh->points ? 5 : 4) + ShaderCode::of(draw.shader).varying_count) {}

  static Word whole_triangles(Word vertices) { return (vertices + 2) / 3 * 3; }
  std::size_t bytes() const { return std::size_t{row} * instances * record * sizeof(float); }

  Word row;
  Word instances;
  std::size_t record;  ///< floats
};

std::size_t capture_bytes(const Scene& scene) {
  std::size_t most = 0;
  for (const Draw& draw : scene.draws) most = std::max(most, CaptureBatches(draw).bytes());
  return sizeof(CaptureHeader) + most;
}

std::vector<bool> provided_numbers(const LinkedPort& port, const Draw& draw) {
  std::vector<bool> provided(4, true);
  for (std::size_t i = 0; i < port.varyings.size(); ++i) {
    provided.insert(provided.end(), draw.shader.varyings()[i].size, port.varyings[i].has_value());
  }
  if (draw.mesh->points) provided.push_back(port.point_size && port.point_size->used);
  return provided;
}

}  // namespace

VertexCapture::VertexCapture(Arena& arena, const Scene& scene)
    : arena_(arena),
      pass_(arena),
      buffer_(arena.buffer(VK_BUFFER_USAGE_STORAGE_BUFFER_BIT, capture_bytes(scene))),
      set_layout_(create_set_layout(arena, {kCaptureType}, {VK_SHADER_STAGE_VERTEX_BIT})),
      descriptors_(arena.descriptor_set(set_layout_, {kCaptureType})) {
  write_descriptor(arena.device, descriptors_, 0, kCaptureType, buffer_.handle);
}

const VertexCapture::Variant& VertexCapture::variant_for(const Draw& draw,
                                                         const DrawOnDevice& on_device) {
  const PortOnDevice& port = *on_device.port;
  const std::vector<VertexFeed>& feeds = on_device.vertices.feeds;
  const bool points = draw.mesh->points;
  const auto found = std::ranges::find_if(variants_, [&](const Variant& each) {
    return each.port == &port && each.feeds == feeds && each.points == points;
  });
  if (found != variants_.end()) return *found;
  VkPipelineLayout layout = create_pipeline_layout(arena_, {port.set_layout, set_layout_});
  VkPipeline pipeline = create_vertex_pipeline(arena_, {port.linked, feeds, layout},
                                               with_capture(port.linked, draw.shader, points),
                                               pass_.begin.renderPass);
  return variants_.emplace_back(Variant{&port, feeds, points, layout, pipeline});
}

PortVertices VertexCapture::read(const Draw& draw, const DrawOnDevice& on_device) {
  const Driver& vk = arena_.vk;
  const CaptureBatches batches(draw);
  const auto vertex_count = static_cast<Word>(draw.mesh->positions.size());
  const auto instance_count = static_cast<Word>(draw.instances);
  const std::size_t record_bytes = batches.record * sizeof(float);
  std::byte* const records = buffer_.data + sizeof(CaptureHeader);
  PortVertices result{provided_numbers(on_device.port->linked, draw), {}};
  result.numbers.resize(std::size_t{vertex_count} * instance_count * batches.record);

  const auto read_batch = [&](const CaptureHeader& header) {
    const Variant& variant = variant_for(draw, on_device);
    const Word vertices = std::min(vertex_count - header.first_vertex, batches.row);
    const Word instances = std::min(instance_count - header.first_instance, batches.instances);
    std::memcpy(buffer_.data, &header, sizeof header);
    std::memset(records, 0, batches.bytes());
    arena_.device.run(Arena(arena_.device).commands([&](VkCommandBuffer commands) {
      vk.CmdBeginRenderPass(commands, &pass_.begin, VK_SUBPASS_CONTENTS_INLINE);
      vk.CmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, variant.pipeline);
      on_device.port->bind(commands, variant.layout, on_device.descriptors, on_device.vertices);
      vk.CmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, variant.layout, 1, 1,
                               &descriptors_, 0, nullptr);
      vk.CmdDraw(commands, CaptureBatches::whole_triangles(vertices), instances,
                 header.first_vertex, header.first_instance);
      vk.CmdEndRenderPass(commands);
      memory_barrier(vk, commands, VK_ACCESS_SHADER_WRITE_BIT, VK_ACCESS_HOST_READ_BIT);
    }));
    for (std::size_t i = 0; i < instances; ++i) {
      const std::size_t first = (header.first_instance + i) * vertex_count + header.first_vertex;
      std::memcpy(&result.numbers[first * batches.record], records + i * batches.row * record_bytes,
                  vertices * record_bytes);
    }
  };
  for (Word instance = 0; instance < instance_count; instance += batches.instances) {
    for (Word vertex = 0; vertex < vertex_count; vertex += batches.row) {
      read_batch({vertex, instance, batches.row});
    }
  }
  return result;
}

}  // namespace plumbline::detail::ports
