// The log of one run of the simulator, from which the path of any lane can be cut afterwards.
#pragma once

#include <array>

#include "simulation/archive.hpp"
#include "simulation/simulator.hpp"

namespace quaksmt::simulation {

using Scores = std::array<double, kLanes>;

class Rollout {
 public:
  explicit Rollout(const SequentialNetlist& circuit) : circuit_(circuit) {}

  void clear();
  // Unless this is called, a lane starts in an initial state.
  void start_at(const Waypoint::Shared& origin, Lanes lanes);
  // Logs the step that the simulator has tried, which the lanes `moved` take.
  void log(const Simulator& simulator, Lanes moved, const Scores& scores);

  int steps() const { return moved_.size(); }
  int depth_at_start(int lane) const { return origins_[lane] ? origins_[lane]->depth : 0; }
  // The path of `lane` up to the state in which `step` begins, which must have been logged. If an `earlier`
  // waypoint was cut from this lane at the step `since`, the new one follows it.
  Waypoint::Shared cut(int lane, int step) const;
  Waypoint::Shared cut(int lane, int step, Waypoint::Shared earlier, int since) const;
  Bits inputs(int lane, int step) const;

 private:
  Bits state(int lane, int step) const;
  void append(Bits& bits, int lane, int step, int first_variable, int count) const;

  const SequentialNetlist& circuit_;
  std::array<Waypoint::Shared, kLanes> origins_;
  std::vector<Lanes> variables_;  // by step, and then the latches and the inputs
  std::vector<Lanes> moved_;      // by step
  std::vector<Scores> scores_;    // by step
};

}  // namespace quaksmt::simulation
