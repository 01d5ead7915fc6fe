#include "inspect/diff/diff_page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "files/embedded.hpp"
#include "files/image/image_file.hpp"
#include "files/markup.hpp"
#include "inspect/diff/diff_text.hpp"
#include "inspect/sources.hpp"

namespace plumbline::detail {
std::span<const EmbeddedFile> diff_page_assets();
}

namespace plumbline::detail::diff {
namespace {

std::string page_element(std::string_view tag, std::string_view text) {
  return fmt::format("<{0}>{1}</{0}>", tag, escape_markup(text));
}

/// Nothing if it has no content.
std::string page_section(std::string_view id, std::string_view title, std::string_view tag,
                         const std::string& content) {
  return content.empty() ? ""
                         : fmt::format("<section id=\"{0}\"><h2>{1}</h2><{2}>{3}</{2}></section>\n",
                                       id, title, tag, content);
}

std::string picture_figure(std::string_view caption, Image image) {
  for (Rgba8& pixel : image.pixels()) pixel[3] = 255;
  return fmt::format("<figure><img alt=\"{0}\" src=\"{1}\"><figcaption>{0}</figcaption></figure>",
                     caption, data_url("image/png", encode_png(image, Stamp::None)));
}

std::string pictures_html(const Showing& showing) {
  Image marked = showing.pictures[0];
  for (std::size_t i = 0; i < marked.pixels().size(); ++i) {
    Rgba8& pixel = marked.pixels()[i];
    int levels = 0;
    for (int channel = 0; channel < 4; ++channel)
      levels =
          std::max(levels, std::abs(pixel[channel] - showing.pictures[1].pixels()[i][channel]));
    const auto grey = static_cast<std::uint8_t>((pixel[0] + pixel[1] + pixel[2]) / 12);
    pixel = levels == 0
                ? Rgba8{grey, grey, grey, 255}
                : Rgba8{static_cast<std::uint8_t>(std::min(255, 110 + 6 * levels)), 50, 50, 255};
  }
  return picture_figure("Original", showing.pictures[0]) +
         picture_figure("Port", showing.pictures[1]) +
         picture_figure(fmt::format("{} pixels differ, alpha counted", showing.differing_pixels),
                        marked);
}

/// The text of each of a side's files, by name.
std::vector<std::pair<std::string, std::string>> shown_sources(const Side& side) {
  std::vector<std::pair<std::string, std::string>> sources;
  for (const auto& source : side.code().sources) {
    if (!source->name.starts_with("<library>")) sources.emplace_back(source->name, source->text);
  }
  for (const Program* program : {&side.code().vertex, &side.code().fragment}) {
    for (const Mark& mark : program->marks) {
      const std::string file = side.request ? "" : source_line(mark.place).file;
      if (file.empty() || file.ends_with("functor.hpp") ||
          std::ranges::count(sources, file, &std::pair<std::string, std::string>::first) > 0)
        continue;
      sources.emplace_back(file, source_text(file).value_or("(this file cannot be read)"));
    }
  }
  return sources;
}

std::string sources_html(const Findings& findings, bool is_port) {
  const Side& side = is_port ? findings.pair.port : findings.pair.original;
  // By file and line: the line's id, and its class.
  std::map<std::pair<std::string, int>, std::string> marks;
  for (std::size_t i = 0; is_port && i < findings.suspects.size(); ++i) {
    marks[{findings.suspects[i].file, findings.suspects[i].line}] =
        fmt::format(" id=\"suspect-{}\" class=\"{}\"", i + 1, i == 0 ? "likeliest" : "suspect");
  }
  if (!is_port && findings.witness && findings.witness->traces.back().original) {
    const TraceStep& step = *findings.witness->traces.back().original;
    marks[{side.request ? step.file : source_line({step.file.c_str(), step.line}).file,
           step.line}] = " id=\"parting\" class=\"parting\"";
  }
  std::string html;
  for (const auto& [name, text] : shown_sources(side)) {
    html += page_element("h3", name) + "<ol>";
    int number = 0;
    for (const std::string_view line : lines_of(text)) {
      const auto mark = marks.find({name, ++number});
      html += fmt::format("<li{}>{}</li>\n", mark == marks.end() ? "" : mark->second,
                          escape_markup(line));
    }
    html += "</ol>";
  }
  return html;
}

std::string traces_html(const Witness& witness) {
  const auto cells = [](const std::optional<TraceStep>& step) {
    return page_element("td", step && step->line > 0 ? std::to_string(step->line) : "") +
           page_element("td", step ? step->name : "") +
           page_element("td", step ? value_text(step->value) : "");
  };
  std::string html =
      "<tr><th>Line</th><th colspan=\"2\">Original</th><th>Line</th><th "
      "colspan=\"2\">Port</th></tr>";
  for (const TraceRow& row : witness.traces)
    html += fmt::format("<tr{}>{}{}</tr>\n", row.parts ? " class=\"parts\"" : "",
                        cells(row.original), cells(row.port));
  return html;
}

std::string suspects_html(const Findings& findings) {
  std::string html;
  for (std::size_t i = 0; i < findings.suspects.size(); ++i) {
    const Suspect& suspect = findings.suspects[i];
    html += fmt::format("<li><a href=\"#suspect-{}\">{}:{}</a> {}{}</li>", i + 1,
                        escape_markup(suspect.file), suspect.line, escape_markup(suspect.reason),
                        page_element("code", suspect_code(findings, suspect)));
  }
  return html;
}

}  // namespace

std::string diff_page(const Findings& findings, const std::optional<Showing>& showing) {
  std::string facts;
  std::string inputs;
  if (findings.witness) {
    for (const std::string& condition : findings.witness->conditions)
      facts += page_element("li", condition);
    for (const auto& [name, value] : findings.witness->inputs)
      inputs += "<tr>" + page_element("td", name) + page_element("td", input_text(value)) + "</tr>";
  }
  for (const StateDifference& difference : findings.state)
    facts += page_element("li", state_text(difference));
  std::string unreached;
  for (const UnreachedBranch& branch : findings.unreached)
    unreached += page_element("li", branch_text(branch));
  std::string notes =
      findings.variant.empty() ? "" : page_element("li", "compared: " + findings.variant);
  for (const std::string& note : findings.notes) notes += page_element("li", note);
  std::string pairing;
  for (const Link& link : findings.pairing.links) {
    const auto [original, port] = link_sides(findings, link);
    pairing += "<tr>" + page_element("td", kind_name(link.kind)) + page_element("td", original) +
               page_element("td", port) + page_element("td", fmt::format("by {}", link.how)) +
               "</tr>";
  }
  const std::string edit = findings.edit ? page_element("del", findings.edit->before) +
                                               page_element("ins", findings.edit->after)
                                         : "";
  const std::string findings_html =
      page_section("edit", "An edit that mends it", "div", edit) +
      page_section("suspects", "Suspect lines", "ol", suspects_html(findings)) +
      page_section("traces", "The two traces, up to where they part", "table",
                   findings.witness ? traces_html(*findings.witness) : "") +
      page_section("unreached", "Branches that no input reached", "ul", unreached);
  const std::string context_html =
      page_section("inputs", "The input of the traces", "table", inputs) +
      page_section("pairing", "Pairing", "table", pairing) +
      page_section("notes", "Notes", "ul", notes);
  return fill_template(
      find_embedded(diff_page_assets(), "diff/page.html").value(),
      {{"style", find_embedded(diff_page_assets(), "diff/page.css").value()},
       {"verdict", findings.equal() ? "equal" : "different"},
       {"original", escape_markup(findings.pair.original.name)},
       {"port", escape_markup(findings.pair.port.name)},
       {"summary", escape_markup(summary_of(findings))},
       {"facts", facts},
       {"pictures", showing ? pictures_html(*showing) : "<p>These two cannot be drawn.</p>"},
       {"findings", findings_html},
       {"context", context_html},
       {"original_source", sources_html(findings, false)},
       {"port_source", sources_html(findings, true)}});
}

}  // namespace plumbline::detail::diff
