// The letters worth reading, when labels are formulas.
//
// Take an edge of the smaller automaton, and a set of states of the bigger one. If one letter of the edge
// enables only some of the edges from that set that another enables, it leaves the bigger automaton only some
// of its runs. So a counterexample stays one when, from left to right, each letter gives way to one that
// enables a minimal set of edges. The searches read only those, and never split all the labels into classes.
#pragma once

#include "labels/guards.hpp"
#include "sets/state_sets.hpp"

namespace quaksmt {

class Moves {
 public:
  Moves(const Graph& bigger, const StateSets& sets, Guards& guards, Meter& meter)
      : bigger_(bigger), sets_(sets), guards_(guards), meter_(meter) {}

  // `edges`, each with every letter worth reading against `reached` as its label. Valid until the next call.
  std::span<const Edge> operator()(std::span<const Edge> edges, SetId reached) {
    return guards_.are_symbolic() ? with_minimal_letters(edges, reached) : edges;
  }

 private:
  std::span<const Edge> with_minimal_letters(std::span<const Edge> edges, SetId reached);
  const Ints& guards_leaving(SetId reached);

  const Graph& bigger_;
  const StateSets& sets_;
  Guards& guards_;
  Meter& meter_;

  Numbering<IntPair> asked_;  // a set and a guard
  Ints letters_, first_letter_{0};
  SetId last_set_ = kEmpty;
  Ints last_guards_;
  Edges moves_;
};

}  // namespace quaksmt
