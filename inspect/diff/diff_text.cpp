#include "inspect/diff/diff_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "inspect/sources.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail::diff {
namespace {

constexpr std::size_t kMostTraceRows = 12;

std::string step_text(const std::optional<TraceStep>& step) {
  if (!step) return "";
  return fmt::format("{:>4}  {} = {}", step->line > 0 ? std::to_string(step->line) : "", step->name,
                     value_text(step->value));
}

std::string traces_text(const std::vector<TraceRow>& rows) {
  const std::size_t first = rows.size() - std::min(rows.size(), kMostTraceRows);
  std::size_t width = 14;
  for (std::size_t i = first; i < rows.size(); ++i)
    width = std::max(width, step_text(rows[i].original).size());
  std::string text = fmt::format("\n  {:<{}}  line  port\n", "line  original", width);
  if (first > 0) text += fmt::format("        ({} earlier steps)\n", first);
  for (std::size_t i = first; i < rows.size(); ++i)
    text += fmt::format("{} {:<{}}  {}\n", rows[i].parts ? '>' : ' ', step_text(rows[i].original),
                        width, step_text(rows[i].port));
  return text;
}

std::string pairing_text(const Findings& findings) {
  std::string text;
  for (const PortKind kind :
       {PortKind::Attribute, PortKind::Parameter, PortKind::Texture, PortKind::Varying}) {
    std::vector<std::string> pairs;
    for (const Link& link : findings.pairing.links) {
      if (link.kind != kind) continue;
      const auto [original, port] = link_sides(findings, link);
      pairs.push_back(
          original == port
              ? port
              : fmt::format("{} = {}{}", original, port,
                            link.how == "name" ? "" : fmt::format(" (by {})", link.how)));
    }
    if (!pairs.empty())
      text += fmt::format("{:<12}{}\n", std::string(kind_name(kind)) + 's', fmt::join(pairs, ", "));
  }
  return text;
}

Json step_json(const std::optional<TraceStep>& step) {
  if (!step) return {};
  const std::vector<float> value(step->value.begin(), step->value.end());
  return Json::object({{"name", step->name},
                       {"value", value},
                       {"file", source_line({step->file.c_str(), step->line}).file},
                       {"line", step->line}});
}

Json witness_json(const std::optional<Witness>& witness) {
  if (!witness) return {};
  Json inputs = Json::object();
  for (const auto& [name, value] : witness->inputs) inputs.set(name, value);
  Json traces = Json::array();
  for (const TraceRow& row : witness->traces)
    traces.push(Json::object({{"original", step_json(row.original)},
                              {"port", step_json(row.port)},
                              {"parts", row.parts}}));
  return Json::object({{"output", witness->output},
                       {"vertex", witness->vertex},
                       {"original", static_cast<float>(witness->original)},
                       {"port", static_cast<float>(witness->port)},
                       {"conditions", witness->conditions},
                       {"inputs", inputs},
                       {"traces", traces}});
}

}  // namespace

std::string trimmed(std::string_view line) {
  line.remove_prefix(std::min(line.size(), line.find_first_not_of(" \t")));
  return std::string(line.substr(0, line.find_last_not_of(" \t") + 1));
}

std::string summary_of(const Findings& findings) {
  if (findings.equal())
    return fmt::format("EQUAL on all {} inputs that were tried, which is evidence and no proof",
                       findings.tried);
  if (!findings.witness) return "DIFFERENT: " + state_text(findings.state[0]);
  const Witness& witness = *findings.witness;
  return fmt::format("DIFFERENT: {} is {:.6g} in the original, and {:.6g} in the port",
                     witness.output, witness.original + 0.0, witness.port + 0.0);
}

std::array<std::string, 2> link_sides(const Findings& findings, const Link& link) {
  std::array<std::string, 2> sides{link.original, link.port};
  for (std::string& side : sides) {
    if (side.empty()) side = fmt::format("the built-in {}", link.builtin->name);
  }
  if (link.offset > 0) sides[0] += fmt::format(" from .{}", "xyzw"[link.offset]);
  const bool is_as_usual =
      link.builtin != nullptr &&
      (link.port.empty() ? findings.pair.original : findings.pair.port).is_effect();
  if (link.is_transposed && !is_as_usual) sides[1] += ", transposed";
  return sides;
}

std::string value_text(const std::vector<double>& value) {
  constexpr std::size_t kMostNumbers = 4;
  std::vector<std::string> numbers;
  for (std::size_t i = 0; i < std::min(value.size(), kMostNumbers); ++i)
    numbers.push_back(fmt::format("{:.5g}", value[i] + 0.0));
  if (value.size() > kMostNumbers) numbers.emplace_back("...");
  return value.size() == 1 ? numbers[0] : fmt::format("({})", fmt::join(numbers, ", "));
}

std::string input_text(const std::vector<float>& value) {
  constexpr std::size_t kMostNumbers = 16;
  if (value.size() > kMostNumbers) return fmt::format("{} numbers", value.size());
  return value.size() == 1 ? fmt::format("{}", value[0])
                           : fmt::format("({})", fmt::join(value, ", "));
}

