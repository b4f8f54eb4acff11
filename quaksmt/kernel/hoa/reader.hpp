// A HOA automaton as a graph with one initial state and the ranks 0 and 1.
#pragma once

#include "hoa/lexer.hpp"
#include "labels/formulas.hpp"

namespace quaksmt::hoa {

inline constexpr int kAddedStart = -1;  // the origin of an initial state that stands for several, or for none

struct Automaton {
  Graph graph;
  Formulas formulas;
  std::vector<std::string> propositions;
  bool is_co_buchi;      // a run accepts if it ends in ranks 1 only; otherwise if it keeps meeting them
  Ints origins, copies;  // by state: its number in the text, and which copy of that it is
  std::vector<std::pair<int, std::string>> names;  // by number in the text
};

// Throws a Refusal.
Automaton read(std::string_view text);

}  // namespace quaksmt::hoa
