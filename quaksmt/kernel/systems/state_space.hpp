// The reachable states of a system, listed a part at a time.
//
// As a graph it is deterministic: a label stands for an observation, and for which of the steps with that
// observation is taken. So a word of labels is one execution, and whatever is found about words of the graph
// is found about executions. If several states are initial, state 0 of the graph has the steps of them all.
#pragma once

#include <memory>
#include <queue>

#include "core/job.hpp"
#include "systems/stepper.hpp"

namespace quaksmt::systems {

// A step in full.
struct Described {
  Values source;
  Ints choice;  // as `Stepper::explained` gives it
};

class StateSpace {
 public:
  using Box = std::vector<Range>;
  // How much an observation is worth. The states that the worthiest steps lead to are expanded first.
  using Worth = std::function<int64_t(const std::vector<Word>&)>;

  // The initial states are those of the boxes. Without `worth` the search is breadth-first. Unless it
  // `keeps_steps` there is no graph, and only `path_to` can be asked.
  StateSpace(std::shared_ptr<Stepper> stepper, std::vector<Box> boxes, bool keeps_steps, Worth worth);

  // Expands states until there are so many steps. That is "proved", and a fault of the model "refutes".
  Outcome list(int64_t steps, Meter& meter);

  const Stepper& stepper() const { return *stepper_; }
  int states() const { return states_.size(); }
  int64_t steps() const { return steps_; }
  bool is_whole() const { return box_ == boxes_.size() && expanded_ == states(); }
  // The work so far, and that for the states which wait, in nominal microseconds. Any thread may ask.
  int64_t least_total_work() const { return least_total_work_.load(std::memory_order_relaxed); }

  // For each label, its observation. It changes as the listing goes on.
  Ints labels() const;
  // With these ranks and marks, by observation. It has no edges where the mark is negative.
  Graph graph(const Ints& ranks, const Ints& marks, Acceptance::Shared acceptance) const;

  // The steps of the graph's path with these labels, and last the state in which it ends.
  std::vector<Described> follow(const Ints& labels);
  // Likewise, the way to the first step with this observation, and that step.
  std::vector<Described> path_to(int observation);
  // The way to the state with the fault.
  std::vector<Described> path_to_fault();

 private:
  static constexpr int kNone = -1;
  struct Step {
    int observation, target;
    auto operator<=>(const Step&) const = default;
  };

  bool add_initial_state();
  int take_next();
  void absorb(int source);
  std::span<const Step> out(int state) const;
  std::vector<Step> initial_steps() const;
  Ints first_labels(std::span<const Step> initial) const;
  Described described(int source, int observation, int target);
  std::vector<Described> way_to(int state);
  Described end_in(int state) const;

  const std::shared_ptr<Stepper> stepper_;
  const std::vector<Box> boxes_;
  const bool keeps_steps_;
  const Worth worth_;

  size_t box_ = 0;
  Values corner_;  // the next initial state in that box
  Rows states_;
  Ints parent_;
  Ints initial_;
  int expanded_ = 0, faulty_ = kNone;
  int64_t steps_ = 0, work_ = 0;
  std::atomic<int64_t> least_total_work_ = 0;

  Array<Step> kept_;
  Array<IntPair> out_;  // by state: where its steps begin and end among those kept
  // By observation: the most steps with it that one state has, the first of all, and its worth.
  Ints most_;
  std::vector<IntPair> first_;
  Values worths_;
  std::priority_queue<std::pair<int64_t, int>> waiting_;

  Steps found_;
  std::vector<uint32_t> hashes_;
  std::vector<Step> sorted_;
};

}  // namespace quaksmt::systems
