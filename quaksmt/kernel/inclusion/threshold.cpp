#include "inclusion/threshold.hpp"

#include <cassert>

#include "core/components.hpp"
#include "core/paths.hpp"

namespace quaksmt {
namespace {

bool is_marked(const Edge& edge) { return edge.rank > 0; }

Graph marked_where(const Graph& graph, const EdgeTest& mark) {
  Edges edges(graph.edges().begin(), graph.edges().end());
  for (Edge& edge : edges) edge.rank = mark(edge);
  return {graph.states(), graph.labels(), std::move(edges)};
}

Graph without_useless_states(const Graph& graph) { return restricted(graph, leading_to(graph, is_marked)); }

// Keeps a mark only where a run can see marks alone from there on.
Graph marked_on_marked_cycles(const Graph& graph) {
  const Components parts = components(graph, 1);
  return marked_where(graph, [&](const Edge& edge) { return is_marked(edge) && parts.inside(edge); });
}

Graph safety(const Graph& graph) {
  const Graph allowed = filtered(graph, is_marked);
  const Components parts = components(allowed);
  return restricted(allowed, leading_to(allowed, [&](const Edge& edge) { return parts.inside(edge); }));
}

// Sends marked edges to a new state, with a marked loop on each of `loops`.
Graph reachability(const Graph& graph, const Ints& loops) {
  const int won = graph.states();
  Edges edges(graph.edges().begin(), graph.edges().end());
  for (Edge& edge : edges)
    if (is_marked(edge)) edge.target = won;
  for (int label : loops) edges.push_back({label, 1, won, won});
  const Graph redirected(won + 1, graph.labels(), std::move(edges));
  std::vector<bool> useful = leading_to(redirected, is_marked);
  useful[won] = true;
  return restricted(redirected, useful);
}

// A run waits in the first copy, and moves to the second when only marked edges are left to take.
Graph guessing_the_last_gap(const Graph& co_buchi) {
  const int copy = co_buchi.states();
  Edges edges;
  for (const Edge& edge : co_buchi.edges()) {
    edges.push_back({edge.label, 0, edge.source, edge.target});
    if (!is_marked(edge)) continue;
    edges.push_back({edge.label, 0, edge.source, copy + edge.target});
    edges.push_back({edge.label, 1, copy + edge.source, copy + edge.target});
  }
  return {2 * copy, co_buchi.labels(), std::move(edges)};
}

Graph everything(int labels, const Ints& cover) {
  Edges loops;
  for (int label : cover) loops.push_back({label, 1, 0, 0});
  return {1, labels, std::move(loops)};
}

Graph marked_from(const Graph& graph, int threshold) {
  return marked_where(graph, [&](const Edge& edge) { return edge.rank >= threshold; });
}

}  // namespace

Graph trimmed_buchi(const Graph& buchi) {
  const Components parts = components(buchi);
  const Graph unmarked = filtered(buchi, [](const Edge& edge) { return !is_marked(edge); });
  const Components unmarked_parts = components(unmarked);
  std::vector<bool> can_avoid_marks(parts.count);
  for (const Edge& edge : unmarked.edges())
    if (unmarked_parts.inside(edge)) can_avoid_marks[parts.of[edge.source]] = true;
  return without_useless_states(marked_where(buchi, [&](const Edge& edge) {
    return parts.inside(edge) && (is_marked(edge) || !can_avoid_marks[parts.of[edge.source]]);
  }));
}

Graph at_threshold(const Graph& graph, Basic kind, int threshold) {
  const Graph marked = marked_from(graph, threshold);
  if (kind == Basic::kInf) return safety(marked);
  if (kind == Basic::kSup) return reachability(marked, {});
  if (kind == Basic::kLimInf) return without_useless_states(marked_on_marked_cycles(marked));
  return trimmed_buchi(marked);
}

Graph as_buchi(const Graph& graph, Basic kind, int threshold, const Ints& cover) {
  if (threshold <= 0) return everything(graph.labels(), cover);
  if (kind == Basic::kSup) return trimmed_buchi(reachability(marked_from(graph, threshold), cover));
  assert(threshold > 0 && kind != Basic::kSup);
  Graph cut = at_threshold(graph, kind, threshold);
  if (kind == Basic::kLimSup) return cut;
  return trimmed_buchi(kind == Basic::kInf ? cut : guessing_the_last_gap(cut));
}

}  // namespace quaksmt
