#include "values/best_runs.hpp"

#include <algorithm>
#include <cassert>
#include <queue>
#include <stdexcept>

#include "core/checkpoint.hpp"
#include "values/cycle_ranks.hpp"
#include "values/policy.hpp"

namespace quaksmt {
namespace {

// Inf where every run accepts: delete the edges from the lightest up, and with them every state that has none
// left. A state's value is the rank at which it goes.
Ints peeled(const Graph& graph) {
  const auto edges = graph.edges();
  const Groups<Arrow> into = incoming(graph);
  std::vector<std::pair<int, int>> by_rank;
  by_rank.reserve(edges.size());
  Ints left(graph.states()), gone_at(graph.states(), kRejected), doomed;
  for (const Edge& edge : edges) {
    by_rank.emplace_back(graph.out(edge.target).empty() ? kRejected : edge.rank, graph.place_of(edge));
    ++left[edge.source];
  }
  std::ranges::sort(by_rank);

  std::vector<bool> is_deleted(edges.size());
  for (const auto& [rank, lightest] : by_rank) {
    checkpoint(20);
    for (doomed.push_back(lightest); !doomed.empty();) {
      const int place = doomed.back();
      doomed.pop_back();
      if (is_deleted[place]) continue;
      is_deleted[place] = true;
      if (const int source = edges[place].source; --left[source] == 0) {
        gone_at[source] = rank;
        for (const Arrow& edge : into[source]) doomed.push_back(edge.place);
      }
    }
  }
  assert(std::ranges::count(left, 0) == graph.states());
  return gone_at;
}

}  // namespace

BestRuns::BestRuns(Graph graph)
    : graph_(std::move(graph)),
      parts_(components(graph_)),
      by_component_(parts_.members().in_order()),
      is_fair_(parts_.count),
      is_useful_(parts_.count) {
  if (!graph_.is_plain() && !graph_.is_buchi()) throw std::invalid_argument("the acceptance is not Büchi");
  for (int state : by_component_) {
    const int part = parts_.of[state];
    if (is_fair_[part]) continue;
    for (const Edge& edge : graph_.out(state)) {
      if (graph_.is_marked(edge) && parts_.inside(edge)) is_fair_[part] = true;
      if (is_fair_[part] || is_useful(edge.target)) is_useful_[part] = true;
    }
  }
}

// By state: the greatest `worth` of an edge that it reaches.
Ints BestRuns::best_reachable(const auto& worth) const {
  Ints of_part(parts_.count, kRejected), of_state(graph_.states());
  for (int state : by_component_) {
    int& best = of_part[parts_.of[state]];
    for (const Edge& edge : graph_.out(state))
      best = std::max({best, worth(edge), of_part[parts_.of[edge.target]]});
  }
  std::ranges::transform(parts_.of, of_state.begin(), [&](int part) { return of_part[part]; });
  return of_state;
}

// As Dijkstra finds the shortest.
Ints BestRuns::widest_paths_to_marks() const {
  const Ints on_cycle = cycle_ranks(graph_, parts_);
  const Groups<Arrow> into = incoming(graph_);
  Ints best(graph_.states(), kRejected);
  std::priority_queue<std::pair<int, int>> waiting;
  for (const Edge& edge : graph_.edges())
    if (edge.marks) best[edge.source] = std::max(best[edge.source], on_cycle[graph_.place_of(edge)]);
  for (int state = 0; state < graph_.states(); ++state)
    if (best[state] != kRejected) waiting.emplace(best[state], state);
  for (Ints level; !waiting.empty();) {
    const auto [rank, first] = waiting.top();
    waiting.pop();
    if (best[first] != rank) continue;
    level.assign(1, first);  // States of the same rank need no turn in the queue.
    for (size_t i = 0; i < level.size(); ++i) {
      checkpoint();
      for (const Arrow& edge : into[level[i]]) {
        const int offer = std::min(rank, edge.rank);
        if (offer <= best[edge.source]) continue;
        best[edge.source] = offer;
        if (offer == rank)
          level.push_back(edge.source);
        else
          waiting.emplace(offer, edge.source);
      }
    }
  }
  return best;
}

Ints BestRuns::best(Basic kind) const {
  if (kind == Basic::kSup)
    return best_reachable([&](const Edge& edge) { return is_useful(edge.target) ? edge.rank : kRejected; });
  if (kind == Basic::kLimSup)
    return best_reachable([&](const Edge& edge) { return recurs(edge) ? edge.rank : kRejected; });
  if (graph_.accepts_every_run()) {
    const Ints least = peeled(graph_);
    return kind == Basic::kInf ? least : best_reachable([&](const Edge& edge) { return least[edge.source]; });
  }
  if (kind == Basic::kInf) return widest_paths_to_marks();
  const Ints on_cycle = cycle_ranks(graph_, parts_);
  return best_reachable(
      [&](const Edge& edge) { return edge.marks ? on_cycle[graph_.place_of(edge)] : kRejected; });
}

// `stem`, which ends in `start`, goes on along `allowed` edges to an `anchor`. There an accepting loop
// starts, which keeps `inside`.
std::optional<Run> BestRuns::closed(Edges stem, int start, const EdgeTest& allowed, const EdgeTest& inside,
                                    const EdgeTest& anchor) const {
  const Edges way =
      path_to_edge(graph_, start, [&](const Edge& edge) { return anchor(edge) && inside(edge); }, allowed);
  if (way.empty()) return {};
  stem.insert(stem.end(), way.begin(), way.end() - 1);
  const auto is_marked = [&](const Edge& edge) { return graph_.is_marked(edge); };
  return Run{std::move(stem), cycle_from(graph_, way.back(), inside, {is_marked}), {}};
}

std::optional<Run> BestRuns::some_run(int start) const {
  if (!is_useful(start)) return {};
  return closed(
      {}, start, {}, [&](const Edge& edge) { return recurs(edge); },
      [&](const Edge& edge) { return graph_.is_marked(edge); });
}

std::optional<Run> BestRuns::run(Basic kind, int rank) const {
  const auto reaches = [&](const Edge& edge) { return edge.rank >= rank; };
  const auto recurring = [&](const Edge& edge) { return recurs(edge); };
  const auto is_marked = [&](const Edge& edge) { return graph_.is_marked(edge); };
  if (kind == Basic::kLimSup) return closed({}, 0, {}, recurring, reaches);
  if (kind == Basic::kSup) {
    const Edges stem =
        path_to_edge(graph_, 0, [&](const Edge& edge) { return reaches(edge) && is_useful(edge.target); });
    if (stem.empty()) return {};
    // A loop through the peak mostly says the same in fewer steps.
    if (recurs(stem.back()))
      return closed({stem.begin(), stem.end() - 1}, stem.back().source, {}, recurring, reaches);
    return closed(stem, stem.back().target, {}, recurring, is_marked);
  }
  const Components heavy = components(graph_, rank);
  const auto inside = [&](const Edge& edge) { return reaches(edge) && heavy.inside(edge); };
  return closed({}, 0, kind == Basic::kInf ? EdgeTest(reaches) : EdgeTest(), inside, is_marked);
}

std::optional<Run> BestRuns::run_with_detour(int rank) const {
  if (auto lasso = run(Basic::kLimInf, rank)) return lasso;
  const Components heavy = components(graph_, rank);
  const auto inside = [&](const Edge& edge) { return edge.rank >= rank && heavy.inside(edge); };
  const auto recurring = [&](const Edge& edge) { return recurs(edge); };
  Edges stem = path_to_edge(graph_, 0, [&](const Edge& edge) { return inside(edge) && recurs(edge); });
  if (stem.empty()) return {};
  const Edge first = stem.back();
  stem.pop_back();
  const auto is_marked = [](const Edge& edge) { return edge.marks > 0; };
  const Edge turn = path_to_edge(graph_, first.source, is_marked, recurring).front();
  return Run{std::move(stem), cycle_from(graph_, first, inside),
             cycle_from(graph_, turn, recurring, {is_marked})};
}

Graph BestRuns::recurring() const {
  if (graph_.is_plain()) return graph_;
  return reranked(graph_, [&](const Edge& edge) { return is_fair_[parts_.of[edge.source]] ? edge.rank : 0; });
}

Graph BestRuns::useful() const {
  return filtered(graph_, [&](const Edge& edge) { return is_useful(edge.target); });
}

}  // namespace quaksmt
