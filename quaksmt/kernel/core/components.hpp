// Strongly connected components (Tarjan, 1972), without recursion.
#pragma once

#include "core/graph.hpp"

namespace quaksmt {

struct Components {
  Ints of;  // by state; no edge leads to a higher number
  int count = 0;

  bool inside(const Edge& edge) const { return of[edge.source] == of[edge.target]; }
};

// The components of the edges whose rank is at least `min_rank`.
Components components(const Graph& graph, int min_rank = 0);

}  // namespace quaksmt
