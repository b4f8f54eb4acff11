// From any condition to Büchi acceptance, by copying states.
//
// A run ends up in one strongly connected component, so each is treated by itself, under the condition as it
// simplifies there. An edge that lies on no rejecting cycle is simply marked; this keeps a deterministic
// automaton so where Büchi acceptance suffices (Krishnan, Puri and Brayton, ISAAC 1994). The accepting cycles
// of the other edges are covered by regions. Each region gets a copy, which a run may jump to and cannot
// leave. One region that is the whole component needs no copy.
//
// In a region a state remembers which goal it awaits. An edge passes all the goals that it meets in turn, and
// is marked if that completes the round (Babiak et al., SPIN 2013).
//
// Every edge of the result copies one edge, and the accepting runs of the result are copies of exactly the
// accepting runs. So weights carry over, under every value function.
#pragma once

#include "core/graph.hpp"

namespace quaksmt::acceptance {

struct Copied {
  Graph graph;           // with Büchi acceptance
  Ints origins, copies;  // by state: the state that it is a copy of, and which copy
};

// Keeps only what the initial state reaches. Throws TooLarge.
Copied to_buchi(const Graph& graph);

}  // namespace quaksmt::acceptance