std::string branch_text(const UnreachedBranch& branch) {
  return fmt::format("{}:{}: '{}' {}", source_line({branch.file.c_str(), branch.line}).file,
                     branch.line, branch.condition,
                     !branch.always   ? "was never reached"
                     : *branch.always ? "was never false"
                                      : "was never true");
}

std::string state_text(const StateDifference& difference) {
  return fmt::format("{} is {} in the original, and {} in the port", difference.key,
                     difference.original, difference.port);
}

std::string suspect_code(const Findings& findings, const Suspect& suspect) {
  constexpr std::size_t kLongest = 160;
  const std::vector<std::string_view> lines = lines_of(source_of(findings.pair.port, suspect.file));
  const std::string code =
      suspect.line <= std::ssize(lines) ? trimmed(lines[suspect.line - 1]) : "";
  return code.size() > kLongest ? code.substr(0, kLongest) + "..." : code;
}

std::string findings_text(const Findings& findings) {
  const Pair& pair = findings.pair;
  std::string text =
      fmt::format("original    {}\nport        {}\n", pair.original.name, pair.port.name);
  if (!findings.variant.empty()) text += fmt::format("compared    {}\n", findings.variant);
  if (pair.conventions[0] != pair.conventions[1])
    text += fmt::format("conventions {} to {}\n", name_of(pair.conventions[0]),
                        name_of(pair.conventions[1]));
  text += pairing_text(findings);
  for (const std::string& note : findings.notes) text += fmt::format("note        {}\n", note);
  text += '\n' + summary_of(findings) + '\n';
  for (std::size_t i = findings.witness ? 0 : 1; i < findings.state.size(); ++i)
    text += fmt::format("  {}\n", state_text(findings.state[i]));
  for (const UnreachedBranch& branch : findings.unreached)
    text += fmt::format("  {}\n", branch_text(branch));
  if (const std::optional<Witness>& witness = findings.witness) {
    for (const std::string& condition : witness->conditions)
      text += fmt::format("  {}\n", condition);
    std::vector<std::string> inputs;
    inputs.reserve(witness->inputs.size());
    for (const auto& [name, value] : witness->inputs)
      inputs.push_back(name + " = " + input_text(value));
    text += fmt::format("  for example with {}\n{}", fmt::join(inputs, ", "),
                        traces_text(witness->traces));
  }
  if (!findings.suspects.empty()) text += "\nsuspects\n";
  for (const Suspect& suspect : findings.suspects)
    text += fmt::format("  {}:{}: {}\n      {}\n", suspect.file, suspect.line, suspect.reason,
                        suspect_code(findings, suspect));
  if (const std::optional<Edit>& edit = findings.edit) {
    text += fmt::format("\nthis edit of {}:{} makes the two {}\n  - {}\n  + {}\n", edit->file,
                        edit->line, findings.state.empty() ? "equal" : "equal but for their state",
                        trimmed(edit->before), trimmed(edit->after));
  }
  return text;
}

Json suspects_json(const Findings& findings) {
  Json suspects = Json::array();
  for (const Suspect& suspect : findings.suspects)
    suspects.push(
        Json::object({{"file", suspect.file}, {"line", suspect.line}, {"reason", suspect.reason}}));
  return suspects;
}

Json findings_json(const Findings& findings) {
  const auto or_null = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
  Json pairing = Json::array();
  for (const Link& link : findings.pairing.links) {
    pairing.push(
        Json::object({{"kind", kind_name(link.kind)},
                      {"original", or_null(link.original)},
                      {"port", or_null(link.port)},
                      {"builtin", link.builtin != nullptr ? Json(link.builtin->name) : Json()},
                      {"offset", link.offset},
                      {"transposed", link.is_transposed},
                      {"by", link.how}}));
  }
  Json unreached = Json::array();
  for (const UnreachedBranch& branch : findings.unreached) {
    unreached.push(Json::object({{"side", branch.is_in_port ? "port" : "original"},
                                 {"file", source_line({branch.file.c_str(), branch.line}).file},
                                 {"line", branch.line},
                                 {"condition", branch.condition},
                                 {"always", branch.always}}));
  }
  Json state = Json::array();
  for (const StateDifference& each : findings.state)
    state.push(Json::object({{"key", each.key}, {"original", each.original}, {"port", each.port}}));
  const std::optional<Edit>& edit = findings.edit;
  return Json::object({{"equal", findings.equal()},
                       {"suspects", suspects_json(findings)},
                       {"edit", edit ? Json::object({{"file", edit->file},
                                                     {"line", edit->line},
                                                     {"before", edit->before},
                                                     {"after", edit->after}})
                                     : Json()},
                       {"difference", witness_json(findings.witness)},
                       {"state", state},
                       {"inputs_tried", findings.tried},
                       {"unreached", unreached},
                       {"variant", or_null(findings.variant)},
                       {"pairing", pairing},
                       {"notes", findings.notes}});
}

}  // namespace plumbline::detail::diff
