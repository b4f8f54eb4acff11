// Ranking weights that are spelt with at most 18 digits, as every printed float is.
//
// Two such numbers compare exactly in 128 bits. Cross-multiplying leaves each side below 10^36, and the side
// with the higher power of ten need only be scaled until it has passed the other. Every other spelling, valid
// or not, is left to the caller's integers of any size.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "core/graph.hpp"

namespace quaksmt {

// numerator / denominator * 10^exponent. Either the denominator is 1 or the exponent is 0.
struct Small {
  int64_t numerator, denominator;
  int exponent;
};

// The value of "-12", "0.25", "1e-3" or "5/2"; nothing if it is spelt otherwise or is too long.
std::optional<Small> parse_small(std::string_view spelling);

struct Ranking {
  std::vector<Small> increasing;
  // Where the value of each spelling stands in `increasing`.
  Ints rank;
};

// Nothing unless all the spellings are small.
std::optional<Ranking> rank_small(std::span<const std::string_view> spellings);

}  // namespace quaksmt
