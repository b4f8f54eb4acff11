// Clauses for the gates of an and-inverter graph, made as they are needed. See encodings/circuits.md.
#pragma once

#include "sat/lut_network.hpp"

namespace quaksmt {

class Cnf {
 public:
  using Clause = std::vector<int>;

  // If it `maps` the gates to lookup tables, there are fewer variables and clauses. Otherwise each gate has
  // Tseitin's three, which leaves the check of a proof less to trust.
  explicit Cnf(bool maps) : maps_(maps) {}

  // The clauses that a solver lacks before it can be asked about `roots`. Every call must be for the same
  // graph.
  std::vector<Clause> define(const Aig& aig, std::span<const int> roots) {
    return maps_ ? define_tables(aig, roots) : define_gates(aig, roots);
  }
  // As DIMACS writes it, or 0 if the solver knows nothing of this literal.
  int literal(int of_graph) const;
  int variables() const { return variables_; }

 private:
  std::vector<Clause> define_tables(const Aig& aig, std::span<const int> roots);
  std::vector<Clause> define_gates(const Aig& aig, std::span<const int> roots);

  const bool maps_;
  sat::LutNetwork network_;  // if it maps
  Ints variable_of_;         // otherwise, by node
  int variables_ = 0;
};

}  // namespace quaksmt
