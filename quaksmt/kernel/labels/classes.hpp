// The classes of letters that some graphs cannot tell apart.
//
// A guard is the disjunction of the labels on all edges with one source, target, rank and marks. Two letters
// are alike if they satisfy the same guards. Each guard becomes a diagram that leads to a token of its own,
// and joining them all gives one diagram that maps a letter to its set of guards. The leaves of that are the
// classes, so the work depends on how many there are, not on the number of letters or of pairs of guards.
#pragma once

#include "labels/formulas.hpp"

namespace quaksmt {

struct Classes {
  Formulas formulas;  // disjoint, and together true
  std::vector<Graph> graphs;
};

// Throws TooComplex if the classes, or the edges over them, far outnumber the labels and edges given.
Classes over_classes(const Formulas& formulas, const std::vector<const Graph*>& graphs);

}  // namespace quaksmt
