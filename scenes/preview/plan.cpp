#include "scenes/preview/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "files/json.hpp"
#include "files/text.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail {
namespace {

constexpr std::size_t kSceneLineWidth = 100;
constexpr int kPreviewFov = 45;
/// What that field of view spans at a distance of 1: 2 tan(22.5 degrees).
constexpr float kViewHeightAtOne = 0.82843F;

std::string vector_text(const glm::vec3& vector) { return numbers_text({vector, 0}, 3); }

std::string key_lines(const std::vector<PlannedKey>& keys, std::string_view heading = "") {
  std::string text;
  for (const PlannedKey& key : keys) {
    if ((*key.value).empty()) continue;
    text += fmt::format("{} = {}{}{}\n", toml_key(key.key), *key.value,
                        key.comment.empty() ? "" : "  # ", key.comment);
  }
  return text.empty() ? text : std::string(heading) + text;
}

std::string path_text(const std::filesystem::path& file, const std::filesystem::path& folder) {
  // Links to folders are resolved, or ".." would lead elsewhere. The file keeps its own name.
  std::error_code error;
  const auto resolved = [&](const std::filesystem::path& path) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path / ".", error), error);
  };
  const std::filesystem::path route =
      resolved(file.parent_path()).lexically_proximate(resolved(folder));
  const std::string text = (route / file.filename()).lexically_normal().generic_string();
  return toml_string(text.find_first_of("./") == std::string::npos ? "./" + text : text);
}

std::string camera_lines(const PreviewPlan& plan) {
  const bool is_level = *plan.layout == Layout::FillsView;
  const glm::vec3 arm =
      (is_level ? glm::vec3(0, 0, 1) : plan.pose.towards_camera) * plan.camera_distance();
  std::string text =
      fmt::format("\n[camera]\nposition = {}\ntarget = {}\nfov = {}\nnear = 0.1\nfar = {}\n",
                  vector_text(in_convention(plan.pose.position + arm, plan.convention)),
                  vector_text(in_convention(plan.pose.position, plan.convention)), kPreviewFov,
                  std::ceil(plan.camera_distance()) * 10);
  if (plan.pose.camera_up == glm::vec3(0, 1, 0)) return text;
  return text + "up = " + vector_text(in_convention(plan.pose.camera_up, plan.convention)) + '\n';
}

std::string placement_lines(const Pose& pose, Convention convention) {
  std::string text;
  if (pose.position != glm::vec3(0)) {
    text += "position = " + vector_text(in_convention(pose.position, convention)) + '\n';
  }
  if (pose.rotation != glm::vec3(0)) text += "rotation = " + vector_text(pose.rotation) + '\n';
  if (pose.scale != glm::vec3(1)) text += "scale = " + vector_text(pose.scale) + '\n';
  return text;
}

/// A wall, a floor that cuts through the shader's mesh, and a light behind a post.
std::string backdrop_lines(const PreviewPlan& plan) {
  const float unit = plan.camera_distance() / 2.5F;
  std::string text = "\n# Something for the shader to read, or to blend with.";
  const auto add = [&](std::string_view name, Pose pose, std::string_view rest) {
    pose.position = pose.position * unit + plan.pose.position;
    pose.scale *= unit;
    text +=
        fmt::format("\n[[draw]]\nname = \"backdrop-{}\"\nshader = \"unlit\"\nmesh = \"quad\"\n{}{}",
                    name, placement_lines(pose, plan.convention), rest);
  };
  add("wall", {{-1, 1, -2}, {0, 0, 0}, {10, 5, 1}},
      "texture = { pattern = \"checker\" }\ncolor_mask = \"RGB\"\n"
      "params = { _Color = [0.25, 0.3, 0.42, 1], _MainTex_ST = [2, 1, 0, 0] }\n");
  const float lying = plan.convention == Convention::Unity ? 90 : -90;
  add("floor", {{-1, -0.5F, 0}, {lying, 0, 0}, {10, 5, 1}},
      "texture = { pattern = \"checker\" }\nfilter = \"trilinear\"\ncolor_mask = \"RGB\"\n"
      "params = { _Color = [0.4, 0.34, 0.28, 1], _MainTex_ST = [3, 1.5, 0, 0] }\n");
  add("light", {{-0.9F, 0.3F, -1.5F}, {0, 0, 0}, {1.6F, 1.6F, 1}},
      "texture = { pattern = \"glow\" }\nblend = \"One One\"\nzwrite = false\ncolor_mask = "
      "\"RGB\"\n");
  add("post", {{-0.55F, 0.2F, -0.5F}, {0, 0, 0}, {0.16F, 1.5F, 1}},
      "params._Color = [0.55, 0.16, 0.1, 1]\n");
  return text;
}

