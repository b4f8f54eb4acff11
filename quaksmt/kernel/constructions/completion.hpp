// The implicit sink, made a state.
//
// The edges given keep their places. If a state misses a letter, the sink is added as the last state, with
// edges of rank 0 on exactly the missing letters, so a deterministic graph stays deterministic.
#pragma once

#include "labels/formulas.hpp"

namespace quaksmt {

// Each label is one letter.
Graph completed(const Graph& graph);

// The labels are formulas, and the result has a table of its own.
std::pair<Graph, Formulas> completed(const Graph& graph, const Formulas& formulas);

}  // namespace quaksmt
