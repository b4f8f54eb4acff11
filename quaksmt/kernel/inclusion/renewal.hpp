// A proof of inclusion for automata with so much choice that no complement can be explored.
//
// Start from a minimal stem and watch the runs that have taken a marked edge since. Suppose that along every
// accepting run of the smaller automaton they come to include a whole minimal stem again. Then the argument
// can start over from there, for ever, and by König's lemma the pieces join into one run with infinitely many
// marks. The converse is false, so where that fails the search gives up.
#pragma once

#include "inclusion/comparison.hpp"

namespace quaksmt {

Outcome search_renewal(const Comparison& comparison, Meter& meter);

}  // namespace quaksmt
