#include "acceptance/automaton.hpp"

#include <map>
#include <string>

#include "core/checkpoint.hpp"

namespace quaksmt::acceptance {

Automaton Automaton::of(int states, Edges edges, const Written& acceptance) {
  const auto require = [](bool is_valid) {
    if (!is_valid) throw std::invalid_argument("the acceptance is malformed");
  };
  std::vector<Term> terms = acceptance.terms;
  std::map<int, int> number_of;
  int64_t operands = 0;
  for (Term& term : terms) {
    require(term.is_atom() ||
            ((term.op == Op::kAnd || term.op == Op::kOr) && size_t(term.value) <= operands));
    if (term.is_atom()) term.value = number_of.try_emplace(term.value, number_of.size()).first->second;
    operands += term.is_atom() ? 1 : 1 - term.value;
  }
  require(operands == 1);
  for (const Edge& edge : edges) require(size_t(edge.rank) < acceptance.marks.size());
  if (number_of.size() > kMaxSets) throw TooLarge("the limit of " + std::to_string(kMaxSets) + " sets");

  Sets complements;
  for (const auto& [set, number] : number_of) complements[number] = set < 0;
  std::vector<Sets> marks(acceptance.marks.size(), complements);
  for (int at = 0; at < marks.size(); ++at)
    for (const int set : acceptance.marks[at])
      for (const int named : {set, ~set})
        if (number_of.contains(named)) marks[at][number_of[named]] = named >= 0;
  return {states, std::move(edges), std::move(marks), {std::move(terms)}};
}

Graph Automaton::indexed() const {
  Edges placed = edges;
  for (int at = 0; at < placed.size(); ++at) placed[at].label = at;
  return {states, int(edges.size()), std::move(placed)};
}

void Budget::spend(int64_t steps) {
  checkpoint(20 * steps);
  if ((spent_ += steps) > max_steps_) throw TooLarge("the limit of " + std::to_string(max_steps_) + " steps");
}

void Budget::hold(int64_t edges) const {
  if (edges > max_edges_) throw TooLarge("the limit of " + std::to_string(max_edges_) + " edges");
}

}  // namespace quaksmt::acceptance
