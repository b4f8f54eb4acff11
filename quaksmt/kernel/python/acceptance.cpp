#include "acceptance/alternation.hpp"
#include "acceptance/cycles.hpp"
#include "acceptance/to_buchi.hpp"
#include "python/bindings.hpp"

namespace quaksmt {
namespace {

std::tuple<Graph, Ints, Ints> to_buchi(const Graph& graph) {
  acceptance::Copied buchi = acceptance::to_buchi(graph);
  return {std::move(buchi.graph), std::move(buchi.origins), std::move(buchi.copies)};
}

std::optional<std::pair<Ints, Ints>> accepting_run(const Graph& graph) {
  std::optional<Lasso> run = acceptance::accepting_run(graph);
  if (!run) return std::nullopt;
  return std::pair(std::move(run->stem), std::move(run->loop));
}

std::tuple<Graph, Formulas, std::vector<Ints>> without_alternation(const Graph& graph, const Ints& starts,
                                                                   const std::vector<Ints>& conjunctions,
                                                                   const Formulas& formulas) {
  acceptance::Subsets buchi = acceptance::without_alternation({graph, starts, conjunctions}, formulas);
  return {std::move(buchi.graph), std::move(buchi.formulas), std::move(buchi.members)};
}

}  // namespace

void bind_acceptance(nb::module_& module) {
  nb::exception<acceptance::TooLarge>(module, "OverBudgetError");
  module.def("to_buchi", to_buchi);
  module.def("without_alternation", without_alternation);
  module.def("accepting_run", accepting_run);
}

}  // namespace quaksmt
