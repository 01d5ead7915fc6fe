#include "golden/report/junit.hpp"

#include <fmt/core.h>

#include "files/markup.hpp"

namespace plumbline::detail {
namespace {

std::string junit_lines(const std::vector<std::string>& lines, std::string_view prefix = "") {
  std::string text;
  for (const std::string& line : lines) text += fmt::format("{}{}\n", prefix, escape_markup(line));
  return text;
}

std::string junit_case(const Outcome& scene, std::string_view suite) {
  std::string xml = fmt::format("    <testcase classname=\"{}\" name=\"{}\" time=\"{:.3f}\">\n",
                                suite, escape_markup(scene.name), scene.seconds);
  if (scene.status != Outcome::Status::Passed) {
    const bool is_error = scene.status == Outcome::Status::Error;
    const std::string type = is_error ? fmt::format(" type=\"{}\"", name_of(scene.error_kind)) : "";
    // Some CI systems show only the message, and others only the body.
    xml += fmt::format("      <{0} message=\"{1}\"{4}>{1}\n{2}{3}</{0}>\n",
                       is_error ? "error" : "failure", escape_markup(scene.summary),
                       junit_lines(scene.details), junit_lines(scene.commands), type);
  }
  if (!scene.warnings.empty()) {
    xml += fmt::format("      <system-err>{}</system-err>\n",
                       junit_lines(scene.warnings, "warning: "));
  }
  return xml + "    </testcase>\n";
}

}  // namespace

std::string junit_xml(const Outcomes& outcomes) {
  const std::string suite = escape_markup(outcomes.title);
  std::string body;
  double seconds = 0;
  for (const Outcome& scene : outcomes.scenes) {
    body += junit_case(scene, suite);
    seconds += scene.seconds;
  }
  if (!outcomes.notes.empty()) {
    body += fmt::format("    <system-out>{}</system-out>\n", junit_lines(outcomes.notes));
  }
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<testsuites {0}>\n  <testsuite {0} skipped=\"0\">\n{1}  </testsuite>\n</testsuites>\n",
      fmt::format(R"(name="{}" tests="{}" failures="{}" errors="{}" time="{:.3f}")", suite,
                  outcomes.scenes.size(), outcomes.count(Outcome::Status::Failed),
                  outcomes.count(Outcome::Status::Error), seconds),
      body);
}

}  // namespace plumbline::detail
