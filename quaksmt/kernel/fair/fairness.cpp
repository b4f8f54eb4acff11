#include "fair/fairness.hpp"

#include <algorithm>
#include <numeric>
#include <queue>

#include "core/checkpoint.hpp"
#include "core/paths.hpp"
#include "fair/cycle_ranks.hpp"
#include "fair/marks.hpp"
#include "values/policy.hpp"

namespace quaksmt::fair {

Fairness::Fairness(const Graph& graph)
    : graph_(graph),
      parts_(components(graph)),
      by_component_(graph.states()),
      is_fair_(parts_.count),
      is_useful_(parts_.count) {
  Ints first(parts_.count + 1, 0);
  for (int part : parts_.of) ++first[part + 1];
  std::partial_sum(first.begin(), first.end(), first.begin());
  for (int state = 0; state < graph.states(); ++state) by_component_[first[parts_.of[state]]++] = state;

  for (int state : by_component_) {
    const int part = parts_.of[state];
    if (is_fair_[part]) continue;
    for (const Edge& edge : graph.out(state)) {
      if (is_marked(edge) && parts_.inside(edge)) is_fair_[part] = true;
      if (is_fair_[part] || is_useful(edge.target)) is_useful_[part] = true;
    }
  }
}

// By state: the greatest `worth` of an edge that it reaches.
Ints Fairness::best_reachable(const auto& worth) const {
  Ints of_part(parts_.count, kRejected), of_state(graph_.states());
  for (int state : by_component_) {
    int& best = of_part[parts_.of[state]];
    for (const Edge& edge : graph_.out(state))
      best = std::max({best, worth(edge), of_part[parts_.of[edge.target]]});
  }
  std::ranges::transform(parts_.of, of_state.begin(), [&](int part) { return of_part[part]; });
  return of_state;
}

// The widest paths to the marked edges, as Dijkstra finds the shortest.
Ints Fairness::best_inf() const {
  const Ints on_cycle = cycle_ranks(graph_, parts_);
  const Groups<Arrow> into = incoming(graph_);
  Ints best(graph_.states(), kRejected);
  std::priority_queue<std::pair<int, int>> waiting;
  for (const Edge& edge : graph_.edges())
    if (is_marked(edge)) best[edge.source] = std::max(best[edge.source], on_cycle[arrow(graph_, edge).place]);
  for (int state = 0; state < graph_.states(); ++state)
    if (best[state] != kRejected) waiting.emplace(best[state], state);
  for (Ints level; !waiting.empty();) {
    const auto [rank, first] = waiting.top();
    waiting.pop();
    if (best[first] != rank) continue;
    level.assign(1, first);  // States of the same rank need no turn in the queue.
    for (size_t i = 0; i < level.size(); ++i) {
      checkpoint();
      for (const Arrow& edge : into[level[i]]) {
        const int offer = std::min(rank, edge.rank);
        if (offer <= best[edge.source]) continue;
        best[edge.source] = offer;
        if (offer == rank)
          level.push_back(edge.source);
        else
          waiting.emplace(offer, edge.source);
      }
    }
  }
  return best;
}

Ints Fairness::best(Basic kind) const {
  if (kind == Basic::kInf) return best_inf();
  if (kind == Basic::kSup)
    return best_reachable([&](const Edge& edge) { return is_useful(edge.target) ? edge.rank : kRejected; });
  if (kind == Basic::kLimSup)
    return best_reachable([&](const Edge& edge) { return recurs(edge) ? edge.rank : kRejected; });
  const Ints on_cycle = cycle_ranks(graph_, parts_);
  return best_reachable(
      [&](const Edge& edge) { return is_marked(edge) ? on_cycle[arrow(graph_, edge).place] : kRejected; });
}

Graph Fairness::recurring() const {
  Edges edges(graph_.edges().begin(), graph_.edges().end());
  for (Edge& edge : edges)
    if (!recurs(edge)) edge.rank = 0;
  return {graph_.states(), graph_.labels(), std::move(edges)};
}

Graph Fairness::useful() const {
  return filtered(graph_, [&](const Edge& edge) { return is_useful(edge.target); });
}

}  // namespace quaksmt::fair
