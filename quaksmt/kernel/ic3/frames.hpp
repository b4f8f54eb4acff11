// The frames of IC3, each with a solver that also knows one step of the circuit.
//
// Frame 0 is the initial states, and frame k has every state that k steps or fewer reach. A lemma is a cube
// that is blocked, and is kept at the last level where it is. So frame k is all that no lemma from level k on
// blocks.
#pragma once

#include <deque>
#include <memory>

#include "ic3/transition_relation.hpp"
#include "sat/solver.hpp"

namespace quaksmt::ic3 {

class Frames {
 public:
  // The level of the lemmas that are blocked in every frame.
  static constexpr int kInfinity = INT32_MAX;

  Frames(const TransitionRelation& relation, sat::Spend spend)
      : relation_(relation), spend_(std::move(spend)) {}

  // These literals hold in every initial state. What was blocked before stays blocked.
  void start_with(const Cube& literals);
  const Cube& initial() const { return initial_; }
  bool excludes_initial(int literal) const {
    return literal < std::ssize(excludes_initial_) && excludes_initial_[literal];
  }
  bool meets_initial(const Cube& cube) const {
    return std::ranges::none_of(cube, [&](int literal) { return excludes_initial(literal); });
  }

  int depth() const { return levels_.size() - 1; }
  void open() { levels_.emplace_back(); }
  // This level has no lemma of its own, so its frame is inductive, and the later lemmas hold for ever.
  void close(int level);

  // Blocks the cube up to `level`. The frames before `first_new` block it already.
  void add(const Cube& cube, int level, int first_new = 1);
  const std::vector<SortedCube>& lemmas(int level) const {
    return level == kInfinity ? proved_ : levels_[level].lemmas;
  }
  // The last level, from `lowest` on, at which one lemma blocks all of the cube.
  std::optional<int> level_of(const SortedCube& cube, int lowest) const;
  // A lemma of just that level that blocks all of the cube, or null.
  const SortedCube* subsuming(const SortedCube& cube, int level) const;

  // The solver whose models are the steps from this frame. It is valid until the frames change.
  sat::Solver& solver(int level);
  // That solver as its latest query left it.
  const sat::Solver& model(int level) const { return *levels_[level].solver; }

 private:
  struct Level {
    std::vector<SortedCube> lemmas;
    std::unique_ptr<sat::Solver> solver;
    size_t additions_seen = 0, constraints_seen = 0, restrictions_seen = 0;
    size_t lemmas_given = 0, next_review = 0;
  };
  // A solver only catches up with these when it is next asked.
  struct Addition {
    Literals clause;
    int first_level, last_level;
  };

  std::unique_ptr<sat::Solver> new_solver(int level) const;
  size_t lemmas_from(int level) const;
  void forget_old_additions();

  const TransitionRelation& relation_;
  const sat::Spend spend_;
  Cube initial_;
  std::vector<uint8_t> excludes_initial_;  // by literal
  std::deque<Level> levels_ = std::deque<Level>(2);
  std::vector<SortedCube> proved_;
  std::vector<Addition> additions_;
};

}  // namespace quaksmt::ic3
