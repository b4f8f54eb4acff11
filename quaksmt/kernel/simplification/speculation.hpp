// One attempt to prove that the signals of each class are equal: in the first step, or in a step after one in
// which they are.
//
// The step is built with every node replaced by its representative, on the speculation that they are equal
// (Mony et al., DAC 2005). What is left to prove is that the gate of each node, over the replaced operands,
// equals its representative. Most such pairs are the same gate, and the others are small queries.
#pragma once

#include "circuits/sequential.hpp"
#include "sat/solver.hpp"
#include "simplification/classes.hpp"

namespace quaksmt::simplification {

class Speculation {
 public:
  enum class Case { kBase, kInduction };
  // That a node is equal to this representative, which is so if the two literals of the solver are.
  struct Claim {
    int node, representative, left, right;
  };

  // The `constants` are literals of variables, which are taken to be true without a proof.
  Speculation(const SequentialNetlist& circuit, const SignalClasses& classes, std::span<const int> constants,
              Case which, sat::Spend spend);

  // In the order of their nodes.
  const std::vector<Claim>& claims() const { return claims_; }
  // Gives nothing if it takes more conflicts to tell.
  std::optional<bool> holds(const Claim& claim, int conflicts);
  // After a claim has failed: the values of the latches and the inputs, in the step in which it does.
  std::vector<bool> counterexample() const;

 private:
  Ints add_step(const SignalClasses& classes, Ints variables, std::vector<Claim>& claims);
  Ints with_fresh_inputs(Ints latches);
  void encode(std::vector<Claim>& claims);

  const SequentialNetlist& circuit_;
  const std::span<const int> constants_;
  Aig aig_;
  sat::LutNetwork network_;
  sat::Solver solver_;
  std::vector<Claim> claims_;
  std::optional<Netlist> variables_;  // of the last step, as functions of the free variables
  sat::Literals free_variables_;      // of that netlist, in the solver
};

}  // namespace quaksmt::simplification
