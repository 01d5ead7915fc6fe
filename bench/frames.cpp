// The sections that time frames within this process.
#include <fmt/format.h>

#include <cmath>
#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include "bench/measure.hpp"
#include "bench/sections.hpp"

namespace plumbline::bench {
namespace {

constexpr int kVariantTextureSide = 512;

struct CameraMove {
  const char* name;
  float degrees;   ///< round the target, about y
  float distance;  ///< as a multiple of the scene's
  float rise;      ///< likewise
};
constexpr std::array<CameraMove, 2> kCameraMoves{
    {{"near", 35, 0.8F, 0.15F}, {"far", -70, 1.3F, -0.3F}}};

Image resized(const Image& image, int side) {
  Image result(side, side);
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x) {
      result.at(x, y) = image.at(x * image.width() / side, y * image.height() / side);
    }
  }
  return result;
}

Scene variant_of(Scene scene, const CameraMove& move) {
  const glm::vec3 away = scene.camera.position - scene.camera.target;
  const float sine = std::sin(glm::radians(move.degrees));
  const float cosine = std::cos(glm::radians(move.degrees));
  const glm::vec3 turned{cosine * away.x + sine * away.z, away.y + move.rise * glm::length(away),
                         cosine * away.z - sine * away.x};
  scene.camera.position = scene.camera.target + move.distance * turned;
  for (Draw& draw : scene.draws) {
    draw.texture = Texture(resized(draw.texture.image(), kVariantTextureSide));
  }
  return scene;
}

double mean_level(const Image& image) {
  double sum = 0;
  for (const Rgba8& pixel : image.pixels()) sum += pixel[0] + pixel[1] + pixel[2];
  return sum / (3 * static_cast<double>(image.pixels().size()));
}

/// Ours first. A peer's frame is one submission of recorded commands: no upload, no read-back.
std::vector<double> frame_times(const Plan& plan, const Scene& scene) {
  Renderer renderer(plan.call.render_options());
  Frame frame;
  std::vector<std::function<void()>> jobs{[&] { renderer.render(scene, frame); }};
  std::vector<std::unique_ptr<detail::ports::GpuScene>> prepared;
  for (const Peer& peer : plan.peers) {
    prepared.push_back(peer.gpu->prepare(scene, detail::ports::choose_ports(scene)));
    jobs.emplace_back([on_device = prepared.back().get()] { on_device->draw(); });
  }
  std::vector<double> times = interleaved_medians(jobs, plan.frames);
  for (std::size_t i = 0; i < prepared.size(); ++i) {
    require_same_picture(plan.peers[i].name, prepared[i]->image(), frame.image);
  }
  return times;
}

}  // namespace

void require_same_picture(const std::string& peer, const Image& theirs, const Image& ours) {
  if (std::abs(mean_level(theirs) - mean_level(ours)) > 0.25 * mean_level(ours) + 1) {
    throw Error(fmt::format("{} drew another picture: its mean level is {:.1f}, and ours {:.1f}",
                            peer, mean_level(theirs), mean_level(ours)));
  }
}

void time_frames(const Plan& plan) {
  plan.call.print("\nA frame, in ms; a ratio is the peer's time over ours\n");
  std::vector<std::string> heads{"scene", "Plumbline"};
  for (const Peer& peer : plan.peers) heads.insert(heads.end(), {peer.name, "ratio"});
  print_row(plan, heads);

  const auto add_row = [&](const std::string& name, const Scene& scene) {
    print_ratios(plan, name, frame_times(plan, scene));
  };
  for (const std::filesystem::path& path : plan.scenes) {
    const Scene scene = plan.call.load_scene(path);
    const std::string name = path.stem().string();
    add_row(name, scene);
    if (!plan.call.has("--variants")) continue;
    for (const CameraMove& move : kCameraMoves) {
      add_row(fmt::format("{}, {}", name, move.name), variant_of(scene, move));
    }
  }
}

void time_threads(const Plan& plan) {
  if (core_count() < 2) {
    plan.call.warn("two threads against one needs two cores, and is left out");
    return;
  }
  plan.call.print("\nA frame by threads, in ms\n");
  print_row(plan, {"scene", "1 thread", "2 threads", "ratio"});
  Renderer one({.threads = 1, .simd = plan.call.render_options().simd});
  Renderer two({.threads = 2, .simd = plan.call.render_options().simd});
  for (const std::filesystem::path& path : plan.scenes) {
    const Scene scene = plan.call.load_scene(path);
    Frame frame;
    const std::vector<double> times = interleaved_medians(
        {[&] { one.render(scene, frame); }, [&] { two.render(scene, frame); }}, plan.frames);
    print_row(plan, {path.stem().string(), fmt::format("{:.1f}", times[0]),
                     fmt::format("{:.1f}", times[1]), fmt::format("{:.2f}", times[0] / times[1])});
  }
}

}  // namespace plumbline::bench
