#include <map>

#include "acceptance/buchi.hpp"
#include "acceptance/cycles.hpp"
#include "python/bindings.hpp"

namespace quaksmt {
namespace {

using acceptance::Automaton;
using acceptance::Op;

// Numbers the sets that the condition names from 0, and a complement as a set of its own.
void construct(Automaton* target, const Graph& graph, const std::vector<std::pair<int, int>>& terms,
               const std::vector<Ints>& distinct_marks, const Ints& of_edge) {
  Automaton automaton{graph.states(), graph.given(), {}, {{}}};
  std::map<int, int> number_of;
  int64_t operands = 0;
  for (auto [op, value] : terms) {
    acceptance::Term term{Op(op), value};
    if (op < 0 || term.op > Op::kOr || (!term.is_atom() && (value < 0 || value > operands)))
      throw std::invalid_argument("the condition is malformed");
    if (term.is_atom()) term.value = number_of.try_emplace(value, number_of.size()).first->second;
    operands += term.is_atom() ? 1 : 1 - value;
    automaton.condition.terms.push_back(term);
  }
  if (operands != 1 || of_edge.size() != automaton.edges.size())
    throw std::invalid_argument("the acceptance is malformed");
  if (number_of.size() > acceptance::kMaxSets)
    throw acceptance::TooLarge("the limit of " + std::to_string(acceptance::kMaxSets) + " acceptance sets");

  acceptance::Sets complements;
  for (const auto& [set, number] : number_of) complements[number] = set < 0;
  for (const Ints& marks : distinct_marks) {
    acceptance::Sets& sets = automaton.marks.emplace_back(complements);
    for (const int set : marks)
      for (const int named : {set, ~set})
        if (const auto entry = number_of.find(named); entry != number_of.end())
          sets[entry->second] = named >= 0;
  }
  for (int at = 0; at < of_edge.size(); ++at) {
    if (size_t(of_edge[at]) >= distinct_marks.size()) throw std::invalid_argument("a mark is out of range");
    automaton.edges[at].rank = of_edge[at];
  }
  new (target) Automaton(std::move(automaton));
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

}  // namespace

void bind_acceptance(nb::module_& module) {
  nb::exception<acceptance::TooLarge>(module, "OverBudgetError");
  nb::class_<Automaton>(module, "MarkedGraph")
      .def("__init__", construct)
      .def("to_buchi", to_buchi)
      .def("accepting_run", accepting_run);
}

}  // namespace quaksmt
