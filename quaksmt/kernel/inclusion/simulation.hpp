// Simulation as a proof of inclusion.
//
// Spoiler moves in the smaller automaton, and Duplicator answers in the bigger one with the same letter. If
// she has a winning strategy, it turns each run of the smaller automaton into one of the bigger that is as
// good. If she has none, that proves nothing, and she tries again seeing more and more letters ahead.
#pragma once

#include "inclusion/comparison.hpp"

namespace quaksmt {

// Direct simulation on weights: each answer has at least the rank of its challenge. That holds at every
// threshold at once.
Outcome search_weighted_simulation(const Graph& smaller, const Graph& bigger, bool look_ahead, Meter& meter);

// Fair simulation, which is coarser than direct and delayed: only the infinite run must be accepting
// (Henzinger, Kupferman and Rajamani, CONCUR 1997).
Outcome search_fair_simulation(const Comparison& comparison, Meter& meter);

}  // namespace quaksmt
