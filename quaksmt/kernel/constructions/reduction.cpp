#include "constructions/reduction.hpp"

#include <algorithm>

#include "constructions/bisimulation.hpp"
#include "constructions/little_brothers.hpp"
#include "core/checkpoint.hpp"
#include "core/components.hpp"

namespace quaksmt {
namespace {

// Simulation is quadratic at worst. It gets enough for any small graph, and linear time on a large one.
constexpr int64_t kSimulationSteps = 30'000'000, kStepsPerEdge = 100;

// The reachable blocks in the order of their first states, each with the edges of that state.
Reduction quotient(const Reduction& given, const Ints& block_of) {
  const Graph& graph = given.graph;
  Ints first_in(graph.states());
  for (int state = graph.states() - 1; state >= 0; --state) first_in[block_of[state]] = state;

  std::vector<bool> is_reached(graph.states());
  is_reached[0] = true;
  Ints reached = {0};
  for (size_t at = 0; at < reached.size(); ++at) {
    checkpoint(20 * (1 + graph.out(reached[at]).size()));
    graph.prefetch([&](int steps) { return ahead(reached, at, steps); });
    for (const Edge& edge : graph.out(reached[at])) {
      const int target = first_in[block_of[edge.target]];
      if (!is_reached[target]) reached.push_back(target);
      is_reached[target] = true;
    }
  }

  Ints number(graph.states()), origins;
  for (int state = 0; state < graph.states(); ++state) {
    if (!is_reached[state]) continue;
    number[block_of[state]] = origins.size();
    origins.push_back(given.origins[state]);
  }
  Edges edges;
  edges.reserve(graph.edges().size());
  for (const auto& [label, rank, source, target, marks] : graph.edges())
    if (is_reached[source])
      edges.push_back({label, rank, number[block_of[source]], number[block_of[target]], marks});
  return {graph.with_edges(origins.size(), std::move(edges)), std::move(origins)};
}

Ints identity(int size) {
  Ints numbers(size);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

Reduction minimised(const Reduction& given) {
  Reduction reachable = quotient(given, identity(given.graph.states()));
  const Ints block_of = bisimulation(reachable.graph);
  if (std::ranges::max(block_of) + 1 == reachable.graph.states()) return reachable;  // nothing merges
  return quotient(reachable, block_of);
}

}  // namespace

Graph useful_part(const Graph& graph, const Ints& is_goal, bool must_recur) {
  const Edges& edges = graph.given();
  const Components parts = components(graph);
  const Groups<int> leaving =
      grouped(edges.size(), parts.count, [&](int edge) { return parts.of[edges[edge].source]; });
  std::vector<bool> leads_to_goal(parts.count);
  const auto is_useful = [&](int edge) {
    return (is_goal.at(edge) && (!must_recur || parts.inside(edges[edge]))) ||
           leads_to_goal[parts.of[edges[edge].target]];
  };
  for (int part = 0; part < parts.count; ++part)
    leads_to_goal[part] = std::ranges::any_of(leaving[part], is_useful);
  Edges useful;
  for (int edge = 0; edge < edges.size(); ++edge)
    if (is_useful(edge)) useful.push_back(edges[edge]);
  return {graph.states(), graph.labels(), std::move(useful), graph.acceptance()};
}

Reduction reduced(const Graph& graph) {
  Reduction current = minimised({graph, identity(graph.states())});
  const size_t before = current.graph.edges().size();
  current.graph = without_little_brothers(current.graph, kSimulationSteps + kStepsPerEdge * before);
  return current.graph.edges().size() < before ? minimised(current) : current;
}

}  // namespace quaksmt
