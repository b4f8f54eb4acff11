// The same values from fewer states: useless states go, then little brothers, and bisimilar states merge.
#pragma once

#include "core/graph.hpp"

namespace quaksmt {

// The edges whose loss could lower a value: those that are goals or lead to one. If the goals `must_recur`,
// only those on a cycle count. Both lists have a 0 or 1 for each edge.
Ints useful_edges(const Graph& graph, const Ints& is_goal, bool must_recur);

struct Reduction {
  Graph graph;
  Ints marks;    // for each edge
  Ints origins;  // for each state, the first of those that it stands for
};

// The reachable quotient of the useful edges. Each label is one letter. See `drop_little_brothers` for marks.
Reduction reduced(const Graph& graph, const Ints& is_useful, const Ints& marks, bool is_buchi);

}  // namespace quaksmt
