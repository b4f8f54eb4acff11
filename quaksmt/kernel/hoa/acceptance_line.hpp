// The Acceptance: line.
#pragma once

#include <unordered_map>

#include "acceptance/condition.hpp"
#include "hoa/lexer.hpp"
#include "hoa/limits.hpp"

namespace quaksmt::hoa {

struct AcceptanceLine {
  // By what the condition means, not by how it is written. `t` and `f` count as Büchi.
  enum Kind { kBuchi, kCoBuchi, kGeneralisedBuchi, kOther };

  Kind kind = kOther;
  std::vector<acceptance::Term> terms;        // ~n is the complement of set n
  std::unordered_map<int, int> place_of_set;  // numbers the sets that it names, from 0
  int declared_sets = 0;
  size_t offset = 0;
};

// Reads what follows "Acceptance:".
AcceptanceLine read_acceptance(Lexer& lexer);

// Reads the number of a set, which must be declared.
int read_set(Lexer& lexer, int declared_sets);

}  // namespace quaksmt::hoa
