// From weights beside acceptance to acceptance alone: the words that an accepting run takes to a threshold.
//
// Under Inf the light edges go. Under the other three a run has two stages, each in a copy of the states. It
// enters the second by a heavy edge, and only marks in the second count. Under Sup it stays there. Under
// LimSup each mark sends it back for another heavy edge. Under LimInf it guesses when to enter, and then
// takes heavy edges only.
#pragma once

#include "fair/fairness.hpp"

namespace quaksmt::fair {

// A trimmed Büchi automaton over the plain labels, in which rank 1 is the mark.
Graph reaching(const Fairness& fairness, Basic kind, int threshold);

}  // namespace quaksmt::fair
