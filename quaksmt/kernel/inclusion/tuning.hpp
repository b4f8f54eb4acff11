// The tunable numbers of the searches for inclusion. They decide how soon a method ends or gives up, and
// never what it answers.
#pragma once

#include <cstdint>

namespace quaksmt {

// The steps for joining labels in one decision diagram. More accept harder labels, and refuse others later.
inline constexpr int64_t kSpareLabelSteps = 2'000'000, kLabelStepsPerEdge = 256;
// The letters that a simulation sees ahead, and the edges that this may take. Each letter proves more, and
// multiplies the size of the game.
inline constexpr int kMaxLookahead = 12, kMaxLookaheadEdges = 4'000'000;
// The turns that the weighted games get for each edge, before one with more lookahead joins and slows them.
inline constexpr int64_t kTurnsPerEdge = 8;
// The pairs of states at which the local fair simulation gives up, and leaves the memory to other methods.
inline constexpr int kMaxPairs = 2'000'000;
// The bits in a table of all pairs of states. With more, the global fair simulation is not tried.
inline constexpr int64_t kMaxTableBits = 100'000'000;

}  // namespace quaksmt
