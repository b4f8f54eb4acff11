// Classes of signals that have been equal, or opposite, in every step seen so far.
#pragma once

#include "circuits/netlist.hpp"

namespace quaksmt::simplification {

class SignalClasses {
 public:
  // One class. The lane `lane` of `values`, which are by node, tells who is opposite to whom.
  SignalClasses(std::span<const Lanes> values, int lane);

  // The literal of the first node of its class that a node may be equal to. It is its own if it is the first.
  int representative(int node) const { return representative_[node]; }
  bool is_merged(int node) const { return representative_[node] != 2 * node; }
  int merged_nodes() const { return merged_.size(); }

  // Splits the classes whose nodes differ in one of `lanes`. Tells whether there was one.
  bool refine(std::span<const Lanes> values, Lanes lanes);
  // Puts a node in a class of its own.
  void isolate(int node);

 private:
  Ints representative_;  // by node
  Ints merged_;          // the nodes that are not the first of their class, in order
};

}  // namespace quaksmt::simplification
