// An and-inverter graph: Boolean functions as variables and two-input AND gates, with shared parts.
//
// A literal is twice the number of its node, plus one if it is negated. Node 0 is false, so the literals 0
// and 1 are the constants, as in AIGER. Nodes are only ever added, and a gate comes after its operands.
//
// The graph knows nothing of time. Which variables are latches is said by whoever uses it, so one graph
// serves a circuit and all that are derived from it.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/id_table.hpp"

namespace quaksmt {

class Aig {
 public:
  static constexpr int kFalse = 0, kTrue = 1;
  struct Gate {
    int left = kFalse, right = kFalse;  // left < right, or both false if the node is no gate
  };

  int variable();
  // Equal gates are one node, and none has a constant operand.
  int conjunction(int left, int right);

  int nodes() const { return nodes_.size(); }
  const Gate& operator[](int node) const { return nodes_[node]; }
  bool is_gate(int node) const { return nodes_[node].right != kFalse; }

  // The nodes that `roots` depend on, in increasing order and without node 0. The variable `latches[i]`
  // depends on `nexts[i]`.
  Ints cone(std::span<const int> roots, std::span<const int> latches = {},
            std::span<const int> nexts = {}) const;

  // Both throw std::invalid_argument. They are for what comes from Python.
  void require_literals(std::span<const int> literals) const;
  void require_variables(std::span<const int> literals) const;

 private:
  int fresh_node() const;

  std::vector<Gate> nodes_ = {Gate()};
  IdTable gates_;
};

}  // namespace quaksmt
