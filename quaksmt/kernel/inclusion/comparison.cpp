#include "inclusion/comparison.hpp"

#include <algorithm>
#include <numeric>

#include "inclusion/tuning.hpp"
#include "labels/unite.hpp"

namespace quaksmt {
namespace {

// Where a marked and an unmarked edge join the same states, their common letters may go to either.
enum class Shared { kMarkedOnly, kBoth };

// At most two edges between two states, one of them marked, with nodes as their labels.
Edges merged_edges(const Cut& cut, Ordered& labels, Shared shared) {
  Bdd& bdd = labels.bdd;
  Edges merged, out;
  Ints guards[2];
  for (int state = 0; state < cut.graph.states(); ++state) {
    out.assign(cut.graph.out(state).begin(), cut.graph.out(state).end());
    std::ranges::sort(out, {}, [](const Edge& edge) { return std::pair(edge.target, edge.label); });
    for (size_t at = 0; at < out.size();) {
      const int target = out[at].target;
      for (Ints& some : guards) some.clear();
      for (; at < out.size() && out[at].target == target; ++at)
        guards[out[at].rank >= cut.threshold].push_back(labels.roots[out[at].label]);
      const int marked = bdd.any_of(guards[1]);
      const int unmarked =
          bdd.apply(shared == Shared::kBoth ? Bdd::kOr : Bdd::kAndNot, bdd.any_of(guards[0]), marked);
      if (marked != kFalse) merged.push_back({marked, 1, state, target});
      if (unmarked != kFalse && unmarked != marked) merged.push_back({unmarked, 0, state, target});
    }
  }
  return merged;
}

}  // namespace

Comparison over_letters(const Cut& smaller, const Cut& bigger) {
  Ints letters(smaller.graph.labels());
  std::iota(letters.begin(), letters.end(), 0);
  const auto buchi = [&](const Cut& cut) {
    return Buchi(as_buchi(cut.graph, cut.kind, cut.threshold, letters));
  };
  return {buchi(smaller), buchi(bigger)};
}

// The smaller automaton gains nothing from an unmarked edge where it has a marked one. The bigger one keeps
// both, so that a letter which denies it the mark enables fewer edges, and is preferred (see Moves).
Comparison over_formulas(const Cut& smaller, const Cut& bigger, const Formulas& formulas) {
  Ordered labels = in_one_order(formulas);
  Bdd& bdd = labels.bdd;
  bdd.allow(kSpareLabelSteps +
            kLabelStepsPerEdge * (smaller.graph.edges().size() + bigger.graph.edges().size()));
  Edges smaller_edges = merged_edges(smaller, labels, Shared::kMarkedOnly);
  Edges bigger_edges = merged_edges(bigger, labels, Shared::kBoth);
  const int nodes = bdd.nodes().size();
  const auto trimmed = [&](const Cut& cut, Edges& edges) {
    return as_buchi({cut.graph.states(), nodes, std::move(edges)}, cut.kind, cut.threshold > 0, {kTrue});
  };
  // Only the bigger automaton is asked whether its components are deterministic.
  const auto overlap = [&](int a, int b) { return bdd.apply(Bdd::kAnd, a, b) != kFalse; };
  return {Buchi(trimmed(smaller, smaller_edges), [](int, int) { return true; }),
          Buchi(trimmed(bigger, bigger_edges), overlap), std::move(bdd)};
}

std::vector<bool> universal_states(const Comparison& comparison, Guards& guards) {
  const Graph& bigger = comparison.bigger.graph;
  std::vector<bool> is_read(bigger.labels());
  Ints read;
  for (const Edge& edge : comparison.smaller.graph.edges()) {
    if (!is_read[edge.label]) read.push_back(edge.label);
    is_read[edge.label] = true;
  }
  std::vector<bool> universal(bigger.states());
  for (int state = 0; state < bigger.states(); ++state) {
    universal[state] = std::ranges::all_of(read, [&](int guard) {
      return std::ranges::any_of(guards.candidates(bigger, state, guard), [&](const Edge& edge) {
        return edge.rank > 0 && edge.target == state && guards.implies(guard, edge.label);
      });
    });
  }
  return universal;
}

}  // namespace quaksmt
