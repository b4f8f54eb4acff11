#include "inclusion/simulation.hpp"

#include <optional>

#include "core/id_table.hpp"
#include "inclusion/lookahead.hpp"
#include "inclusion/parity_game.hpp"

namespace quaksmt {
namespace {

constexpr size_t kMaxMoves = 8'000'000;

struct Position {
  static constexpr int kSpoilersTurn = -1;
  int smaller, bigger;
  int label;  // of the challenge that Duplicator must answer
  int rank;   // of the last move
  bool operator==(const Position&) const = default;
};

uint64_t hash_of(const Position& at) {
  return mix(mix(mix(mix(0, at.smaller), at.bigger), at.label), at.rank);
}

// The positions that play can reach; nothing if they are too many.
std::optional<ParityGame> arena(const Graph& smaller, const Graph& bigger, Meter& meter) {
  Numbering<Position> positions;
  positions.add({0, 0, Position::kSpoilersTurn, 0});
  std::vector<Edge> moves;
  std::vector<Player> owner;
  std::vector<bool> marked;
  for (int from = 0; from < positions.size(); ++from) {
    const Position at = positions[from];
    const auto move_to = [&](const Position& to) {
      moves.push_back({0, 0, from, positions.add(to).first});
      meter.spend(180);
    };
    if (at.label == Position::kSpoilersTurn) {
      for (const Edge& edge : smaller.out(at.smaller))
        move_to({edge.target, at.bigger, edge.label, edge.rank});
    } else {
      for (const Edge& edge : bigger.out(at.bigger, at.label))

        move_to({at.smaller, edge.target, Position::kSpoilersTurn, edge.rank});
    }
    owner.push_back(at.label == Position::kSpoilersTurn ? Player::kSpoiler : Player::kDuplicator);
    marked.push_back(at.rank > 0);
    meter.hold(positions.size());
    if (moves.size() > kMaxMoves) return std::nullopt;
  }
  return ParityGame{Graph(positions.size(), 1, std::move(moves)), std::move(owner), std::move(marked)};
}

}  // namespace

Outcome search_fair_simulation(const Comparison& comparison, Meter& meter) {
  const auto play = [&](const Graph& smaller) {
    const auto game = arena(smaller, comparison.bigger.graph, meter);
    if (!game) return Status::kGaveUp;
    return duplicator_wins(*game, meter) ? Status::kProved : Status::kRunning;
  };
  return with_growing_lookahead(comparison.smaller.graph, Ranks::kCountAtOnce, play, meter);
}

}  // namespace quaksmt
