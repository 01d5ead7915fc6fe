// `Gpu` and `GpuScene`, on Vulkan.

#include <fmt/core.h>

#include <algorithm>
#include <list>
#include <map>
#include <plumbline/error.hpp>

#include "gpu/gpu.hpp"
#include "gpu/inputs.hpp"
#include "gpu/vulkan/capture.hpp"
#include "rasterizer/frame_inputs.hpp"
#include "rasterizer/machine/float_environment.hpp"
#include "rasterizer/plain/shading.hpp"
#include "rasterizer/validate.hpp"

namespace plumbline::detail::ports {
namespace {

bool same_source(const PortSource& a, const PortSource& b) {
  const auto code = [](const PortSource& source) {
    return source.translated ? &ShaderCode::of(*source.translated) : nullptr;
  };
  return std::tie(a.name, a.entry, a.text) == std::tie(b.name, b.entry, b.text) &&
         code(a) == code(b);
}

/// A device would draw a larger point at its own limit, and so be blamed for a wrong picture.
void require_points_fit(const Device& device, const Scene& scene, std::size_t index,
                        const std::vector<BoundTexture>& textures) {
  const Draw& draw = scene.draws[index];
  const float most = device.features.all.features.largePoints == VK_TRUE
                         ? device.adapter.properties.limits.pointSizeRange[1]
                         : 1;
  const StandardFloats standard_floats;
  const Assembly assembly(scene, draw);
  PlainShading shading(scene, draw, textures, Evaluated::Live);
  for (int instance = 0; instance < draw.instances; ++instance) {
    for (std::size_t i = 0; i < draw.mesh->positions.size(); ++i) {
      ClipVertex point = shading.shade_vertex(i, instance);
      remap_depth(point, assembly);
      const auto [x, y, z, w] = point.clip;
      const float size = point.point_size;
      const bool is_seen = z >= 0 && z <= w &&
                           std::abs(x) <= w * (1 + size / static_cast<float>(scene.image.width)) &&
                           std::abs(y) <= w * (1 + size / static_cast<float>(scene.image.height));
      if (!is_seen || !(size > most)) continue;
      throw Error(fmt::format("draw '{}': point {} is {} pixels wide, but {} draws at most {}",
                              draw_name(scene, index), i, size, device.adapter.info.name, most));
    }
  }
}

class VulkanScene final : public GpuScene {
 public:
  VulkanScene(const Device& device, StageCache& stages, Scene scene, const std::vector<Port>& ports,
              const DrawnScenes& others)
      : scene_(std::move(scene)), arena_(device), target_(arena_, scene_) {
    for (const auto& [other, drawn] : others) add_warnings(drawn.warnings);
    FrameInputs inputs(scene_, others);
    for (std::size_t i = 0; i < scene_.draws.size(); ++i) {
      const Draw& draw = scene_.draws[i];
      keep_frame(inputs);
      const std::vector<BoundTexture> textures = inputs.textures_of(i);
      if (draw.mesh->points) require_points_fit(device, scene_, i, textures);
      PortOnDevice& port = port_for(stages, ports.at(i), draw.shader);
      VertexBuffers vertices = uploads_.vertices(draw, port.linked);
      VkPipeline pipeline =
          port.drawing_pipeline(vertices.feeds, draw.state, Assembly(scene_, draw), target_);
      draws_.push_back({&port, std::move(vertices), uploads_.indices(draw),
                        uploads_.descriptors(draw, textures, port.linked, port.set_layout),
                        pipeline});
    }
    frame_ = arena_.commands([&](VkCommandBuffer commands) { record_draws(commands, 0); });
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
    if (!capture_) capture_.emplace(arena_, scene_);
    return capture_->read(scene_.draws.at(index), draws_[index]);
  }

  const std::vector<std::string>& warnings() const override { return warnings_; }

 private:
  struct LinkedFor {
    Port sources;
    PortOnDevice port;
  };

  void add_warnings(const std::vector<std::string>& more) {
    for (const std::string& warning : more) {
      if (std::ranges::count(warnings_, warning) == 0) warnings_.push_back(warning);
    }
  }

  PortOnDevice& port_for(StageCache& stages, const Port& port, const Shader& shader) {
    std::list<LinkedFor>& known = ports_[&ShaderCode::of(shader)];
    for (LinkedFor& each : known) {
      if (same_source(each.sources.vertex, port.vertex) &&
          same_source(each.sources.fragment, port.fragment)) {
        return each.port;
      }
    }
    known.push_back({port, PortOnDevice(arena_, stages, port, shader)});
    add_warnings(known.back().port.linked.warnings);
    return known.back().port;
  }

  /// If a later draw reads the frame as the draws so far leave it, draws them and copies it.
  void keep_frame(FrameInputs& inputs) {
    const std::size_t moment = draws_.size();
    const bool wants_color = inputs.lacks(TextureSource::Color, moment);
    const bool wants_depth = inputs.lacks(TextureSource::Depth, moment);
    if (!wants_color && !wants_depth) return;
    arena_.device.run(Arena(arena_.device).commands([&](VkCommandBuffer commands) {
      record_draws(commands, std::exchange(kept_moment_, moment));
    }));
    if (wants_color) inputs.keep_color(moment, target_.read());
    if (wants_depth) inputs.keep_depth(moment, target_.read_depth());
  }

  /// Those from `first` on.
  void record_draws(VkCommandBuffer commands, std::size_t first) const {
    const Driver& vk = arena_.vk;
    target_.begin(commands, first == 0);
    VkPipeline bound = VK_NULL_HANDLE;
    for (std::size_t i = first; i < draws_.size(); ++i) {
      const DrawOnDevice& draw = draws_[i];
      const Mesh& mesh = *scene_.draws[i].mesh;
      const auto primitives = static_cast<Word>(primitive_count(mesh));
      const auto instances = static_cast<Word>(scene_.draws[i].instances);
      if (primitives == 0) continue;
      if (std::exchange(bound, draw.pipeline) != draw.pipeline) {
        vk.CmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, bound);
      }
      draw.port->bind(commands, draw.port->layout, draw.descriptors, draw.vertices);
      if (mesh.points) {
        vk.CmdDraw(commands, primitives, instances, 0, 0);
        continue;
      }
      vk.CmdBindIndexBuffer(commands, draw.indices, 0, VK_INDEX_TYPE_UINT32);
      vk.CmdDrawIndexed(commands, 3 * primitives, instances, 0, 0, 0);
    }
    vk.CmdEndRenderPass(commands);
  }

  const Scene scene_;
  Arena arena_;
  RenderTarget target_;
  Uploads uploads_{arena_, scene_};
  std::map<const ShaderCode*, std::list<LinkedFor>> ports_;
  std::vector<DrawOnDevice> draws_;
  std::size_t kept_moment_ = 0;
  std::optional<VertexCapture> capture_;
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
  auto& [device, stages] = *implementation_;
  DrawnScenes others;
  for (const Scene* other : scenes_read_by(scene)) {
    validate_for_gpu(*other);
    VulkanScene drawn(device, stages, *other, choose_ports(*other), others);
    others[other] = {Texture(drawn.image()), drawn.warnings()};
  }
  return std::make_unique<VulkanScene>(device, stages, scene, ports, others);
}

}  // namespace plumbline::detail::ports
