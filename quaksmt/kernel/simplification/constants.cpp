#include "simplification/constants.hpp"

#include "core/checkpoint.hpp"

namespace quaksmt::simplification {
namespace {

// The literals of inputs among the conjuncts of the constraint. An input may be there with both signs.
Ints required_inputs(const SequentialNetlist& circuit) {
  std::vector<bool> is_required(2 * circuit.nodes());
  is_required[circuit.constraint()] = true;
  Ints inputs;
  for (int literal = circuit.constraint(); literal > Aig::kTrue; --literal) {
    if (!is_required[literal]) continue;
    if (circuit.is_input(literal / 2)) {
      inputs.push_back(literal);
    } else if (literal / 2 >= circuit.first_gate() && literal % 2 == 0) {
      is_required[circuit.gate(literal / 2).left] = is_required[circuit.gate(literal / 2).right] = true;
    }
  }
  return inputs;
}

// Which literals may be true. That only ever grows, so each is passed on to its readers once.
class TernarySimulation {
 public:
  explicit TernarySimulation(const SequentialNetlist& circuit)
      : circuit_(circuit), may_hold_(2 * circuit.nodes()), readers_(circuit.nodes()) {
    for (int node = circuit.first_gate(); node < circuit.nodes(); ++node) {
      checkpoint();
      for (const int operand : {circuit.gate(node).left, circuit.gate(node).right})
        readers_[operand / 2].push_back(node);
    }
    for (int latch = 0; latch < circuit.latches(); ++latch)
      readers_[circuit.next(latch) / 2].push_back(circuit.latch_node(latch));
  }

  bool may_hold(int literal) const { return may_hold_[literal]; }

  void allow(int literal) {
    for (add(literal); !changed_.empty();) {
      const int node = changed_.back();
      changed_.pop_back();
      checkpoint(10 * readers_[node].size());
      for (const int reader : readers_[node]) evaluate(reader);
    }
  }

 private:
  void add(int literal) {
    if (may_hold_[literal]) return;
    may_hold_[literal] = true;
    changed_.push_back(literal / 2);
  }

  void evaluate(int node) {
    const bool is_latch = node < circuit_.first_gate();
    const auto [left, right] =
        is_latch ? Aig::Gate{Aig::kTrue, circuit_.next(node - 1)} : circuit_.gate(node);
    if (may_hold_[left] && may_hold_[right]) add(2 * node);
    if (may_hold_[left ^ 1] || may_hold_[right ^ 1]) add(2 * node + 1);
  }

  const SequentialNetlist& circuit_;
  std::vector<bool> may_hold_;  // by literal
  std::vector<Ints> readers_;   // by node: the gates and latches that read it
  Ints changed_;
};

}  // namespace

Ints constant_variables(const SequentialNetlist& circuit) {
  std::vector<bool> is_excluded(2 * circuit.first_gate());
  for (const int literal : required_inputs(circuit)) is_excluded[literal ^ 1] = !is_excluded[literal];
  for (int latch = 0; latch < circuit.latches(); ++latch)
    if (circuit.reset(latch) != SequentialNetlist::kNoReset)
      is_excluded[2 * circuit.latch_node(latch) + circuit.reset(latch)] = true;

  TernarySimulation ternary(circuit);
  for (int literal = Aig::kTrue; literal < 2 * circuit.first_gate(); ++literal)
    if (!is_excluded[literal]) ternary.allow(literal);
  Ints constants;
  for (int literal = 2; literal < 2 * circuit.first_gate(); ++literal)
    if (!ternary.may_hold(literal ^ 1)) constants.push_back(literal);
  return constants;
}

}  // namespace quaksmt::simplification
