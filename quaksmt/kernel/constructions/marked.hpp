// A graph whose edges also carry acceptance marks.
#pragma once

#include <compare>

#include "constructions/grouping.hpp"

namespace quaksmt {

struct MarkedEdge {
  int source, label, target, rank;
  int marks;  // the number of a set of marks
  auto operator<=>(const MarkedEdge&) const = default;
};

struct MarkedGraph {
  Ints origins;                   // for each state, one that it stands for in the graph given
  std::vector<MarkedEdge> edges;  // in order, and no two alike

  int states() const { return origins.size(); }
  Grouping grouped(int MarkedEdge::* end) const {
    return {int(edges.size()), states(), [&](int edge) { return edges[edge].*end; }};
  }
};

}  // namespace quaksmt
