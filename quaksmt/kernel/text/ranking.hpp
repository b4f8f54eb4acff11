// Ranking weights that are spelt with few digits, which nearly all are.
//
// A decimal or a fraction whose parts fit in 63 bits is compared exactly by cross-multiplying in 128 bits.
// Every other spelling, valid or not, is left to the caller's integers of any size.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <utility>

#include "core/graph.hpp"

namespace quaksmt {

// A numerator and a positive denominator, not always in lowest terms.
using Ratio = std::pair<int64_t, int64_t>;

// The value of "-12", "0.25" or "5/2"; nothing if it is spelt otherwise or is too long.
std::optional<Ratio> small_ratio(std::string_view spelling);

// The distinct values in increasing order, and the rank of each spelling; nothing unless all are small.
std::optional<std::pair<std::vector<Ratio>, Ints>> rank_small(std::span<const std::string_view> spellings);

}  // namespace quaksmt
