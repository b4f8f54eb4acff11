// Lookahead for simulation games.
//
// Duplicator loses when she must guess what comes next. So the smaller automaton is replaced by one with the
// same words whose state already names the next letter, then the next two, and so on.
#pragma once

#include "core/job.hpp"

namespace quaksmt {

enum class Ranks {
  kWaitWithLetters,  // for games that compare ranks step by step
  kCountAtOnce,      // where only the limit matters; it takes fewer states
};

// Nothing if it would be too large.
std::optional<Graph> one_letter_ahead(const Graph& graph, Ranks ranks, Meter& meter);

}  // namespace quaksmt
