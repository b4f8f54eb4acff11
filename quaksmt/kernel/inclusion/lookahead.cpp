#include "inclusion/lookahead.hpp"

#include "core/id_table.hpp"
#include "inclusion/tuning.hpp"

namespace quaksmt {
namespace {

// A move that is made but not yet shown; a negative label if there is none.
struct Pending {
  int label, rank, target;
  bool operator==(const Pending&) const = default;
};

uint64_t hash_of(const Pending& move) { return mix(mix(mix(0, move.label), move.rank), move.target); }

}  // namespace

std::optional<Graph> one_letter_ahead(const Graph& graph, Ranks ranks, Meter& meter) {
  const bool ranks_wait = ranks == Ranks::kWaitWithLetters;
  Numbering<Pending> states;
  states.add({-1, 0, 0});
  Edges edges;
  const auto read = [&](int source, Pending now) {
    for (const Edge& next : graph.out(now.target)) {
      const int target = states.add({next.label, ranks_wait ? next.rank : 0, next.target}).first;
      edges.push_back({now.label, ranks_wait ? now.rank : next.rank, source, target});
    }
    // A run that ends here has still earned its last rank.
    if (graph.out(now.target).empty() && now.label >= 0)
      edges.push_back({now.label, now.rank, source, states.add({-1, 0, now.target}).first});
    meter.spend(80 * graph.out(now.target).size());
    return edges.size() <= kMaxLookaheadEdges;
  };
  for (const Edge& first : graph.out(0))
    if (!read(0, {first.label, first.rank, first.target})) return std::nullopt;
  for (int source = 1; source < states.size(); ++source)
    if (!read(source, states[source])) return std::nullopt;
  return Graph(states.size(), graph.labels(), std::move(edges));
}

}  // namespace quaksmt
