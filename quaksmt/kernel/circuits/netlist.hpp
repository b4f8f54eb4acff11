// Some functions of an and-inverter graph, copied out of it and numbered densely, for simulation.
//
// Node 0 is false, the variables follow, and then the gates. A netlist owns all that it reads, so another
// thread may use it while the graph grows.
#pragma once

#include "circuits/aig.hpp"

namespace quaksmt {

// The values of one signal under 64 valuations at once.
using Lanes = uint64_t;

class Netlist {
 public:
  // The variables are `first` in that order, needed or not, and then the others that `roots` depend on.
  Netlist(const Aig& aig, std::span<const int> roots, std::span<const int> first);

  const Ints& variables() const { return variables_; }  // as literals of the graph
  const Ints& roots() const { return roots_; }          // as literals of the netlist
  // The literal of the graph that a literal of the netlist is a copy of.
  int origin(int literal) const { return origins_[literal / 2] ^ (literal & 1); }
  int first_gate() const { return 1 + variables_.size(); }
  int nodes() const { return first_gate() + gates_.size(); }
  const Aig::Gate& gate(int node) const { return gates_[node - first_gate()]; }

  // `values` has a place for each node, with 0 and the variables filled in. This fills in the gates.
  void simulate(std::span<Lanes> values) const;
  static Lanes value(std::span<const Lanes> values, int literal) {
    return values[literal / 2] ^ -Lanes(literal & 1);
  }

  // Builds the roots in `aig`, with `operands` in place of the variables.
  Ints instantiate(Aig& aig, std::span<const int> operands) const;

 private:
  Ints variables_, roots_, origins_ = {Aig::kFalse};
  std::vector<Aig::Gate> gates_;
};

}  // namespace quaksmt
