// The coarsest bisimulation, in O(m log n) (Paige and Tarjan, 1987; in the form of Valmari, 2010).
//
// States are kept in blocks, and edges in clusters. The edges of a cluster agree in label, rank and marks,
// and either all states of a block have an edge in a cluster or none has. A new block splits the clusters
// that lead into it, and a new cluster splits the blocks that it leaves. Whatever splits, only the smaller
// half counts as new, so each state and edge is looked at a logarithmic number of times. In the end each
// cluster leads into one block, so the states of a block can match each other's edges for ever.
#pragma once

#include "core/graph.hpp"

namespace quaksmt {

// A number below `graph.states()` for each state. Two states share one if they are bisimilar.
Ints bisimulation(const Graph& graph);

}  // namespace quaksmt
