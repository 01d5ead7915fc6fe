#include "cli/sequence.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>
#include <numbers>

namespace plumbline::detail {
namespace {

// Rodrigues' rotation, with our own sine, so that frames are the same on every machine.
glm::vec3 orbit_position(const Camera& camera, double degrees) {
  const auto angle = static_cast<float>(std::remainder(degrees, 360) * std::numbers::pi / 180);
  if (angle == 0) return camera.position;
  const double sine = exact_sin(angle);
  const double cosine = exact_cos(angle);
  const glm::dvec3 up(camera.up);
  const glm::dvec3 axis = up / std::sqrt(up.x * up.x + up.y * up.y + up.z * up.z);
  const glm::dvec3 arm = glm::dvec3(camera.position) - glm::dvec3(camera.target);
  const glm::dvec3 along = axis * (axis.x * arm.x + axis.y * arm.y + axis.z * arm.z);
  const glm::dvec3 across(axis.y * arm.z - axis.z * arm.y, axis.z * arm.x - axis.x * arm.z,
                          axis.x * arm.y - axis.y * arm.x);
  return glm::vec3(glm::dvec3(camera.target) + along + (arm - along) * cosine + across * sine);
}

bool look_alike(const Camera& a, const Camera& b) {
  return a.position == b.position && a.target == b.target && a.up == b.up;
}

/// Moves a scene, and with it those whose pictures it reads.
class SceneMover {
 public:
  SceneMover(const Camera& camera, double seconds, double degrees)
      : camera_(camera), seconds_(seconds), degrees_(degrees) {}

  Scene moved(const Scene& start) {
    Scene scene = start;
    scene.time = static_cast<float>(start.time + seconds_);
    if (&start.camera == &camera_ || look_alike(start.camera, camera_)) {
      scene.camera.position = orbit_position(start.camera, degrees_);
    }
    for (Draw& draw : scene.draws) {
      for (auto& [name, binding] : draw.textures) {
        if (!binding.scene) continue;
        std::shared_ptr<const Scene>& copy = copies_[binding.scene.get()];
        if (!copy) copy = std::make_shared<const Scene>(moved(*binding.scene));
        binding.scene = copy;
      }
    }
    return scene;
  }

 private:
  const Camera& camera_;  ///< a scene that has another keeps it
  double seconds_;
  double degrees_;
  std::map<const Scene*, std::shared_ptr<const Scene>> copies_;
};

}  // namespace

Scene Sequence::scene_at(const Scene& start, int number) const {
  return SceneMover(start.camera, seconds * number / frames, degrees * number / frames)
      .moved(start);
}

std::filesystem::path Sequence::file_name(const std::filesystem::path& pattern, int number) {
  std::string name = pattern.filename().string();
  const std::size_t last_hash = name.rfind('#');
  const std::size_t percent = name.rfind('%');
  const std::size_t after_width = name.find_first_not_of("0123456789", percent + 1);
  if (last_hash != std::string::npos) {
    const std::size_t first = name.find_last_not_of('#', last_hash) + 1;
    const std::size_t width = last_hash + 1 - first;
    name.replace(first, width, fmt::format("{:0{}}", number, width));
  } else if (percent != std::string::npos && after_width != std::string::npos &&
             after_width - percent <= 3 && name[after_width] == 'd') {
    const int width = std::stoi('0' + name.substr(percent + 1));
    name.replace(percent, after_width + 1 - percent, fmt::format("{:0{}}", number, width));
  } else {
    name = fmt::format("{}-{:04}{}", pattern.stem().string(), number, pattern.extension().string());
  }
  return pattern.parent_path() / name;
}

}  // namespace plumbline::detail
