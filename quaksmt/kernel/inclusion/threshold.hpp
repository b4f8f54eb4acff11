// From weights to acceptance: the words whose value reaches a threshold.
//
// In the results an edge is *marked* if its rank is 1. All are trimmed to the states that accept some word.
#pragma once

#include "core/graph.hpp"

namespace quaksmt {

enum class Basic { kInf, kSup, kLimInf, kLimSup };

// An automaton of the same kind that marks the edges of rank `threshold` or more. Under Sup every marked edge
// leads to one state without edges: whatever follows is accepted.
Graph at_threshold(const Graph& graph, Basic kind, int threshold);

// The same words as a Büchi automaton. `cover` lists labels that together admit every letter. Rank 0 is the
// floor, which every word reaches.
Graph as_buchi(const Graph& graph, Basic kind, int threshold, const Ints& cover);

// A Büchi automaton without useless states. Only edges inside a component are marked, and in a component
// whose every cycle has a mark all of them are.
Graph trimmed_buchi(const Graph& buchi);

}  // namespace quaksmt
