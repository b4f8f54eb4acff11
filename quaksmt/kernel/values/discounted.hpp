// Which edges may be optimal under a discounted sum.
//
// Exact values have as many digits as their runs have steps. So policy iteration runs here in fixed point,
// and only rules edges out. Bellman's operator contracts by the greatest discount λ: estimates that it moves
// by at most r are within r / (1 - λ) of the true values, however they were found. An edge that trails the
// best of its state by more than twice that is not optimal. Exact arithmetic must choose among the others.
#pragma once

#include "core/checkpoint.hpp"
#include "core/graph.hpp"

namespace quaksmt {

constexpr int64_t kFixedOne = int64_t{1} << 61;

struct Shortlist {
  Ints choice;        // by state: the edge that looks best
  Ints alternatives;  // the other edges that may be optimal
};

// Takes a prolonged graph, and for each rank its discount λ and its reward, which is at most 1 - λ, so that
// all values lie in [0, 1]. Both are multiplied by kFixedOne and rounded down.
Shortlist shortlist(const Graph& graph, const std::vector<int64_t>& rewards,
                    const std::vector<int64_t>& discounts);

}  // namespace quaksmt
