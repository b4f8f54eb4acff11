// The same values from fewer states: useless states go, then little brothers, and bisimilar states merge.
#pragma once

#include "core/graph.hpp"

namespace quaksmt {

// Only the edges that are goals or lead to one. If the goals `must_recur`, only those on a cycle count.
// `is_goal` has a 0 or 1 for each given edge. Parallel edges stay.
Graph useful_part(const Graph& graph, const Ints& is_goal, bool must_recur);

struct Reduction {
  Graph graph;
  Ints origins;  // for each state, the first of those that it stands for
};

// The reachable quotient. Each label is one letter.
Reduction reduced(const Graph& graph);

}  // namespace quaksmt
