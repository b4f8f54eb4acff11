// The product of a component of the smaller automaton with the complement of the bigger one, built on the
// fly.
//
// An accepting run ends in one component, so each is complemented by the cheapest method for its shape
// (Havlena, Lengál, Li, Šmahlíková and Turrini, TACAS 2023), and all share one breakpoint. At a breakpoint
// the runs in weak and deterministic components become *owing*. In a weak component they must all die or
// leave before the next one (Miyano and Hayashi, 1984). In a deterministic one they may instead be declared
// *safe*, which forbids them a mark for ever (Blahoudek et al., TACAS 2016). Other components are left to
// Slices.
//
// A breakpoint is taken only on a marked edge of the smaller automaton, so a cycle through one is a
// counterexample. There are infinitely many such edges on a counterexample, so waiting for them loses none.
#pragma once

#include "inclusion/slices.hpp"
#include "inclusion/stems.hpp"

namespace quaksmt {

class Complement {
 public:
  struct Node {
    int state;  // of the smaller automaton
    SetId reached, owing = kEmpty, safe = kEmpty;
    Slices::RowId row = Slices::kNoSlices;
    bool committed = false;
    bool operator==(const Node&) const = default;
  };
  struct Move {
    Node to;
    int label;
    bool is_breakpoint;
  };

  Complement(const Comparison& comparison, Stems& stems, Meter& meter);

  Node start(int state, SetId reached) const;
  void add_moves(const Node& from, std::vector<Move>& moves);

  // Does the node accept all that `reached` rejects, provided that the `safe` runs stay safe?
  bool is_exhaustive(const Node& node) const { return !node.committed || !slices_.are_needed(); }

 private:
  bool stays_safe(SetId safe, int label);

  const Comparison& comparison_;
  Stems& stems_;
  StateSets& sets_;
  Successors inside_, marked_;
  Slices slices_;
  const std::vector<bool> is_calm_;  // in a deterministic component, and able to go on without a mark
  const SetId calm_, tracked_;
};

inline uint64_t hash_of(const Complement::Node& node) {
  return mix(mix(mix(mix(mix(node.committed, node.state), node.reached), node.owing), node.safe), node.row);
}

}  // namespace quaksmt
