#include "simulation/loops.hpp"

#include <cmath>

namespace quaksmt::simulation {

void LoopFinder::save(const Simulator& simulator) {
  saved_state_.assign(simulator.state().begin(), simulator.state().end());
  is_saved_ = ~simulator.unstarted();
  has_met_.assign(fairness_.size(), 0);
  has_always_waited_ = kAllLanes;
  weights_.fill({0, 0, INFINITY, -INFINITY});
}

void LoopFinder::note(const Simulator& simulator, Lanes moved, const Scores& weights) {
  for (size_t at = 0; at < fairness_.size(); ++at) has_met_[at] |= moved & simulator.value(fairness_[at]);
  has_always_waited_ &= ~moved | simulator.value(waits_);
  for_each_lane(moved, [&](int lane) {
    const auto [count, sum, least, greatest] = weights_[lane];
    const double weight = weights[lane];
    weights_[lane] = {count + 1, sum + weight, std::min(least, weight), std::max(greatest, weight)};
  });
}

Lanes LoopFinder::closed(const Simulator& simulator, Lanes moved) const {
  Lanes lanes = moved & is_saved_;
  for (const Lanes met : has_met_) lanes &= met;
  for (size_t latch = 0; lanes != 0 && latch < saved_state_.size(); ++latch)
    lanes &= ~(saved_state_[latch] ^ simulator.state()[latch]);
  return lanes;
}

}  // namespace quaksmt::simulation
