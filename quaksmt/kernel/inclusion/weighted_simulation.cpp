#include "inclusion/weighted_simulation.hpp"

#include <algorithm>

#include "inclusion/lookahead.hpp"
#include "inclusion/tuning.hpp"
#include "labels/unite.hpp"

namespace quaksmt {
namespace {

struct LookaheadGame {
  LookaheadGame(Graph moves, const Graph& bigger, const CreditRules& rules, Guards& guards, Meter& meter)
      : smaller(std::move(moves)), strategy(std::in_place, smaller, bigger, rules, guards, meter) {}
  const Graph smaller;
  std::optional<Strategy> strategy;  // until she has lost
};

// Losing a game can take a visit to every pair, where winning the next takes a few for each state. So the
// games of several lookaheads take turns, and one more joins whenever the others have had as many turns as it
// has edges.
Outcome play(const Graph& smaller, const Graph& bigger, const CreditRules& rules, Guards guards,
             bool look_ahead, Meter& meter) {
  std::deque<LookaheadGame> games;
  games.emplace_back(smaller, bigger, rules, guards, meter);
  for (int64_t turns = kTurnsPerEdge * (smaller.edges().size() + 1);; turns += turns / 2) {
    for (LookaheadGame& game : games) {
      const Status status = game.strategy ? game.strategy->advance(turns) : Status::kGaveUp;
      if (status == Status::kProved) return Outcome::proved();
      if (status == Status::kGaveUp) game.strategy.reset();
    }
    const bool all_lost =
        std::ranges::none_of(games, [](const LookaheadGame& game) { return game.strategy.has_value(); });
    if (look_ahead && (all_lost || turns >= kTurnsPerEdge * games.back().smaller.edges().size())) {
      auto ahead = one_letter_ahead(games.back().smaller, Ranks::kWaitWithLetters, meter);
      look_ahead = ahead && games.size() < kMaxLookahead;
      if (ahead) games.emplace_back(std::move(*ahead), bigger, rules, guards, meter);
    } else if (all_lost) {
      return Outcome::gave_up();
    }
  }
}

Graph over_nodes(const Graph& graph, const Ordered& labels) {
  Edges edges(graph.edges().begin(), graph.edges().end());
  for (Edge& edge : edges) edge.label = labels.roots[edge.label];
  return {graph.states(), int(labels.bdd.nodes().size()), std::move(edges)};
}

}  // namespace

Outcome search_weighted_simulation(const Graph& smaller, const Graph& bigger, const CreditRules& rules,
                                   const std::optional<Formulas>& formulas, bool look_ahead, Meter& meter) {
  if (!formulas) return play(smaller, bigger, rules, {std::nullopt, meter}, look_ahead, meter);
  const Ordered labels = in_one_order(*formulas);
  return play(over_nodes(smaller, labels), over_nodes(bigger, labels), rules, {labels.bdd, meter}, look_ahead,
              meter);
}

}  // namespace quaksmt
