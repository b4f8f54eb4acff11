#include "core/components.hpp"

#include "core/checkpoint.hpp"

namespace quaksmt {

Components components(const Graph& graph, int min_rank) {
  constexpr int kNew = -1;
  struct Visit {
    int node, next, end;  // the edges still to try, as places
  };
  const auto edges = graph.edges();
  Ints node_of(graph.states(), kNew), part_of_node(graph.states());
  OpenComponents search;
  Array<Visit> path;
  int count = 0;
  const auto enter = [&](int state) {
    const auto out = graph.out(state);
    checkpoint(20 * out.size());
    for (const Edge& edge : out) __builtin_prefetch(&node_of[edge.target]);
    const int first = out.data() - edges.data();
    path.push_back({node_of[state] = search.enter(), first, first + int(out.size())});
  };

  for (int root = 0; root < graph.states(); ++root) {
    if (node_of[root] == kNew) enter(root);
    while (!path.empty()) {
      Visit& visit = path.back();
      if (visit.next == visit.end) {
        count += search.leave(visit.node, [&](int node) { part_of_node[node] = count; });
        path.pop_back();
      } else if (const Edge& edge = edges[visit.next++]; edge.rank < min_rank) {
        continue;
      } else if (const int node = node_of[edge.target]; node == kNew) {
        enter(edge.target);
      } else if (search.is_open(node)) {
        search.close_cycle(node);
      }
    }
  }
  assert(search.open().empty());
  for (int& node : node_of) node = part_of_node[node];
  return {std::move(node_of), count};
}

}  // namespace quaksmt
