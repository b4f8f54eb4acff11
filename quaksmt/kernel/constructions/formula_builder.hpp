// Boolean operations on the labels of a graph's edges, which are formulas over propositions.
#pragma once

#include "labels/unite.hpp"

namespace quaksmt {

// The labels of a table as nodes of one ordered diagram. Any operation may throw TooComplex.
class FormulaBuilder {
 public:
  explicit FormulaBuilder(const Formulas& formulas);

  int node_of(int label) const { return ordered_.roots.at(label); }
  int both(int left, int right) { return apply(Bdd::kAnd, left, right); }
  int either(int left, int right) { return apply(Bdd::kOr, left, right); }
  int negation(int node) { return apply(Bdd::kAndNot, kTrue, node); }

  // The table of the nodes that `edges` have in place of labels. They get its labels instead.
  Formulas tabulated(Edges& edges) const;

 private:
  int apply(Bdd::Operator op, int left, int right);

  int propositions_;
  Ordered ordered_;
};

// One edge, with the disjunction of their labels, for all that agree in source, target, rank and marks.
std::pair<Graph, Formulas> joined(const Graph& graph, const Formulas& formulas);

// Do two edges from one state admit the same letter?
bool has_overlap(const Graph& graph, const Formulas& formulas);

}  // namespace quaksmt
