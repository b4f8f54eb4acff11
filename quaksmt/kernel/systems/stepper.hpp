// What a listing needs of a system: the steps from a state.
//
// Of a step it keeps only the target, and an *observation*: a few numbers, from which the caller knows the
// values of all the terms in its question. Few observations are distinct, so a step takes two ints.
#pragma once

#include "systems/rows.hpp"

namespace quaksmt::systems {

struct Steps {
  Array<Word> targets;  // one state after the other
  Ints observations;    // rows of `Stepper::observations`
  Ints choices;         // for `Stepper::explained`
  int64_t work = 0;     // in nominal nanoseconds

  int size() const { return observations.size(); }
  void clear() { targets.clear(), observations.clear(), choices.clear(), work = 0; }
};

enum class Expansion {
  kDone,
  kFault,    // the model has an error in this state
  kTooMany,  // the steps are too many to list
};

class Stepper {
 public:
  Stepper(Layout layout, int observed) : layout(std::move(layout)), observations(observed) {}
  virtual ~Stepper() = default;

  // Adds the steps from `state` to `steps`, always in the same order.
  virtual Expansion expand(const Word* state, Steps& steps) = 0;
  // For a step of the latest expansion: its action, or the inputs that are true in it.
  virtual Ints explained(int choice) const { return {choice}; }

  const Layout layout;
  Rows observations;
  bool has_met_deadlock = false;
};

}  // namespace quaksmt::systems
