#include "golden/report/report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <plumbline/render.hpp>

#include "files/embedded.hpp"
#include "files/json.hpp"
#include "files/markup.hpp"

namespace plumbline::detail {

std::span<const EmbeddedFile> report_assets();

namespace {

std::string_view report_asset(std::string_view name) {
  return find_embedded(report_assets(), fmt::format("report/web/{}", name)).value();
}

// Takes a scene's pictures out of `budget`, all or none.
Json report_pictures(const Outcome& scene, std::size_t& budget) {
  const std::pair<std::string_view, const Picture*> pictures[] = {
      {"expected", &scene.expected}, {"actual", &scene.actual}, {"heat", &scene.heat_map},
      {"low", &scene.low},           {"high", &scene.high},     {"thumbnail", &scene.thumbnail}};
  std::size_t bytes = 0;
  for (const auto& [name, picture] : pictures) bytes += picture->png().size();
  if (bytes > budget) return nullptr;
  budget -= bytes;
  Json result = Json::object();
  for (const auto& [name, picture] : pictures) {
    if (!picture->empty()) result.set(name, base64(picture->png()));
  }
  return result;
}

Json report_scene(const Outcome& scene, std::size_t& budget) {
  Json highlights = Json::array();
  for (const Highlight& box : scene.highlights) {
    highlights.push(Json::object({{"x", box.x},
                                  {"y", box.y},
                                  {"width", box.width},
                                  {"height", box.height},
                                  {"label", box.label}}));
  }
  return Json::object({{"name", scene.name},
                       {"status", name_of(scene.status)},
                       {"summary", scene.summary},
                       {"details", scene.details},
                       {"warnings", scene.warnings},
                       {"commands", scene.commands},
                       {"worst", scene.worst_pixel},
                       {"highlights", highlights},
                       {"pictures", report_pictures(scene, budget)}});
}

// The list is plain HTML, so that the results can be read where scripts are blocked.
std::string report_list_item(const Outcome& scene) {
  return fmt::format(
      "\n<li><button class=\"{0}\" title=\"{1}\"><b>{1}</b> <small><em>{0}</em> {2}</small>"
      "</button></li>",
      name_of(scene.status), escape_markup(scene.name), escape_markup(scene.summary));
}

}  // namespace

std::string html_report(const Outcomes& outcomes, std::size_t picture_bytes) {
  std::vector<const Outcome*> order;
  for (const Outcome& scene : outcomes.scenes) order.push_back(&scene);
  std::stable_sort(order.begin(), order.end(),
                   [](const Outcome* a, const Outcome* b) { return a->status < b->status; });
  Json scenes = Json::array();
  std::string list;
  for (const Outcome* scene : order) {
    scenes.push(report_scene(*scene, picture_bytes));
    list += report_list_item(*scene);
  }
  std::string notes;
  for (const std::string& note : outcomes.notes) {
    notes += fmt::format("<li>{}</li>", escape_markup(note));
  }
  const Json data = Json::object({{"expected", outcomes.expected_label},
                                  {"actual", outcomes.actual_label},
                                  {"scenes", scenes}});
  std::string script;
  for (const char* name : {"png.js", "viewer.js", "page.js"}) script += report_asset(name);
  return fill_template(
      report_asset("page.html"),
      {{"title", escape_markup(outcomes.title)},
       {"version", fmt::format("Plumbline {}, arithmetic {}", version(), kArithmeticVersion)},
       {"verdict", order.empty() ? "passed" : name_of(order.front()->status)},
       {"tally", outcomes.tally()},
       {"scenes", list},
       {"notes", notes},
       {"style", report_asset("page.css")},
       {"data", json_for_script(data.text())},
       {"script", script}});
}

}  // namespace plumbline::detail
