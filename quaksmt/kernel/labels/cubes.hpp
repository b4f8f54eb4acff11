// A label as a short disjunction of cubes, for people to read.
//
// Take a path that is not covered yet, and drop each of its literals that the label can do without. Where it
// can, this works in the order in which the propositions are numbered, so that equal labels get equal cubes.
#pragma once

#include <optional>

#include "labels/formulas.hpp"

namespace quaksmt {

// A literal is its proposition p, or ~p if negated. Nothing if the cubes would be much longer than the
// diagram.
std::optional<std::vector<Ints>> cubes(const Formulas& formulas, int label);

}  // namespace quaksmt
