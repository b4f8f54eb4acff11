// The runs of an automaton on one word.
#pragma once

#include "core/graph.hpp"

namespace quaksmt {

// The reachable pairs of a state and a position in a lasso.
struct Runs {
  Graph graph;
  Ints state;  // of the automaton, by pair
};

// `word` is a lasso of letters, and `admitting` lists the labels that admit each letter.
Runs runs_on(const Graph& graph, const Lasso& word, const std::vector<Ints>& admitting);

// The ranks along the only run on `letters` from `state`, and the state in which it ends. It stops short
// where there is no edge, or more than one.
std::pair<Ints, int> walk(const Graph& graph, int state, const Ints& letters,
                          const std::vector<Ints>& admitting);

}  // namespace quaksmt
