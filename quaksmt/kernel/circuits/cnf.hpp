// Clauses for the gates of an and-inverter graph, made as they are needed.
//
// Each gate has clauses that define it from its operands (Tseitin). A gate is then resolved into the gates
// that use it wherever that makes no more clauses, so a multiplexer or a wide conjunction needs one variable.
// See encodings/circuits.md.
#pragma once

#include "circuits/aig.hpp"

namespace quaksmt {

class Cnf {
 public:
  using Clause = std::vector<int>;

  // Unless it `resolves`, every gate keeps its three clauses.
  explicit Cnf(bool resolves) : resolves_(resolves) {}

  // The clauses that a solver lacks before it can be asked about `roots`, which get the next variables in
  // their order. Every call must be for the same graph.
  std::vector<Clause> define(const Aig& aig, std::span<const int> roots);
  // As DIMACS writes it, or 0 if the solver knows nothing of this literal.
  int literal(int of_graph) const {
    const int node = of_graph / 2, variable = node < variable_of_.size() ? variable_of_[node] : 0;
    return of_graph & 1 ? -variable : variable;
  }
  int variables() const { return variables_; }

 private:
  Ints undefined_cone(const Aig& aig, std::span<const int> roots) const;

  const bool resolves_;
  Ints variable_of_;  // by node
  int variables_ = 0;
};

}  // namespace quaksmt
