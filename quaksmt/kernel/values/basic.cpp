#include "values/basic.hpp"

#include <algorithm>
#include <cassert>

#include "core/components.hpp"
#include "values/policy.hpp"

namespace quaksmt {
namespace {

constexpr int kNone = -1;

// Each state's first edge of the greatest `worth`.
BestRanks greedy(const Graph& graph, const auto& worth) {
  BestRanks best{Ints(graph.states(), kNone), Ints(graph.states(), kNone)};
  for (const Edge& edge : graph.edges()) {
    if (const int rank = worth(edge); rank > best.rank[edge.source]) {
      best.rank[edge.source] = rank;
      best.choice[edge.source] = arrow(graph, edge).place;
    }
  }
  return best;
}

// Sends each state on a shortest path to the best goal that it can reach.
BestRanks head_for(BestRanks goals, const Graph& graph, const Groups<Arrow>& into) {
  std::vector<std::pair<int, int>> by_rank;
  for (int state = 0; state < graph.states(); ++state) by_rank.emplace_back(goals.rank[state], state);
  std::ranges::sort(by_rank);

  BestRanks best{Ints(graph.states(), kNone), std::move(goals.choice)};
  Ints queue;
  while (!by_rank.empty()) {
    const int rank = by_rank.back().first;
    const auto reach = [&](int state) {
      if (best.rank[state] != kNone) return false;
      best.rank[state] = rank;
      queue.push_back(state);
      return true;
    };
    for (queue.clear(); !by_rank.empty() && by_rank.back().first == rank; by_rank.pop_back())
      reach(by_rank.back().second);
    for (size_t i = 0; i < queue.size(); ++i) {
      for (const Arrow& edge : into[queue[i]])
        if (reach(edge.source)) best.choice[edge.source] = edge.place;
    }
  }
  return best;
}

BestRanks peel(const Graph& graph, const Groups<Arrow>& into) {
  const auto edges = graph.edges();
  std::vector<std::pair<int, int>> by_rank;
  by_rank.reserve(edges.size());
  Ints left(graph.states()), gone_at(graph.states()), doomed;
  for (const Edge& edge : edges) {
    by_rank.emplace_back(edge.rank, arrow(graph, edge).place);
    ++left[edge.source];
  }
  std::ranges::sort(by_rank);

  std::vector<bool> deleted(edges.size());
  for (const auto& [rank, lightest] : by_rank) {
    for (doomed.push_back(lightest); !doomed.empty();) {
      const int index = doomed.back();
      doomed.pop_back();
      if (deleted[index]) continue;
      deleted[index] = true;
      if (const int source = edges[index].source; --left[source] == 0) {
        gone_at[source] = rank;
        for (const Arrow& edge : into[source]) doomed.push_back(edge.place);
      }
    }
  }
  assert(std::ranges::count(left, 0) == graph.states());
  return greedy(graph, [&](const Edge& edge) { return std::min(edge.rank, gone_at[edge.target]); });
}

}  // namespace

BestRanks best_inf(const Graph& graph) {
  require_prolonged(graph);
  return peel(graph, incoming(graph));
}

BestRanks best_sup(const Graph& graph) {
  require_prolonged(graph);
  return head_for(greedy(graph, [](const Edge& edge) { return edge.rank; }), graph, incoming(graph));
}

BestRanks best_lim_inf(const Graph& graph) {
  require_prolonged(graph);
  const Groups<Arrow> into = incoming(graph);
  return head_for(peel(graph, into), graph, into);
}

BestRanks best_lim_sup(const Graph& graph) {
  require_prolonged(graph);
  const Components parts = components(graph);
  const auto recurring = [&](const Edge& edge) { return parts.inside(edge) ? edge.rank : kNone; };
  return head_for(greedy(graph, recurring), graph, incoming(graph));
}

}  // namespace quaksmt
