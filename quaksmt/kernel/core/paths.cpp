#include "core/paths.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace quaksmt {

Graph filtered(const Graph& graph, const EdgeTest& keep) {
  std::vector<Edge> kept;
  std::ranges::copy_if(graph.edges(), std::back_inserter(kept), keep);
  return {graph.states(), graph.labels(), std::move(kept)};
}

std::vector<bool> leading_to(const Graph& graph, const EdgeTest& goal) {
  std::vector<bool> leads(graph.states());
  Ints pending;
  const auto visit = [&](int state) {
    if (!leads[state]) pending.push_back(state);
    leads[state] = true;
  };
  for (const Edge& edge : graph.edges())
    if (goal(edge)) visit(edge.source);
  // The predecessors of each state, as lists linked through the edges.
  const auto edges = graph.edges();
  Ints last_into(graph.states(), -1), previous(edges.size());
  for (size_t i = 0; i < edges.size(); ++i) previous[i] = std::exchange(last_into[edges[i].target], i);
  while (!pending.empty()) {
    const int state = pending.back();
    pending.pop_back();
    for (int i = last_into[state]; i >= 0; i = previous[i]) visit(edges[i].source);
  }
  return leads;
}

Graph restricted(const Graph& graph, const std::vector<bool>& useful) {
  Ints number(graph.states(), -1), order{0};
  number[0] = 0;
  std::vector<Edge> kept;
  for (size_t i = 0; i < order.size(); ++i) {
    for (const Edge& edge : graph.out(order[i])) {
      if (!useful[edge.target]) continue;
      if (number[edge.target] < 0) {
        number[edge.target] = order.size();
        order.push_back(edge.target);
      }
      kept.push_back({edge.label, edge.rank, number[edge.source], number[edge.target]});
    }
  }
  return {int(order.size()), graph.labels(), std::move(kept)};
}

std::vector<Edge> path_to_edge(const Graph& graph, int start, const EdgeTest& goal) {
  std::vector<const Edge*> arrival(graph.states());
  Ints order{start};
  for (size_t i = 0; i < order.size(); ++i) {
    for (const Edge& edge : graph.out(order[i])) {
      if (goal(edge)) {
        std::vector path{edge};
        while (path.back().source != start) path.push_back(*arrival[path.back().source]);
        std::ranges::reverse(path);
        return path;
      }
      if (edge.target == start || arrival[edge.target]) continue;
      arrival[edge.target] = &edge;
      order.push_back(edge.target);
    }
  }
  return {};
}

}  // namespace quaksmt
