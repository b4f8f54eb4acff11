// Graphs that have Büchi marks beside their ranks.
//
// A *marked graph* keeps each edge's mark in the lowest bit of its label. So parallel edges that differ in
// their marks stay apart, and whatever copies edges, such as a product with a word, keeps the marks too.
#pragma once

#include "core/graph.hpp"

namespace quaksmt::fair {

inline bool is_marked(const Edge& edge) { return edge.label % 2 == 1; }
inline int plain_label(const Edge& edge) { return edge.label / 2; }

// `graph` as a marked graph, given a 0 or 1 for each of its given edges. Like a prolonged graph, it has one
// more label, for an unmarked loop of rank 0 on each dead end. No accepting run takes that loop.
Graph with_marks(const Graph& graph, const Ints& marks);

}  // namespace quaksmt::fair
