#include "simplification/speculation.hpp"

namespace quaksmt::simplification {
namespace {

int image_of(const Ints& images, int literal) { return images[literal / 2] ^ (literal & 1); }

}  // namespace

Speculation::Speculation(const SequentialNetlist& circuit, const SignalClasses& classes,
                         std::span<const int> constants, Case which, sat::Spend spend)
    : circuit_(circuit), constants_(constants), solver_(network_, std::move(spend)) {
  Ints state;
  for (int latch = 0; latch < circuit.latches(); ++latch) {
    const int node = circuit.latch_node(latch), representative = classes.representative(node);
    if (which == Case::kBase && circuit.reset(latch) != SequentialNetlist::kNoReset)
      state.push_back(circuit.reset(latch));
    else if (which == Case::kInduction && classes.is_merged(node))
      state.push_back(representative < 2 ? representative
                                         : state[representative / 2 - 1] ^ (representative & 1));
    else
      state.push_back(aig_.variable());
  }
  std::vector<Claim> premises;
  if (which == Case::kInduction) {
    const Ints images = add_step(classes, with_fresh_inputs(state), premises);
    premises.push_back({.left = image_of(images, circuit.constraint()), .right = Aig::kTrue});
    for (int latch = 0; latch < circuit.latches(); ++latch)
      state[latch] = image_of(images, circuit.next(latch));
  }
  const Ints variables = with_fresh_inputs(state);
  add_step(classes, variables, claims_);
  variables_.emplace(aig_, variables, Ints());
  free_variables_ = network_.encode(aig_, variables_->variables());

  encode(premises);
  encode(claims_);
  for (const Claim& premise : premises) {
    solver_.add_clause(std::array{premise.left, premise.right ^ 1});
    solver_.add_clause(std::array{premise.left ^ 1, premise.right});
  }
}

Ints Speculation::with_fresh_inputs(Ints variables) {
  for (int input = 0; input < circuit_.inputs(); ++input) variables.push_back(aig_.variable());
  for (const int literal : constants_) variables[literal / 2 - 1] = (literal & 1) ^ 1;
  return variables;
}

// Returns the literal of each node, and adds a claim for each replacement that is not plain from the gates.
Ints Speculation::add_step(const SignalClasses& classes, Ints variables, std::vector<Claim>& claims) {
  Ints images = {Aig::kFalse};
  for (int node = 1; node < circuit_.nodes(); ++node) {
    const int own = node < circuit_.first_gate()
                        ? variables[node - 1]
                        : aig_.conjunction(image_of(images, circuit_.gate(node).left),
                                           image_of(images, circuit_.gate(node).right));
    images.push_back(classes.is_merged(node) ? image_of(images, classes.representative(node)) : own);
    if (images.back() != own) claims.push_back({node, classes.representative(node), own, images.back()});
  }
  return images;
}

// Turns the claims' literals of the graph into the solver's.
void Speculation::encode(std::vector<Claim>& claims) {
  Ints roots;
  for (const Claim& claim : claims) roots.insert(roots.end(), {claim.left, claim.right});
  const sat::Literals literals = network_.encode(aig_, roots);
  for (size_t at = 0; at < claims.size(); ++at) {
    claims[at].left = literals[2 * at];
    claims[at].right = literals[2 * at + 1];
  }
}

std::optional<bool> Speculation::holds(const Claim& claim, int conflicts) {
  for (const int sign : {0, 1}) {
    const std::optional<bool> differs =
        solver_.solve_within(conflicts, std::array{claim.left ^ sign, claim.right ^ sign ^ 1});
    if (!differs) return std::nullopt;
    if (*differs) return false;
  }
  return true;
}

std::vector<bool> Speculation::counterexample() const {
  std::vector<Lanes> values(variables_->nodes());
  for (size_t at = 0; at < free_variables_.size(); ++at)
    values[1 + at] = solver_.is_true(free_variables_[at]);
  variables_->simulate(values);
  std::vector<bool> bits;
  for (const int root : variables_->roots()) bits.push_back(Netlist::value(values, root) & 1);
  return bits;
}

}  // namespace quaksmt::simplification
