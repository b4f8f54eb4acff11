// Inclusion in a weak automaton, which is what Sup and LimInf become at a threshold.
//
// A weak automaton accepts when some run stays in a marked component for ever. So it rejects exactly when,
// again and again, all the runs that are in such components leave them or die (Miyano and Hayashi, 1984). A
// round watches those runs until none is left.
#pragma once

#include "inclusion/comparison.hpp"

namespace quaksmt {

// Gives up if the bigger automaton is not weak.
Outcome search_breakpoints(const Comparison& comparison, Meter& meter);

}  // namespace quaksmt
