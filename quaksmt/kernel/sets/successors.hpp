// The subset construction, one step at a time.
#pragma once

#include "labels/guards.hpp"
#include "sets/state_sets.hpp"

namespace quaksmt {

// Remembers recent steps, since a product with another automaton asks for the same ones again and again.
class Successors {
 public:
  // Without `guards`, each label is a letter.
  Successors(Graph graph, StateSets& sets, Meter& meter, const Guards* guards = nullptr);

  SetId operator()(SetId set, int label);

 private:
  struct Step {
    SetId from = kEmpty;
    int label = 0;
    SetId to = kEmpty;
  };

  std::span<const Edge> out(int state, int label) const;
  void gather_targets(SetId set, int letter);

  const Graph graph_;
  StateSets& sets_;
  Meter& meter_;
  const Guards* const formulas_;  // null unless labels are formulas
  Ints first_;                    // by state and label, where that table is not much larger than the graph
  std::vector<Step> recent_ = std::vector<Step>(256);
  size_t misses_ = 0;
};

}  // namespace quaksmt
