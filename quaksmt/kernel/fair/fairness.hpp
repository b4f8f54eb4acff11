// The best accepting runs of a marked graph: those that take marked edges for ever.
//
// An accepting run ends in a *fair* component, one with a marked edge inside, and within it can take any edge
// again and again. A state is *useful* if it reaches a fair component. So from each state the best value is
// the best that can be reached: of an edge into a useful state (Sup), of an edge inside a fair component
// (LimSup), of the cycle rank of a marked edge (LimInf). Under Inf the way to that edge counts as well.
#pragma once

#include <optional>

#include "core/components.hpp"
#include "inclusion/threshold.hpp"

namespace quaksmt::fair {

constexpr int kRejected = -1;

// Places in `Graph::edges()`. A run takes the stem, and then the loop for ever. If there is a detour, the
// loop has no mark, and the run must take the detour now and then. Both start where the stem ends.
struct Run {
  Ints stem, loop, detour;
};

class Fairness {
 public:
  // Keeps a reference to the marked graph.
  explicit Fairness(const Graph& graph);

  const Graph& graph() const { return graph_; }
  bool is_useful(int state) const { return is_useful_[parts_.of[state]]; }
  bool recurs(const Edge& edge) const { return parts_.inside(edge) && is_fair_[parts_.of[edge.source]]; }

  // By state: the best rank that an accepting run attains, or kRejected.
  Ints best(Basic kind) const;

  // An accepting run from state 0 that attains `rank` or more, if there is one.
  std::optional<Run> run(Basic kind, int rank) const;

  // A run from state 0 to a loop in a fair component whose edges all reach `rank`, if there is one. It has a
  // detour only if no such loop has a mark.
  std::optional<Run> run_with_detour(int rank) const;

  // The same edges, with rank 0 on those that do not recur.
  Graph recurring() const;

  // The same states, with only the edges that lead to useful ones.
  Graph useful() const;

 private:
  Ints best_reachable(const auto& worth) const;
  Ints best_inf() const;

  const Graph& graph_;
  const Components parts_;
  Ints by_component_;  // the states; every edge leads to an earlier component, or stays
  std::vector<bool> is_fair_, is_useful_;
};

}  // namespace quaksmt::fair
