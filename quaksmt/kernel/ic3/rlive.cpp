#include "ic3/rlive.hpp"

#include <set>

#include "sat/tuning.hpp"

namespace quaksmt::ic3 {

Rlive::Rlive(TransitionRelation& relation, Cube initial, int has_accepted, CtgPolicy policy, sat::Spend spend)
    : relation_(relation),
      has_accepted_(has_accepted),
      step_variables_(relation.network.variables()),
      policy_(policy),
      spend_(std::move(spend)),
      target_(has_accepted) {
  stack_.push_back({std::move(initial), {}, nullptr});
}

std::optional<Path> Rlive::find_lasso() {
  Cube start;
  std::set<Cube> on_stack;
  while (!stack_.empty()) {
    Stop& top = stack_.back();
    if (!top.search) {
      top.search = std::make_unique<Ic3>(relation_, policy_, spend_);
      top.search->frames().start_with(top.state);
    }
    std::optional<Path> leg = top.search->reach(target_);
    ++legs_;
    if (!leg) {
      add_shoal(top.search->frames().lemmas(Frames::kInfinity));
      on_stack.erase(top.state);
      stack_.pop_back();
      continue;
    }
    leg->steps.pop_back();  // the target is the step after the accepting one
    if (stack_.size() == 1) start = complete_start(leg->start);
    Cube state = state_after(stack_.size() == 1 ? start : top.state, leg->steps);
    const bool is_new = on_stack.insert(state).second;
    stack_.push_back({std::move(state), std::move(leg->steps), nullptr});
    if (!is_new) break;
    if (stack_.size() > tuning::kSearchesKept + 1) stack_.end()[-1 - tuning::kSearchesKept].search.reset();
  }
  if (stack_.empty()) return std::nullopt;
  Path path = {start, {}};
  for (const Stop& stop : stack_) path.steps.insert(path.steps.end(), stop.leg.begin(), stop.leg.end());
  return path;
}

// Latches that neither a reset nor the first leg fixes are left out, and so start false.
Cube Rlive::complete_start(const Cube& chosen) const {
  Cube start = stack_.front().state;
  start.insert(start.end(), chosen.begin(), chosen.end());
  return start;
}

// In the result `has_accepted` is false again, so that the next leg must have an accepting step of its own.
Cube Rlive::state_after(const Cube& state, const std::vector<Literals>& steps) const {
  Cube now = state;
  for (const Literals& true_inputs : steps) {
    spend_(8 * step_variables_);
    std::vector<uint8_t> values(step_variables_);
    for (const int literal : now) values[literal / 2] = literal % 2 == 0;
    for (const int literal : true_inputs) values[literal / 2] = true;
    relation_.network.simulate(values, step_variables_);
    now.clear();
    for (const int latch : relation_.latches) {
      const int next = relation_.next(latch);
      const bool is_true = latch != has_accepted_ && values[next / 2] != next % 2;
      now.push_back(latch + !is_true);
    }
  }
  return now;
}

// The shoal is the invariant where `has_accepted` is false.
void Rlive::add_shoal(const std::vector<SortedCube>& lemmas) {
  Shoal& shoal = shoals_.emplace_back();
  Literals clauses;
  for (const SortedCube& lemma : lemmas) {
    if (lemma.has(has_accepted_)) continue;
    std::erase(shoal.emplace_back(lemma.literals()), has_accepted_ ^ 1);
    clauses.push_back(relation_.network.conjunction(shoal.back()) ^ 1);
  }
  const int is_outside = relation_.network.conjunction(clauses) ^ 1;
  relation_.restrictions.push_back(is_outside);
  target_ = relation_.network.conjunction({target_, is_outside});
}

}  // namespace quaksmt::ic3
