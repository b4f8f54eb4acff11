// The longest delay of a request, over the accepting runs of a graph.
//
// A request is open along edges that do not grant. If those lead it to an accepting cycle, it *starves*. If
// they lead to a cycle with a positive weight from which some run still accepts, delays have no bound.
// Otherwise every cycle among them weighs nothing, so their components form a graph without cycles, and the
// longest delay is its heaviest path.
#pragma once

#include "values/best_runs.hpp"

namespace quaksmt {

// What each label means.
struct Delays {
  Ints is_request, is_grant;
  std::vector<int64_t> weight;  // not negative
};

// As labels. The stem, then the cycle any number of times, then `rest` is an accepted word.
struct LongestDelay {
  enum Kind { kFinite, kStarves, kGrows } kind;
  int64_t value;  // if finite
  Ints stem;
  Ints cycle;  // if it grows: each turn makes a request wait longer
  Lasso rest;
  Ints back;  // if it grows: a fair way from the cycle back to it, on which a request is made anew; or empty
};

// For a plain graph without dead ends, or one with Büchi acceptance, whose states can all be reached. Gives
// nothing if no run accepts. Throws std::overflow_error if a sum passes 2^62.
std::optional<LongestDelay> longest_delay(const Graph& graph, const Delays& delays);

}  // namespace quaksmt
