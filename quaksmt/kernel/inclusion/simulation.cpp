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

// A move that is made but not yet shown; a negative label if there is none.
struct Pending {
  int label, rank, target;
  bool operator==(const Pending&) const = default;
};

uint64_t hash_of(const Pending& move) { return mix(mix(mix(0, move.label), move.rank), move.target); }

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
      meter.spend(120);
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

// The same words, by an automaton whose state already names the next letter; nothing if it is too large.
// Where ranks are compared step by step they wait with their letters. Otherwise they count at once, which
// saves states.
std::optional<Graph> one_letter_ahead(const Graph& graph, Answers answers, Meter& meter) {
  const bool ranks_wait = answers == Answers::kOfNoLowerRank;
  Numbering<Pending> states;
  states.add({-1, 0, 0});
  std::vector<Edge> edges;
  const auto read = [&](int source, Pending now) {
    for (const Edge& next : graph.out(now.target)) {
      const int target = states.add({next.label, ranks_wait ? next.rank : 0, next.target}).first;
      edges.push_back({now.label, ranks_wait ? now.rank : next.rank, source, target});
    }
    // A run that ends here has still earned its last rank.
    if (graph.out(now.target).empty() && now.label >= 0)
      edges.push_back({now.label, now.rank, source, states.add({-1, 0, now.target}).first});
    meter.spend(80 * graph.out(now.target).size());
    return edges.size() <= kMaxMoves;
  };
  for (const Edge& first : graph.out(0))
    if (!read(0, {first.label, first.rank, first.target})) return std::nullopt;
  for (int source = 1; source < states.size(); ++source)
    if (!read(source, states[source])) return std::nullopt;
  return Graph(states.size(), graph.labels(), std::move(edges));
}

Outcome simulate(std::optional<Graph> smaller, const Graph& bigger, Answers answers, int max_lookahead,
                 Meter& meter) {
  for (int lookahead = 0; smaller; ++lookahead) {
    const auto game = arena(*smaller, bigger, answers, meter);
    if (game && duplicator_wins(*game, meter)) return Outcome::proved();
    if (!game || lookahead >= max_lookahead) break;
    smaller = one_letter_ahead(*smaller, answers, meter);
  }
  return Outcome::gave_up();
}

}  // namespace

Outcome search_weighted_simulation(const Graph& smaller, const Graph& bigger, bool look_ahead, Meter& meter) {
  return simulate(smaller, bigger, Answers::kOfNoLowerRank, look_ahead ? kMaxLookahead : 0, meter);
}

Outcome search_fair_simulation(const Comparison& comparison, Meter& meter) {
  return simulate(comparison.smaller.graph, comparison.bigger.graph, Answers::kAny, kMaxLookahead, meter);
}

}  // namespace quaksmt
