#include "labels/circuit.hpp"

#include <algorithm>
#include <array>

namespace quaksmt {

int Circuit::literal(int proposition, bool value) {
  if (proposition >= wire_of_proposition_.size()) wire_of_proposition_.resize(proposition + 1, kAlways);
  int& wire = wire_of_proposition_[proposition];
  if (wire == kAlways) {
    wire = wires();
    gates_.push_back({proposition});
  }
  return value ? wire : negated(wire);
}

int Circuit::all(std::span<const int> wires) {
  if (wires.size() == 1) return wires[0];
  Gate gate{kLeaf, int(operands_.size()), int(wires.size())};
  for (const int wire : wires) gate.depth = std::max(gate.depth, depth(wire) + 1);
  operands_.insert(operands_.end(), wires.begin(), wires.end());
  gates_.push_back(gate);
  return this->wires() - 2;
}

int Circuit::any(std::span<const int> wires) {
  if (wires.size() == 1) return wires[0];
  const int none = all(wires);
  for (int& operand : std::span(operands_).last(wires.size())) operand = negated(operand);
  return negated(none);
}

// A chain of nodes that each force a value becomes one gate, which is cheap to build in any order.
Ints Circuit::add(const Diagram& diagram) {
  const auto& nodes = diagram.nodes;
  const auto forces = [&](int node) { return nodes[node].low == kFalse || nodes[node].high == kFalse; };
  std::vector<bool> starts_chain(nodes.size());
  for (const int root : diagram.roots) starts_chain[root] = true;
  for (int node = 0; node < nodes.size(); ++node)
    if (!forces(node)) starts_chain[nodes[node].low] = starts_chain[nodes[node].high] = true;

  Ints wire_of(nodes.size(), kNever), chain;
  wire_of[kTrue] = kAlways;
  for (int node = kTrue + 1; node < nodes.size(); ++node) {
    if (!forces(node)) {
      const int test = literal(nodes[node].proposition);
      wire_of[node] = any(std::array{all(std::array{test, wire_of[nodes[node].high]}),
                                     all(std::array{negated(test), wire_of[nodes[node].low]})});
    } else if (starts_chain[node]) {
      int link = node;
      chain.clear();
      do {
        chain.push_back(literal(nodes[link].proposition, nodes[link].low == kFalse));
        link = std::max(nodes[link].low, nodes[link].high);
      } while (link > kTrue && forces(link) && !starts_chain[link]);
      chain.push_back(wire_of[link]);
      wire_of[node] = all(chain);
    }
  }
  Ints wires;
  for (const int root : diagram.roots) wires.push_back(wire_of[root]);
  return wires;
}

Circuit::Cone Circuit::cone(std::span<const int> wires) const {
  Cone cone;
  std::vector<bool> seen(gates_.size());
  Ints rest(wires.rbegin(), wires.rend());
  while (!rest.empty()) {
    const int wire = rest.back();
    rest.pop_back();
    ++cone.size;
    if (seen[wire / 2]) continue;
    seen[wire / 2] = true;
    if (proposition(wire) != kLeaf) cone.propositions.push_back(proposition(wire));
    // The deepest operand has the most to lose from a bad order, so it goes first. But a lone literal
    // beside it usually selects between cases, and belongs above them.
    const auto inputs = operands(wire);
    const auto urgency = [&](int input) {
      return inputs.size() == 2 && depth(input) == 0 ? INT32_MAX : depth(input);
    };
    rest.insert(rest.end(), inputs.rbegin(), inputs.rend());
    const auto next = std::span(rest).last(inputs.size());
    if (!std::ranges::is_sorted(next, {}, urgency)) std::ranges::stable_sort(next, {}, urgency);
  }
  return cone;
}

}  // namespace quaksmt
