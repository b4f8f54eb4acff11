// Games in which the second player must answer infinitely many of the first one's marks with infinitely many
// of her own: parity games with three priorities, solved by Zielonka's method (1998) with its recursion
// unrolled.
#pragma once

#include "core/graph.hpp"
#include "core/job.hpp"

namespace quaksmt {

enum class Player : char { kSpoiler, kDuplicator };

struct ParityGame {
  Graph moves;                // play starts at vertex 0, and a player who cannot move loses
  std::vector<Player> owner;  // by vertex
  std::vector<bool> marked;   // by vertex: its owner is answering a marked move of the other player
};

// Can Duplicator make sure that she marks infinitely often, or that Spoiler marks only finitely often?
bool duplicator_wins(const ParityGame& game, Meter& meter);

}  // namespace quaksmt
