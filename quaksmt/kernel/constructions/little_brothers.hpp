// Dropping the edges that a sibling outdoes (Bustan and Grumberg, 2003).
//
// An edge outdoes another if it has the same label, no lower rank, marks that are as good, and a target that
// simulates the other's: it can outdo each of that state's edges in turn. If both leave one state, the
// lesser is a little brother. Any run can be traded, edge by edge, for one without little brothers that
// weighs no less at any step and accepts if the first does, so no value function misses them. Once they are
// gone, states that simulate each other are bisimilar, so the quotient by bisimulation is that by simulation.
//
// Simulation is decided only for the targets of siblings, by the local algorithm of Liu and Smolka (1998).
// So a deterministic graph costs nothing. If the allowance of steps runs out, the remaining edges are kept.
#pragma once

#include "core/graph.hpp"

namespace quaksmt {

// Under Büchi acceptance the marks 1 are as good as 0. Otherwise marks are only as good as themselves.
Graph without_little_brothers(const Graph& graph, int64_t allowance);

}  // namespace quaksmt
