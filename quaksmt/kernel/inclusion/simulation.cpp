#include "inclusion/simulation.hpp"

#include <optional>

#include "core/id_table.hpp"
#include "inclusion/parity_game.hpp"

namespace quaksmt {
namespace {

constexpr size_t kMaxMoves = 8'000'000;
constexpr int kMaxLookahead = 12;

enum class Answers { kOfNoLowerRank, kAny };

struct Position {
  static constexpr int kSpoilersTurn = -1;
  int smaller, bigger;
  int label;  // of the challenge that Duplicator must answer
  int rank;   // of the last move, where it matters
  bool operator==(const Position&) const = default;
};

uint64_t hash_of(const Position& at) {
  return mix(mix(mix(mix(0, at.smaller), at.bigger), at.label), at.rank);
}

// The positions that play can reach; nothing if they are too many.
std::optional<ParityGame> arena(const Graph& smaller, const Graph& bigger, Answers answers, Meter& meter) {
  const bool is_fair = answers == Answers::kAny;
  Numbering<Position> positions;
  positions.add({0, 0, Position::kSpoilersTurn, 0});
  std::vector<Edge> moves;
  std::vector<Player> owner;
  std::vector<bool> marked;
  for (int from = 0; from < positions.size(); ++from) {
    const Position at = positions[from];
    const auto move_to = [&](const Position& to) {
      moves.push_back({0, 0, from, positions.add(to).first});
      meter.spend(70);
    };
    if (at.label == Position::kSpoilersTurn) {
      for (const Edge& edge : smaller.out(at.smaller))
        move_to({edge.target, at.bigger, edge.label, edge.rank});
    } else {
      for (const Edge& edge : bigger.out(at.bigger, at.label))
        if (is_fair || edge.rank >= at.rank)
          move_to({at.smaller, edge.target, Position::kSpoilersTurn, is_fair ? edge.rank : 0});
    }
    owner.push_back(at.label == Position::kSpoilersTurn ? Player::kSpoiler : Player::kDuplicator);
    marked.push_back(is_fair && at.rank > 0);
    meter.hold(positions.size());
    if (moves.size() > kMaxMoves) return std::nullopt;
  }
  return ParityGame{Graph(positions.size(), 1, std::move(moves)), std::move(owner), std::move(marked)};
}

// The same language, by an automaton whose state already names the next letter; nothing if it is too large.
std::optional<Graph> one_letter_ahead(const Graph& graph, Meter& meter) {
  Numbering<IntPair> states;  // a label that is still to be read, and the state that it leads to
  states.add({-1, 0});
  std::vector<Edge> edges;
  const auto read = [&](int source, int label, int state) {
    for (const Edge& next : graph.out(state))
      edges.push_back({label, next.rank, source, states.add({next.label, next.target}).first});
    meter.spend(50 * graph.out(state).size());
    return edges.size() <= kMaxMoves;
  };
  for (const Edge& first : graph.out(0))
    if (!read(0, first.label, first.target)) return std::nullopt;
  for (int source = 1; source < states.size(); ++source)
    if (!read(source, states[source].first, states[source].second)) return std::nullopt;
  return Graph(states.size(), graph.labels(), std::move(edges));
}

}  // namespace

Outcome search_weighted_simulation(const Graph& smaller, const Graph& bigger, Meter& meter) {
  const auto game = arena(smaller, bigger, Answers::kOfNoLowerRank, meter);
  return game && duplicator_wins(*game, meter) ? Outcome::proved() : Outcome::gave_up();
}

Outcome search_fair_simulation(const Comparison& comparison, Meter& meter) {
  std::optional<Graph> smaller = comparison.smaller.graph;
  for (int lookahead = 0; smaller && lookahead <= kMaxLookahead; ++lookahead) {
    const auto game = arena(*smaller, comparison.bigger.graph, Answers::kAny, meter);
    if (!game) break;
    if (duplicator_wins(*game, meter)) return Outcome::proved();
    smaller = one_letter_ahead(*smaller, meter);
  }
  return Outcome::gave_up();
}

}  // namespace quaksmt
