// rlive (Xia et al., CAV 2024): has a circuit a path with infinitely many accepting steps?
// See encodings/liveness.md.
//
// A depth-first search goes from one state after an accepting step to the next, and IC3 finds each leg. A
// state that comes twice closes a lasso. Where there is no further leg, IC3's invariant is a shoal: a set of
// states that the search avoids from then on.
#pragma once

#include "ic3/ic3.hpp"

namespace quaksmt::ic3 {

class Rlive {
 public:
  // A shoal is the states in none of these cubes. A step from it stays in it or enters an earlier shoal, and
  // an accepting step does the latter, unless no step follows it.
  using Shoal = std::vector<Cube>;

  // `has_accepted` is a latch that starts false, says that the step before was accepting, and is read by
  // nothing. The relation must outlive the search, and is changed by it.
  Rlive(TransitionRelation& relation, Cube initial, int has_accepted, CtgPolicy policy, sat::Spend spend);

  // A path that ends in a state where it was before an accepting step. If there is none, the last shoal has
  // all initial states that the others lack.
  std::optional<Path> find_lasso();

  const std::vector<Shoal>& shoals() const { return shoals_; }
  // Any thread may ask.
  int legs() const { return legs_; }

 private:
  struct Stop {
    Cube state;                   // of all latches; at the bottom of the stack, the initial literals
    std::vector<Literals> leg;    // the steps from the stop before
    std::unique_ptr<Ic3> search;  // for a leg from here; null if it has not been kept
  };

  Cube complete_start(const Cube& chosen) const;
  Cube state_after(const Cube& state, const std::vector<Literals>& steps) const;
  void add_shoal(const std::vector<SortedCube>& lemmas);

  TransitionRelation& relation_;
  const int has_accepted_;
  const int step_variables_;  // those that shoals add come after them
  const CtgPolicy policy_;
  const sat::Spend spend_;
  int target_;  // an accepting step has led to a state in no shoal
  std::vector<Stop> stack_;
  std::vector<Shoal> shoals_;
  std::atomic<int> legs_ = 0;
};

}  // namespace quaksmt::ic3
