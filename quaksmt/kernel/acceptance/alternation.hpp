// From universal branching to Büchi acceptance, with breakpoints (Miyano and Hayashi, 1984).
//
// A branch ends up in one strongly connected component. There the condition must come down to goals: none if
// all its cycles accept, one that is never met if all reject, or those of a generalised Büchi condition. A
// state of the result holds the states of all branches, and watches one goal of one component at a time. The
// branches that were in that component when the watch began *owe* the goal, until they meet it or leave. When
// none owes any more, the next goal is watched, and an edge is marked when the turn comes round to the first.
//
// If the marks recur, each branch that stays in a component meets each of its goals for ever. Conversely, on
// an accepted word every goal can be forced from every winning position by a strategy without memory, so
// branches that share a state may share their future. Watching one component at a time gives a very weak
// automaton n 2^n states where owing in all at once would give 3^n.
#pragma once

#include <optional>

#include "labels/formulas.hpp"

namespace quaksmt::acceptance {

// The last states of `graph` have no edges, and stand for the conjunctions.
struct Alternating {
  int states() const { return graph.states() - conjunctions.size(); }
  Ints states_at(int destination) const {
    return destination < states() ? Ints{destination} : conjunctions[destination - states()];
  }

  const Graph& graph;
  const Ints& starts;
  const std::vector<Ints>& conjunctions;
};

// A state whose component is neither weak nor generalised Büchi. Throws TooLarge.
std::optional<int> unsupported_state(const Alternating& alternating);

struct Subsets {
  Graph graph;  // an edge of rank 1 is marked
  Formulas formulas;
  std::vector<Ints> members;  // by state; none for an initial state that stands for several starts
};

// Throws TooLarge, and std::invalid_argument if a number is out of range or a state is unsupported.
Subsets without_alternation(const Alternating& alternating, const Formulas& formulas);

}  // namespace quaksmt::acceptance
