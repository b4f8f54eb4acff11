#include "hoa/degeneralise.hpp"

#include <optional>

#include "core/components.hpp"

namespace quaksmt::hoa {
namespace {

// Each edge is labelled with its place, so that the graph merges none.
Graph indexed(int states, std::vector<Edge> edges) {
  const int count = edges.size();
  for (int at = 0; at < count; ++at) edges[at].label = at;
  return {states, count, std::move(edges)};
}

// The goals to await in each component; nothing if it cannot accept.
std::vector<std::optional<Ints>> rounds(const Graph& graph, const Components& parts,
                                        const std::vector<Goals>& goals, int goal_count) {
  std::vector<Goals> met(parts.count), missed(parts.count);
  for (const Edge& edge : graph.edges()) {
    if (!parts.inside(edge)) continue;
    met[parts.of[edge.source]] |= goals[edge.rank];
    missed[parts.of[edge.source]] |= ~goals[edge.rank];
  }
  std::vector<std::optional<Ints>> result(parts.count);
  for (int part = 0; part < parts.count; ++part) {
    if (met[part].count() < goal_count) continue;
    result[part].emplace();
    for (int goal = 0; goal < goal_count; ++goal)
      if (missed[part][goal]) result[part]->push_back(goal);
  }
  return result;
}

}  // namespace

Weighted degeneralise(int states, const std::vector<Edge>& edges, const std::vector<Goals>& goals,
                      const Acceptance& acceptance) {
  const Graph graph = indexed(states, edges);
  const Components parts = components(graph);
  const auto round_of = rounds(graph, parts, goals, acceptance.goals);
  const int64_t room = kSpareEdges + kEdgesPerEdge * edges.size();

  Weighted result;
  std::vector<Ints> numbers(states);  // by state and copy
  const auto number_of = [&](int state, int copy) {
    if (copy >= numbers[state].size()) numbers[state].resize(copy + 1, -1);
    if (numbers[state][copy] < 0) {
      numbers[state][copy] = result.origins.size();
      result.origins.push_back(state);
      result.copies.push_back(copy);
    }
    return numbers[state][copy];
  };
  for (int source = number_of(0, 0); source < result.origins.size(); ++source) {
    for (const Edge& edge : graph.out(result.origins[source])) {
      const auto& round = round_of[parts.of[edge.source]];
      const bool counts = round && parts.inside(edge);
      int awaited = counts ? result.copies[source] : 0;
      while (counts && awaited < round->size() && goals[edge.rank][(*round)[awaited]]) ++awaited;
      const bool completes = counts && awaited == round->size();
      result.edges.push_back(
          {edges[edge.label].label, completes, source, number_of(edge.target, completes ? 0 : awaited)});
    }
    if (result.edges.size() > room) {
      throw Refusal{acceptance.offset,
                    "with one acceptance set in place of " + std::to_string(acceptance.goals) +
                        ", the automaton has more edges than " + limit_of(room) + kToBuchi};
    }
  }
  return result;
}

}  // namespace quaksmt::hoa
