#include "scenes/preview/corners.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <plumbline/error.hpp>

#include "files/text.hpp"

namespace plumbline::detail {
namespace {

constexpr std::size_t kMostVariantScenes = 48;

class CornerCollector {
 public:
  CornerCollector(const language::ShaderRequest& request, const Catalog& catalog)
      : catalog_(catalog), base_(choose_preview(request, catalog, shaders_)) {}

  CornerScenes collect() {
    add("plain", "The shader with its defaults.", base_.plan);
    if (!base_.shows_shader)
      result_.warnings.emplace_back("no scene that was tried shows the shader");
    covers_screen(*base_.plan.layout) ? add_pictures() : add_poses();
    if (base_.reads_time) {
      vary("negative-time", "Before time 0, where fmod and mod part ways.").time = {{-1.3F}};
      vary("late", "An hour on, where half precision has run out.").time = {{3600.7F}};
    }
    if (base_.plan.hides_alpha) vary("alpha", "With the alpha that it writes.").hides_alpha = false;
    add_variants();
    return std::move(result_);
  }

 private:
  void add(std::string name, std::string purpose, PreviewPlan plan) {
    name = lower_case(name);
    std::replace_if(
        name.begin(), name.end(), [](char c) { return !is_letter(c) && !is_digit(c); }, '-');
    name.erase(
        std::unique(name.begin(), name.end(), [](char a, char b) { return a == '-' && b == '-'; }),
        name.end());
    const auto has_name = [&](const CornerScene& scene) { return scene.name == name; };
    while (std::any_of(result_.scenes.begin(), result_.scenes.end(), has_name)) name += "-2";
    result_.scenes.push_back({std::move(name), std::move(purpose), std::move(plan)});
  }

  /// Adds the preview again, for the caller to change.
  PreviewPlan& vary(std::string name, std::string purpose) {
    add(std::move(name), std::move(purpose), base_.plan);
    return result_.scenes.back().plan;
  }

  void add_poses() {
    vary("moved", "Away from the origin, where object and world space differ.").pose.position = {
        7, 3, -11};
    vary("turned", "Turned about every axis.").pose.rotation = {20, -35, 25};
    vary("scaled", "Scaled unevenly.").pose.scale = {1.5F, 0.7F, 1.2F};
    vary("mirrored", "A negative scale, which reverses the winding.").pose.scale = {-1, 1, 1};
    Pose& overhead =
        vary("overhead", "From straight above, where billboards lose their axes.").pose;
    overhead.towards_camera = {0, 1, 0};
    overhead.camera_up = {0, 0, -1};
    vary("high", "From nearly above.").pose.towards_camera = {0.2F, 0.92F, 0.34F};
    vary("behind", "From the other side.").pose.towards_camera = {-0.45F, 0.2F, -0.6F};
    vary("close", "So near that it is clipped.").pose.towards_camera *= 0.2F;
  }

  void add_pictures() {
    vary("portrait", "Taller than wide, with odd sides.").size = {271, 479};
    vary("small", "Few pixels, so that a texel's offset shows.").size = {48, 27};
  }

  void add_variant(const std::string& kind, const std::string& name,
                   const language::ShaderRequest& request) {
    const std::string title = fmt::format("{} {}", kind, printable(name));
    if (++variants_ > kMostVariantScenes) {
      result_.warnings.push_back(
          fmt::format("{} has no scene: the limit is {} variants", title, kMostVariantScenes));
      return;
    }
    try {
      Preview preview = choose_preview(request, catalog_, shaders_);
      if (base_.shows_shader && !preview.shows_shader) {
        result_.warnings.push_back(fmt::format("no scene that was tried shows {}", title));
      }
      add(title, fmt::format("With the {}.", title), std::move(preview.plan));
    } catch (const Error& error) {
      result_.warnings.push_back(fmt::format("{} has no scene: {}", title, error.what()));
    }
  }

  void add_variants() {
    const language::ShaderRequest& base = base_.plan.request;
    const std::shared_ptr<const language::LoadedShader> shader = shaders_.load(base);
    for (std::size_t i = 1; i < shader->techniques.size(); ++i) {
      language::ShaderRequest request = base;
      request.technique = shader->techniques[i];
      add_variant("technique", request.technique, request);
    }
    std::set<std::string> seen{""};
    for (const std::vector<std::string>& set : shader->keyword_sets) {
      for (std::size_t i = 1; i < set.size(); ++i) {  // the first holds in the plain scene
        if (!seen.insert(set[i]).second) continue;
        language::ShaderRequest request = base;
        request.keywords.push_back(set[i]);
        add_variant("keyword", set[i], request);
      }
    }
    for (std::size_t i = 0; shader->passes.size() > 1 && i < shader->passes.size(); ++i) {
      language::ShaderRequest request = base;
      request.pass = shader->passes[i].name;
      add_variant("pass", request.pass, request);
    }
  }

  const Catalog& catalog_;
  ShaderCache shaders_;
  Preview base_;
  CornerScenes result_;
  std::size_t variants_ = 0;
};

}  // namespace

CornerScenes corner_scenes(const language::ShaderRequest& request, const Catalog& catalog) {
  return CornerCollector(request, catalog).collect();
}

}  // namespace plumbline::detail
