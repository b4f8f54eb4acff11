// Guided simulation: a search for executions of a high value, however deep. See encodings/simulation.md.
//
// Each rollout starts 64 paths at states of the archive, and adds the best states that they reach. Its length
// follows Luby's sequence, so short ones, which climb, and long ones, which close loops, get equal time.
//
// Scores are floating-point numbers, and only steer. The caller computes the value of what is found.
#pragma once

#include <cmath>
#include <optional>

#include "simulation/loops.hpp"

namespace quaksmt::simulation {

// What an execution is worth: its greatest weight; the greatest sum of weights while it waits; or the mean,
// the greatest or the least weight on its loop.
enum class Aim { kPeak, kWait, kLoopMean, kLoopPeak, kLoopTrough };

// The watched signals of the circuit are: the literal that a request waits, one for each factor, and the
// fairness literals. The weight of a step is `constant` plus the factors whose literals are true.
struct Objective {
  Aim aim;
  double constant;
  std::vector<double> factors;
};

// The variables that are true, as literals of the and-inverter graph.
struct Path {
  Ints initial;
  std::vector<Ints> steps;
};

class GuidedSimulation {
 public:
  // No rollout starts after more than `deepest` steps. Throws std::invalid_argument if the objective does not
  // fit the circuit.
  GuidedSimulation(SequentialNetlist circuit, Objective objective, int deepest);
  GuidedSimulation(const GuidedSimulation&) = delete;

  // Simulates for about `budget` nominal microseconds, and returns how many it were.
  int64_t advance(int64_t budget);
  // Lets the next rollout go on from the end of `path`.
  void follow(const Path& path);

  // The best path so far, whether or not it can go on, and its greatest score.
  double path_score() const { return best_path_ ? best_path_->best_score : -INFINITY; }
  Path path() const { return path_to(best_path_.get()); }
  // The best lasso so far. Its last step leads back to an earlier state.
  double lasso_value() const { return lasso_value_; }
  Path lasso() const { return path_to(best_lasso_.get()); }

 private:
  struct Event {
    int lane, step;
  };

  int waits() const { return circuit_.watched()[0]; }
  std::span<const int> terms() const { return circuit_.watched().subspan(1, objective_.factors.size()); }
  std::span<const int> fairness() const { return circuit_.watched().subspan(1 + objective_.factors.size()); }

  void begin_rollout();
  void start_at(const Waypoint::Shared& origin, Lanes lanes);
  void step();
  std::vector<Wish> wishes();
  Scores weights() const;
  void update_scores(const Scores& weights, Lanes moved);
  void note_novelty(Lanes moved);
  void note_loops(Lanes moved);
  double loop_value(int lane) const;
  void end_rollout();
  void keep_best_step(int lane);
  Path path_to(const Waypoint* end) const;

  const SequentialNetlist circuit_;
  const Objective objective_;
  const int deepest_;
  Simulator simulator_;
  Rollout rollout_;
  LoopFinder loops_;
  Archive archive_;
  Random random_;
  Ints unseen_;  // the literals that have never been true
  int64_t rollouts_ = 0, work_ = 0;

  Waypoint::Shared best_path_, best_lasso_;
  double lasso_value_ = -INFINITY;

  // Of the current rollout.
  int length_ = 0;
  std::vector<Bits> script_;  // the inputs of its first steps
  Lanes is_greedy_ = 0;
  Scores score_ = {}, best_on_path_ = {}, best_in_rollout_ = {};
  std::array<int, kLanes> best_step_ = {};
  std::vector<Event> novelties_;
  std::optional<Event> best_closing_;
  double closing_value_ = -INFINITY;
};

}  // namespace quaksmt::simulation
