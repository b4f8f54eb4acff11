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

}  // namespace quaksmt
