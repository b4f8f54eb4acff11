#include "fair/threshold.hpp"

#include <algorithm>

#include "fair/marks.hpp"

namespace quaksmt::fair {

Graph reaching(const Fairness& fairness, Basic kind, int threshold) {
  const Graph& graph = fairness.graph();
  const auto is_heavy = [&](const Edge& edge) { return edge.rank >= threshold; };
  const auto is_useful = [&](const Edge& edge) { return fairness.is_useful(edge.target); };
  const auto matters = [&](const Edge& edge) {
    return kind == Basic::kSup ? is_useful(edge) : fairness.recurs(edge);
  };
  const auto any = [&](const auto& test) {
    return std::ranges::any_of(graph.edges(), [&](const Edge& edge) { return matters(edge) && test(edge); });
  };
  const bool is_any_light = any([&](const Edge& edge) { return !is_heavy(edge); });
  const bool is_any_unmarked = any([&](const Edge& edge) { return !is_marked(edge); });

  const int second = graph.states();
  Edges edges;
  for (const Edge& edge : graph.edges()) {
    if (!is_useful(edge)) continue;
    const auto add = [&](int from, int to, bool mark) {
      edges.push_back({plain_label(edge), mark, from + edge.source, to + edge.target});
    };
    const bool heavy = is_heavy(edge), mark = is_marked(edge), recurs = fairness.recurs(edge);
    if (kind == Basic::kInf) {
      if (heavy) add(0, 0, mark);
    } else if (!is_any_light) {
      add(0, 0, mark);
    } else if (kind == Basic::kSup) {
      add(0, heavy ? second : 0, false);
      add(second, second, mark);
    } else if (kind == Basic::kLimInf) {
      add(0, 0, false);
      if (heavy && recurs && mark) add(0, second, false);
      if (heavy && recurs) add(second, second, mark);
    } else if (!is_any_unmarked) {
      add(0, 0, heavy && mark);
    } else {
      add(0, heavy && recurs && !mark ? second : 0, heavy && mark);
      add(second, recurs && !mark ? second : 0, mark);
    }
  }
  return trimmed_buchi(Graph(2 * second, graph.labels() / 2 - 1, std::move(edges)));
}

}  // namespace quaksmt::fair
