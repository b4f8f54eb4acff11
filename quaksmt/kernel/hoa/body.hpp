// The body of a HOA automaton, with the labels and marks of states moved to their edges.
#pragma once

#include <cstddef>

#include "core/id_table.hpp"
#include "hoa/header.hpp"

namespace quaksmt::hoa {

inline constexpr int kNoWeight = -1;

// A destination is a state, or ~n for `conjunctions[n]`.
struct Body {
  int states = 0;
  Edges edges;  // `label` is a place in `wires`, `rank` one in `tags`, and `target` a destination
  Ints starts;  // destinations
  std::vector<Ints> conjunctions;
  size_t first_conjunction = 0;  // its offset
  Ints wires;
  std::vector<size_t> wire_offsets;
  Numbering<IntPair> tags;  // a place in `marks`, and one in `weights` or kNoWeight
  std::vector<Ints> marks;  // only the sets that the condition names
  std::vector<Spelling> weights;
  std::vector<std::pair<int, std::string>> names;
};

// Reads to the end of the text.
Body read_body(Lexer& lexer, Header& header);

}  // namespace quaksmt::hoa
