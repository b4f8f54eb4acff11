// The steps of a circuit.
//
// In each state the values of the latches are first pushed through the gates. Only the inputs that some root
// then still depends on are tried, 64 valuations at a time.
#pragma once

#include "circuits/netlist.hpp"
#include "systems/stepper.hpp"

namespace quaksmt::systems {

class Gates final : public Stepper {
 public:
  static constexpr int kMostInputs = 21;

  // The netlist's first variables are the latches. Its roots are their next values, then the constraint, and
  // then the bits of an observation. Throws std::invalid_argument if it has too few.
  Gates(Netlist netlist, int latches);

  Expansion expand(const Word* state, Steps& steps) override;
  // The inputs, as literals of the and-inverter graph.
  Ints explained(int choice) const override;

 private:
  void propagate(const Word* state);
  void collect_open_nodes();
  void add_steps(int round, Steps& steps);
  int reduced(int literal) const { return literal_of_[literal / 2] ^ (literal & 1); }

  const Netlist netlist_;
  const int latches_;
  Ints literal_of_;  // by node: a constant, the literal of an earlier node that it equals, or its own
  std::vector<bool> is_needed_;
  Ints inputs_, gates_;  // the nodes that matter in this state
  std::vector<Lanes> values_;
  std::vector<Word> rows_;  // for each lane, a target and an observation
};

}  // namespace quaksmt::systems
