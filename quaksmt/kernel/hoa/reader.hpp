// A HOA automaton as a graph.
#pragma once

#include "hoa/header.hpp"
#include "labels/formulas.hpp"

namespace quaksmt::hoa {

inline constexpr int kAddedStart = -1;  // the origin of an initial state that stands for several, or for none

// With weights, a rank is a place in `weights`, and the graph rejects. Without, Büchi, generalised Büchi and
// co-Büchi acceptance become the ranks 0 and 1 of a plain graph. Any other condition stays, with rank 1 on
// every edge and a sink. A destination after the states is a conjunction.
struct Automaton {
  Graph graph;
  Formulas formulas;
  std::vector<std::string> propositions;
  bool is_co_buchi;      // a run accepts if it ends in ranks 1 only; otherwise if it keeps meeting them
  Ints origins, copies;  // by state: its number in the text, and which copy of that it is
  std::vector<std::pair<int, std::string>> names;  // by number in the text
  Ints starts;
  std::vector<Ints> conjunctions;
  std::vector<Spelling> weights, value_functions;
};

// Throws a Refusal.
Automaton read(std::string_view text);

}  // namespace quaksmt::hoa
