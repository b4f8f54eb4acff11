#include <numeric>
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

// Jobs share the comparison without going through Python's reference counts.
struct SharedComparison {
  std::shared_ptr<const Comparison> comparison;
};

template <Outcome (*search)(const Comparison&, Meter&)>
std::unique_ptr<Job> start(const SharedComparison& shared) {
  return std::make_unique<Job>([shared](Meter& meter) { return search(*shared.comparison, meter); });
}

void require_one_alphabet(const Graph& smaller, const Graph& bigger) {
  if (smaller.labels() != bigger.labels()) throw std::invalid_argument("the alphabets differ");
}

using Cut = std::tuple<const Graph&, Basic, int>;

Buchi buchi(const Cut& cut) {
  const auto& [graph, kind, threshold] = cut;
  Ints letters(graph.labels());
  std::iota(letters.begin(), letters.end(), 0);
  return Buchi(as_buchi(graph, kind, threshold, letters));
}

void construct(SharedComparison* shared, const Cut& smaller, const Cut& bigger) {
  require_one_alphabet(std::get<0>(smaller), std::get<0>(bigger));
  new (shared) SharedComparison{std::make_shared<Comparison>(Comparison{buchi(smaller), buchi(bigger)})};
}

std::unique_ptr<Job> weighted_simulation(const Graph& smaller, const Graph& bigger, bool look_ahead) {
  require_one_alphabet(smaller, bigger);
  return std::make_unique<Job>(
      [=](Meter& meter) { return search_weighted_simulation(smaller, bigger, look_ahead, meter); });
}

}  // namespace

void bind_inclusion(nb::module_& module) {
  nb::enum_<Basic>(module, "Basic")
      .value("INF", Basic::kInf)
      .value("SUP", Basic::kSup)
      .value("LIM_INF", Basic::kLimInf)
      .value("LIM_SUP", Basic::kLimSup);
  module.def("at_threshold", at_threshold);
  module.def("as_buchi", as_buchi);
  module.def("weighted_simulation", weighted_simulation);

  nb::class_<SharedComparison>(module, "Comparison")
      .def("__init__", construct)
      .def_prop_ro("bigger_is_safety",
                   [](const SharedComparison& s) { return s.comparison->bigger.is_safety(); })
      .def_prop_ro("bigger_is_weak", [](const SharedComparison& s) { return s.comparison->bigger.is_weak(); })
      .def("breakpoints", start<search_breakpoints>)
      .def("contexts", start<search_contexts>)
      .def("renewal", start<search_renewal>)
      .def("simulation", start<search_fair_simulation>)
      .def("subsets", start<search_subsets>)
      .def("complement", start<search_complement>);
}

}  // namespace quaksmt
