// Games in which the second player must answer infinitely many of the first one's marks with infinitely many
// of her own: parity games with three priorities, solved by Zielonka's method (1998) with its recursion
// unrolled.
#pragma once

#include "core/graph.hpp"
#include "core/job.hpp"

namespace quaksmt {

enum class Player : char { kSpoiler, kDuplicator };

struct ParityGame {
  Graph moves;                // play starts at vertex 0, and only Spoiler may be without a move: he loses
  std::vector<Player> owner;  // by vertex
  std::vector<bool> marked;   // by vertex: its owner is answering a marked move of the other player
};

// Duplicator wins if she marks infinitely often, or Spoiler only finitely often. If she wins from vertex 0,
// the result holds no vertex. Otherwise it holds those from which he wins without granting her a single mark.
std::vector<bool> spoilers_dominion(const ParityGame& game, Meter& meter);

}  // namespace quaksmt
