#include "circuits/netlist.hpp"

#include <cassert>

#include "core/checkpoint.hpp"

namespace quaksmt {
namespace {

int renamed(const Ints& literal_of_node, int literal) { return literal_of_node[literal / 2] ^ (literal & 1); }

}  // namespace

Netlist::Netlist(const Aig& aig, std::span<const int> roots, std::span<const int> first) {
  Ints own(aig.nodes(), Aig::kFalse);
  const auto add_variable = [&](int literal) {
    own[literal / 2] = 2 * nodes();
    variables_.push_back(literal);
    origins_.push_back(literal);
  };
  for (int literal : first) add_variable(literal);
  const Ints cone = aig.cone(roots);
  for (int node : cone)
    if (!aig.is_gate(node) && own[node] == Aig::kFalse) add_variable(2 * node);
  for (int node : cone) {
    if (!aig.is_gate(node)) continue;
    own[node] = 2 * nodes();
    origins_.push_back(2 * node);
    gates_.push_back({renamed(own, aig[node].left), renamed(own, aig[node].right)});
  }
  for (int root : roots) roots_.push_back(renamed(own, root));
}

void Netlist::simulate(std::span<Lanes> values) const {
  assert(values.size() == nodes() && values[0] == 0);
  checkpoint(2 * nodes());
  Lanes* next = values.data() + first_gate();
  for (const auto [left, right] : gates_) *next++ = value(values, left) & value(values, right);
}

Ints Netlist::instantiate(Aig& aig, std::span<const int> operands) const {
  assert(operands.size() == variables_.size());
  Ints built = {Aig::kFalse};
  built.insert(built.end(), operands.begin(), operands.end());
  for (const auto [left, right] : gates_) {
    checkpoint(30);
    built.push_back(aig.conjunction(renamed(built, left), renamed(built, right)));
  }
  Ints results;
  for (int root : roots_) results.push_back(renamed(built, root));
  return results;
}

}  // namespace quaksmt
