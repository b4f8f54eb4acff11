// A table of labels over propositions, as one shared decision diagram.
//
// Each label is ordered, so no path tests a proposition twice and every path can be taken. But two labels
// need not have the same order: where none suits both, they are kept side by side instead of refused.
#pragma once

#include "labels/nodes.hpp"

namespace quaksmt {

enum Truth { kNo = 0, kYes = 1, kOpen = 2 };

struct Formulas {
  int propositions;
  Diagram diagram;           // one root for each label, none of them false
  std::vector<Ints> orders;  // every label follows one of these

  // Throws std::invalid_argument if a number is out of range.
  void validate() const;
};

// A table, and where some given formulas stand in it.
struct Tabulation {
  static constexpr int kUnsatisfiable = -1;
  Formulas formulas;
  Ints labels;
};

// The distinct satisfiable ones among `roots`, and then true if it is not among them.
Tabulation tabulate(int propositions, const NodeTable& table, const Ints& roots, std::vector<Ints> orders);

// The Truth of each proposition on the lowest path from `root` to true.
Ints lowest_path(const std::vector<Node>& nodes, int root, int propositions);

// The Truth of each node, given that of each proposition. Where a node is open, the number is kOpen plus an
// open proposition that it depends on.
Ints evaluate(const std::vector<Node>& nodes, const Ints& truth);

}  // namespace quaksmt
