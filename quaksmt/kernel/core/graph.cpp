#include "core/graph.hpp"

#include <algorithm>
#include <cassert>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "core/checkpoint.hpp"
#include "core/groups.hpp"

namespace quaksmt {
namespace {

// Of edges from one state, those with equal keys merge.
auto key(const Edge& edge) { return std::tuple(edge.label, edge.target, edge.marks); }

enum class Arrangement { kScattered, kBySource, kSorted };

// Also checks that all edges are in range.
Arrangement arrangement_of(const Edges& edges, int states, int labels, int marks) {
  if (states < 1 || labels < 0) throw std::invalid_argument("a graph needs a state");
  if (edges.size() >= INT32_MAX) throw std::bad_alloc();
  const auto below = [](int number, int bound) { return unsigned(number) < unsigned(bound); };
  bool is_by_source = true, is_sorted = true;
  for (size_t at = 0; at < edges.size(); ++at) {
    if (at % 4096 == 0) checkpoint(5 * 4096);
    const Edge& edge = edges[at];
    if (!below(edge.source, states) || !below(edge.target, states) || !below(edge.label, labels) ||
        !below(edge.rank, INT32_MAX) || !below(edge.marks, marks))
      throw std::invalid_argument("an edge is out of range");
    if (at == 0) continue;
    const Edge& last = edges[at - 1];
    is_by_source &= last.source <= edge.source;
    is_sorted = is_sorted && (last.source < edge.source || key(last) < key(edge));
  }
  return !is_by_source ? Arrangement::kScattered : is_sorted ? Arrangement::kSorted : Arrangement::kBySource;
}

Edges by_source(const Edges& edges, int states) {
  const auto list = [&](const auto& add) {
    for_each_checked(edges, [&](const Edge& edge) { add(edge.source, edge); });
  };
  return Groups<Edge>(states, list).in_order();
}

// Sorts and merges the edges of each state, which lie together.
void merge_parallel(Edges& edges) {
  const auto heaviest_first = [](const Edge& edge) { return std::pair(key(edge), -edge.rank); };
  auto kept = edges.begin();
  for (auto first = edges.begin(), end = first; first != edges.end(); first = end) {
    while (end != edges.end() && end->source == first->source) ++end;
    checkpoint(20 * (end - first));
    std::ranges::sort(first, end, {}, heaviest_first);
    *kept++ = *first;
    for (const Edge& edge : std::span(first + 1, end))
      if (key(edge) != key(kept[-1])) *kept++ = edge;
  }
  edges.erase(kept, edges.end());
}

}  // namespace

Graph::Graph(int states, int labels, Edges edges, Acceptance::Shared acceptance, Order order)
    : labels_(labels), acceptance_(std::move(acceptance)) {
  const Arrangement arrangement = arrangement_of(edges, states, labels, acceptance_->marks.size());
  Stored stored;
  if (arrangement == Arrangement::kScattered) {
    stored.sorted = by_source(edges, states);
    if (order == Order::kKept) stored.given = std::move(edges);
  } else {
    if (order == Order::kKept && arrangement != Arrangement::kSorted) stored.given = edges;
    stored.sorted = std::move(edges);
  }
  if (arrangement != Arrangement::kSorted) merge_parallel(stored.sorted);

  stored.first.assign(size_t(states) + 1, 0);
  for_each_checked(stored.sorted, [&](const Edge& edge) { ++stored.first[edge.source + 1]; });
  std::partial_sum(stored.first.begin(), stored.first.end(), stored.first.begin());
  assert(stored.first.back() == stored.sorted.size());
  stored_ = std::make_shared<Stored>(std::move(stored));
}

bool Graph::accepts_every_run() const {
  return acceptance_->condition == Acceptance::plain()->condition ||
         (is_buchi() && std::ranges::all_of(given(), &Edge::marks));
}

Graph Graph::with_marks_as_ranks() const {
  return rewritten(Acceptance::plain(), [](Edge& edge) { edge.rank = std::exchange(edge.marks, 0); });
}

std::span<const Edge> Graph::out(int state, int label) const {
  const auto all = out(state);
  const auto first = std::ranges::lower_bound(all, label, {}, &Edge::label);
  auto last = first;
  while (last != all.end() && last->label == label) ++last;
  return {first, last};
}

bool Graph::is_deterministic() const {
  const auto branch = [](const Edge& a, const Edge& b) {
    return a.source == b.source && a.label == b.label && a.target != b.target;
  };
  return std::ranges::adjacent_find(edges(), branch) == edges().end();
}

int64_t Graph::missing_edges() const {
  int64_t missing = int64_t{states()} * labels_;
  const Edge* last = nullptr;
  for (const Edge& edge : edges()) {
    missing -= !last || last->source != edge.source || last->label != edge.label;
    last = &edge;
  }
  return missing;
}

Graph Graph::reversed() const {
  Edges turned = stored_->sorted;
  for (Edge& edge : turned) std::swap(edge.source, edge.target);
  return with_edges(states(), std::move(turned));
}

}  // namespace quaksmt
