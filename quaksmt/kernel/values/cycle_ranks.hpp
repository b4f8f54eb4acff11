// For each edge, the greatest rank t such that it lies on a cycle whose edges all reach t.
//
// Add the edges from the heaviest down, and components merge. To learn when, add the heavier half at once. An
// edge that then lies within a component has its answer in that half. For the others, the components may be
// contracted. So each edge goes on into one half only, and it all takes O(m log k) steps for k ranks. This is
// Tarjan's scheme for hierarchical clustering by strong components.
#pragma once

#include "core/components.hpp"

namespace quaksmt {

// By place in `graph.edges()`; -1 for an edge on no cycle. `parts` are the components of `graph`.
Ints cycle_ranks(const Graph& graph, const Components& parts);

}  // namespace quaksmt
