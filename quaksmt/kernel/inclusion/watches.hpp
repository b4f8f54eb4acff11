// A table of watches, which proves an inclusion to the checker. checker/tables.py has its rule.
//
// Outside the smaller automaton's accepting components only the minimal stems are rows. Within one, the
// watches form a deterministic parity automaton. The first watch takes all runs that are in accepting
// components. Each further one takes those that no earlier watch holds unmarked. A watch whose runs have all
// died starts again.
//
// If a word is accepted, its run in the end avoids the unmarked runs of every watch that lasts without being
// renewed, and so joins the next, which then lasts too. Those sets are disjoint, so some watch is renewed for
// ever. Ranks then come from the components of the graph, one level after the other.
#pragma once

#include "inclusion/comparison.hpp"

namespace quaksmt {

enum class Watching {
  kLevels,     // complete
  kSimulated,  // the same, on only the runs that a fair simulation takes, so that the sets stay tiny
  kRenewal,    // one watch on all runs, which is renewed once its marked ones hold a minimal stem
};

struct WatchTable {
  struct Row {
    int state, reached;
    Ints notes;  // a rank within the state's component; then two sets and a rank for each watch
    Ints steps;  // letters and rows in turn
  };
  std::vector<Row> rows;
  std::vector<Ints> sets;
  std::vector<Ints> letters;  // each its label, or a 0 or 1 for each proposition
};

// Every edge of both automata must lead to a state that accepts some word. Gives nothing if it finds no
// table.
std::optional<WatchTable> watch_table(const Comparison& comparison, Watching watching, Meter& meter);

}  // namespace quaksmt
