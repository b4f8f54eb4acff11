// Which edges may be optimal under a discounted sum.
//
// Exact values have as many digits as their runs have steps. So policy iteration runs here in fixed point,
// and only rules edges out. Bellman's operator contracts by the discount λ: estimates that it moves by at
// most r are within r / (1 - λ) of the true values, however they were found. An edge that trails the best of
// its state by more than twice that is not optimal. Exact arithmetic must choose among the others.
#pragma once

#include "core/checkpoint.hpp"
#include "core/graph.hpp"

namespace quaksmt {

constexpr int64_t kFixedOne = int64_t{1} << 61;

struct Shortlist {
  Ints choice;  // by state: the edge that looks best
  Ints rivals;  // the other edges that may be optimal
};

// Takes a prolonged graph. With the weights scaled to lie in [0, 1], `rewards` are (1 - λ) times the weight
// of each rank. They and the discount are multiplied by kFixedOne and rounded down.
Shortlist shortlist(const Graph& graph, const std::vector<int64_t>& rewards, int64_t discount);

}  // namespace quaksmt
