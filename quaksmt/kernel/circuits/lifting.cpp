#include "circuits/lifting.hpp"

#include <algorithm>
#include <cstdlib>
#include <stdexcept>

#include "core/checkpoint.hpp"

namespace quaksmt {

Lifting::Lifting(Netlist netlist, int latches)
    : netlist_(std::move(netlist)),
      latches_(latches),
      value_(netlist_.nodes()),
      is_needed_(netlist_.nodes()),
      price_(netlist_.nodes()) {
  if (latches < 0 || latches > netlist_.variables().size()) throw std::invalid_argument("too many latches");
  std::fill_n(price_.begin() + 1, latches, 1);
}

void Lifting::simulate(const Ints& model) {
  for (int node = 1; node < netlist_.first_gate(); ++node) value_[node] = model[node - 1] > 0;
  for (int node = netlist_.first_gate(); node < netlist_.nodes(); ++node) {
    const auto [left, right] = netlist_.gate(node);
    const bool first = holds(left), second = holds(right);
    const float mine = price_[left / 2], theirs = price_[right / 2];
    value_[node] = first && second;
    price_[node] = first && second ? mine + theirs : first ? theirs : second ? mine : std::min(mine, theirs);
  }
}

// The false operand that costs least to justify.
int Lifting::blamed(const Aig::Gate& gate) const {
  const int left = gate.left / 2, right = gate.right / 2;
  if (holds(gate.left) != holds(gate.right)) return holds(gate.left) ? right : left;
  if (is_needed_[left] != is_needed_[right]) return is_needed_[left] ? left : right;
  return price_[left] <= price_[right] ? left : right;
}

Ints Lifting::lifted(const Ints& model, const Ints& goals) {
  if (model.size() != netlist_.variables().size()) throw std::invalid_argument("the model does not fit");
  checkpoint(5 * netlist_.nodes());
  simulate(model);
  std::ranges::fill(is_needed_, 0);
  for (const int64_t goal : goals) {
    if (goal == 0 || std::abs(goal) > std::ssize(netlist_.roots()))
      throw std::invalid_argument("no such root");
    const int root = netlist_.roots()[std::abs(goal) - 1];
    if (holds(root) != (goal > 0)) throw std::invalid_argument("a goal does not hold");
    is_needed_[root / 2] = true;
  }
  for (int node = netlist_.nodes() - 1; node >= netlist_.first_gate(); --node) {
    if (!is_needed_[node]) continue;
    const Aig::Gate& gate = netlist_.gate(node);
    if (value_[node])
      is_needed_[gate.left / 2] = is_needed_[gate.right / 2] = true;
    else
      is_needed_[blamed(gate)] = true;
  }
  Ints cube;
  for (int node = 1; node <= latches_; ++node)
    if (is_needed_[node]) cube.push_back(value_[node] ? node : -node);
  return cube;
}

}  // namespace quaksmt
