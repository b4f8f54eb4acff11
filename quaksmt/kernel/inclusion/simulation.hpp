// Fair simulation as a proof of inclusion (Henzinger, Kupferman and Rajamani, CONCUR 1997).
//
// Spoiler moves in the smaller automaton, and Duplicator replies in the bigger one with the same letter. She
// wins if her run accepts whenever his does, which asks less than direct or delayed simulation. A winning
// strategy turns each accepting run of the smaller automaton into one of the bigger. If she has none, that
// proves nothing.
//
// The game is solved locally. At first she has only the replies of a Strategy, which never get stuck. If she
// wins with those, she wins. If not, Spoiler has a *dominion*: a set of pairs in which he can keep the play,
// and win. There she is given all her replies; and if she had them already, those pairs are lost.
#pragma once

#include "inclusion/comparison.hpp"

namespace quaksmt {

Outcome search_fair_simulation(const Comparison& comparison, Meter& meter);

// If she wins without lookahead: pairs of states, among them all that her strategy leads to before it comes
// to a universal state.
std::optional<std::vector<IntPair>> simulating_pairs(const Comparison& comparison, Meter& meter);

}  // namespace quaksmt
