// The reachable states of a circuit and the steps between them, from which an invariant can be written down.
//
// In one state most gates are constants, and the others are small decision diagrams over the inputs. So the
// successors are found without trying each value of the inputs, of which an encoded model has many that only
// select a command.
#pragma once

#include "circuits/netlist.hpp"
#include "labels/bdd.hpp"
#include "systems/rows.hpp"

namespace quaksmt {

class CircuitGraph {
 public:
  static constexpr int kFreeLatch = -1;

  // The roots of `netlist` are the next value of each latch, the constraint, and then the watched literals.
  // A reset is 0, 1 or kFreeLatch. State 0 stands for all initial states, and has no values of its own.
  CircuitGraph(Netlist netlist, Ints resets);

  // Lists the steps of further states until it has done about so much work, in nominal microseconds. Returns
  // false if the steps of a state are too complex, and must then not be called again.
  bool extend(int64_t work);
  bool is_whole() const { return expanded_ == states_.size(); }

  // Each row has a bit for each latch; or for each watched literal.
  const systems::Rows& states() const { return states_; }
  const systems::Rows& observations() const { return observations_; }
  // The steps, in the order of their sources.
  Ints sources, targets, observed;

 private:
  using Row = std::vector<systems::Word>;

  void evaluate(int state);
  int function(int literal);
  // Narrows `region` to inputs under which each of `functions` has one value, and returns these values.
  Row settle(std::span<const int> functions, int width, int& region);
  void expand(int state);

  Netlist netlist_;
  Ints resets_;
  Bdd bdd_;
  Ints functions_;  // of each node of the netlist, in the state that is being expanded
  systems::Rows states_, observations_;
  int expanded_ = 0;
};

}  // namespace quaksmt