/// The key of the mesh's table for this attribute, and how many numbers its rows have.
std::pair<std::string, int> mesh_key(const PlannedAttribute& attribute) {
  const bool is_wide = attribute.size == 4;
  switch (attribute.info.standard) {
    case StandardAttribute::Position:
      if (*attribute.feed != Feed::CornerAndUv && !(is_wide && *attribute.feed == Feed::Centre)) {
        return {"positions", 3};
      }
      break;
    case StandardAttribute::Normal:
      if (!is_wide) return {"normals", 3};
      break;
    case StandardAttribute::Color: return {"colors", 4};
    case StandardAttribute::Uv: return {"uv", std::max(2, attribute.size)};
    case StandardAttribute::Uv1: return {"uv1", std::max(2, attribute.size)};
    case StandardAttribute::Tangent: return {"tangents", 4};
    default: break;
  }
  const AttributeInfo& info = attribute.info;
  return {"attributes." + toml_key(info.semantic.empty() ? info.name : info.semantic),
          attribute.size};
}

bool is_plain_quad(const PreviewPlan& plan) {
  if (*plan.layout != Layout::Quad && *plan.layout != Layout::FillsView) return false;
  const std::set<std::tuple<std::string, int, Feed>> of_quad{{"positions", 3, Feed::Position},
                                                             {"normals", 3, Feed::Normal},
                                                             {"tangents", 4, Feed::Tangent},
                                                             {"uv", 2, Feed::Uv}};
  return std::all_of(plan.attributes.begin(), plan.attributes.end(), [&](const auto& attribute) {
    const auto [key, size] = mesh_key(attribute);
    return of_quad.contains({key, size, *attribute.feed}) ||
           (key == "colors" && *attribute.feed == Feed::Tint);
  });
}

std::string mesh_lines(const PreviewPlan& plan) {
  const SampleMesh mesh = sample_mesh(*plan.layout, plan.convention);
  std::string text = "\n[draw.mesh]\n";
  std::set<std::string> written;
  const auto add = [&](const std::string& key, int size, Feed feed) {
    if (!written.insert(key).second) return;
    std::vector<std::string> rows;
    rows.reserve(mesh.vertices.size());
    for (const SampleVertex& vertex : mesh.vertices) {
      rows.push_back(numbers_text(feed_value(feed, vertex, plan.convention), size));
    }
    text += rows_line(key, rows);
  };
  for (const PlannedAttribute& attribute : plan.attributes) {
    const auto [key, size] = mesh_key(attribute);
    add(key, size, *attribute.feed);
  }
  if (is_of_points(*plan.layout)) text += "points = true\n";
  const bool is_in_order = mesh.vertices.size() == 3 * mesh.triangles.size();
  if (!written.contains("positions") && (is_in_order || mesh.triangles.empty())) {
    return text + fmt::format("vertices = {}\n", mesh.vertices.size());
  }
  add("positions", 3, Feed::Position);
  std::vector<std::string> rows;
  rows.reserve(mesh.triangles.size());
  for (const glm::uvec3& triangle : mesh.triangles) rows.push_back(vector_text(triangle));
  return rows.empty() ? text : text + rows_line("triangles", rows);
}

Pose pose_of_mesh(const PreviewPlan& plan) {
  Pose pose = plan.pose;
  if (*plan.layout == Layout::FillsView) {
    const float aspect = static_cast<float>(plan.size.x) / static_cast<float>(plan.size.y);
    pose.position.z += plan.camera_distance() - 1;
    pose.scale = {kViewHeightAtOne * aspect, kViewHeightAtOne, 1};
  } else if (!covers_screen(*plan.layout)) {
    pose.scale *= *plan.magnification;
  }
  return pose;
}

}  // namespace

