#include "fair/marks.hpp"

#include <stdexcept>

namespace quaksmt::fair {

Graph with_marks(const Graph& graph, const Ints& marks) {
  if (marks.size() != graph.given().size()) throw std::invalid_argument("an edge has no mark");
  if (graph.labels() >= INT32_MAX / 2) throw std::invalid_argument("no label is left for the marks");
  Edges edges;
  edges.reserve(marks.size() + 1);
  for (const Edge& edge : graph.given())
    edges.push_back({2 * edge.label + (marks[edges.size()] != 0), edge.rank, edge.source, edge.target});
  for (int state = 0; state < graph.states(); ++state)
    if (graph.out(state).empty()) edges.push_back({2 * graph.labels(), 0, state, state});
  return {graph.states(), 2 * graph.labels() + 2, std::move(edges)};
}

}  // namespace quaksmt::fair
