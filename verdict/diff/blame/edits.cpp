#include "verdict/diff/blame/edits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <plumbline/error.hpp>

#include "files/text.hpp"
#include "verdict/diff/blame/mutations.hpp"
#include "verdict/diff/search/search.hpp"

namespace plumbline::detail::diff {
namespace {

/// What all trials together may compile, in bytes of source; a node counts as `kBytesPerNode`.
constexpr double kEditBudget = 8e6;
constexpr double kBytesPerNode = 12;
constexpr std::size_t kMostLinesEdited = 24;
constexpr std::size_t kLongestLineEdited = 400;
/// For the searches that test the edits, all together.
constexpr int kMostInputsForEdits = 15000;
constexpr std::size_t kMostEdits = 2;
constexpr std::size_t kTrialsAfterAnEdit = 150;

std::string_view line_of(const Side& side, const Suspect& suspect) {
  const std::vector<std::string_view> lines = lines_of(source_of(side, suspect.file));
  return suspect.line <= std::ssize(lines) ? lines[suspect.line - 1] : "";
}

std::set<float> constants_of(const Side& side) {
  std::set<float> constants;
  for (const Program* program : {&side.code().vertex, &side.code().fragment}) {
    for (const Node& node : program->nodes) {
      const double number = number_in(node.constant, node.kind);
      if (node.op == Op::Constant && std::isfinite(number))
        constants.insert(static_cast<float>(std::abs(number)));
    }
  }
  return constants;
}

void add_numbers(const Pair& pair, Vocabulary& vocabulary) {
  const std::set<float> of_port = constants_of(pair.port);
  const auto spelt = [](float number) {
    const std::string text = fmt::format("{}", number);
    return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
  };
  for (const float number : constants_of(pair.original)) {
    std::vector<std::string>& list =
        of_port.contains(number) ? vocabulary.numbers : vocabulary.new_numbers;
    if (list.size() < 10) list.push_back(spelt(number));
    if (!of_port.contains(number) && number != 0 && vocabulary.numbers.size() < 14)
      vocabulary.numbers.push_back(spelt(1 / number));
  }
}

/// First what the port declares for the original's inputs and never reads; then the variables of
/// the nearest lines.
std::vector<std::string> names_near(const Harness& harness, const Suspect& suspect) {
  constexpr std::size_t kMostNames = 14;
  const Pair& pair = harness.pair();
  std::vector<std::string> names;
  const auto add = [&](const std::string& name) {
    if (names.size() < kMostNames && std::ranges::count(names, name) == 0) names.push_back(name);
  };
  const std::vector<Declared> originals = declarations(pair, pair.original);
  for (const Declared& declared : declarations(pair, pair.port)) {
    const Link* link = link_of_port(harness.links(), declared.kind, declared.name);
    const Declared* partner =
        link == nullptr ? nullptr : find_declared(originals, link->kind, link->original);
    if (!declared.is_read && partner != nullptr && partner->is_read) add(declared.name);
  }
  const std::vector<std::string_view> lines = lines_of(source_of(pair.port, suspect.file));
  for (int line = std::min(suspect.line, static_cast<int>(lines.size()));
       line > std::max(0, suspect.line - 12); --line) {
    for (const std::string& name : variables_in(lines[line - 1])) add(name);
  }
  return names;
}

double cost_of_compiling(const Side& side) {
  double bytes = kBytesPerNode * static_cast<double>(side.code().vertex.nodes.size() +
                                                     side.code().fragment.nodes.size());
  for (const auto& source : side.code().sources) bytes += static_cast<double>(source->text.size());
  // Unity's headers are read even where nothing of them is used.
  return bytes + (side.language == "shaderlab" ? 2e4 : 2e3);
}

class EditTrials {
 public:
  EditTrials(const Harness& harness, std::vector<Sample> witnesses)
      : harness_(harness), witnesses_(std::move(witnesses)) {}

  bool mends(const Edit& edit) {
    const Pair& pair = harness_.pair();
    std::string text(source_of(pair.port, edit.file));
    const std::string_view line = lines_of(text)[edit.line - 1];
    text.replace(line.data() - text.data(), line.size(), edit.after);
    try {
      const Pair edited{pair.original, with_text(pair.port, edit.file, std::move(text)),
                        pair.conventions, pair.near};
      return agrees(edited);
    } catch (const Error&) {
      return false;  // most edits do not compile
    }
  }

  bool is_spent() const { return inputs_ >= kMostInputsForEdits; }

