// `Gpu` and `GpuScene`, on Vulkan.

#include <algorithm>
#include <cstring>
#include <map>
#include <tuple>

#include "gpu/gpu.hpp"
#include "gpu/spirv/epilogue.hpp"
#include "gpu/vulkan/uploads.hpp"
#include "rasterizer/shader/shader_code.hpp"

namespace plumbline::detail::ports {
namespace {

/// Vertices read back at a time: whole triangles, and within every device's storage buffer range.
constexpr Word kCaptureBatch = 3 << 16;

/// A port that is linked for one shader, and the pipelines made from it so far.
struct PortOnDevice {
  struct Variant {
    DrawState state;
    AttributeMask attributes;
    VkPipeline pipeline;
  };

  LinkedPort linked;
  VkDescriptorSetLayout set_layout = VK_NULL_HANDLE;
  VkPipelineLayout layout = VK_NULL_HANDLE;
  VkPipelineLayout capture_layout = VK_NULL_HANDLE;
  std::vector<Variant> variants{};
  std::map<unsigned long, VkPipeline> capture_pipelines{};  ///< by `AttributeMask`
};

struct DrawOnDevice {
  PortOnDevice* port;
  const DeviceMesh* mesh;
  VkDescriptorSet descriptors;
  VkPipeline pipeline;
};

/// What reading vertices back needs, for any draw of a scene.
struct Capture {
  Capture(Arena& arena, std::size_t bytes)
      : pass(arena),
        buffer(arena.buffer(VK_BUFFER_USAGE_STORAGE_BUFFER_BIT, bytes)),
        set_layout(create_set_layout(arena, {kType})),
        descriptors(arena.descriptor_set(set_layout, {kType})) {
    write_descriptor(arena.device, descriptors, 0, kType, buffer.handle);
  }

  static constexpr VkDescriptorType kType = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
  EmptyPass pass;
  Buffer buffer;
  VkDescriptorSetLayout set_layout;
  VkDescriptorSet descriptors;
};

Word whole_triangles(Word vertices) { return (vertices + 2) / 3 * 3; }

std::vector<bool> provided_numbers(const LinkedPort& port, const Shader& shader) {
  std::vector<bool> provided(4, true);
  for (std::size_t i = 0; i < port.varyings.size(); ++i) {
    provided.insert(provided.end(), shader.varyings()[i].size, port.varyings[i].has_value());
  }
  return provided;
}

class VulkanScene final : public GpuScene {
 public:
  VulkanScene(const Device& device, StageCache& stages, Scene scene, const std::vector<Port>& ports)
      : scene_(std::move(scene)), arena_(device), target_(arena_, scene_.image) {
    for (std::size_t i = 0; i < scene_.draws.size(); ++i) {
      const Draw& draw = scene_.draws[i];
      PortOnDevice& port = port_for(stages.get(ports.at(i).vertex, Stage::Vertex),
                                    stages.get(ports.at(i).fragment, Stage::Fragment), draw.shader);
      const DeviceMesh& mesh = uploads_.mesh(*draw.mesh);
      draws_.push_back({&port, &mesh, uploads_.descriptors(draw, port.linked, port.set_layout),
                        drawing_pipeline(port, draw.state, mesh.present)});
    }
    frame_ = arena_.commands([&](VkCommandBuffer commands) { record_frame(commands); });
  }

  void draw() override {
    arena_.device.run(frame_);
    drawn_ = true;
  }

  Image image() override {
    if (!drawn_) draw();
    return target_.read();
  }

  PortVertices vertices(std::size_t index) override {
    const Shader& shader = scene_.draws.at(index).shader;
    const auto count = static_cast<Word>(scene_.draws[index].mesh->positions.size());
    PortVertices result{provided_numbers(draws_[index].port->linked, shader), {}};
    const std::size_t length = result.provided.size();
    result.numbers.resize(count * length);
    for (Word first = 0; first < count; first += kCaptureBatch) {
      const Word batch = std::min(count - first, kCaptureBatch);
      const std::size_t bytes = batch * length * sizeof(float);
      std::memset(capture().buffer.data, 0, bytes);
      run_capture(draws_[index], shader, first, whole_triangles(batch));
      std::memcpy(&result.numbers[first * length], capture().buffer.data, bytes);
    }
    return result;
  }

  const std::vector<std::string>& warnings() const override { return warnings_; }

 private:
  PortOnDevice& port_for(const CompiledStage& vertex, const CompiledStage& fragment,
                         const Shader& shader) {
    const PortKey key{&vertex, &fragment, &ShaderCode::of(shader)};
    if (const auto found = ports_.find(key); found != ports_.end()) return found->second;
    PortOnDevice port{link(vertex, fragment, shader)};
    require_within_limits(arena_.device, port.linked,
                          vertex.source.name + " with " + fragment.source.name);
    port.set_layout = create_set_layout(arena_, descriptor_types(port.linked));
    port.layout = create_pipeline_layout(arena_, {port.set_layout});
    warnings_.insert(warnings_.end(), port.linked.warnings.begin(), port.linked.warnings.end());
    return ports_.emplace(key, std::move(port)).first->second;
  }

