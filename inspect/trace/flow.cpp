#include "inspect/trace/flow.hpp"

#include <algorithm>
#include <map>
#include <string_view>

namespace plumbline::detail {
namespace {

bool are_of_one_loop(const Mark& round, const Mark& other) {
  return round.kind == Mark::Kind::Round && round.name == other.name &&
         round.place.line == other.place.line &&
         std::string_view(round.place.file) == other.place.file;
}

}  // namespace

bool is_in_library(const SourcePlace& place) {
  return std::string_view(place.file).starts_with("<library>");
}

FlowReader::FlowReader(const Program& program, bool enters_library)
    : program_(&program), enters_library_(enters_library), marks_(program.marks.size()) {
  std::map<std::pair<std::string_view, bool>, std::size_t> names;
  for (std::size_t i = 0; i < marks_.size(); ++i) {
    const Mark& mark = program.marks[i];
    marks_[i].is_in_library = is_in_library(mark.place);
    marks_[i].name =
        names.try_emplace({mark.name, marks_[i].is_in_library}, names.size()).first->second;
    varies_ = varies_ || mark.guard || mark.loop || mark.kind >= Mark::Kind::Call;
  }
  name_count_ = names.size();
  find_depths();
}

// From all the marks, whatever their guards, so that an early exit leaves no scope open.
void FlowReader::find_depths() {
  const std::vector<Mark>& marks = program_->marks;
  std::vector<std::size_t> open;
  for (std::size_t i = 0; i < marks.size(); ++i) {
    const Mark::Kind kind = marks[i].kind;
    marks_[i].loop = i;
    const bool ends_round = kind == Mark::Kind::Round || kind == Mark::Kind::LoopExit;
    if (ends_round && !open.empty() && are_of_one_loop(marks[open.back()], marks[i])) {
      marks_[i].loop = marks_[open.back()].loop;
      open.pop_back();
    }
    for (bool in_call = kind == Mark::Kind::Return; in_call && !open.empty(); open.pop_back()) {
      in_call = marks[open.back()].kind != Mark::Kind::Call;
    }
    marks_[i].depth = open.size();
    if (kind == Mark::Kind::Call || kind == Mark::Kind::Round) open.push_back(i);
  }
}

std::vector<FlowEvent>& FlowReader::read(const StageRun& run) {
  events_.clear();
  open_.clear();
  for (const StageRun::Passage& passage : run.passages()) add(passage);
  if (varies_) number_steps();
  return events_;
}

void FlowReader::add(const StageRun::Passage& passage) {
  const Mark& mark = program_->marks[passage.mark];
  const MarkPlace& place = marks_[passage.mark];
  FlowEvent event{&passage, &mark, passage.mark};
  if (open_.size() > place.depth && shows(open_[place.depth].mark)) {
    const OpenScope ended = open_[place.depth];
    FlowEvent& before = events_[ended.event];
    if (mark.kind == Mark::Kind::Round && marks_[ended.mark].loop == place.loop) {
      before.is_last_round = false;
      event.iteration = before.iteration + 1;
    }
  }
  open_.resize(std::min(open_.size(), place.depth));
  if (mark.kind == Mark::Kind::Return || mark.kind == Mark::Kind::LoopExit) return;

  if (mark.kind == Mark::Kind::Step && mark.name == "return") note_result(passage);
  event.parent = open_.empty() ? -1 : open_.back().event;
  event.is_last_round = mark.kind == Mark::Kind::Round;
  const bool is_shown = shows(passage.mark);
  if (mark.kind == Mark::Kind::Call || mark.kind == Mark::Kind::Round) {
    const int innermost = is_shown ? static_cast<int>(events_.size()) : event.parent;
    open_.resize(place.depth, {passage.mark, innermost});
    open_.push_back({passage.mark, innermost});
  }
  const bool reaches_out = mark.kind == Mark::Kind::Lookup || mark.kind == Mark::Kind::Discard;
  if (!is_shown && event.parent >= 0) event.shown_at = events_[event.parent].shown_at;
  if (is_shown || reaches_out) events_.push_back(event);
}

void FlowReader::note_result(const StageRun::Passage& passage) {
  const auto call = std::find_if(open_.rbegin(), open_.rend(), [&](const OpenScope& scope) {
    return program_->marks[scope.mark].kind == Mark::Kind::Call;
  });
  if (call != open_.rend() && shows(call->mark)) events_[call->event].returned = &passage;
}

void FlowReader::number_steps() {
  std::vector<int> counts(name_count_);
  const auto count_of = [&](const FlowEvent& event) -> int& {
    return counts[marks_[event.passage->mark].name];
  };
  for (FlowEvent& event : events_) {
    if (event.mark->kind == Mark::Kind::Step) event.number = ++count_of(event);
  }
  for (FlowEvent& event : events_) {
    if (count_of(event) == 1) event.number = 0;
  }
}

void leave_out_rounds(std::vector<FlowEvent>& events, std::size_t most, std::optional<int> kept) {
  if (events.size() <= most) return;
  std::vector<bool> is_kept(events.size());
  for (int i = kept.value_or(-1); i >= 0; i = events[i].parent) is_kept[i] = true;
  // An event is shown if every loop keeps its rounds up to this one.
  std::vector<int> needs(events.size());
  for (std::size_t i = 0; i < events.size(); ++i) {
    const FlowEvent& event = events[i];
    needs[i] = std::max(event.parent < 0 ? 0 : needs[event.parent],
                        event.is_last_round || is_kept[i] ? 0 : event.iteration);
  }
  std::vector<int> sorted = needs;
  const auto first_too_many = sorted.begin() + static_cast<std::ptrdiff_t>(most);
  std::ranges::nth_element(sorted, first_too_many);
  for (std::size_t i = 0; i < events.size(); ++i) {
    events[i].is_left_out = needs[i] >= std::max(*first_too_many, 1);
  }
}

}  // namespace plumbline::detail
