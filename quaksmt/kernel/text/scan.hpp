// Splitting the two formats that list one transition a line into numbered names.
//
// Names may hold almost any character, so a slip of the pen often still splits into a letter and two states,
// only not the intended ones. The scan therefore stops at every line that has a second plausible reading.
// It leaves the weights as they are spelt, and the wording of a fault to the caller.
#pragma once

#include <optional>
#include <string_view>

#include "core/graph.hpp"
#include "text/names.hpp"

namespace quaksmt {

enum class Flaw {
  kShape,          // not a transition, or a part of one is missing
  kSpace,          // a name of QuAK text holds a space
  kArrows,         // two arrows, or one that is too long
  kDecimalComma,   // "a : 2,5, p -> q"
  kSpreadsheet,    // quotes around the line, or a separator after it
  kSecondInitial,  // two states before the first transition of a .ba
  kEarlyState,     // a line between the transitions of a .ba that is none itself
  kStrayState,     // a line of a .ba that is in no transition and does not look like a state
};

struct Fault {
  Flaw flaw;
  int line;
  std::string_view text;
};

// What a text lists, in views of that text. After a fault the rest is incomplete.
struct Listing {
  Names letters, states;
  // The spellings of the weights and of the domain's bounds, and the line on which each first stands.
  Names weights;
  Ints weight_lines;
  // In QuAK text a rank is the number of a spelling; in a .ba it is 1 from an accepting state, and else 0.
  Edges edges;
  // The lines "final: p q" of QuAK text: what follows the colon, and the number of the line.
  std::vector<std::pair<std::string_view, int>> finals;
  std::optional<Fault> fault;
};

// Both take UTF-8 whose lines end in '\n'.
Listing scan_quak(std::string_view text);
Listing scan_ba(std::string_view text);

}  // namespace quaksmt
