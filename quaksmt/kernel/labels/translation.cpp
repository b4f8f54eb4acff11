#include "labels/translation.hpp"

#include <algorithm>

namespace quaksmt {

// A negation moves down to the propositions by De Morgan's law, so no diagram is ever negated.
int Translation::node(int root) {
  Ints rest = {root}, operands;
  while (!rest.empty()) {
    const int wire = rest.back();
    const bool negated = Circuit::is_negated(wire);
    if (node_of_[wire] != kUnbuilt) {
      rest.pop_back();
    } else if (circuit_->proposition(wire) != kLeaf) {
      node_of_[wire] = bdd.literal(circuit_->proposition(wire), !negated);
    } else {
      operands.clear();
      for (const int operand : circuit_->operands(wire)) {
        const int input = negated ? Circuit::negated(operand) : operand;
        operands.push_back(node_of_[input]);
        if (operands.back() == kUnbuilt) rest.push_back(input);
      }
      if (rest.back() == wire) node_of_[wire] = bdd.fold(negated ? Bdd::kOr : Bdd::kAnd, operands);
    }
  }
  return node_of_[root];
}

Ints Translation::nodes(std::span<const int> wires) {
  Ints result;
  for (const int wire : wires) result.push_back(node(wire));
  return result;
}

Translation translate(const Circuit& circuit, std::span<const int> wires, int propositions,
                      const std::vector<Ints>& orders, Effort& effort) {
  for (int64_t each = effort.each;; each *= 8) {
    for (const Ints& order : orders) {
      if (effort.left <= 0) throw TooComplex();
      Translation translation(circuit, Bdd(propositions, order));
      const int64_t allowed = std::min(each, effort.left);
      translation.bdd.allow(allowed);
      try {
        translation.nodes(wires);
        effort.left -= translation.bdd.spent();
        return translation;
      } catch (const TooComplex&) {
        effort.left -= allowed;
      }
    }
  }
}

}  // namespace quaksmt
