// Simulation on weights, as a proof of inclusion.
//
// Without credit, Duplicator answers each edge of the smaller automaton by one with the same letter and no
// lower weight. If she can go on for ever, each run of the smaller automaton has one of the bigger that is
// nowhere lower. That proves all thresholds at once, and sums too.
//
// With credit she may fall behind, but only by a bounded amount. Then her means have no lower limits than
// his. Under a discount λ, the two sums differ after n steps by at least λ^n times her credit, which starts
// at 0 and is bounded from below; so hers is no smaller in the limit.
#pragma once

#include "inclusion/strategy.hpp"
#include "labels/formulas.hpp"

namespace quaksmt {

// Labels are `formulas`, or else letters. A run ends where it has no edge.
Outcome search_weighted_simulation(const Graph& smaller, const Graph& bigger, const CreditRules& rules,
                                   const std::optional<Formulas>& formulas, bool look_ahead, Meter& meter);

}  // namespace quaksmt