  VkPipeline drawing_pipeline(PortOnDevice& port, const DrawState& state,
                              AttributeMask attributes) {
    for (const PortOnDevice::Variant& variant : port.variants) {
      if (variant.state == state && variant.attributes == attributes) return variant.pipeline;
    }
    VkPipeline pipeline =
        create_drawing_pipeline(arena_, {port.linked, attributes, port.layout}, state, target_);
    port.variants.push_back({state, attributes, pipeline});
    return pipeline;
  }

  void bind_inputs(VkCommandBuffer commands, const DrawOnDevice& draw,
                   VkPipelineLayout layout) const {
    arena_.vk.CmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout, 0, 1,
                                    &draw.descriptors, 0, nullptr);
    std::vector<VkBuffer> buffers;
    for (const std::size_t each : draw.port->linked.attributes) {
      buffers.push_back(draw.mesh->attributes[each]);
    }
    if (buffers.empty()) return;
    const std::vector<VkDeviceSize> offsets(buffers.size());
    arena_.vk.CmdBindVertexBuffers(commands, 0, static_cast<Word>(buffers.size()), buffers.data(),
                                   offsets.data());
  }

  void record_frame(VkCommandBuffer commands) const {
    const Driver& vk = arena_.vk;
    target_.begin(commands);
    VkPipeline bound = VK_NULL_HANDLE;
    for (std::size_t i = 0; i < draws_.size(); ++i) {
      const DrawOnDevice& draw = draws_[i];
      const auto triangles = static_cast<Word>(scene_.draws[i].mesh->triangles.size());
      if (triangles == 0) continue;
      if (std::exchange(bound, draw.pipeline) != draw.pipeline) {
        vk.CmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, bound);
      }
      bind_inputs(commands, draw, draw.port->layout);
      vk.CmdBindIndexBuffer(commands, draw.mesh->indices, 0, VK_INDEX_TYPE_UINT32);
      vk.CmdDrawIndexed(commands, 3 * triangles, 1, 0, 0, 0);
    }
    vk.CmdEndRenderPass(commands);
  }

  const Capture& capture() {
    if (capture_) return *capture_;
    std::size_t floats = 0;
    for (const Draw& draw : scene_.draws) {
      const Word count = whole_triangles(static_cast<Word>(draw.mesh->positions.size()));
      const std::size_t length = 4 + ShaderCode::of(draw.shader).varying_count;
      floats = std::max(floats, std::min(count, kCaptureBatch) * length);
    }
    return capture_.emplace(arena_, floats * sizeof(float));
  }

  VkPipeline capture_pipeline(const DrawOnDevice& draw, const Shader& shader) {
    PortOnDevice& port = *draw.port;
    if (port.capture_layout == VK_NULL_HANDLE) {
      port.capture_layout = create_pipeline_layout(arena_, {port.set_layout, capture().set_layout});
    }
    VkPipeline& pipeline = port.capture_pipelines[draw.mesh->present.to_ulong()];
    if (pipeline == VK_NULL_HANDLE) {
      pipeline = create_vertex_pipeline(
          arena_, {port.linked, draw.mesh->present, port.capture_layout},
          with_capture(port.linked, shader, kCaptureBatch), capture().pass.begin.renderPass);
    }
    return pipeline;
  }

  void run_capture(const DrawOnDevice& draw, const Shader& shader, Word first, Word count) {
    const Driver& vk = arena_.vk;
    VkPipeline pipeline = capture_pipeline(draw, shader);
    VkPipelineLayout layout = draw.port->capture_layout;
    arena_.device.run(Arena(arena_.device).commands([&](VkCommandBuffer commands) {
      vk.CmdBeginRenderPass(commands, &capture().pass.begin, VK_SUBPASS_CONTENTS_INLINE);
      vk.CmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
      bind_inputs(commands, draw, layout);
      vk.CmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout, 1, 1,
                               &capture().descriptors, 0, nullptr);
      vk.CmdDraw(commands, count, 1, first, 0);
      vk.CmdEndRenderPass(commands);
      memory_barrier(vk, commands, VK_ACCESS_SHADER_WRITE_BIT, VK_ACCESS_HOST_READ_BIT);
    }));
  }

  using PortKey = std::tuple<const CompiledStage*, const CompiledStage*, const ShaderCode*>;

  const Scene scene_;
  Arena arena_;
  RenderTarget target_;
  Uploads uploads_{arena_, scene_};
  std::map<PortKey, PortOnDevice> ports_;
  std::vector<DrawOnDevice> draws_;
  std::optional<Capture> capture_;
  std::vector<std::string> warnings_;
  VkCommandBuffer frame_ = VK_NULL_HANDLE;
  bool drawn_ = false;
};

}  // namespace

struct Gpu::Implementation {
  explicit Implementation(std::string_view name) : device(find_adapter(name)) {}

  Device device;
  StageCache stages;
};

Gpu::Gpu(std::string_view device) : implementation_(std::make_unique<Implementation>(device)) {}
Gpu::~Gpu() = default;

const DeviceInfo& Gpu::info() const { return implementation_->device.adapter.info; }

bool Gpu::reads_vertices() const {
  return implementation_->device.features.all.features.vertexPipelineStoresAndAtomics == VK_TRUE;
}

std::unique_ptr<GpuScene> Gpu::prepare(const Scene& scene, const std::vector<Port>& ports) {
  validate_for_gpu(scene);
  return std::make_unique<VulkanScene>(implementation_->device, implementation_->stages, scene,
                                       ports);
}

}  // namespace plumbline::detail::ports
