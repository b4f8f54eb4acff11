#include "constructions/reduction.hpp"

#include <algorithm>

#include "constructions/bisimulation.hpp"
#include "constructions/little_brothers.hpp"
#include "core/checkpoint.hpp"
#include "core/components.hpp"
#include "core/sorted.hpp"

namespace quaksmt {
namespace {

// Simulation is quadratic at worst. It gets enough for any small graph, and linear time on a large one.
constexpr int64_t kSpareSteps = 30'000'000, kStepsPerEdge = 100;

// The reachable blocks in the order of their first states, each with the edges of that state.
MarkedGraph quotient(const MarkedGraph& graph, const Ints& block_of) {
  const Grouping out = graph.grouped(&MarkedEdge::source);
  Ints first_in(graph.states());
  for (int state = graph.states() - 1; state >= 0; --state) first_in[block_of[state]] = state;

  std::vector<bool> is_reached(graph.states());
  is_reached[0] = true;
  Ints reached = {0};
  for (size_t at = 0; at < reached.size(); ++at) {
    checkpoint(20 * (1 + out[reached[at]].size()));
    out.prefetch(graph.edges, [&](int steps) { return ahead(reached, at, steps); });
    for (const int edge : out[reached[at]]) {
      const int target = first_in[block_of[graph.edges[edge].target]];
      if (!is_reached[target]) reached.push_back(target);
      is_reached[target] = true;
    }
  }

  MarkedGraph result;
  Ints number(graph.states());
  for (int state = 0; state < graph.states(); ++state) {
    if (!is_reached[state]) continue;
    number[block_of[state]] = result.states();
    result.origins.push_back(graph.origins[state]);
  }
  auto& edges = result.edges;
  edges.reserve(graph.edges.size());
  for (int state = 0; state < graph.states(); ++state) {
    if (!is_reached[state]) continue;
    checkpoint(20 * (1 + out[state].size()));
    const size_t first = edges.size();
    for (const int place : out[state]) {
      MarkedEdge& edge = edges.emplace_back(graph.edges[place]);
      edge.source = number[block_of[state]];
      edge.target = number[block_of[edge.target]];
    }
    std::sort(edges.begin() + first, edges.end());
    drop_repeats(edges, {}, first);
  }
  return result;
}

Ints identity(int size) {
  Ints numbers(size);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

MarkedGraph reachable_part(const MarkedGraph& graph) { return quotient(graph, identity(graph.states())); }

MarkedGraph minimised(const MarkedGraph& graph) {
  MarkedGraph reachable = reachable_part(graph);
  const Ints block_of = bisimulation(reachable);
  if (std::ranges::max(block_of) + 1 == reachable.states()) return reachable;  // nothing merges
  return quotient(reachable, block_of);
}

}  // namespace

Ints useful_edges(const Graph& graph, const Ints& is_goal, bool must_recur) {
  const auto& edges = graph.given();
  const Components parts = components(graph);
  const Grouping leaving(edges.size(), parts.count, [&](int edge) { return parts.of[edges[edge].source]; });
  const auto counts = [&](int edge) {
    return is_goal.at(edge) && (!must_recur || parts.inside(edges[edge]));
  };
  std::vector<bool> leads_to_goal(parts.count);
  const auto is_useful = [&](int edge) {
    return counts(edge) || leads_to_goal[parts.of[edges[edge].target]];
  };
  for (int part = 0; part < parts.count; ++part)
    leads_to_goal[part] = std::ranges::any_of(leaving[part], is_useful);
  Ints useful(edges.size());
  for (int edge = 0; edge < edges.size(); ++edge) useful[edge] = is_useful(edge);
  return useful;
}

Reduction reduced(const Graph& graph, const Ints& is_useful, const Ints& marks, bool is_buchi) {
  MarkedGraph current{identity(graph.states()), {}};
  current.edges.reserve(graph.given().size());
  for (int edge = 0; edge < graph.given().size(); ++edge) {
    const auto [label, rank, source, target, _] = graph.given()[edge];
    if (is_useful.at(edge)) current.edges.push_back({source, label, target, rank, marks.at(edge)});
  }
  current = minimised(current);
  const size_t before = current.edges.size();
  drop_little_brothers(current, is_buchi, kSpareSteps + kStepsPerEdge * before);
  if (current.edges.size() < before) current = minimised(current);

  Edges edges;
  Ints new_marks;
  edges.reserve(current.edges.size());
  for (const MarkedEdge& edge : current.edges) {
    edges.push_back({edge.label, edge.rank, edge.source, edge.target});
    new_marks.push_back(edge.marks);
  }
  Graph result(current.states(), graph.labels(), std::move(edges));
  return {std::move(result), std::move(new_marks), std::move(current.origins)};
}

}  // namespace quaksmt
