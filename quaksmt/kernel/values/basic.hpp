// The best value from each state under Inf, Sup, LimInf and LimSup, with one sort and a few linear passes.
//
// Inf: delete the edges from the lightest up, and with them every state that has none left. A state's value
// is the rank at which it goes. The other three are the best that can be reached: of any edge (Sup), of an
// edge inside a component (LimSup), of a state's value under Inf (LimInf).
#pragma once

#include "core/graph.hpp"

namespace quaksmt {

struct BestRanks {
  Ints rank, choice;  // by state
};

// Each takes a prolonged graph.
BestRanks best_inf(const Graph& graph);
BestRanks best_sup(const Graph& graph);
BestRanks best_lim_inf(const Graph& graph);
BestRanks best_lim_sup(const Graph& graph);

}  // namespace quaksmt
