#include "inclusion/stems.hpp"

namespace quaksmt {

Stems::Stems(const Comparison& comparison, Meter& meter)
    : guards(comparison.diagram, meter),
      sets(comparison.bigger.graph.states(), meter),
      post(comparison.bigger.graph, sets, meter, &guards),
      moves(comparison.bigger.graph, sets, guards, meter),
      found({sets}, comparison.smaller.graph.states(), meter),
      comparison_(comparison),
      universal_(sets.where(universal_states(comparison, guards))) {
  const SetId start = sets.single(0);
  if (!comparison.smaller.graph.edges().empty() && !is_settled(start)) found.offer({0, start});
}

int Stems::next() {
  const int stem = found.next();
  if (stem == kNone) return kNone;
  const SetId reached = found[stem].value;
  for (const Edge& edge : moves(comparison_.smaller.graph.out(found[stem].state), reached))
    if (const SetId later = after(reached, edge); !is_settled(edge.target, later))
      found.offer({edge.target, later, stem, edge.label});
  return stem;
}

std::optional<Lasso> Stems::unreadable(int stem) {
  if (found[stem].value != kEmpty) return std::nullopt;
  Lasso rest = comparison_.smaller.word_from(found[stem].state);
  for (Ints* part : {&rest.stem, &rest.loop})
    for (int& label : *part) label = guards.example(label);
  return followed_by(stem, std::move(rest));
}

Lasso Stems::followed_by(int stem, Lasso rest) const {
  const Ints word = found.trace(stem).second;
  rest.stem.insert(rest.stem.begin(), word.begin(), word.end());
  return guards.spelled(std::move(rest));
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
