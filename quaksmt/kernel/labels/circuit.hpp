// Formulas as they were written, with shared parts: an alias is never expanded.
//
// Every gate is a proposition or a conjunction. A wire is twice the number of its gate, plus one if negated.
#pragma once

#include "labels/nodes.hpp"

namespace quaksmt {

class Circuit {
 public:
  static constexpr int kAlways = 0, kNever = 1;  // the empty conjunction and its negation
  static int negated(int wire) { return wire ^ 1; }
  static bool is_negated(int wire) { return wire & 1; }

  int literal(int proposition, bool value = true);
  int all(std::span<const int> wires);
  int any(std::span<const int> wires);
  // Wires for the roots of a diagram.
  Ints add(const Diagram& diagram);

  // The proposition on the wire, or kLeaf for a conjunction.
  int proposition(int wire) const { return gates_[wire / 2].proposition; }
  std::span<const int> operands(int wire) const {
    return std::span(operands_).subspan(gates_[wire / 2].first, gates_[wire / 2].count);
  }
  int depth(int wire) const { return gates_[wire / 2].depth; }
  int wires() const { return 2 * gates_.size(); }
  int64_t size() const { return gates_.size() + operands_.size(); }

  struct Cone {
    Ints propositions;  // as they first appear, which keeps together those that are written together
    int64_t size = 0;
  };
  // What the wires depend on.
  Cone cone(std::span<const int> wires) const;

 private:
  struct Gate {
    int proposition = kLeaf, first = 0, count = 0, depth = 0;
  };
  std::vector<Gate> gates_ = {Gate()};
  Ints operands_, wire_of_proposition_;
};

}  // namespace quaksmt
