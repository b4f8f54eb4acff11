#include <stdexcept>

#include "core/paths.hpp"
#include "inclusion/breakpoints.hpp"
#include "inclusion/contexts.hpp"
#include "inclusion/emptiness.hpp"
#include "inclusion/renewal.hpp"
#include "inclusion/simulation.hpp"
#include "inclusion/stems.hpp"
#include "inclusion/threshold.hpp"
#include "inclusion/watches.hpp"
#include "inclusion/weighted_simulation.hpp"
#include "python/bindings.hpp"

namespace quaksmt {
namespace {

using namespace nb::literals;

// Jobs share the comparison without going through Python's reference counts.
struct SharedComparison {
  std::shared_ptr<const Comparison> comparison;
};

std::unique_ptr<Job> job(std::function<Outcome(Meter&)> search) {
  return std::make_unique<Job>([search = std::move(search)](Meter& meter) {
    try {
      return search(meter);
    } catch (const TooComplex&) {
      return Outcome::gave_up();
    }
  });
}

template <Outcome (*search)(const Comparison&, Meter&)>
std::unique_ptr<Job> start(const SharedComparison& shared) {
  return job([shared](Meter& meter) { return search(*shared.comparison, meter); });
}

std::tuple<Status, Ints, Ints> decide_briefly(const SharedComparison& shared, int64_t clock) {
  for (const auto search : {search_complement, search_fair_simulation}) {
    try {
      const auto [status, witness] =
          run_briefly([&](Meter& meter) { return search(*shared.comparison, meter); }, clock);
      if (status == Status::kProved || status == Status::kRefuted)
        return {status, witness.stem, witness.loop};
    } catch (const TooComplex&) {
    }
  }
  return {Status::kGaveUp, {}, {}};
}

void require_comparable(const Graph& smaller, const Graph& bigger, const Formulas* formulas = nullptr) {
  if (smaller.labels() != bigger.labels() || (formulas && formulas->diagram.roots.size() != bigger.labels()))
    throw std::invalid_argument("the alphabets differ");
  if (!smaller.is_plain() || !bigger.is_plain()) throw std::invalid_argument("a graph has acceptance");
}

using CutTuple = std::tuple<const Graph&, Basic, int>;

void construct(SharedComparison* shared, const CutTuple& smaller_tuple, const CutTuple& bigger_tuple,
               const Formulas* formulas) {
  const auto cut = [](const Graph& graph, Basic kind, int rank) { return Cut{graph, kind, rank}; };
  const Cut smaller = std::apply(cut, smaller_tuple), bigger = std::apply(cut, bigger_tuple);
  require_comparable(smaller.graph, bigger.graph, formulas);
  new (shared) SharedComparison{std::make_shared<Comparison>(
      formulas ? over_formulas(smaller, bigger, *formulas) : over_letters(smaller, bigger))};
}

std::unique_ptr<Job> weighted_simulation(const Graph& smaller, const Graph& bigger, const CreditRules& rules,
                                         bool look_ahead, const Formulas* formulas) {
  require_comparable(smaller, bigger, formulas);
  rules.validate(smaller, bigger);
  return job([=, labels = formulas ? std::optional(*formulas) : std::nullopt](Meter& meter) {
    return search_weighted_simulation(smaller, bigger, rules, labels, look_ahead, meter);
  });
}

Bdd ordered_diagram(int propositions, const Ints& nodes) {
  if (propositions < 0 || nodes.size() % 3) throw std::invalid_argument("the diagram is malformed");
  Bdd diagram(propositions, {});
  for (auto at = nodes.begin(); at != nodes.end(); at += 3) {
    const int fresh = diagram.nodes().size();
    const auto is_below = [&](int child) {
      return unsigned(child) < fresh && (child <= kTrue || diagram[child].proposition > at[0]);
    };
    if (unsigned(at[0]) >= propositions || !is_below(at[1]) || !is_below(at[2]) ||
        diagram.make(at[0], at[1], at[2]) != fresh)
      throw std::invalid_argument("the diagram is malformed");
  }
  return diagram;
}

// The table is there once the job has proved the inclusion.
struct WatchSearch {
  std::shared_ptr<const Comparison> comparison;
  Watching watching;
  std::shared_ptr<std::optional<WatchTable>> table = std::make_shared<std::optional<WatchTable>>();
};

// The states keep their numbers. With `nodes`, three numbers for each, the labels are nodes of that diagram.
void construct_watches(WatchSearch* search, const Graph& smaller, const Graph& bigger, int propositions,
                       const std::optional<Ints>& nodes, Watching watching) {
  require_comparable(smaller, bigger);
  std::optional<Bdd> diagram;
  if (nodes) diagram = ordered_diagram(propositions, *nodes);
  for (const Graph* graph : {&smaller, &bigger})
    for (const Edge& edge : graph->edges())
      if (edge.rank > 1 || (diagram && (edge.label == kFalse || edge.label >= diagram->nodes().size())))
        throw std::invalid_argument("an edge is out of range");
  const auto trimmed = [](const Graph& graph) {
    const Components parts = components(graph);
    const std::vector<bool> is_useful =
        leading_to(graph, [&](const Edge& edge) { return edge.rank > 0 && parts.inside(edge); });
    return Buchi(filtered(graph, [&](const Edge& edge) { return is_useful[edge.target]; }),
                 [](int, int) { return true; });
  };
  new (search) WatchSearch{
      std::make_shared<Comparison>(Comparison{trimmed(smaller), trimmed(bigger), diagram}), watching};
}

std::unique_ptr<Job> start_watches(const WatchSearch& search) {
  return job([search](Meter& meter) {
    std::optional<WatchTable> table = watch_table(*search.comparison, search.watching, meter);
    if (!table) return Outcome::gave_up();
    *search.table = std::move(table);
    return Outcome::proved();
  });
}

nb::tuple table_of(const WatchSearch& search) {
  if (!*search.table) throw std::invalid_argument("there is no table yet");
  nb::list rows;
  for (const auto& [state, reached, notes, steps] : (*search.table)->rows)
    rows.append(nb::make_tuple(state, reached, notes, steps));
  return nb::make_tuple(rows, (*search.table)->sets, (*search.table)->letters);
}

}  // namespace

void bind_inclusion(nb::module_& module) {
  module.def("at_threshold", at_threshold);
  module.def("as_buchi", as_buchi);
  nb::exception<TooComplex>(module, "TooComplexError");
  module.def("weighted_simulation", weighted_simulation, "smaller"_a, "bigger"_a, "rules"_a, "look_ahead"_a,
             "formulas"_a = nb::none());
  using Integers = std::vector<int64_t>;
  nb::class_<CreditRules>(module, "CreditRules")
      .def(nb::init<Integers, Integers, int64_t, int64_t, int64_t, int64_t, int64_t>(), "smaller"_a,
           "bigger"_a, "least"_a = 0, "start"_a = 0, "most"_a = 0, "p"_a = 1, "q"_a = 1);

  nb::class_<SharedComparison>(module, "Comparison")
      .def("__init__", construct, "smaller"_a, "bigger"_a, "formulas"_a = nb::none())
      .def_prop_ro("bigger_is_safety",
                   [](const SharedComparison& s) { return s.comparison->bigger.is_safety(); })
      .def_prop_ro("bigger_is_weak", [](const SharedComparison& s) { return s.comparison->bigger.is_weak(); })
      .def("decide_briefly", decide_briefly)
      .def("breakpoints", start<search_breakpoints>)
      .def("contexts", start<search_contexts>)
      .def("renewal", start<search_renewal>)
      .def("simulation", start<search_fair_simulation>)
      .def("subsets", start<search_subsets>)
      .def("beyond_simulation", start<search_beyond_simulation>)
      .def("complement", start<search_complement>);
  nb::enum_<Watching>(module, "Watching")
      .value("LEVELS", Watching::kLevels)
      .value("SIMULATED", Watching::kSimulated)
      .value("RENEWAL", Watching::kRenewal);
  nb::class_<WatchSearch>(module, "WatchSearch")
      .def("__init__", construct_watches, "smaller"_a, "bigger"_a, "propositions"_a, "nodes"_a.none(),
           "watching"_a)
      .def("start", start_watches)
      .def("table", table_of);
}

}  // namespace quaksmt
