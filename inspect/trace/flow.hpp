// Which of a run's marks a trace shows, and in which call or round of a loop each lies.
#pragma once

#include <optional>
#include <plumbline/trace.hpp>
#include <vector>

#include "inspect/trace/run.hpp"

namespace plumbline::detail {

bool is_in_library(const SourcePlace& place);

struct FlowEvent {
  const StageRun::Passage* passage;
  const Mark* mark;
  /// The mark whose place it is shown at: its own, or that of the call that was stepped over.
  std::uint32_t shown_at;
  int parent = -1;    ///< the event of the call or round that it lies in
  int iteration = 0;  ///< of a round
  bool is_last_round = false;
  const StageRun::Passage* returned = nullptr;  ///< of a call: its step "return"
  int number = 0;                               ///< as `Step::number`
  bool is_left_out = false;
};

class FlowReader {
 public:
  /// The program must outlive it.
  FlowReader(const Program& program, bool enters_library);

  bool shows(std::size_t mark) const { return enters_library_ || !marks_[mark].is_in_library; }
  /// Whether two runs may differ in their steps.
  bool varies() const { return varies_; }

  /// The events last until the next call, or until the run is recorded again.
  std::vector<FlowEvent>& read(const StageRun& run);

 private:
  struct MarkPlace {
    std::size_t depth = 0;  ///< how many calls and loops lie round it
    std::size_t loop = 0;   ///< of a round: the mark of the loop's first
    std::size_t name = 0;   ///< of a step: equal for equal names
    bool is_in_library = false;
  };

  /// A call or a round that is under way.
  struct OpenScope {
    std::uint32_t mark;
    int event;  ///< the innermost that is shown
  };

  void find_depths();
  void add(const StageRun::Passage& passage);
  void note_result(const StageRun::Passage& passage);
  void number_steps();

  const Program* program_;
  bool enters_library_;
  bool varies_ = false;
  std::vector<MarkPlace> marks_;
  std::size_t name_count_ = 0;
  std::vector<OpenScope> open_;
  std::vector<FlowEvent> events_;
};

/// Leaves out as few rounds as bring the events down to `most`. Each loop keeps its first rounds,
/// its last, and those round the event `kept`.
void leave_out_rounds(std::vector<FlowEvent>& events, std::size_t most, std::optional<int> kept);

}  // namespace plumbline::detail
