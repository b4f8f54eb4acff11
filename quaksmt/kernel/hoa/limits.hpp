// The limits that docs/hoa.md states.
#pragma once

#include <string>

namespace quaksmt::hoa {

inline constexpr int kMaxStates = 50'000'000;
inline constexpr int kMaxPropositions = 10'000;
inline constexpr int kMaxNesting = 10'000;
inline constexpr int kMaxSets = 256;  // those that the condition uses

inline constexpr char kSimplify[] = "; simplify the automaton first, as with Spot's autfilt --small";

inline std::string limit_of(int64_t limit) { return "the limit of " + std::to_string(limit); }

}  // namespace quaksmt::hoa
