// An automaton with any acceptance condition, and the limits on working with one, which docs/hoa.md states.
#pragma once

#include <stdexcept>

#include "acceptance/condition.hpp"
#include "core/graph.hpp"

namespace quaksmt::acceptance {

// An acceptance as HOA has it: sets have any numbers, and in a term ~n is the complement of set n.
struct Written {
  std::vector<Term> terms;
  std::vector<Ints> marks;  // the sets that an edge is in
};

// Unlike a Graph it merges no parallel edges, since they may differ in their marks. State 0 is initial.
struct Automaton {
  // Numbers the sets that the condition names from 0, and a complement as a set of its own.
  // Throws std::invalid_argument if a number is out of range, and TooLarge.
  static Automaton of(int states, Edges edges, const Written& acceptance);

  const Sets& marks_of(int edge) const { return marks[edges[edge].rank]; }
  // The graph of the edges, each labelled with its place among them.
  Graph indexed() const;

  int states = 1;
  Edges edges;  // the rank is a place in `marks`
  std::vector<Sets> marks;
  Condition condition;
};

// Says which limit was passed, as in "the limit of 2000000 edges".
struct TooLarge : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// What one task may take, given the size of its input. Both functions throw TooLarge.
class Budget {
 public:
  explicit Budget(int64_t edges)
      : max_steps_(kSpareSteps + kStepsPerEdge * edges), max_edges_(kSpareEdges + kEdgesPerEdge * edges) {}

  // A step is about one look at an edge.
  void spend(int64_t steps);
  void hold(int64_t edges) const;

 private:
  static constexpr int64_t kSpareSteps = 40'000'000, kStepsPerEdge = 400;
  static constexpr int64_t kSpareEdges = 2'000'000, kEdgesPerEdge = 8;

  int64_t spent_ = 0, max_steps_, max_edges_;
};

}  // namespace quaksmt::acceptance
