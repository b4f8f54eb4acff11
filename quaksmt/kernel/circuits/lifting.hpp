// From one state to a set of states that all take the same step.
//
// The gates are simulated, and then justified backwards: a true gate needs both operands, and a false one
// only one that is false. The latches that are never needed may have any value.
#pragma once

#include "circuits/netlist.hpp"

namespace quaksmt {

class Lifting {
 public:
  // The netlist's first variables are the latches. Throws std::invalid_argument if it has too few.
  Lifting(Netlist netlist, int latches);

  // Literals are signed and count from 1, as in DIMACS. `model` has one for each variable of the netlist, and
  // `goals` are roots that hold there. Gives literals of latches that keep them so under the same inputs.
  Ints lifted(const Ints& model, const Ints& goals);

 private:
  void simulate(const Ints& model);
  bool holds(int literal) const { return value_[literal / 2] ^ (literal & 1); }
  int blamed(const Aig::Gate& gate) const;

  const Netlist netlist_;
  const int latches_;
  std::vector<uint8_t> value_, is_needed_;
  std::vector<float> price_;  // by node: about how many latches it takes to justify
};

}  // namespace quaksmt
