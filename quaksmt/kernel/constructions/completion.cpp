#include "constructions/completion.hpp"

#include "constructions/formula_builder.hpp"
#include "core/checkpoint.hpp"

namespace quaksmt {

Graph completed(const Graph& graph) {
  const int sink = graph.states();
  Edges edges = graph.given();
  for (int state = 0; state < sink; ++state) {
    checkpoint(5 * int64_t(graph.labels()));
    int label = 0;
    for (const Edge& edge : graph.out(state)) {
      for (; label <= edge.label; ++label)
        if (label < edge.label) edges.push_back({label, 0, state, sink});
    }
    for (; label < graph.labels(); ++label) edges.push_back({label, 0, state, sink});
  }
  if (edges.size() == graph.given().size()) return graph;
  for (int label = 0; label < graph.labels(); ++label) edges.push_back({label, 0, sink, sink});
  return {sink + 1, graph.labels(), std::move(edges), graph.acceptance()};
}

std::pair<Graph, Formulas> completed(const Graph& graph, const Formulas& formulas) {
  const int sink = graph.states();
  FormulaBuilder guards(formulas);
  Edges edges = graph.given();
  Ints admitted(sink, kFalse);
  for (Edge& edge : edges) {
    edge.label = guards.node_of(edge.label);
    admitted[edge.source] = guards.either(admitted[edge.source], edge.label);
  }
  for (int state = 0; state < sink; ++state)
    if (admitted[state] != kTrue) edges.push_back({guards.negation(admitted[state]), 0, state, sink});
  if (edges.size() == graph.given().size()) return {graph, formulas};
  edges.push_back({kTrue, 0, sink, sink});
  Formulas table = guards.tabulated(edges);
  Graph result(sink + 1, table.diagram.roots.size(), std::move(edges), graph.acceptance());
  return {std::move(result), std::move(table)};
}

}  // namespace quaksmt
