// The states from which simulation goes on, each with the path that led there.
//
// It keeps some states for each of the best scores, and those in which a signal first took a value. The
// latter lead on where the score is flat, as in Go-Explore (Ecoffet et al., Nature 2021).
#pragma once

#include <map>
#include <memory>

#include "simulation/lanes.hpp"

namespace quaksmt::simulation {

using Bits = std::vector<bool>;

// The end of a path. Paths share their beginnings.
struct Waypoint {
  using Shared = std::shared_ptr<Waypoint>;
  ~Waypoint();

  Shared parent;  // null in an initial state
  int steps = 0;  // since the parent
  Bits inputs;    // of those steps, one after the other
  int depth = 0;  // the steps since the initial state
  Bits state;
  Bits habit;             // inputs that are worth trying again here
  double score = 0;       // of the last step
  double best_score = 0;  // of any step
};

class Archive {
 public:
  // Would it keep a path of this length for its score?
  bool admits(double score, int depth) const;
  void add_scoring(double score, Waypoint::Shared waypoint, Random& random);
  void add_novel(Waypoint::Shared waypoint);
  void forget_scores() { by_score_.clear(); }

  // Where some lanes should start next. Null stands for the initial states.
  Waypoint::Shared pick(Random& random) const;

 private:
  Waypoint::Shared pick_scoring(Random& random) const;

  std::map<double, std::vector<Waypoint::Shared>, std::greater<>> by_score_;
  std::vector<Waypoint::Shared> novel_;  // the latest is last
};

}  // namespace quaksmt::simulation
