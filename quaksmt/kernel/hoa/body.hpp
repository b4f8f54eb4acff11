// The body of a HOA automaton, with the labels and marks of states moved to their edges.
#pragma once

#include "hoa/header.hpp"

namespace quaksmt::hoa {

struct Body {
  int states = 0;
  std::vector<Edge> edges;  // `label` is a place in `wires`, and `rank` one in `goals`
  Ints wires;
  std::vector<size_t> wire_offsets;
  std::vector<Goals> goals;  // those that an edge meets
  std::vector<std::pair<int, std::string>> names;
};

// Reads to the end of the text.
Body read_body(Lexer& lexer, Header& header);

}  // namespace quaksmt::hoa
