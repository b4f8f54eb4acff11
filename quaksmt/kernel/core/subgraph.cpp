#include "core/subgraph.hpp"

#include <algorithm>

#include "core/checkpoint.hpp"
#include "core/components.hpp"
#include "core/id_table.hpp"
#include "core/paths.hpp"

namespace quaksmt {
namespace {

// Numbers some of the ints below a bound as they come: by a table if they are many, and else by hashing.
class Renumbering {
 public:
  Renumbering(Ints& old, size_t bound, size_t uses) : old_(old), table_(bound <= 8 * uses ? bound : 0, -1) {}

  int operator()(int number) {
    const int fresh = old_.size();
    const auto is_same = [&](int known) { return old_[known] == number; };
    if (!table_.empty() && table_[number] < 0) table_[number] = fresh;
    const int found = table_.empty() ? hashed_.find_or_add(mix(0, number), is_same, fresh) : table_[number];
    if (found == fresh) old_.push_back(number);
    return found;
  }

 private:
  Ints& old_;
  Ints table_;
  IdTable hashed_;
};

}  // namespace

Graph Subgraph::renumbered(const Graph& whole, const Ints& places) {
  Renumbering state(states_, whole.states(), places.size()), rank(ranks_, INT32_MAX, 0);
  Edges edges;
  edges.reserve(places.size());
  // The sources come first, so that edges which were grouped by them need no sorting.
  for_each_checked(places, [&](int place) { state(whole.given().at(place).source); });
  for_each_checked(places, [&](int place) {
    const Edge& edge = whole.given()[place];
    edges.push_back({place, rank(edge.rank), state(edge.source), state(edge.target)});
  });
  const int labels = whole.given().size();
  return {int(states_.size()), labels, std::move(edges), Acceptance::plain(), Graph::Order::kForgotten};
}

std::vector<Ints> Subgraph::components() const {
  const Components parts = quaksmt::components(graph_);
  std::vector<Ints> inside;
  Ints number(parts.count, -1);
  for (const Edge& edge : graph_.edges()) {
    if (!parts.inside(edge)) continue;
    int& own = number[parts.of[edge.source]];
    if (own < 0) own = inside.size(), inside.emplace_back();
    inside[own].push_back(edge.label);
  }
  return inside;
}

Ints Subgraph::walk(int start, Ints ends, Ints ranks) const {
  const auto first = std::ranges::find(states_, start);
  if (first == states_.end()) return {};
  std::ranges::sort(ends), std::ranges::sort(ranks);
  return labels_of(path_to_edge(graph_, first - states_.begin(), [&](const Edge& edge) {
    return std::ranges::binary_search(ends, states_[edge.target]) ||
           std::ranges::binary_search(ranks, ranks_[edge.rank]);
  }));
}

Ints labels_by_rank(const Graph& graph, const Ints& is_kept) {
  Ints labels;
  for (const Edge& edge : graph.edges())
    if (is_kept.at(edge.rank)) labels.push_back(edge.label);
  return labels;
}

}  // namespace quaksmt
