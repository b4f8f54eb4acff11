// Direct simulation on weights, as a proof of inclusion at every threshold at once.
//
// Duplicator answers each edge of the smaller automaton by one with the same letter and no lower rank. If she
// can go on for ever, each run of the smaller automaton has one of the bigger that is nowhere lower.
//
// She is an optimist: she keeps to one answer until it is shown to lose (after Liu and Smolka, ICALP 1998).
// When nothing is left to check, her answers form a simulation. Between a large automaton and a variant of it
// that visits about as many pairs as there are states.
#pragma once

#include "core/job.hpp"

namespace quaksmt {

Outcome search_weighted_simulation(const Graph& smaller, const Graph& bigger, bool look_ahead, Meter& meter);

}  // namespace quaksmt
