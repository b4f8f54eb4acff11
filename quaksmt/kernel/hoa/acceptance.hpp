// The acceptance conditions that are a value function over 0 and 1.
#pragma once

#include <bitset>
#include <unordered_map>

#include "hoa/lexer.hpp"
#include "hoa/limits.hpp"

namespace quaksmt::hoa {

// One bit for each goal: a set, or the complement of one, that the condition names.
using Goals = std::bitset<kMaxSets>;

struct Acceptance {
  enum Kind { kAllGoalsRecur, kGoalStops, kNever };  // `t` has no goals, and co-Büchi has one

  Kind kind = kAllGoalsRecur;
  int declared_sets = 0, goals = 0;
  std::unordered_map<int, Goals> goals_of_set;
  Goals complemented;
  size_t offset = 0;
};

// Reads what follows "Acceptance:".
Acceptance read_acceptance(Lexer& lexer);

// Reads the number of a set, which must be declared.
int read_set(Lexer& lexer, int declared_sets);

}  // namespace quaksmt::hoa
