// Two graphs over one table of labels, run in step. Only the reachable pairs of states are built.
#pragma once

#include <optional>

#include "labels/formulas.hpp"

namespace quaksmt {

// For each of some things of the product, what it is in the first graph and in the second.
using Origins = std::pair<Ints, Ints>;

struct Product {
  Graph graph;  // a rank is the number of a pair of ranks, and says nothing of weight
  std::optional<Formulas> formulas;
  Origins states, ranks;
};

// A run accepts if both its parts do, and the product rejects if either graph does. Neither gets a sink.
//
// Without `formulas`, each label is one letter. With them, an edge reads the conjunction of two labels, and
// the product has a table of its own. Once it has `enough_edges`, the states that are still to come get none.
Product product(const Graph& first, const Graph& second, const Formulas* formulas,
                size_t enough_edges = SIZE_MAX);

}  // namespace quaksmt
