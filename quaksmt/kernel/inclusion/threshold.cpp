#include "inclusion/threshold.hpp"

#include <algorithm>
#include <cassert>
#include <stdexcept>

#include "core/components.hpp"
#include "core/paths.hpp"

namespace quaksmt {
namespace {

bool is_marked(const Edge& edge) { return edge.rank > 0; }

Graph without_useless_states(const Graph& graph) { return restricted(graph, leading_to(graph, is_marked)); }

// Keeps a mark only where a run can see marks alone from there on.
Graph marked_on_marked_cycles(const Graph& graph) {
  const Components parts = components(graph, 1);
  return reranked(graph, [&](const Edge& edge) { return is_marked(edge) && parts.inside(edge); });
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
  const Graph redirected = graph.with_edges(won + 1, std::move(edges));
  std::vector<bool> useful = leading_to(redirected, is_marked);
  useful[won] = true;
  return restricted(redirected, useful);
}

Graph in_two_stages(const Graph& graph, Basic kind, int threshold) {
  const BestRuns runs(graph);
  const auto is_heavy = [&](const Edge& edge) { return edge.rank >= threshold; };
  const auto holds_where_it_matters = [&](const auto& test) {
    return std::ranges::all_of(graph.edges(), [&](const Edge& edge) {
      return test(edge) || !(kind == Basic::kSup ? runs.is_useful(edge.target) : runs.recurs(edge));
    });
  };
  const bool are_all_heavy = graph.rejects() && holds_where_it_matters(is_heavy);
  const bool are_all_marked = holds_where_it_matters([&](const Edge& edge) { return graph.is_marked(edge); });

  const int second = graph.states();
  Edges edges;
  for (const Edge& edge : graph.edges()) {
    if (!runs.is_useful(edge.target)) continue;
    const auto add = [&](int from, int to, bool mark) {
      edges.push_back({edge.label, mark, from + edge.source, to + edge.target});
    };
    const bool heavy = is_heavy(edge), mark = graph.is_marked(edge), recurs = runs.recurs(edge);
    if (kind == Basic::kInf) {
      if (heavy) add(0, 0, mark);
    } else if (are_all_heavy) {
      add(0, 0, mark);
    } else if (kind == Basic::kSup) {
      add(0, heavy ? second : 0, false);
      add(second, second, mark);
    } else if (kind == Basic::kLimInf) {
      add(0, 0, false);
      if (heavy && recurs && mark) add(0, second, false);
      if (heavy && recurs) add(second, second, mark);
    } else if (are_all_marked) {
      add(0, 0, heavy && mark);
    } else {
      add(0, heavy && recurs && !mark ? second : 0, heavy && mark);
      add(second, recurs && !mark ? second : 0, mark);
    }
  }
  return trimmed_buchi(Graph(2 * second, graph.labels(), std::move(edges)));
}

Graph everything(int labels, const Ints& cover) {
  Edges loops;
  for (int label : cover) loops.push_back({label, 1, 0, 0});
  return {1, labels, std::move(loops)};
}

Graph marked_from(const Graph& graph, int threshold) {
  return reranked(graph, [&](const Edge& edge) { return edge.rank >= threshold; });
}

}  // namespace

Graph trimmed_buchi(const Graph& buchi) {
  const Components parts = components(buchi);
  const Graph unmarked = filtered(buchi, [](const Edge& edge) { return !is_marked(edge); });
  const Components unmarked_parts = components(unmarked);
  std::vector<bool> can_avoid_marks(parts.count);
  for (const Edge& edge : unmarked.edges())
    if (unmarked_parts.inside(edge)) can_avoid_marks[parts.of[edge.source]] = true;
  return without_useless_states(reranked(buchi, [&](const Edge& edge) {
    return parts.inside(edge) && (is_marked(edge) || !can_avoid_marks[parts.of[edge.source]]);
  }));
}

Graph at_threshold(const Graph& graph, Basic kind, int threshold) {
  if (!graph.is_plain()) throw std::invalid_argument("the graph has acceptance");
  const Graph marked = marked_from(graph, threshold);
  if (kind == Basic::kInf) return safety(marked);
  if (kind == Basic::kSup) return reachability(marked, {});
  if (kind == Basic::kLimInf) return without_useless_states(marked_on_marked_cycles(marked));
  return trimmed_buchi(marked);
}

Graph as_buchi(const Graph& graph, Basic kind, int threshold, const Ints& cover) {
  if (!graph.is_plain()) return in_two_stages(graph, kind, threshold);
  if (threshold <= 0) return everything(graph.labels(), cover);
  if (kind == Basic::kSup) return trimmed_buchi(reachability(marked_from(graph, threshold), cover));
  assert(threshold > 0 && kind != Basic::kSup);
  Graph cut = at_threshold(graph, kind, threshold);
  if (kind == Basic::kLimSup) return cut;
  return kind == Basic::kInf ? trimmed_buchi(cut) : in_two_stages(cut, kind, 1);
}

}  // namespace quaksmt
