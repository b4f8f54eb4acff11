#include "nested/charges.hpp"

#include <cassert>
#include <stdexcept>

#include "core/checkpoint.hpp"

namespace quaksmt::nested {

Charges::Charges(const Nest& nest, Inner inner, Sums weights, Sum bound, int crowd)
    : LazyBuchi(/*keeps_letters=*/false),
      nest_(nest),
      inner_(inner),
      weights_(std::move(weights)),
      bound_(in_range(bound)),
      crowd_(std::clamp(crowd, 1, INT32_MAX / 4)),
      stopping_(nest) {
  if (weights_.size() < nest.ranks() || bound < 0) throw std::invalid_argument("the charges are malformed");
  for (Sum weight : weights_) in_range(weight);
  if (inner == Inner::kSum && std::ranges::min(weights_) >= 0) gains_.emplace(nest, weights_, true);
  add_state({kCall, 0}, 0);
}

void Charges::expand(const State& state) {
  for (const Edge& edge : nest_.steps_from(state[kParent])) {
    const int step = edge.label;
    if (!nest_.useful_steps()[step]) continue;
    std::vector<std::vector<Choice>> all;
    // After its fields, a state has four numbers for each group.
    for (int place = kFields; place < state.size(); place += 4)
      all.push_back(choices({state[place], state[place + 1], state[place + 2], state[place + 3] != 0}, step));
    if (nest_.steps()[step].child != 0)
      all.push_back(choices({nest_.entry(step), kNothingRead, 1, false}, step));
    if (std::ranges::any_of(all, [](const auto& own) { return own.empty(); })) continue;
    // Every combination, as on an odometer.
    Ints chosen(all.size(), 0);
    for (size_t wheel = 0;;) {
      finish(Stage(state[kStage]), step, all, chosen);
      for (wheel = 0; wheel < all.size() && ++chosen[wheel] == all[wheel].size(); ++wheel) chosen[wheel] = 0;
      if (wheel == all.size()) break;
    }
  }
}

std::vector<Charges::Choice> Charges::choices(const Group& group, int step) {
  checkpoint();
  std::vector<Choice> choices;
  for (const Edge& edge : nest_.product().out(group.node, step)) {
    const Sum weight = weights_[edge.rank], memory = remembered(group.memory, weight);
    const Sum now = inner_ == Inner::kSum ? weight : 0;
    if (nest_.can_stop(edge.target)) {
      const Sum value = inner_ == Inner::kBoundedSum ? std::clamp(memory, -bound_, bound_) : memory;
      choices.push_back({std::nullopt, in_range(__int128(now + value) * group.size), false});
    }
    if (stopping_.is_within_reach(edge.target, 0)) {
      const bool is_open_ended =
          gains_ && group.memory != kNothingRead && gains_->from(edge.target) == kUnbounded;
      const Group next{edge.target, memories_.add({memory}).first, group.size, group.is_draining};
      choices.push_back({next, in_range(__int128(now) * group.size), is_open_ended});
    }
  }
  return choices;
}

// A bounded sum that has passed its bound is remembered as one more than the bound.
Sum Charges::remembered(int memory, Sum weight) const {
  if (inner_ == Inner::kSum) return 0;
  const Sum before = memory != kNothingRead         ? memories_[memory].value
                     : inner_ == Inner::kBoundedSum ? 0
                                                    : weight;
  if (inner_ == Inner::kMin) return std::min(before, weight);
  if (inner_ == Inner::kMax) return std::max(before, weight);
  return std::abs(before) > bound_ ? before : std::clamp(before + weight, -bound_ - 1, bound_ + 1);
}

void Charges::finish(Stage stage, int step, const std::vector<std::vector<Choice>>& choices,
                     const Ints& chosen) {
  const Step& taken = nest_.steps()[step];
  const Stage next = stage_after(stage, taken, taken.child != 0);
  int flags = taken.child != 0 ? kCalls : 0;
  Sum charge = 0;
  std::vector<Group> groups;
  for (size_t place = 0; place < chosen.size(); ++place) {
    const Choice& choice = choices[place][chosen[place]];
    charge = in_range(charge + choice.charge);
    if (choice.is_open_ended) flags |= kOpenEnded;
    if (choice.next) groups.push_back(*choice.next);
  }
  std::ranges::sort(groups);

  State target{next, taken.target};
  int64_t distance = 0;
  bool accepts = next == kDrain;
  for (auto group = groups.begin(); group != groups.end();) {
    Group merged{group->node, group->memory, 0, next == kDrain && stage != kDrain};
    for (; group != groups.end() && group->node == merged.node && group->memory == merged.memory; ++group) {
      merged.size = std::min(merged.size + group->size, crowd_ + 1);
      merged.is_draining |= group->is_draining;
    }
    assert(next == kDrain || !merged.is_draining);
    if (merged.size > crowd_) flags |= kCrowded;
    if (merged.is_draining) accepts = false;
    distance += int64_t(merged.size) * stopping_.distance(merged.node);
    target.insert(target.end(), {merged.node, merged.memory, merged.size, merged.is_draining});
  }
  if (accepts) target[kStage] = kCall;
  add_move(step, flags | (accepts ? kAccepting : 0), charge, target, distance);
}

}  // namespace quaksmt::nested
