// From one step to a set of states that all have such a step (Chockler et al., FMCAD 2011).
//
// With its inputs and its state assumed, a step cannot miss its goals or break a constraint. The state
// literals in the core of that refutation are the set. The solver here takes no constraint for granted, so no
// state gets into the set merely because it has no step.
#pragma once

#include "ic3/activity.hpp"
#include "ic3/transition_relation.hpp"
#include "sat/solver.hpp"

namespace quaksmt::ic3 {

struct Predecessor {
  Cube states;
  Literals true_inputs;  // every other input is false
};

class Lifting {
 public:
  Lifting(const TransitionRelation& relation, sat::Spend spend)
      : relation_(relation), solver_(relation.network, std::move(spend)) {}

  // `model` has just found a step in which the `goals` and the constraints are true.
  Predecessor lift(const sat::Solver& model, const Literals& goals, const Activity& activity);

 private:
  const TransitionRelation& relation_;
  sat::Solver solver_;
};

}  // namespace quaksmt::ic3
