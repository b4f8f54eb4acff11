#include "simulation/simulator.hpp"

#include <cassert>
#include <utility>

namespace quaksmt::simulation {
namespace {

constexpr int kMostRepairs = 4;

}  // namespace

Simulator::Simulator(const SequentialNetlist& circuit, std::span<const int> steerable)
    : circuit_(circuit),
      stimuli_(circuit.inputs()),
      values_(circuit.nodes()),
      is_open_(circuit.nodes()),
      prefers_left_(circuit.nodes()),
      demands_(2 * circuit.nodes()),
      next_state_(circuit.latches()) {
  std::vector<bool> is_steered(circuit.nodes()), can_be_open(circuit.nodes());
  is_steered[circuit.constraint() / 2] = true;
  for (const int literal : steerable) is_steered[literal / 2] = true;
  for (int node = circuit.nodes() - 1; node >= circuit.first_gate(); --node)
    if (is_steered[node])
      is_steered[circuit.gate(node).left / 2] = is_steered[circuit.gate(node).right / 2] = true;
  for (int latch = 0; latch < circuit.latches(); ++latch)
    can_be_open[circuit.latch_node(latch)] = circuit.reset(latch) == SequentialNetlist::kNoReset;
  for (int input = 0; input < circuit.inputs(); ++input) {
    can_be_open[circuit.input_node(input)] = true;
    is_open_[circuit.input_node(input)] = kAllLanes;
  }
  for (int node = circuit.first_gate(); node < circuit.nodes(); ++node) {
    can_be_open[node] = can_be_open[circuit.gate(node).left / 2] || can_be_open[circuit.gate(node).right / 2];
    if (can_be_open[node]) (is_steered[node] ? steered_gates_ : other_gates_).push_back(node);
  }
}

void Simulator::restart() {
  stimuli_.shuffle(random_);
  has_priorities_ = circuit_.constraint() == Aig::kTrue ? 0 : random_.lanes();
  for (const int node : steered_gates_) prefers_left_[node] = random_.lanes();
  const Lanes is_uniform = random_.lanes(), uniform_value = random_.lanes();
  for (int latch = 0; latch < circuit_.latches(); ++latch) {
    const int reset = circuit_.reset(latch);
    values_[circuit_.latch_node(latch)] = reset == SequentialNetlist::kNoReset
                                              ? blend(is_uniform, uniform_value, random_.lanes())
                                              : in_all_lanes(reset);
  }
  unstarted_ = kAllLanes;
  work_ += 2 * circuit_.nodes();
}

void Simulator::set_state(const std::vector<bool>& state, Lanes lanes) {
  assert(state.size() == circuit_.latches());
  for (int latch = 0; latch < circuit_.latches(); ++latch) {
    Lanes& own = values_[circuit_.latch_node(latch)];
    own = blend(lanes, in_all_lanes(state[latch]), own);
  }
  unstarted_ &= ~lanes;
  work_ += 2 * circuit_.variables().size();
}

Lanes Simulator::try_step(const std::vector<bool>& given) {
  assert(given.size() == circuit_.inputs());
  std::ranges::transform(given, inputs().begin(), in_all_lanes);
  circuit_.simulate(values_);
  work_ += 2 * circuit_.nodes();
  return value(circuit_.constraint());
}

Lanes Simulator::try_random_step(std::span<const Wish> wishes) {
  const int constraint = circuit_.constraint();
  stimuli_.draw(inputs(), random_);
  circuit_.simulate(values_);
  work_ += 2 * circuit_.nodes() + 10 * circuit_.inputs();
  if (constraint == Aig::kTrue && wishes.empty()) return kAllLanes;
  find_open_signals();
  if (has_priorities_ != 0) {
    demand(constraint, has_priorities_);
    justify(has_priorities_);
  }
  if (!wishes.empty()) {
    for (const auto [literal, lanes] : wishes) demand(literal, lanes);
    justify(0);
  }
  for (int round = 0; round < kMostRepairs && (~value(constraint) & is_open_[constraint / 2]); ++round) {
    demand(constraint, ~value(constraint));
    justify(0);
  }
  simulate(other_gates_);
  return value(constraint);
}

void Simulator::advance(Lanes lanes) {
  for (int latch = 0; latch < circuit_.latches(); ++latch) next_state_[latch] = value(circuit_.next(latch));
  for (int latch = 0; latch < circuit_.latches(); ++latch) {
    Lanes& own = values_[circuit_.latch_node(latch)];
    own = blend(lanes, next_state_[latch], own);
  }
  unstarted_ &= ~lanes;
  work_ += 2 * circuit_.latches();
}

void Simulator::find_open_signals() {
  for (int latch = 0; latch < circuit_.latches(); ++latch)
    if (circuit_.reset(latch) == SequentialNetlist::kNoReset)
      is_open_[circuit_.latch_node(latch)] = unstarted_;
  for (const int node : steered_gates_) {
    const auto [left, right] = circuit_.gate(node);
    const Lanes left_open = is_open_[left / 2], right_open = is_open_[right / 2];
    is_open_[node] = (left_open | right_open) & (left_open | value(left)) & (right_open | value(right));
  }
  work_ += 3 * steered_gates_.size();
}

// Changes the open variables towards the demands, which it clears. Outside the lanes `by_priority`, an
// operand that is false already is left to keep its gate false.
void Simulator::justify(Lanes by_priority) {
  for (auto gate = steered_gates_.rbegin(); gate != steered_gates_.rend(); ++gate) {
    const int node = *gate;
    const Lanes to_raise = std::exchange(demands_[2 * node], 0);
    const Lanes to_lower = std::exchange(demands_[2 * node + 1], 0);
    if ((to_raise | to_lower) == 0) continue;
    const auto [left, right] = circuit_.gate(node);
    const Lanes at_hand = blend(value(left) ^ value(right), value(right), random_.lanes());
    const Lanes picks_left =
        ~is_open_[right / 2] | (is_open_[left / 2] & blend(by_priority, prefers_left_[node], at_hand));
    demand(left, to_raise);
    demand(right, to_raise);
    demand(left ^ 1, to_lower & picks_left);
    demand(right ^ 1, to_lower & ~picks_left);
    work_ += 8;
  }
  for (int node = 1; node < circuit_.first_gate(); ++node) {
    const Lanes to_raise = std::exchange(demands_[2 * node], 0);
    const Lanes to_lower = std::exchange(demands_[2 * node + 1], 0);
    if ((to_raise | to_lower) == 0) continue;
    values_[node] = blend(to_raise ^ to_lower, to_raise, values_[node] ^ (to_raise & random_.lanes()));
  }
  work_ += circuit_.first_gate() + steered_gates_.size();
  simulate(steered_gates_);
}

void Simulator::simulate(const Ints& gates) {
  for (const int node : gates)
    values_[node] = value(circuit_.gate(node).left) & value(circuit_.gate(node).right);
  work_ += 2 * gates.size();
}

}  // namespace quaksmt::simulation
