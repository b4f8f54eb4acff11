#include "inclusion/weighted_simulation.hpp"

#include <algorithm>
#include <numeric>

#include "inclusion/lookahead.hpp"
#include "labels/unite.hpp"

namespace quaksmt {
namespace {

constexpr int64_t kTurnsPerEdge = 8;

struct Game {
  Game(Graph moves, const Graph& bigger, const CreditRules& rules, Guards& guards, Meter& meter)
      : smaller(std::move(moves)), strategy(std::in_place, smaller, bigger, rules, guards, meter) {}
  const Graph smaller;
  std::optional<Strategy> strategy;  // until she has lost
};

// Losing a game can take a visit to every pair, where winning the next takes a few for each state. So the
// games of several lookaheads take turns, and one more joins whenever the others have had as many turns as it
// has edges.
Outcome play(const Graph& smaller, const Graph& bigger, const CreditRules& rules, Guards guards,
             bool look_ahead, Meter& meter) {
  std::deque<Game> games;
  games.emplace_back(smaller, bigger, rules, guards, meter);
  for (int64_t turns = kTurnsPerEdge * (smaller.edges().size() + 1);; turns += turns / 2) {
    for (Game& game : games) {
      const Status status = game.strategy ? game.strategy->advance(turns) : Status::kGaveUp;
      if (status == Status::kProved) return Outcome::proved();
      if (status == Status::kGaveUp) game.strategy.reset();
    }
    const bool all_lost =
        std::ranges::none_of(games, [](const Game& game) { return game.strategy.has_value(); });
    if (look_ahead && (all_lost || turns >= kTurnsPerEdge * games.back().smaller.edges().size())) {
      auto ahead = one_letter_ahead(games.back().smaller, Ranks::kWaitWithLetters, meter);
      look_ahead = ahead && games.size() < kMaxLookahead;
      if (ahead) games.emplace_back(std::move(*ahead), bigger, rules, guards, meter);
    } else if (all_lost) {
      return Outcome::gave_up();
    }
  }
}

std::vector<int64_t> ranks_as_weights(const Graph& graph) {
  int highest = 0;
  for (const Edge& edge : graph.edges()) highest = std::max(highest, edge.rank);
  std::vector<int64_t> weights(highest + 1);
  std::iota(weights.begin(), weights.end(), 0);
  return weights;
}

Graph over_nodes(const Graph& graph, const Ordered& labels) {
  Edges edges(graph.edges().begin(), graph.edges().end());
  for (Edge& edge : edges) edge.label = labels.roots[edge.label];
  return {graph.states(), int(labels.bdd.nodes().size()), std::move(edges)};
}

Graph with_sink(const Graph& graph, Meter& meter) {
  const int sink = graph.states();
  Edges edges(graph.edges().begin(), graph.edges().end());
  for (int state = 0; state <= sink; ++state) {
    for (int letter = 0; letter < graph.labels(); ++letter)
      if (state == sink || graph.out(state, letter).empty()) edges.push_back({letter, 0, state, sink});
    meter.spend(60 * int64_t{graph.labels()});
  }
  return {sink + 1, graph.labels(), std::move(edges)};
}

}  // namespace

Outcome search_direct_simulation(const Graph& smaller, const Graph& bigger,
                                 const std::optional<Formulas>& formulas, bool look_ahead, Meter& meter) {
  const CreditRules rules{ranks_as_weights(smaller), ranks_as_weights(bigger)};
  if (!formulas) return play(smaller, bigger, rules, {std::nullopt, meter}, look_ahead, meter);
  const Ordered labels = in_one_order(*formulas);
  return play(over_nodes(smaller, labels), over_nodes(bigger, labels), rules, {labels.bdd, meter}, look_ahead,
              meter);
}

Outcome search_simulation_with_credit(const Graph& smaller, const Graph& bigger, const CreditRules& rules,
                                      Meter& meter) {
  return play(with_sink(smaller, meter), with_sink(bigger, meter), rules, {std::nullopt, meter}, true, meter);
}

}  // namespace quaksmt
