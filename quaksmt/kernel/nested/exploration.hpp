// Building a Büchi automaton on the fly, most promising states first.
//
// A state holds the parent's state and the open calls. Accepting cycles mostly need few calls at once, so the
// states that are nearest to having no open call are expanded first. An accepting run goes through stages,
// and the stages take turns, so that none can starve the others. The order changes only how soon a witness
// is found: when no state is left, the automaton is whole.
#pragma once

#include <array>
#include <optional>
#include <queue>

#include "core/id_table.hpp"
#include "nested/bounds.hpp"
#include "values/best_runs.hpp"

namespace quaksmt::nested {

// What a run waits for. After kBefore it goes round the other three, and accepts each time it has drained
// the calls that were open when the draining began (Miyano and Hayashi, 1984).
enum Stage { kBefore, kCall, kFinal, kDrain, kStages };

// Every state starts with these.
enum Field { kStage, kParent, kFields };

enum Flag {
  kAccepting = 1,
  kCalls = 2,
  kCrowded = 4,    // more calls share a state than are counted
  kOpenEnded = 8,  // an older call goes on, and can still gain without bound
};

struct Move {
  int step, flags, source, target;
  Sum weight;
};

// The moves found so far. Paths are lists of places in `moves()`.
class Explored {
 public:
  Explored(int states, std::vector<Move> moves);

  int states() const { return graph().states(); }
  const std::vector<Move>& moves() const { return moves_; }

  // A Büchi graph whose labels are places in `moves()`.
  const Graph& graph() const { return runs_.graph(); }

  // The moves of components that have an accepting cycle, and the moves from which one can be reached.
  Ints recurring() const;
  Ints useful() const;
  // Is there an accepting cycle whose moves all have this flag?
  bool accepts_within(int flag) const;

  std::optional<Lasso> accepting_lasso() const;
  // Shortest paths; empty if there is none, or if the two states are the same.
  Ints path(int source, int target) const;
  // A path that ends with the nearest accepting move in the component of `source`.
  Ints path_to_accepting(int source) const;

 private:
  std::vector<Move> moves_;
  BestRuns runs_;
};

class LazyBuchi {
 public:
  // Unless `keeps_letters`, only the heaviest is kept of moves that differ only in their step and weight.
  explicit LazyBuchi(bool keeps_letters) : keeps_letters_(keeps_letters) {}
  virtual ~LazyBuchi() = default;

  // Expands states until it has looked at that many more moves. Returns whether the automaton is whole.
  bool explore(int64_t budget);
  Explored explored() const { return {int(first_.size()) - 1, moves_}; }

 protected:
  // A state is a list of numbers, the first of which is its stage.
  using State = Ints;

  // Lists the moves of a state through `add_move`.
  virtual void expand(const State& state) = 0;
  // The lower the `distance` of a state, the sooner it is expanded. The first state is initial.
  int add_state(const State& state, int64_t distance);
  void add_move(int step, int flags, Sum weight, const State& target, int64_t distance);

 private:
  void merge_parallel_moves(size_t first);

  using Entry = std::pair<int64_t, int>;
  std::array<std::priority_queue<Entry, std::vector<Entry>, std::greater<>>, kStages> waiting_;
  IdTable table_;
  Ints numbers_;  // all states, end to end
  std::vector<size_t> first_{0};
  std::vector<Move> moves_;
  const bool keeps_letters_;
  int source_ = 0, turn_ = 0;
  int64_t budget_ = 0;
};

// The stage after `step`, up to the start of the draining. `counts` says whether it makes the awaited call.
inline Stage stage_after(Stage stage, const Step& step, bool counts) {
  if (stage == kCall && counts) stage = kFinal;
  return stage == kFinal && step.is_final ? kDrain : stage;
}

}  // namespace quaksmt::nested