std::string toml_string(std::string_view text) { return Json(text).text(); }

std::string toml_key(std::string_view key) {
  const auto is_bare = [](char c) { return is_letter(c) || is_digit(c) || c == '_'; };
  return std::all_of(key.begin(), key.end(), is_bare) ? std::string(key) : toml_string(key);
}

std::string rows_line(std::string_view key, const std::vector<std::string>& rows) {
  std::string text = fmt::format("{} = [{}]\n", key, fmt::join(rows, ", "));
  if (text.size() <= kSceneLineWidth) return text;
  text = fmt::format("{} = [\n ", key);
  for (const std::string& row : rows) {
    if (text.size() - text.rfind('\n') + row.size() + 1 > kSceneLineWidth) text += "\n ";
    text += ' ' + row + ',';
  }
  return text + "\n]\n";
}

std::string shader_lines(const language::ShaderRequest& request,
                         const std::filesystem::path& folder) {
  std::string files = path_text(request.fragment, folder);
  if (request.vertex.empty()) {
    files = fmt::format("{{ fragment = {} }}", files);
  } else if (request.vertex != request.fragment) {
    files =
        fmt::format("{{ vertex = {}, fragment = {} }}", path_text(request.vertex, folder), files);
  }
  std::string text = fmt::format("shader = {}\n", files);
  for (const auto& [key, value] : {std::pair{"technique", &request.technique},
                                   {"pass", &request.pass},
                                   {"vertex_entry", &request.vertex_entry},
                                   {"fragment_entry", &request.fragment_entry}}) {
    if (!value->empty()) text += fmt::format("{} = {}\n", key, toml_string(*value));
  }
  std::vector<std::string> rows;
  for (const std::string& keyword : request.keywords) rows.push_back(toml_string(keyword));
  if (!rows.empty()) text += rows_line("keywords", rows);
  rows.clear();
  for (const auto& include : request.include_folders) rows.push_back(path_text(include, folder));
  return rows.empty() ? text : text + rows_line("include_folders", rows);
}

std::string numbers_text(const glm::vec4& numbers, int count) {
  std::vector<double> rounded(count);
  for (int i = 0; i < count; ++i) rounded[i] = std::round(numbers[i] * 1e4) / 1e4 + 0.0;  // no -0
  return count == 1 ? fmt::format("{}", rounded[0]) : fmt::format("[{}]", fmt::join(rounded, ", "));
}

std::string preview_draw_name(const language::ShaderRequest& request) {
  return (request.vertex.empty() ? request.fragment : request.vertex).stem().string();
}

std::string scene_text(const PreviewPlan& plan, const std::filesystem::path& folder) {
  std::string text = fmt::format("convention = \"{}\"\n", name_of(plan.convention));
  if (*plan.time != 0) text += fmt::format("time = {}\n", *plan.time);
  text += fmt::format("\n[image]\nsize = [{}, {}]\nclear = [0.14, 0.16, 0.21]\n", plan.size.x,
                      plan.size.y);
  text += camera_lines(plan);
  if (plan.has_backdrop) text += backdrop_lines(plan);

  const bool is_quad = is_plain_quad(plan);
  text +=
      fmt::format("\n[[draw]]\nname = {}\n{}{}{}{}", toml_string(preview_draw_name(plan.request)),
                  shader_lines(plan.request, folder), is_quad ? "mesh = \"quad\"\n" : "",
                  placement_lines(pose_of_mesh(plan), plan.convention), key_lines(plan.draw_keys));
  if (plan.hides_alpha) text += "color_mask = \"RGB\"  # keeps the picture opaque\n";
  text += key_lines(plan.params, "\n[draw.params]\n");
  text += key_lines(plan.textures, "\n[draw.textures]\n");
  return is_quad ? text : text + mesh_lines(plan);
}

}  // namespace plumbline::detail
