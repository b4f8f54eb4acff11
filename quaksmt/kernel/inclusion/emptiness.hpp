// Inclusion as emptiness of the product with the complement.
//
// A depth-first search merges components as cycles close, and stops at the first that holds a breakpoint
// (Couvreur, FM 1999). A component that is finished without one shows that its nodes accept nothing. Then a
// node with the same state, and at least the same reached and safe runs, accepts nothing either: it is
// skipped.
#pragma once

#include "inclusion/comparison.hpp"

namespace quaksmt {

Outcome search_complement(const Comparison& comparison, Meter& meter);

// The same search, which stops wherever the bigger automaton has reached a state that simulates that of the
// smaller one, since no counterexample passes there. It gives up if there is no such pair, and unless the
// comparison `has_few_pairs`.
Outcome search_beyond_simulation(const Comparison& comparison, Meter& meter);

}  // namespace quaksmt
