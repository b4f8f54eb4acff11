// The question that the searches here answer.
#pragma once

#include "inclusion/buchi.hpp"
#include "inclusion/threshold.hpp"
#include "labels/formulas.hpp"

namespace quaksmt {

// Is every word of `smaller` a word of `bigger`?
struct Comparison {
  Buchi smaller, bigger;
  // If there is one, labels are its nodes. Otherwise they are letters: no two admit the same one.
  std::optional<Bdd> diagram = {};
};

// The words whose value reaches a threshold.
struct Cut {
  const Graph& graph;
  Basic kind;
  int threshold;
};

Comparison over_letters(const Cut& smaller, const Cut& bigger);
// Throws TooComplex if the formulas have no common order that keeps them small.
Comparison over_formulas(const Cut& smaller, const Cut& bigger, const Formulas& formulas);

// By state of the bigger automaton: has it a marked loop on every letter that the smaller one reads?
std::vector<bool> universal_states(const Comparison& comparison, Guards& guards);

}  // namespace quaksmt