 private:
  bool agrees(const Pair& edited) {
    Harness harness(edited, harness_.links(), harness_.space());
    harness.accepts_chaos = harness_.accepts_chaos;
    const auto is_same = [&](const Sample& sample) { return !harness.judge(sample).differs(); };
    if (!std::ranges::all_of(witnesses_, is_same)) return false;
    const SearchResult result = search(harness, 1, 0.3);
    if (result.witness) witnesses_.insert(witnesses_.begin(), *result.witness);
    inputs_ += result.tried;
    return !result.witness;
  }

  const Harness& harness_;
  std::vector<Sample> witnesses_;
  int inputs_ = 0;
};

}  // namespace

std::string_view source_of(const Side& side, std::string_view file) {
  for (const auto& source : side.code().sources) {
    if (source->name == file) return source->text;
  }
  return "";
}

void add_definitions(const Side& port, std::vector<Suspect>& suspects) {
  constexpr std::size_t kLinesFollowed = 2;
  std::vector<Suspect> found;
  for (std::size_t i = 0; i < std::min(kLinesFollowed, suspects.size()); ++i) {
    std::vector<std::string> used = variables_in(line_of(port, suspects[i]));
    for (const auto& source : port.code().sources) {
      const std::vector<std::string_view> lines =
          lines_of(is_own_file(source->name) ? source->text : std::string_view());
      for (std::size_t k = 0; k < lines.size(); ++k) {
        const std::vector<std::string_view> words = split_words(lines[k]);
        if (words.size() < 3) continue;
        const std::vector<std::string> names = variables_in(lines[k]);
        const std::string_view macro = words[1].substr(0, words[1].find('('));
        const bool defines = words[0] == "#define"
                                 ? line_of(port, suspects[i]).find(macro) != std::string_view::npos
                                 : (words[0] == "const" || words[0] == "static") &&
                                       !names.empty() && std::ranges::count(used, names[0]) > 0;
        if (defines)
          found.push_back(
              {source->name, static_cast<int>(k) + 1, "it defines what a suspect line uses"});
      }
    }
  }
  const std::vector<Suspect> later(
      suspects.begin() + static_cast<std::ptrdiff_t>(std::min(kLinesFollowed, suspects.size())),
      suspects.end());
  suspects.resize(suspects.size() - later.size());
  if (!found.empty() && suspects[0].reason == kUsesOddNumber) add_suspect(suspects, found[0]);
  for (std::size_t i = 0; i < found.size() + later.size(); ++i) {
    if (i < later.size()) add_suspect(suspects, later[i]);
    if (i < found.size()) add_suspect(suspects, found[i]);
  }
}

std::vector<Edit> find_edits(const Harness& harness, const std::vector<Sample>& witnesses,
                             const std::vector<Suspect>& suspects, double effort) {
  const Side& port = harness.pair().port;
  if (!port.request) return {};
  // By how late each is tried: rare kinds on the first lines alternate with common ones on later
  // lines.
  std::vector<std::pair<double, Edit>> edits;
  Vocabulary vocabulary;
  add_numbers(harness.pair(), vocabulary);
  for (std::size_t rank = 0; rank < std::min(kMostLinesEdited, suspects.size()); ++rank) {
    const Suspect& suspect = suspects[rank];
    const std::string_view line = line_of(port, suspect);
    if (line.size() > kLongestLineEdited) continue;
    vocabulary.is_glsl = port.language == "glsl";
    vocabulary.names = names_near(harness, suspect);
    for (Mutation& mutation : mutations_of(line, vocabulary)) {
      edits.emplace_back(
          (static_cast<double>(rank) + 1.5) * std::pow(3.5, mutation.rarity),
          Edit{suspect.file, suspect.line, std::string(line), std::move(mutation.line)});
    }
  }
  std::ranges::stable_sort(edits, {}, &std::pair<double, Edit>::first);
  edits.resize(std::min(
      edits.size(),
      static_cast<std::size_t>(effort * std::max(40.0, kEditBudget / cost_of_compiling(port)))));
  EditTrials trials(harness, witnesses);
  std::vector<Edit> found;
  std::size_t end = edits.size();
  for (std::size_t i = 0; i < end && found.size() < kMostEdits && !trials.is_spent(); ++i) {
    const Edit& edit = edits[i].second;
    const auto is_on_its_line = [&](const Edit& other) {
      return other.line == edit.line && other.file == edit.file;
    };
    if (std::ranges::any_of(found, is_on_its_line) || !trials.mends(edit)) continue;
    found.push_back(edit);
    end = std::min(end, i + kTrialsAfterAnEdit);
  }
  return found;
}

}  // namespace plumbline::detail::diff
