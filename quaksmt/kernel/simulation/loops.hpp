// Finding fair loops in all lanes at once, by Brent's method: the states are saved after 1, 2, 4, … steps,
// and each later state is compared with the saved one.
#pragma once

#include "simulation/rollout.hpp"

namespace quaksmt::simulation {

class LoopFinder {
 public:
  // The weights of a lane's steps since its state was saved.
  struct Weights {
    int count;
    double sum, least, greatest;
  };

  LoopFinder(std::span<const int> fairness, int waits) : fairness_(fairness), waits_(waits) {}

  // Saves the current states.
  void save(const Simulator& simulator);
  // Notes the step that the simulator has tried, which the lanes `moved` take.
  void note(const Simulator& simulator, Lanes moved, const Scores& weights);
  // Those of the lanes `moved` that are back in their saved state, and have met every fairness literal since.
  Lanes closed(const Simulator& simulator, Lanes moved) const;

  const Weights& weights(int lane) const { return weights_[lane]; }
  Lanes has_met(int fairness) const { return has_met_[fairness]; }
  Lanes has_always_waited() const { return has_always_waited_; }

 private:
  const std::span<const int> fairness_;
  const int waits_;
  std::vector<Lanes> saved_state_, has_met_;
  Lanes is_saved_ = 0, has_always_waited_ = 0;
  std::array<Weights, kLanes> weights_ = {};
};

}  // namespace quaksmt::simulation
