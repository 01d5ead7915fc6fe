#include "verdict/diff/search/runner.hpp"

#include <algorithm>
#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include "rasterizer/geometry/assembly.hpp"
#include "rasterizer/geometry/camera.hpp"
#include "rasterizer/shader/uniforms.hpp"

namespace plumbline::detail::diff {
namespace {

int transposed_index(int index, int side) { return index % side * side + index / side; }

const Texture& blank_texture() {
  static const Texture kBlank(Image(kTextureSize.x, kTextureSize.y));
  return kBlank;
}

}  // namespace

std::vector<float> builtin_uniforms(const Scene& scene) {
  static const Shader kReadsAll = [] {
    ShaderCode code;
    code.vertex.nodes = {{.op = Op::Uniform, .index = slot::kNear}};
    code.vertex.outputs.assign(4, 0);
    return ShaderCode::finish(std::move(code));
  }();
  const Draw& given = scene.draws[0];
  Draw draw(kReadsAll, given.mesh);
  draw.position = given.position;
  draw.rotation = given.rotation;
  draw.scale = given.scale;
  return uniform_values(scene, draw);
}

Runner::Runner(const Pair& pair, const Side& side, const Links& links, const Space& space,
               bool keeps_all)
    : pair_(pair), side_(side), is_port_(&side == &pair.port) {
  const ShaderCode& code = side.code();
  const ShaderCode& other = (is_port_ ? pair.original : pair.port).code();
  scene_.convention = pair.conventions[is_port_ ? 1 : 0];
  scene_.image.width = kPictureSize.x;
  scene_.image.height = kPictureSize.y;
  scene_.draws.emplace_back(side.shader, Mesh{});

  const bool feeds_varyings = !is_port_ && !side.has_vertex();
  feeds_.resize(feeds_varyings ? code.varying_count : code.input_count);
  for (const Declared& declared : declarations(pair, side)) {
    if (declared.kind == (feeds_varyings ? PortKind::Varying : PortKind::Attribute))
      feed_attribute(declared, links, space);
    if (declared.kind == PortKind::Parameter) feed_parameter(declared, links, space);
  }
  feed_textures(links, space);
  for (const VaryingInfo& varying : code.varyings)
    interpolations_.insert(interpolations_.end(), varying.size, varying.interpolation);

  Machine vertex(code.vertex, !is_port_, keeps_all);
  vertex.doubt_what_is_not_in(other.vertex);
  machines_.assign(kCorners, vertex);
  machines_.emplace_back(code.fragment, !is_port_, keeps_all).doubt_what_is_not_in(other.fragment);
  for (std::vector<double>& outputs : outputs_) outputs.resize(4 + code.varying_count);
}

void Runner::feed_attribute(const Declared& declared, const Links& links, const Space& space) {
  using enum StandardAttribute;
  const Link* link = is_port_ ? link_of_port(links, declared.kind, declared.name) : nullptr;
  const Quantity* quantity = space.find(Role::Attribute, link != nullptr ? link->original
                                                         : is_port_      ? port_only(declared.name)
                                                                         : declared.name);
  const StandardAttribute standard =
      quantity != nullptr ? quantity->attribute.standard : declared.standard;
  for (int i = 0; i < declared.size; ++i) {
    InputFeed& feed = feeds_[declared.first + i];
    const int index = i + (link != nullptr ? link->offset : 0);
    if (quantity == nullptr || index >= quantity->size) {
      feed.constant = i == 3 ? 1 : 0;
      continue;
    }
    feed = {.variable = quantity->first + index,
            .stride = quantity->count == 1 ? 0 : quantity->size,
            .step = standard == VertexIndex ? 1.0 : 0.0};
    if (!is_port_) continue;
    if (pair_.is_mirrored() && index >= 2 &&
        (standard == Position || standard == Normal || standard == Tangent))
      feed.factor = -1;
    if (standard == Uv && index == 1 &&
        v_runs_up(pair_.conventions[0]) != v_runs_up(pair_.conventions[1])) {
      feed.factor = -1;
      feed.constant = 1;
    }
  }
}

void Runner::feed_parameter(const Declared& declared, const Links& links, const Space& space) {
  const Link* link =
      (is_port_ ? link_of_port : link_of_original)(links, declared.kind, declared.name);
  const bool is_builtin = link != nullptr && link->builtin != nullptr;
  if (is_port_ && link == nullptr) return;
  const Quantity* quantity =
      is_builtin ? nullptr : space.find(Role::Parameter, is_port_ ? link->original : declared.name);
  if (quantity == nullptr && !is_builtin) return;
  const ParameterInfo& parameter = *side_.parameter(declared.name);
  std::vector<float>& value = scene_.draws[0].params[declared.name] = parameter.default_value;
  if (parameter.element_size > 0) {
    value.resize(static_cast<std::size_t>(parameter.element_size) * kBufferElements);
    const std::string twin = declared.name + std::string(kRemainderSuffix);
    if (side_.parameter(twin) != nullptr) scene_.draws[0].params[twin].resize(value.size());
  }
  parameters_.push_back({declared.name, is_port_ || is_builtin ? link : nullptr,
                         is_builtin ? 0 : quantity->first,
                         is_builtin                                 ? 0
                         : parameter.element_size == quantity->size ? quantity->count
                                                                    : quantity->size,
                         declared.matrix_side});
}

void Runner::feed_textures(const Links& links, const Space& space) {
  const std::vector<TextureInfo>& originals = pair_.original.code().textures;
  for (const TextureInfo& info : side_.code().textures) {
    const Link* link = is_port_ ? link_of_port(links, PortKind::Texture, info.name) : nullptr;
    const std::string name = !is_port_ ? info.name : link != nullptr ? link->original : "";
    const auto model = std::ranges::find(originals, name, &TextureInfo::name);
    const TextureInfo& original = !is_port_ || model == originals.end() ? info : *model;
    SearchTexture texture{
        .shape = info.shape,
        .source = original.source,
        .flips_v = v_runs_up(scene_.convention) != v_runs_up(pair_.conventions[0])};
    if (const Quantity* quantity = space.find(Role::Texture, name)) {
      texture.phases = quantity->first;
      texture.pattern = static_cast<int>(Dice(0, name).below(64));
    }
    // Samplers are compared as state, so here both sides have the original's.
    const bool is_image = original.source == TextureSource::Image;
    for (int axis = 0; axis < 3; ++axis) {
      texture.wrap[axis] = original.sampler.wrap[axis].value_or(
          is_image ? pair_.original.shader.info().state.wrap : Wrap::Clamp);
    }
    textures_.push_back(texture);
    TextureBinding& binding = scene_.draws[0].textures[info.name];
    binding.source = original.source;
    if (is_image && info.shape == TextureShape::Flat) binding.texture = blank_texture();
  }
}

void Runner::set_view(const Sample& sample) {
  const glm::vec3 mirror(1, 1, is_port_ && pair_.is_mirrored() ? -1 : 1);
  Draw& draw = scene_.draws[0];
  draw.position = vector_at(sample, at::kPosition) * mirror;
  draw.rotation = vector_at(sample, at::kRotation) * mirror * mirror.z;
  draw.scale = vector_at(sample, at::kScale);
  scene_.time = static_cast<float>(sample[at::kTime]);
  Camera& camera = scene_.camera;
  camera.position = draw.position + vector_at(sample, at::kEye) * mirror;
  camera.target = draw.position + vector_at(sample, at::kAim) * mirror;
  if (camera.target == camera.position) camera.target.x += 1;
  camera.up = vector_at(sample, at::kUp) * mirror;
  for (const glm::vec3& other : {glm::vec3(0, 0, mirror.z), glm::vec3(0, 1, 0)}) {
    if (!(sine_of_up_to_view(camera) > 0.01)) camera.up = other;
  }
  camera.fov = static_cast<float>(sample[at::kFov]);
  const float distance = glm::length(vector_at(sample, at::kEye));
  camera.far = distance < 500 ? 1000 : 1e6F;
  camera.ortho_height.reset();
  if (sample[at::kOrtho] != 0) camera.ortho_height = camera.fov / 10;
}

void Runner::set_builtin_parameters() {
  std::vector<float> builtins;
  for (const ParameterFeed& feed : parameters_) {
    if (feed.link == nullptr || feed.link->builtin == nullptr) continue;
    if (builtins.empty()) builtins = builtin_uniforms(scene_);
    const Builtin& builtin = *feed.link->builtin;
    std::vector<float>& value = scene_.draws[0].params.find(feed.name)->second;
    for (int i = 0; i < std::ssize(value); ++i) {
      int index = feed.matrix_side == 0 ? i : i / feed.matrix_side * 4 + i % feed.matrix_side;
      if (feed.link->is_transposed) index = transposed_index(index, 4);
      value[i] = index < builtin.size ? builtins[builtin.slot + index] : 1;
    }
  }
}

void Runner::set_scene(const Sample& sample) {
  set_view(sample);
  for (const ParameterFeed& feed : parameters_) {
    std::vector<float>& value = scene_.draws[0].params.find(feed.name)->second;
    const int offset = feed.link != nullptr ? feed.link->offset : 0;
    const bool is_transposed = feed.link != nullptr && feed.link->is_transposed;
    for (int i = 0; i < std::ssize(value) && offset + i < feed.size; ++i) {
      value[i] = static_cast<float>(
          sample[feed.first +
                 (is_transposed ? transposed_index(i, feed.matrix_side) : offset + i)]);
    }
  }
  set_builtin_parameters();
  uniforms_ = uniform_values(scene_, scene_.draws[0]);
}

std::function<std::array<double, 4>(const TexelRequest&)> Runner::texels_of(
    const Sample& sample) const {
  return [this, &sample](const TexelRequest& request) {
    return textures_[request.site.texture].read(sample, request);
  };
}

void Runner::shade_vertices(const Sample& sample, Noise* noise) {
  const auto texels = texels_of(sample);
  inputs_.resize(feeds_.size());
  for (int corner = 0; corner < kCorners; ++corner) {
    for (std::size_t i = 0; i < feeds_.size(); ++i) inputs_[i] = feeds_[i].at(sample, corner);
    std::vector<double>& outputs = outputs_[corner];
    if (!side_.has_vertex()) {
      // A triangle that covers half of the picture.
      outputs = {corner == 2 ? 1.0 : -1.0, corner == 1 ? 1.0 : -1.0, 0.5, 1};
      outputs.insert(outputs.end(), inputs_.begin(), inputs_.end());
      continue;
    }
    Machine& machine = machines_[corner];
    machine.run({inputs_, uniforms_, {}, texels, noise});
    for (std::size_t i = 0; i < outputs.size(); ++i)
      outputs[i] = machine[machine.program().outputs[i]];
    if (scene_.convention == Convention::OpenGl) outputs[2] = (outputs[2] + outputs[3]) / 2;
  }
}

void Runner::shade_fragment(const Sample& sample, const FragmentSites& sites, const Runner& source,
                            const std::vector<int>& numbers, Noise* noise) {
  const auto texels = texels_of(sample);
  Machine& machine = machines_[kFragmentMachine];
  const bool flips_y = v_runs_up(scene_.convention) != v_runs_up(pair_.conventions[0]);
  inputs_.resize(numbers.size());
  for (int which = machine.has_derivatives() ? 2 : 0; which >= 0; --which) {
    FragmentSite site = sites[which];
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      const Interpolation mode = interpolations_[i];
      const auto& weights = mode == Interpolation::Smooth ? site.weights : site.screen_weights;
      const auto at = [&](int corner) {
        return numbers[i] < 0 ? 0 : source.output(corner, 4 + numbers[i]);
      };
      // In this form, a value that all corners share stays exact.
      inputs_[i] = mode == Interpolation::Flat
                       ? at(0)
                       : at(0) + weights[1] * (at(1) - at(0)) + weights[2] * (at(2) - at(0));
    }
    double& y = site.builtins[static_cast<std::size_t>(FragmentValue::PixelY)];
    if (flips_y) y = kPictureSize.y - y;
    const MachineInputs inputs{inputs_, uniforms_, site.builtins, texels, noise};
    which == 0 ? machine.run(inputs) : machine.run_beside(inputs, which - 1);
  }
}

}  // namespace plumbline::detail::diff
