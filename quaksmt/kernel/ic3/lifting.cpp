#include "ic3/lifting.hpp"

#include <cassert>
#include <stdexcept>

#include "sat/tuning.hpp"

namespace quaksmt::ic3 {

Predecessor Lifting::lift(const sat::Solver& model, const Literals& goals, const Activity& activity) {
  Literals misses = negated(goals);
  for (const int constraint : relation_.constraints) misses.push_back(constraint ^ 1);
  assert(!misses.empty());

  Predecessor step;
  Literals assumptions, signals;
  for (const int variable : solver_.focus(misses)) {
    const int literal = 2 * variable + !model.is_true(2 * variable);
    const bool is_free = relation_.network[variable].is_free;
    if (relation_.is_state(variable)) {
      (is_free ? step.states : signals).push_back(literal);
    } else if (is_free) {
      assumptions.push_back(literal);
      if (literal % 2 == 0) step.true_inputs.push_back(literal);
    }
  }
  // A core prefers early assumptions, and a signal says less about the state than the latches below it do.
  activity.sort(step.states);
  std::ranges::sort(signals, std::greater());
  step.states.insert(step.states.begin(), signals.begin(), signals.end());

  const size_t inputs = assumptions.size();
  for (int round = 0; round < tuning::kLiftingRounds && !step.states.empty(); ++round) {
    assumptions.resize(inputs);
    assumptions.insert(assumptions.end(), step.states.begin(), step.states.end());
    if (solver_.solve(assumptions, misses)) throw std::logic_error("a step to be lifted misses its goals");
    std::erase_if(step.states, [&](int literal) { return !solver_.is_in_core(literal); });
    if (signals.empty()) std::ranges::reverse(step.states);
  }
  return step;
}

}  // namespace quaksmt::ic3
