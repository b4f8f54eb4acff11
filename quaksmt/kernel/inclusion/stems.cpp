#include "inclusion/stems.hpp"

namespace quaksmt {
namespace {

// The states with a marked loop on every letter that the smaller automaton reads.
std::vector<bool> universal_states(const Comparison& comparison) {
  const Graph& bigger = comparison.bigger.graph;
  std::vector<bool> is_read(bigger.labels());
  for (const Edge& edge : comparison.smaller.graph.edges()) is_read[edge.label] = true;
  const auto letters = std::ranges::count(is_read, true);
  const auto is_loop = [&](const Edge& edge) {
    return edge.rank > 0 && edge.source == edge.target && is_read[edge.label];
  };
  std::vector<bool> universal(bigger.states());
  for (int state = 0; state < bigger.states(); ++state)
    universal[state] = std::ranges::count_if(bigger.out(state), is_loop) == letters;
  return universal;
}

}  // namespace

Stems::Stems(const Comparison& comparison, Meter& meter)
    : sets(comparison.bigger.graph.states(), meter),
      post(comparison.bigger.graph, sets, meter),
      found({sets}, comparison.smaller.graph.states(), meter),
      comparison_(comparison),
      universal_(sets.where(universal_states(comparison))) {
  const SetId start = sets.single(0);
  if (!comparison.smaller.graph.edges().empty() && !is_settled(start)) found.offer({0, start});
}

int Stems::next() {
  const int stem = found.next();
  if (stem == kNone) return kNone;
  const SetId reached = found[stem].value;
  for (const Edge& edge : comparison_.smaller.graph.out(found[stem].state))
    if (const SetId after = post(reached, edge.label); !is_settled(after))
      found.offer({edge.target, after, stem, edge.label});
  return stem;
}

std::optional<Lasso> Stems::unreadable(int stem) const {
  if (found[stem].value != kEmpty) return std::nullopt;
  return followed_by(stem, comparison_.smaller.word_from(found[stem].state));
}

Lasso Stems::followed_by(int stem, Lasso rest) const {
  const Ints word = found.trace(stem).second;
  rest.stem.insert(rest.stem.begin(), word.begin(), word.end());
  return rest;
}

std::optional<Lasso> Stems::finish() {
  for (int stem; (stem = next()) != kNone;)
    if (auto witness = unreadable(stem)) return witness;
  return std::nullopt;
}

Ints Stems::before_loops() const {
  Ints stems;
  for (int stem = 0; stem < found.size(); ++stem)
    if (!found[stem].displaced && comparison_.smaller.can_loop_at(found[stem].state)) stems.push_back(stem);
  return stems;
}

Outcome search_subsets(const Comparison& comparison, Meter& meter) {
  if (auto witness = Stems(comparison, meter).finish()) return Outcome::refuted(*witness);
  return comparison.bigger.is_safety() ? Outcome::proved() : Outcome::gave_up();
}

}  // namespace quaksmt
