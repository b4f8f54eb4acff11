#include "constructions/formula_builder.hpp"

#include <map>

#include "core/checkpoint.hpp"

namespace quaksmt {
namespace {

constexpr int64_t kSpareSteps = 4'000'000, kStepsPerOperation = 4'000'000;

}  // namespace

FormulaBuilder::FormulaBuilder(const Formulas& formulas)
    : propositions_(formulas.propositions),
      ordered_(in_one_order(formulas.diagram, formulas.propositions, formulas.orders, kSpareSteps)) {}

int FormulaBuilder::apply(Bdd::Operator op, int left, int right) {
  Bdd& bdd = ordered_.bdd;
  const int64_t before = bdd.spent();
  bdd.allow(kStepsPerOperation);
  const int result = bdd.apply(op, left, right);
  checkpoint(20 * (1 + bdd.spent() - before));
  return result;
}

Formulas FormulaBuilder::tabulated(Edges& edges) const {
  Ints roots;
  for (const Edge& edge : edges) roots.push_back(edge.label);
  Tabulation table = tabulate(propositions_, ordered_.bdd, roots, {ordered_.bdd.order()});
  for (size_t at = 0; at < edges.size(); ++at) edges[at].label = table.labels[at];
  return std::move(table.formulas);
}

std::pair<Graph, Formulas> joined(const Graph& graph, const Formulas& formulas) {
  FormulaBuilder guards(formulas);
  std::map<std::tuple<int, int, int, int>, int> place;
  Edges edges;
  for (const auto& [label, rank, source, target, marks] : graph.given()) {
    const auto [entry, is_new] = place.try_emplace({source, target, rank, marks}, edges.size());
    if (is_new) edges.push_back({kFalse, rank, source, target, marks});
    int& guard = edges[entry->second].label;
    guard = guards.either(guard, guards.node_of(label));
  }
  Formulas table = guards.tabulated(edges);
  Graph result(graph.states(), table.diagram.roots.size(), std::move(edges), graph.acceptance());
  return {std::move(result), std::move(table)};
}

bool has_overlap(const Graph& graph, const Formulas& formulas) {
  FormulaBuilder guards(formulas);
  Ints admitted(graph.states(), kFalse);
  for (const Edge& edge : graph.given()) {
    const int guard = guards.node_of(edge.label);
    if (guards.both(admitted[edge.source], guard) != kFalse) return true;
    admitted[edge.source] = guards.either(admitted[edge.source], guard);
  }
  return false;
}

}  // namespace quaksmt
