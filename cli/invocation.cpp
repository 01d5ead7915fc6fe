#include "cli/invocation.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <plumbline/files.hpp>

#include "cli/console.hpp"
#include "files/file_io.hpp"
#include "files/markup.hpp"
#include "golden/report/junit.hpp"
#include "golden/report/report.hpp"
#include "rasterizer/names.hpp"

namespace plumbline::detail {
namespace {

constexpr int kMostThreads = 1024;

template <class Number>
std::optional<Number> read_whole_text(std::string_view text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  while (text.ends_with(' ')) text.remove_suffix(1);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  Number value{};
  const auto [end, problem] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (problem != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

template <class Number>
std::optional<std::array<Number, 2>> read_two(std::string_view text, char separator) {
  const std::size_t middle = text.find(separator);
  if (middle == std::string_view::npos) return std::nullopt;
  const auto first = read_whole_text<Number>(text.substr(0, middle));
  const auto second = read_whole_text<Number>(text.substr(middle + 1));
  if (!first || !second) return std::nullopt;
  return std::array{*first, *second};
}

// Scenes hold floats.
bool fits_a_float(double value) { return std::abs(value) <= std::numeric_limits<float>::max(); }

[[noreturn]] void reject_value(std::string_view option, std::string_view wanted,
                               std::string_view text) {
  throw Error(fmt::format("{} needs {}, not '{}'", option, wanted, text));
}

}  // namespace

int parse_integer(std::string_view option, std::string_view text, int least, int most) {
  const auto value = read_whole_text<int>(text);
  if (value && *value >= least && *value <= most) return *value;
  if (least == std::numeric_limits<int>::min()) reject_value(option, "a whole number", text);
  if (value && most == std::numeric_limits<int>::max()) {
    reject_value(option, fmt::format("a whole number of {} or more", least), text);
  }
  reject_value(option, fmt::format("a whole number from {} to {}", least, most), text);
}

double parse_number(std::string_view option, std::string_view text) {
  const auto value = read_whole_text<double>(text);
  if (value && fits_a_float(*value)) return *value;
  if (value) reject_value(option, "a finite number that fits a float", text);
  const bool has_comma = text.find(',') != std::string_view::npos;
  reject_value(option, has_comma ? "a number with a decimal point" : "a number", text);
}

std::array<double, 2> parse_range(std::string_view option, std::string_view text) {
  const auto range = read_two<double>(text, ':');
  if (range && fits_a_float((*range)[0]) && fits_a_float((*range)[1])) return *range;
  reject_value(option, "two finite numbers as FROM:TO, such as 0:2.5", text);
}

Invocation::Invocation(std::string program, Arguments arguments, const Catalog& catalog,
                       Console& console)
    : program_(std::move(program)),
      arguments_(std::move(arguments)),
      catalog_(catalog),
      console_(console) {}

std::string Invocation::text(std::string_view option) const {
  return has(option) ? texts(option).back() : "";
}

std::vector<std::string> Invocation::texts(std::string_view option) const {
  const auto found = arguments_.find(option);
  return found == arguments_.end() ? std::vector<std::string>() : found->second;
}

std::optional<int> Invocation::integer(std::string_view option, int least, int most) const {
  if (!has(option)) return std::nullopt;
  return parse_integer(option, text(option), least, most);
}

std::optional<double> Invocation::number(std::string_view option) const {
  if (!has(option)) return std::nullopt;
  return parse_number(option, text(option));
}

std::optional<std::array<int, 2>> Invocation::pair(std::string_view option, char separator) const {
  if (!has(option)) return std::nullopt;
  if (const auto value = read_two<int>(text(option), separator)) return value;
  reject_value(option, fmt::format("two whole numbers, such as 2{}3", separator), text(option));
}

std::optional<std::size_t> Invocation::choice(std::string_view option,
                                              std::span<const std::string_view> words) const {
  if (!has(option)) return std::nullopt;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (equal_ignoring_case(words[i], text(option))) return i;
  }
  reject_value(option, fmt::format("one of {}", fmt::join(words, ", ")), text(option));
}

void Invocation::protect_inputs(std::string_view output,
                                std::initializer_list<std::string_view> inputs) const {
  for (const std::string_view input : inputs) {
    if (std::error_code ignored; std::filesystem::equivalent(text(output), text(input), ignored)) {
      throw Error(fmt::format("{}: {} would overwrite this input", text(input), output));
    }
  }
}

std::vector<std::string> Invocation::settings() const {
  std::vector<std::string> result = texts("--set");
  if (const auto time = number("--time")) result.push_back(fmt::format("time={}", *time));
  return result;
}

Scene Invocation::load_scene(const std::filesystem::path& path,
                             const std::vector<std::string>& more) const {
  std::vector<std::string> all = settings();
  all.insert(all.end(), more.begin(), more.end());
  return plumbline::load_scene(path, catalog_, all);
}

RenderOptions Invocation::render_options() const {
  RenderOptions options{.threads = integer("--threads", 0, kMostThreads).value_or(0)};
  if (const auto level = choice("--simd", names(Simd{}))) options.simd = static_cast<Simd>(*level);
  return options;
}

std::string Invocation::replay(const std::vector<std::string>& words) const {
  std::string line = shell_quote(program_);
  for (const std::string& word : words) line.append(" ") += shell_quote(word);
  for (const char* option : {"--set", "--time"}) {
    for (const std::string& value : texts(option)) {
      line += fmt::format(" {} {}", option, shell_quote(value));
    }
  }
  return line;
}

void Invocation::print(std::string_view text) const {
  if (!json()) console_.out(spell_controls(text));
}

void Invocation::print_json(const Json& value) const {
  if (json()) console_.out(value.indented());
}

void Invocation::warn(std::string_view message) const {
  console_.err(fmt::format("warning: {}\n", spell_controls(message)));
}

void Invocation::warn(const std::vector<std::string>& messages) const {
  for (const std::string& message : messages) warn(message);
}

void Invocation::error(std::string_view message) const {
  console_.err(fmt::format("error: {}\n", spell_controls(message)));
}

void Invocation::progress(std::size_t done, std::size_t total) const {
  console_.progress(done, total);
}

void Invocation::write_reports(const Outcomes& outcomes) const {
  if (has("--junit")) write_file(text("--junit"), junit_xml(outcomes));
  if (has("--report")) write_file(text("--report"), html_report(outcomes));
}

}  // namespace plumbline::detail
