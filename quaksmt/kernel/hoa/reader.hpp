// A HOA automaton as a graph.
#pragma once

#include "acceptance/automaton.hpp"
#include "hoa/header.hpp"
#include "labels/formulas.hpp"

namespace quaksmt::hoa {

inline constexpr int kAddedStart = -1;  // the origin of an initial state that stands for several, or for none

// What the ranks of a graph cannot say. A destination after the states is a conjunction.
struct Marking {
  acceptance::Written acceptance;
  Ints of_edge, starts;
  std::vector<Ints> conjunctions;
};

// Without weights and conjunctions, Büchi, generalised Büchi and co-Büchi become the ranks 0 and 1.
// Any other automaton keeps its marking, and its ranks are places in `weights`, or 0.
struct Automaton {
  Graph graph;
  Formulas formulas;
  std::vector<std::string> propositions;
  bool is_co_buchi;      // a run accepts if it ends in ranks 1 only; otherwise if it keeps meeting them
  Ints origins, copies;  // by state: its number in the text, and which copy of that it is
  std::vector<std::pair<int, std::string>> names;  // by number in the text
  std::optional<Marking> marking;
  std::vector<Spelling> weights, value_functions;
};

// Throws a Refusal.
Automaton read(std::string_view text);

}  // namespace quaksmt::hoa
