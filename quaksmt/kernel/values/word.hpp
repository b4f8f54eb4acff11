// The value of one word under Inf, Sup, LimInf or LimSup, without storing the edges of its runs.
//
// Of the stem it is enough to know the states in which it ends, and the best weakest edge on the way to each.
// In the loop, runs move among pairs of a state and a position, and a depth-first search finds the heaviest
// edge that it meets (Sup), and the heaviest on a cycle (LimSup; Couvreur, 1999). Inf and LimInf bisect: they
// reach a rank if there is a cycle of edges that all do, which under Inf must be reached by such edges too.
#pragma once

#include "values/best_runs.hpp"
#include "values/runs.hpp"

namespace quaksmt {

// The rank of the word's value.
int rank_of_word(const Graph& graph, Basic kind, const Word& word);

}  // namespace quaksmt
