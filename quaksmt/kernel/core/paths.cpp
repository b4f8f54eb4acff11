#include "core/paths.hpp"

#include <algorithm>
#include <cassert>
#include <iterator>

#include "core/checkpoint.hpp"
#include "core/groups.hpp"

namespace quaksmt {
namespace {

// Adds to the `found` states all that `for_each_next` leads to from them.
std::vector<bool> closure(int states, Ints found, const auto& for_each_next) {
  std::vector<bool> is_found(states);
  for (const int state : found) is_found[state] = true;
  for (size_t at = 0; at < found.size(); ++at) {
    checkpoint();
    for_each_next(found[at], [&](int next) {
      if (!is_found[next]) found.push_back(next);
      is_found[next] = true;
    });
  }
  return is_found;
}

}  // namespace

Graph filtered(const Graph& graph, const EdgeTest& keep) {
  Edges kept;
  kept.reserve(graph.edges().size());  // Pages that stay untouched cost nothing.
  std::ranges::copy_if(graph.edges(), std::back_inserter(kept), keep);
  return graph.with_edges(graph.states(), std::move(kept));
}

Graph indexed(const Graph& graph) {
  Edges edges = graph.given();
  for (int place = 0; place < edges.size(); ++place) edges[place].label = place;
  const int labels = edges.size();
  return {graph.states(), labels, std::move(edges), graph.acceptance(), Graph::Order::kForgotten};
}

std::vector<bool> reachable(const Graph& graph) {
  return closure(graph.states(), {0}, [&](int state, const auto& visit) {
    for (const Edge& edge : graph.out(state)) visit(edge.target);
  });
}

std::vector<bool> leading_to(const Graph& graph, const EdgeTest& goal) {
  Ints sources;
  for (int state = 0; state < graph.states(); ++state)
    if (std::ranges::any_of(graph.out(state), std::cref(goal))) sources.push_back(state);
  const Groups<int> predecessors(graph.states(), [&](const auto& add) {
    for (const Edge& edge : graph.edges()) add(edge.target, edge.source);
  });
  return closure(graph.states(), std::move(sources),
                 [&](int state, const auto& visit) { std::ranges::for_each(predecessors[state], visit); });
}

Graph restricted(const Graph& graph, const std::vector<bool>& useful) {
  Ints number(graph.states(), -1), order{0};
  number[0] = 0;
  Edges kept;
  for (size_t i = 0; i < order.size(); ++i) {
    for (const Edge& edge : graph.out(order[i])) {
      if (!useful[edge.target]) continue;
      if (number[edge.target] < 0) {
        number[edge.target] = order.size();
        order.push_back(edge.target);
      }
      kept.push_back({edge.label, edge.rank, int(i), number[edge.target], edge.marks});
    }
  }
  return graph.with_edges(order.size(), std::move(kept));
}

Edges path_to_edge(const Graph& graph, int start, const EdgeTest& goal, const EdgeTest& allowed) {
  std::vector<bool> is_reached(graph.states());
  Ints order{start}, arrival{-1}, parent{-1};  // by place in the order
  is_reached[start] = true;
  for (int at = 0; at < order.size(); ++at) {
    checkpoint();
    graph.prefetch([&](int steps) { return ahead(order, at, steps); });
    for (const Edge& edge : graph.out(order[at])) {
      if (allowed && !allowed(edge)) continue;
      if (goal(edge)) {
        Edges path{edge};
        for (; at > 0; at = parent[at]) path.push_back(graph.edges()[arrival[at]]);
        std::ranges::reverse(path);
        return path;
      }
      if (is_reached[edge.target]) continue;
      is_reached[edge.target] = true;
      order.push_back(edge.target);
      arrival.push_back(graph.place_of(edge));
      parent.push_back(at);
    }
  }
  return {};
}

Edges cycle_from(const Graph& graph, const Edge& first, const EdgeTest& allowed,
                 const std::vector<EdgeTest>& goals) {
  Edges cycle{first};
  const auto extend_to = [&](const EdgeTest& goal) {
    const Edges path = path_to_edge(graph, cycle.back().target, goal, allowed);
    assert(!path.empty());
    cycle.insert(cycle.end(), path.begin(), path.end());
  };
  for (const EdgeTest& goal : goals)
    if (std::ranges::none_of(cycle, std::cref(goal))) extend_to(goal);
  if (cycle.back().target != first.source)
    extend_to([&](const Edge& edge) { return edge.target == first.source; });
  return cycle;
}

Ints labels_of(std::span<const Edge> path) {
  Ints labels;
  for (const Edge& edge : path) labels.push_back(edge.label);
  return labels;
}

}  // namespace quaksmt
