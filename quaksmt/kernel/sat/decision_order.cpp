#include "sat/decision_order.hpp"

#include <algorithm>

#include "sat/tuning.hpp"

namespace quaksmt::sat {

void DecisionOrder::resize(int variables) {
  activity_.resize(variables);
  ranking_.place_of.resize(variables, kNone);
  waiting_.place_of.resize(variables, kNone);
  bucket_of_.resize(variables, kNoBucket);
}

void DecisionOrder::bump(int variable) {
  activity_[variable] += increment_;
  ranking_.insert(variable, activity_);
  ranking_.raise(variable, activity_);
  if (is_exact_ && waiting_.place_of[variable] != kNone) waiting_.raise(variable, activity_);
}

void DecisionOrder::decay() {
  constexpr float kCeiling = 1e30;
  increment_ /= tuning::kVariableDecay;
  if (increment_ < kCeiling) return;
  // Numbers too close to 0 are slow to compute with.
  for (const int variable : ranking_.variables)
    activity_[variable] = std::max(activity_[variable], 1.0f) / kCeiling;
  increment_ /= kCeiling;
}

void DecisionOrder::restart(bool is_exact) {
  for (const int variable : waiting_.variables) waiting_.place_of[variable] = kNone;
  waiting_.variables.clear();
  for (; filled_ != 0; filled_ &= filled_ - 1) {
    std::vector<int>& bucket = buckets_[std::countr_zero(filled_)];
    for (const int variable : bucket) bucket_of_[variable] = kNoBucket;
    bucket.clear();
  }
  is_exact_ = is_exact;
}

void DecisionOrder::Heap::insert(int variable, const Activities& activity) {
  if (place_of[variable] != kNone) return;
  variables.push_back(variable);
  place_of[variable] = variables.size() - 1;
  raise(variable, activity);
}

void DecisionOrder::Heap::raise(int variable, const Activities& activity) {
  int place = place_of[variable];
  for (int parent; place > 0 && activity[variables[parent = (place - 1) / 2]] < activity[variable];
       place = parent)
    place_of[variables[place] = variables[parent]] = place;
  place_of[variables[place] = variable] = place;
}

int DecisionOrder::Heap::pop(const Activities& activity) {
  if (variables.empty()) return kNone;
  const int first = variables.front(), last = variables.back(), size = variables.size() - 1;
  int place = 0;
  for (int child; (child = 2 * place + 1) < size; place = child) {
    if (child + 1 < size && activity[variables[child + 1]] > activity[variables[child]]) ++child;
    if (activity[variables[child]] <= activity[last]) break;
    place_of[variables[place] = variables[child]] = place;
  }
  place_of[variables[place] = last] = place;
  variables.pop_back();
  place_of[first] = kNone;
  return first;
}

}  // namespace quaksmt::sat
