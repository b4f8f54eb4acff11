#include <stdexcept>

#include "inclusion/breakpoints.hpp"
#include "inclusion/contexts.hpp"
#include "inclusion/emptiness.hpp"
#include "inclusion/renewal.hpp"
#include "inclusion/simulation.hpp"
#include "inclusion/stems.hpp"
#include "inclusion/threshold.hpp"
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

std::tuple<Status, Ints, Ints> glance(const SharedComparison& shared, int64_t clock) {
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

std::unique_ptr<Job> weighted_simulation(const Graph& smaller, const Graph& bigger, bool look_ahead,
                                         const Formulas* formulas) {
  require_comparable(smaller, bigger, formulas);
  return job([=, labels = formulas ? std::optional(*formulas) : std::nullopt](Meter& meter) {
    return search_direct_simulation(smaller, bigger, labels, look_ahead, meter);
  });
}

std::unique_ptr<Job> simulation_with_credit(const Graph& smaller, const Graph& bigger,
                                            const CreditRules& rules) {
  require_comparable(smaller, bigger);
  rules.validate(smaller, bigger);
  return job([=](Meter& meter) { return search_simulation_with_credit(smaller, bigger, rules, meter); });
}

}  // namespace

void bind_inclusion(nb::module_& module) {
  module.def("at_threshold", at_threshold);
  module.def("as_buchi", as_buchi);
  nb::exception<TooComplex>(module, "TooComplexError");
  module.def("weighted_simulation", weighted_simulation, "smaller"_a, "bigger"_a, "look_ahead"_a,
             "formulas"_a = nb::none());
  using Integers = std::vector<int64_t>;
  nb::class_<CreditRules>(module, "CreditRules")
      .def(nb::init<Integers, Integers, int64_t, int64_t, int64_t, int64_t, int64_t>(), "smaller"_a,
           "bigger"_a, "least"_a = 0, "start"_a = 0, "most"_a = 0, "p"_a = 1, "q"_a = 1);
  module.def("simulation_with_credit", simulation_with_credit);

  nb::class_<SharedComparison>(module, "Comparison")
      .def("__init__", construct, "smaller"_a, "bigger"_a, "formulas"_a = nb::none())
      .def_prop_ro("bigger_is_safety",
                   [](const SharedComparison& s) { return s.comparison->bigger.is_safety(); })
      .def_prop_ro("bigger_is_weak", [](const SharedComparison& s) { return s.comparison->bigger.is_weak(); })
      .def("glance", glance)
      .def("breakpoints", start<search_breakpoints>)
      .def("contexts", start<search_contexts>)
      .def("renewal", start<search_renewal>)
      .def("simulation", start<search_fair_simulation>)
      .def("subsets", start<search_subsets>)
      .def("complement", start<search_complement>);
}

}  // namespace quaksmt
