#include "acceptance/alternation.hpp"
#include "acceptance/buchi.hpp"
#include "acceptance/cycles.hpp"
#include "python/bindings.hpp"

namespace quaksmt {
namespace {

using acceptance::Automaton;

void construct(Automaton* target, const Graph& graph, const std::vector<std::pair<int, int>>& terms,
               std::vector<Ints> distinct_marks, const Ints& of_edge) {
  acceptance::Written written{{}, std::move(distinct_marks)};
  for (const auto& [op, value] : terms) written.terms.push_back({acceptance::Op(op), value});
  Edges edges = graph.given();
  if (of_edge.size() != edges.size()) throw std::invalid_argument("one mark for each edge");
  for (int at = 0; at < edges.size(); ++at) edges[at].rank = of_edge[at];
  new (target) Automaton(Automaton::of(graph.states(), std::move(edges), written));
}

std::tuple<Graph, Ints, Ints> to_buchi(const Automaton& automaton) {
  acceptance::Copied buchi = acceptance::to_buchi(automaton);
  return {Graph(buchi.origins.size(), automaton.edges.size(), std::move(buchi.edges)),
          std::move(buchi.origins), std::move(buchi.copies)};
}

std::optional<std::pair<Ints, Ints>> accepting_run(const Automaton& automaton) {
  acceptance::Budget budget(automaton.edges.size());
  std::optional<Lasso> run = acceptance::accepting_run(automaton, budget);
  if (!run) return std::nullopt;
  return std::pair(std::move(run->stem), std::move(run->loop));
}

std::tuple<Graph, Formulas, std::vector<Ints>> without_alternation(const Automaton& automaton,
                                                                   const Ints& starts,
                                                                   const std::vector<Ints>& conjunctions,
                                                                   const Formulas& formulas) {
  acceptance::Subsets buchi = acceptance::without_alternation({automaton, starts, conjunctions}, formulas);
  return {std::move(buchi.graph), std::move(buchi.formulas), std::move(buchi.members)};
}

}  // namespace

void bind_acceptance(nb::module_& module) {
  nb::exception<acceptance::TooLarge>(module, "OverBudgetError");
  nb::class_<Automaton>(module, "MarkedGraph")
      .def("__init__", construct)
      .def("to_buchi", to_buchi)
      .def("without_alternation", without_alternation)
      .def("accepting_run", accepting_run);
}

}  // namespace quaksmt
