// One step of a circuit, as IC3 sees it. It may gain latches and constraints, and never loses any.
#pragma once

#include "ic3/cube.hpp"

namespace quaksmt::ic3 {

// Latches and constraints, in the literals of a graph.
struct Extension {
  Ints latches, nexts;
  Ints resets;  // the literals of latches that hold at first
  Ints constraints;
};

class TransitionRelation {
 public:
  // Returns the literals that hold at first. If it throws, the relation has no more latches than before.
  Cube extend(const Aig& aig, const Extension& extension);
  // Lets cubes speak of gates that read only latches (Dureja et al., FMCAD 2021). It takes those whose value
  // follows from the `initial` literals, and returns these values.
  Cube add_internal_signals(const Cube& initial);

  // State variables are the latches and the internal signals. Any other free variable is an input.
  bool is_state(int variable) const { return variable < std::ssize(next_) && next_[variable] >= 0; }
  // The literal that is true in a step if this one of a state variable is true in the next.
  int next(int literal) const { return next_[literal / 2] ^ (literal & 1); }
  Literals next(Literals literals) const {
    for (int& literal : literals) literal = next(literal);
    return literals;
  }

  sat::LutNetwork network;
  Literals latches, constraints;
  // Where one of these is false, no path leads on to a target. So a search may assume them, and a path that
  // it finds meets them without being made to.
  Literals restrictions;

 private:
  Literals next_;  // by variable; -1 if it is no state variable
};

}  // namespace quaksmt::ic3
