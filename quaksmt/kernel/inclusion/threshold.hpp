// From weights to acceptance: the words whose value reaches a threshold.
//
// The results are plain graphs, in which an edge is *marked* if its rank is 1. All are trimmed to the states
// that accept some word.
//
// Under Inf the light edges go. Under the other three a run has two stages, each in a copy of the states. It
// enters the second by a heavy edge, and only marks in the second count. Under Sup it stays there. Under
// LimSup each mark sends it back for another heavy edge. Under LimInf it guesses when to enter, and then
// takes heavy edges only. In a plain graph every run accepts, so only LimInf needs the second copy.
#pragma once

#include "values/best_runs.hpp"

namespace quaksmt {

// For a plain graph: an automaton of the same kind that marks the edges of rank `threshold` or more. Under
// Sup every marked edge leads to one state without edges: whatever follows is accepted.
Graph at_threshold(const Graph& graph, Basic kind, int threshold);

// The words as a Büchi automaton, for a plain graph or one with Büchi acceptance. `cover` lists labels that
// together admit every letter. In a plain graph rank 0 is the floor, which every word reaches.
Graph as_buchi(const Graph& graph, Basic kind, int threshold, const Ints& cover);

// A Büchi automaton without useless states. Only edges inside a component are marked, and in a component
// whose every cycle has a mark all of them are.
Graph trimmed_buchi(const Graph& buchi);

}  // namespace quaksmt
