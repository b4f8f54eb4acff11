// The best accepting runs under Inf, Sup, LimInf and LimSup, in a plain graph or one with Büchi acceptance.
//
// An accepting run ends in a *fair* component, one with a marked edge inside, and within it can take any edge
// again and again. A state is *useful* if it reaches a fair component. So from each state the best value is
// the best that can be reached: of an edge into a useful state (Sup), of an edge inside a fair component
// (LimSup), of the cycle rank of a marked edge (LimInf). Under Inf the way to that edge counts as well.
//
// In a plain graph every edge counts as marked, and the sink is seen only if the graph is `prolonged`.
#pragma once

#include <optional>

#include "core/components.hpp"
#include "core/paths.hpp"

namespace quaksmt {

enum class Basic { kInf, kSup, kLimInf, kLimSup };

constexpr int kRejected = -1;

// A run takes the stem, and then the loop for ever. If there is a detour, the loop has no mark, and the run
// must take the detour now and then. Both start where the stem ends.
struct Run {
  Edges stem, loop, detour;
};

class BestRuns {
 public:
  // Throws std::invalid_argument if the graph has another acceptance.
  explicit BestRuns(Graph graph);

  const Graph& graph() const { return graph_; }
  const Components& parts() const { return parts_; }
  bool is_useful(int state) const { return is_useful_[parts_.of[state]]; }
  bool recurs(const Edge& edge) const { return parts_.inside(edge) && is_fair_[parts_.of[edge.source]]; }

  // By state: the best rank that an accepting run attains, or kRejected.
  Ints best(Basic kind) const;

  // An accepting lasso from `start`, if there is one.
  std::optional<Run> some_run(int start = 0) const;
  // An accepting lasso from state 0 that attains `rank` or more, if there is one.
  std::optional<Run> run(Basic kind, int rank) const;
  // A run from state 0 to a loop in a fair component whose edges all reach `rank`, if there is one. It has a
  // detour only if no such loop has a mark.
  std::optional<Run> run_with_detour(int rank) const;

  // The same edges, with rank 0 on those that lie in a component that is not fair.
  Graph recurring() const;
  // The same states, with only the edges that lead to useful ones.
  Graph useful() const;

 private:
  Ints best_reachable(const auto& worth) const;
  Ints widest_paths_to_marks() const;
  std::optional<Run> closed(Edges stem, int start, const EdgeTest& allowed, const EdgeTest& inside,
                            const EdgeTest& anchor) const;

  const Graph graph_;
  const Components parts_;
  const Ints by_component_;  // the states; every edge leads to an earlier component, or stays
  std::vector<bool> is_fair_, is_useful_;
};

}  // namespace quaksmt
