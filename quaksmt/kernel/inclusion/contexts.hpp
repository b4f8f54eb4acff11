// Inclusion by antichains of stems and of loops, after FORKLIFT (Doveri, Ganty and Mazzocchi, CAV 2022).
//
// A counterexample can be cut into a stem to an *anchor*, the source of a marked edge, and a loop on the
// anchor that begins with such an edge. The *context* of a loop says, for each state that the bigger
// automaton can be in at the anchor, where the loop leads it, with and without a mark. A loop with a smaller
// context is accepted less often, so it is enough to try the minimal loops after the minimal stems.
//
// FORKLIFT starts contexts from each maximal stem. Here they start from the union of all stems: that takes
// polynomial time, where the maximal stems of a dense automaton are too many to list.
#pragma once

#include "inclusion/comparison.hpp"

namespace quaksmt {

Outcome search_contexts(const Comparison& comparison, Meter& meter);

}  // namespace quaksmt
