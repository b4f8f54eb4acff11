// From several goals that must all recur to one weight that must.
//
// A state remembers which goal it awaits. An edge passes all the goals that it meets in turn, and weighs 1 if
// that completes the round. A run ends up in one strongly connected component, so each is treated by itself
// (Babiak et al., SPIN 2013): one that misses a goal is not copied, and a goal that all its edges meet is not
// awaited.
#pragma once

#include "core/graph.hpp"
#include "hoa/acceptance.hpp"

namespace quaksmt::hoa {

struct Weighted {
  std::vector<Edge> edges;
  Ints origins, copies;  // by state: the state that it is a copy of, and which copy
};

// The rank of each edge is a place in `goals`. Only what state 0 reaches is kept.
Weighted degeneralise(int states, const std::vector<Edge>& edges, const std::vector<Goals>& goals,
                      const Acceptance& acceptance);

}  // namespace quaksmt::hoa
