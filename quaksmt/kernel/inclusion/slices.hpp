// Complementing the nondeterministic components of a Büchi automaton.
//
// The runs inside them are kept as a row of disjoint slices. A step splits each slice into the successors by
// a marked edge (left) and the rest (right), and a state stays only in its leftmost slice. The tree of slices
// has finitely many infinite branches, and a word is rejected exactly when none of them turns left infinitely
// often (Kähler and Wilke, ICALP 2008). So there is a moment after which every left child dies out. The
// complement guesses it by *committing*, and from then on checks it with breakpoints (Allred and
// Ultes-Nitsche, LICS 2018).
#pragma once

#include "inclusion/buchi.hpp"
#include "sets/successors.hpp"

namespace quaksmt {

class Slices {
 public:
  using RowId = int;
  static constexpr RowId kNoSlices = 0;

  // `inside` and `marked` step along the edges of `bigger.loops`, and along the marked ones.
  Slices(const Buchi& bigger, StateSets& sets, Successors& inside, Successors& marked, Meter& meter);

  bool are_needed() const { return general_ != kEmpty; }

  // The row after `label`. Runs of `reached` that have just entered a component join on the right.
  RowId step(RowId row, int label, SetId reached, bool committed);
  // Have the slices died that were doomed at the last breakpoint?
  bool is_paid(RowId row) const;
  // The row at a breakpoint: all that is doomed is now due.
  RowId renewed(RowId row);

 private:
  enum class Fate { kLasting, kDoomed, kDue };
  struct Slice {
    SetId states;
    Fate fate;
    bool operator==(const Slice&) const = default;
  };
  struct Row : std::vector<Slice> {};
  friend uint64_t hash_of(const Row& row);

  void append(Row& row, Slice slice);

  StateSets& sets_;
  Successors &inside_, &marked_;
  Meter& meter_;
  const SetId general_;
  Numbering<Row> rows_;
};

}  // namespace quaksmt
