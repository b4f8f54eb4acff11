// The value of one word under Inf, Sup, LimInf or LimSup, without storing the edges of its runs.
//
// Of the stem it is enough to know the states in which it ends, and the best weakest edge on the way to each.
// In the loop, runs move among pairs of a state and a position, and a depth-first search finds the heaviest
// edge that it meets (Sup), and the heaviest on a cycle (LimSup; Couvreur, 1999). Inf and LimInf bisect: they
// reach a rank if there is a cycle of edges that all do, which under Inf must be reached by such edges too.
#pragma once

#include "values/runs.hpp"

namespace quaksmt {

// Each gives the rank of the word's value.
int rank_inf(const Graph& graph, const Word& word);
int rank_sup(const Graph& graph, const Word& word);
int rank_lim_inf(const Graph& graph, const Word& word);
int rank_lim_sup(const Graph& graph, const Word& word);

}  // namespace quaksmt
