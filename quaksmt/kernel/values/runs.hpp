// The runs of an automaton on one lasso, as a graph: the reachable pairs of a state and a position in the
// word.
#pragma once

#include "core/graph.hpp"

namespace quaksmt {

struct Runs {
  Graph graph;
  Ints state;  // of the automaton, by pair
};

// `word` is a lasso of letters, and `admitting` lists the labels that admit each letter.
Runs runs_on(const Graph& graph, const Lasso& word, const std::vector<Ints>& admitting);

}  // namespace quaksmt
