#include "core/components.hpp"

#include <algorithm>
#include <cassert>

#include "core/checkpoint.hpp"

namespace quaksmt {

Components components(const Graph& graph, int min_rank) {
  constexpr int kNone = -1;
  struct Visit {
    int state, low;
    std::span<const Edge> rest;
  };
  Components result{Ints(graph.states(), kNone)};
  Ints order(graph.states(), kNone), open;
  std::vector<Visit> path;
  int visited = 0;
  const auto enter = [&](int state) {
    checkpoint(20 * graph.out(state).size());
    order[state] = visited++;
    open.push_back(state);
    path.push_back({state, order[state], graph.out(state)});
  };

  for (int root = 0; root < graph.states(); ++root) {
    if (order[root] == kNone) enter(root);
    while (!path.empty()) {
      Visit& visit = path.back();
      if (!visit.rest.empty()) {
        const Edge& edge = visit.rest.front();
        visit.rest = visit.rest.subspan(1);
        if (edge.rank < min_rank) continue;
        if (order[edge.target] == kNone) {
          enter(edge.target);
        } else if (result.of[edge.target] == kNone) {
          visit.low = std::min(visit.low, order[edge.target]);
        }
        continue;
      }
      const int state = visit.state, low = visit.low;
      path.pop_back();
      if (low < order[state]) {
        assert(!path.empty());
        path.back().low = std::min(path.back().low, low);
        continue;
      }
      for (; result.of[state] == kNone; open.pop_back()) result.of[open.back()] = result.count;
      ++result.count;
    }
  }
  assert(open.empty() && visited == graph.states());
  return result;
}

}  // namespace quaksmt
