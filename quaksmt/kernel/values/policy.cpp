#include "values/policy.hpp"

#include <stdexcept>

#include "core/id_table.hpp"

namespace quaksmt {

Graph prolonged(const Graph& graph) {
  if (graph.labels() == INT32_MAX) throw std::invalid_argument("no label is left for the sink");
  int state_with_edges = 0;
  while (state_with_edges < graph.states() && !graph.out(state_with_edges).empty()) ++state_with_edges;
  if (state_with_edges == graph.states() && graph.given().data() == graph.edges().data())
    return graph.with_a_spare_label();
  Edges edges;
  edges.reserve(graph.edges().size() + 1);
  for (int state = 0; state < graph.states(); ++state) {
    const auto out = graph.out(state);
    edges.insert(edges.end(), out.begin(), out.end());
    if (out.empty()) edges.push_back({graph.labels(), 0, state, state});
  }
  return {graph.states(), graph.labels() + 1, std::move(edges), graph.acceptance()};
}

Graph with_sink(const Graph& graph) {
  const int sink = graph.states();
  Edges edges(graph.edges().begin(), graph.edges().end());
  for (int state = 0; state < sink; ++state) {
    int missing = 0;
    for (const Edge& edge : graph.out(state)) missing += edge.label == missing;
    if (missing < graph.labels()) edges.push_back({missing, 0, state, sink});
  }
  edges.push_back({0, 0, sink, sink});
  return graph.with_edges(sink + 1, std::move(edges));
}

void require_prolonged(const Graph& graph, size_t ranks) {
  for (int state = 0; state < graph.states(); ++state)
    if (graph.out(state).empty()) throw std::invalid_argument("a state has no edge");
  for_each_checked(graph.edges(), [&](const Edge& edge) {
    if (edge.rank >= ranks) throw std::invalid_argument("a rank has no weight");
  });
}

// Each round doubles the number of steps compared. Once that tells no more states apart, no later step will.
Ints alike(const Graph& graph, const Ints& choice) {
  if (choice.size() != graph.states()) throw std::invalid_argument("a state has no choice");
  Ints number, end;  // of the steps compared so far
  for (int place : choice) {
    if (place < 0 || place >= graph.edges().size()) throw std::invalid_argument("a choice is no edge");
    number.push_back(graph.edges()[place].rank);
    end.push_back(graph.edges()[place].target);
  }
  for (int count = 0;;) {
    checkpoint(50 * int64_t(graph.states()));
    Numbering<IntPair> halves;
    const Ints half = number, middle = end;
    for (int state = 0; state < graph.states(); ++state) {
      number[state] = halves.add({half[state], half[middle[state]]}).first;
      end[state] = middle[middle[state]];
    }
    if (std::exchange(count, halves.size()) == halves.size()) return number;
  }
}

Groups<Arrow> incoming(const Graph& graph, const Components* within) {
  return Groups<Arrow>(graph.states(), [&](const auto& add) {
    for (int state = 0; state < graph.states(); ++state) {
      checkpoint(10 * graph.out(state).size());
      for (const Edge& edge : graph.out(state))
        if (!within || within->inside(edge)) add(edge.target, arrow(graph, edge));
    }
  });
}

}  // namespace quaksmt
