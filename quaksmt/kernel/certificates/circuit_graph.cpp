#include "certificates/circuit_graph.hpp"

namespace quaksmt {
namespace {

constexpr int64_t kDiagramStepsPerState = 1 << 21;
constexpr size_t kMostStepsPerState = 1 << 16;

// There is always a spare bit, which sets state 0 apart.
int words_for(int bits) { return bits / 64 + 1; }

}  // namespace

CircuitGraph::CircuitGraph(Netlist netlist, Ints resets)
    : netlist_(std::move(netlist)),
      resets_(std::move(resets)),
      bdd_(netlist_.variables().size(), {}),
      functions_(netlist_.nodes(), kFalse),
      states_(words_for(resets_.size())),
      observations_(words_for(netlist_.roots().size() - resets_.size() - 1)) {
  assert(resets_.size() < netlist_.roots().size() && resets_.size() <= netlist_.variables().size());
  states_.add(Row(states_.width(), ~systems::Word(0)).data());
  for (int input = resets_.size(); input < netlist_.variables().size(); ++input)
    functions_[1 + input] = bdd_.literal(input, true);
}

bool CircuitGraph::extend(int64_t work) {
  try {
    for (int64_t nanoseconds = 0; !is_whole() && nanoseconds < 1000 * work; ++expanded_) {
      const int64_t spent = bdd_.spent(), steps = sources.size();
      bdd_.allow(kDiagramStepsPerState);
      expand(expanded_);
      nanoseconds += 5 * netlist_.nodes() + 40 * (bdd_.spent() - spent) + 1000 * (sources.size() - steps);
    }
  } catch (const TooComplex&) {
    return false;
  }
  return true;
}

int CircuitGraph::function(int literal) {
  const int positive = functions_[literal / 2];
  if (positive <= kTrue) return positive ^ (literal & 1);
  return literal & 1 ? bdd_.apply(Bdd::kAndNot, kTrue, positive) : positive;
}

void CircuitGraph::evaluate(int state) {
  checkpoint(5 * netlist_.nodes());
  for (int latch = 0; latch < resets_.size(); ++latch) {
    if (state > 0)
      functions_[1 + latch] = states_[state][latch / 64] >> latch % 64 & 1;
    else
      functions_[1 + latch] = resets_[latch] == kFreeLatch ? bdd_.literal(latch, true) : resets_[latch];
  }
  for (int node = netlist_.first_gate(); node < netlist_.nodes(); ++node) {
    const auto [left, right] = netlist_.gate(node);
    const int first = functions_[left / 2], second = functions_[right / 2];
    if ((first | second) <= kTrue)
      functions_[node] = (first ^ left) & (second ^ right) & 1;
    else if (first == (left & 1) || second == (right & 1))
      functions_[node] = kFalse;
    else
      functions_[node] = bdd_.apply(Bdd::kAnd, function(left), function(right));
  }
}

CircuitGraph::Row CircuitGraph::settle(std::span<const int> functions, int width, int& region) {
  Row values(width);
  for (size_t at = 0; at < functions.size(); ++at) {
    const int where_true = bdd_.apply(Bdd::kAnd, region, functions[at]);
    if (where_true == kFalse) continue;
    region = where_true;
    values[at / 64] |= systems::Word(1) << at % 64;
  }
  return values;
}

void CircuitGraph::expand(int state) {
  evaluate(state);
  Ints roots;
  for (const int root : netlist_.roots()) roots.push_back(function(root));
  const std::span<const int> all(roots);
  const size_t latches = resets_.size(), first_step = sources.size();
  for (int unlisted = roots[latches]; unlisted != kFalse;) {
    if (sources.size() - first_step == kMostStepsPerState) throw TooComplex();
    checkpoint(10 * roots.size());
    int region = unlisted;
    sources.push_back(state);
    targets.push_back(states_.add(settle(all.first(latches), states_.width(), region).data()));
    observed.push_back(
        observations_.add(settle(all.subspan(latches + 1), observations_.width(), region).data()));
    unlisted = bdd_.apply(Bdd::kAndNot, unlisted, region);
  }
}

}  // namespace quaksmt
