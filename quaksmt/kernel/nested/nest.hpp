// A nested automaton, and the product of its parent with one running call.
//
// The product is all that a single call can go through, and it is only as large as the parent times the
// children. So it is built whole, and guides the searches, whose states hold many calls at once.
#pragma once

#include "core/graph.hpp"

namespace quaksmt::nested {

// A transition of the parent. Child 0 stands for none.
struct Step {
  int label, child, source, target;
  bool is_final;
};

// For each step, whether a run may take it.
using StepSet = std::vector<bool>;

class Nest {
 public:
  // In `parent` a rank is the child to call, and `is_final` is by its given edges. `children` holds them side
  // by side, with `can_stop` by state, and child i starts in `starts[i - 1]`.
  // Throws std::invalid_argument if these do not fit together.
  Nest(const Graph& parent, const Ints& is_final, const Graph& children, const Ints& can_stop,
       const Ints& starts);

  const std::vector<Step>& steps() const { return steps_; }
  // The steps that leave a state of the parent, each as the label of an edge.
  std::span<const Edge> steps_from(int state) const { return parent_.out(state); }

  // The `allowed` steps of the parent's runs that are final and call a child infinitely often. With
  // `is_recurring`, only those that such a run takes for ever, after a prefix of any steps.
  StepSet fair_steps(const StepSet& allowed, bool is_recurring) const;
  const StepSet& useful_steps() const { return useful_; }

  // A node of the product is a state of the parent and one of a child. An edge has a step as its label, and
  // the rank of the child's weight.
  const Graph& product() const { return product_; }
  const Graph& backwards() const { return backwards_; }
  int component(int node) const { return component_[node]; }  // no edge leads to a higher one
  int ranks() const { return ranks_; }

  // The node from which a useful step's call reads its first letter.
  int entry(int step) const { return entry_[step]; }
  bool can_stop(int node) const { return can_stop_[node]; }

  // A call whose value no longer matters only has to stop. It moves to a copy of its child without weights,
  // in which bisimilar states are merged. This is the node there, which is its own twin.
  int twin(int node) const { return twin_[node]; }
  bool is_twin(int node) const { return twin_[node] == node; }

 private:
  void build_product(const Graph& children, const Ints& can_stop, const Ints& starts);

  std::vector<Step> steps_;
  Graph parent_, product_{1, 0, {}}, backwards_{1, 0, {}};
  StepSet useful_;
  Ints entry_, twin_, component_;
  std::vector<bool> can_stop_;
  int ranks_ = 1;
};

}  // namespace quaksmt::nested
